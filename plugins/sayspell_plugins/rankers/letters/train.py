"""Training a letter-sequence model, and scoring one."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial

import numpy as np
from tqdm import tqdm

from sayspell import InputError
from sayspell.executor import gather
from sayspell.io.files import StrPath
from sayspell.io.textfiles import read_table
from sayspell.linear import Choice, Groups, LinearModel, fit_lbfgs
from sayspell.training.heldout import hold_out
from sayspell_plugins.rankers.letters.model import (
    LANGUAGES,
    LetterModel,
    shipped_model,
)
from sayspell_plugins.rankers.letters.ranker import (
    LONGEST_TOKEN,
    Lexicon,
    features,
    kind,
    splits,
    tags_by_case,
)

_SIZE = 2**18
_L2 = 1.0
_ITERATIONS = 70


@dataclass(frozen=True)
class Example:
    """A token with its split. If it is `certain` and the model errs, it becomes an exception."""

    token: str
    tags: str
    weight: float = 1.0
    certain: bool = True


def train(lang: str, examples: Sequence[Example], lexicon: Lexicon) -> LetterModel:
    """Fit the ranker, and list its exceptions. Of two examples of a token, the later one counts."""

    def choices() -> Iterator[Choice]:
        for example in tqdm(examples, desc="features", unit="token", leave=False):
            candidates = dict.fromkeys([example.tags, *splits(example.token)])
            rows = [features(example.token, tags, lexicon) for tags in candidates]
            yield Choice(rows, [0], example.weight)

    fitted = fit_lbfgs(Groups.hashed(choices(), _SIZE), l2=_L2, iterations=_ITERATIONS)
    ranker = LinearModel(np.round(fitted.weights * 64) / 64)  # a third of the size, compressed
    alphabet = "".join({letter for example in examples for letter in example.token.lower()})
    unlisted = LetterModel(lang, alphabet, ranker, lexicon, {})
    certain = {example.token: example.tags for example in examples if example.certain}
    listed = {
        token: tags
        for token, tags in certain.items()
        # The plural of a lower-case sequence is only known by its stem being listed.
        if unlisted.tags(token) != tags or (token.islower() and "L" in tags)
    }
    return LetterModel(lang, alphabet, ranker, lexicon, listed)


def score(tags_of: Callable[[str], str], examples: Sequence[Example]) -> dict[str, float]:
    """The accuracy and each class's F-measure. A mixed token must be split at the right place."""
    pairs = [(example.tags, tags_of(example.token)) for example in examples]
    right = [kind(wanted) for wanted, found in pairs if wanted == found]
    either = [kind(tags) for pair in pairs for tags in pair]
    return {"accuracy": len(right) / len(pairs)} | {
        f"{name}_f_measure": 2 * right.count(name) / either.count(name)
        for name in ("word", "letters", "mixed")
        if name in either
    }


def read_examples(path: StrPath) -> list[Example]:
    """Read a table with the columns `token` and `label`."""
    examples = []
    for row in read_table(path, ("token", "label")):
        token = unicodedata.normalize("NFC", row.cells["token"])
        try:
            examples.append(Example(token, _tags(token, row.cells["label"])))
        except InputError as error:
            raise InputError(f"{path}: line {row.line}: {error}") from None
    if len({kind(example.tags) for example in examples}) < 2:
        raise InputError(f"{path}: the table needs both words and letter sequences")
    return examples


def train_from_table(
    data: StrPath, output: StrPath, lang: str, executor: Executor | None = None
) -> dict[str, float]:
    """Score a model on tokens that it has not seen, then save one that has seen them all."""
    examples = read_examples(data)
    jobs = partial(_trial, lang, examples), partial(_model_parts, lang, examples)
    figures, parts = gather(executor, jobs)
    LetterModel(*parts).save(output)
    return {"tokens": len(examples), **figures}


def _trial(lang: str, examples: Sequence[Example]) -> dict[str, float]:
    training, held_out = hold_out(examples, lambda example: example.token.lower())
    figures = score(LetterModel(*_model_parts(lang, training)).tags, held_out) if held_out else {}
    return {"held_out": len(held_out), **figures}


def _model_parts(
    lang: str, examples: Sequence[Example]
) -> tuple[str, str, LinearModel, Lexicon, Mapping[str, str]]:
    """The arguments of a `LetterModel`, which has a cache and so can't be pickled for workers."""
    lexicon = {e.token: 1 for e in examples if e.token.islower() and "L" not in e.tags}
    alphabet: frozenset[str] = frozenset()
    if lang in LANGUAGES:
        shipped = LetterModel.load(shipped_model(lang))
        lexicon.update(shipped.lexicon)
        alphabet = shipped.alphabet  # a small table lacks some letters
    model = train(lang, examples, lexicon)
    return lang, "".join(model.alphabet | alphabet), model.ranker, lexicon, model.listed


def _tags(token: str, label: str) -> str:
    if not token.isalpha() or not len(token.lower()) == len(token) <= LONGEST_TOKEN:
        raise InputError(f"{token[:20]!r} is not a run of 1 to {LONGEST_TOKEN} letters")
    named = {"word": "A" * len(token), "letters": "L" * len(token), "mixed": tags_by_case(token)}
    tags = named.get(label.lower(), label.upper())
    if label.lower() == "mixed" and kind(tags) != "mixed":
        raise InputError(f"the case of {token!r} shows no split; label it with tags, as in LAAAA")
    if len(tags) != len(token) or not re.fullmatch("[AL]+", tags):
        raise InputError(
            f"the label {label[:20]!r} is not word, letters, mixed, or an A or L for each letter"
        )
    return tags
