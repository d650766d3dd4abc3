"""Training a graphone model from a pronouncing dictionary."""

import warnings
from collections import Counter, defaultdict
from collections.abc import Sequence
from concurrent.futures import Executor
from functools import partial

from rapidfuzz.distance import Levenshtein

from sayspell import InputError, SayspellWarning
from sayspell.executor import gather
from sayspell.io.dictionaries import Entry, read_dictionary
from sayspell.io.files import StrPath
from sayspell.ngram import kneser_ney
from sayspell.text.names import as_spelled
from sayspell.text.phones import without_stress
from sayspell.training.alignment import align
from sayspell.training.heldout import hold_out
from sayspell_plugins.graphones.dictionary import Dictionary
from sayspell_plugins.graphones.model import GraphoneModel, graphone_name
from sayspell_plugins.graphones.pronouncer import Pronouncer

_ORDER = 8
_DISCOUNT_SCALE = 1.08
# A graphone this rare, in a large dictionary, comes from an abbreviation or a mistake.
_RARE_SHARE = 2e-5


def train(entries: Sequence[Entry]) -> GraphoneModel:
    """Align the entries, and estimate an n-gram model of their graphones."""
    aligned = [graphones for graphones in align(entries) if graphones]
    if not aligned:
        raise InputError("every word has over twice as many phones as letters")
    bare = [[(letter, without_stress(phones)) for letter, phones in word] for word in aligned]
    counts = Counter(graphone for word in bare for graphone in word)
    sequences = [
        [graphone_name(graphone) for graphone in reversed(word)]
        for word, unstressed in zip(aligned, bare, strict=True)
        if min(map(counts.__getitem__, unstressed)) > _RARE_SHARE * len(aligned)
    ]
    symbols = sorted({name for sequence in sequences for name in sequence})
    return GraphoneModel(kneser_ney(symbols, sequences, _ORDER, _DISCOUNT_SCALE))


def error_rates(model: GraphoneModel, entries: Sequence[Entry]) -> dict[str, float]:
    """Word and phone error rates without stress, against the nearest of each word's variants."""
    variants = defaultdict(list)
    for word, phones in entries:
        variants[word].append(without_stress(phones))
    nearest = []
    for word, wanted in variants.items():
        joints = model.pronunciations(word, 1)
        found = without_stress(joints[0].phones) if joints else ()
        nearest.append(min((Levenshtein.distance(found, one), len(one)) for one in wanted))
    edits, lengths = zip(*nearest, strict=True)
    return {
        "word_error_rate": sum(map(bool, edits)) / len(edits),
        "phone_error_rate": sum(edits) / sum(lengths),
    }


def train_from_dictionary(
    data: StrPath, output: StrPath, executor: Executor | None = None
) -> dict[str, float]:
    """Score a model on words that it has not seen, then save one that has seen them all."""
    written = read_dictionary(data)
    # Hooks are given spellings in this form.
    folded = ((as_spelled(word), phones) for word, phones in written)
    entries = list(dict.fromkeys(entry for entry in folded if entry[0]))
    plain = [entry for entry in entries if entry[0].replace("'", "").isalpha()]
    if not plain:
        raise InputError(f"{data}: no word is written in Latin letters alone")
    if lost := [word for word, _ in written if not as_spelled(word)]:
        message = f"{data}: left out {len(lost)} words without Latin letters, such as {lost[0]!r}"
        warnings.warn(message, SayspellWarning, stacklevel=2)
    training, held_out = hold_out(plain, lambda entry: entry[0])
    figures, model = gather(executor, [partial(_trial, training, held_out), partial(train, plain)])
    Pronouncer(model, Dictionary.of(entries)).save(output)
    return {"words": len(dict(entries)), "held_out": len(dict(held_out)), **figures}


def _trial(training: Sequence[Entry], held_out: Sequence[Entry]) -> dict[str, float]:
    return error_rates(train(training), held_out) if held_out else {}
