"""What each language's model learns from: real tokens, model-labelled ones and synthetic ones."""

import math
import random
import re
import tomllib
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from recipes.corpora import read_rows, word_frequencies
from recipes.letter_sequences.lexicons import spelled_or_said
from sayspell_plugins.rankers.letters.model import is_surely_a_word
from sayspell_plugins.rankers.letters.ranker import has_vowel, tags_by_case
from sayspell_plugins.rankers.letters.train import Example

_WORDS, _INITIALS, _MIXED, _IN_CAPITALS = 14000, 7000, 1500, 1200
_FROM_TEXT = 40000
_SYNTHETIC_WEIGHT = 0.3
_ROMAN = re.compile(r"[IVX]+")


@dataclass(frozen=True)
class Material:
    """A language's lexicon, and its examples by where their labels come from."""

    lexicon: dict[str, int]
    synthetic: list[Example]
    from_dictionary: list[Example]
    from_text: list[Example]
    model_labelled: list[Example]

    @property
    def examples(self) -> list[Example]:
        """All examples, the most trusted last."""
        return self.synthetic + self.from_dictionary + self.from_text + self.model_labelled


def gather(corpora: Path, lang: str, hidden: Container[str] = ()) -> Material:
    """The same material on every run. No label of a token in `hidden` (lower case) is used."""

    def shown(examples: Iterable[Example]) -> list[Example]:
        return [example for example in examples if example.token.lower() not in hidden]

    labels = tomllib.loads(Path(__file__).with_name("labels.toml").read_text("utf-8"))[lang]
    labels = {
        name: " ".join(t for t in tokens.split() if t.lower().replace("|", "") not in hidden)
        for name, tokens in labels.items()
    }
    spelled, said = (
        {word for word in words if word.lower() not in hidden}
        for words in spelled_or_said(corpora, lang)
    )
    lexicon = _lexicon(corpora, lang, spelled, said) | dict.fromkeys(labels["plain"].split(), 2)
    for token in labels["either_case"].lower().split():
        lexicon.pop(token, None)
    unambiguous = [word for word in spelled if not is_surely_a_word(word.lower(), lexicon)]
    from_dictionary = [_letters(word.upper()) for word in sorted(unambiguous)]
    from_dictionary += [_word(word) for word in sorted(said) if word.isupper() and word.isalpha()]
    return Material(
        lexicon,
        shown(_synthetic(corpora, lexicon, said, random.Random(lang))),
        from_dictionary,
        shown(_in_capitals(corpora, lexicon)) if lang == "en" else [],
        list(_model_labelled(labels)),
    )


def _word(token: str) -> Example:
    return Example(token, "A" * len(token))


def _letters(token: str) -> Example:
    return Example(token, "L" * len(token))


def _lexicon(corpora: Path, lang: str, spelled: set[str], said: set[str]) -> dict[str, int]:
    """Names, the dictionary's words, and words from text that could be said."""
    import wordfreq

    listed = {word.lower() for word in said}
    in_text = list(wordfreq.top_n_list(lang, _FROM_TEXT))
    for row in _proteno_rows(corpora, lang) if lang in ("en", "es") else ():
        if row["written"] == row["spoken"] and row["written"][1:].islower():
            in_text.append(row["written"].lower())
    # CMUdict has the short words, so any other short English token is likely an initialism.
    shortest = 4 if lang == "en" else 2
    words = listed | {word for word in _sayable(in_text, listed) if len(word) >= shortest}
    words.update(() if lang == "en" else _loanwords())
    words -= {word.lower() for word in spelled} - listed
    frequencies = wordfreq.get_frequency_dict(lang)
    zipf = {word: int(math.log10(frequencies.get(word, 1e-9)) + 9) for word in words}
    levels = {word: min(5, max(2, level)) for word, level in zipf.items()}
    if lang != "en":  # these dictionaries have case, which tells "öl" and "Ei" from "AG"
        short = {word.lower() for word in said if len(word) == 2 and not word.isupper()}
        levels |= {word: 5 for word in short if levels[word] > 3}
    return dict.fromkeys(_usual_names(corpora), 1) | levels


def _sayable(tokens: list[str], words: set[str]) -> list[str]:
    """The tokens that start and end with consonants that several words start and end with."""

    def edges(word: str) -> tuple[str, str]:
        runs = "".join(
            " " if has_vowel(letter) else letter for letter in word.removesuffix("s")
        ).split(" ")
        return f"^{runs[0]}", f"{runs[-1]}$"

    counts = Counter(edge for word in words if has_vowel(word) for edge in edges(word))
    runs = (token for token in tokens if token.isalpha() and has_vowel(token))
    return [token for token in runs if min(counts[edge] for edge in edges(token)) >= 5]


@cache
def _loanwords() -> list[str]:
    """The usual English words turn up in every language."""
    usual = sorted(word_frequencies(), key=word_frequencies().__getitem__)[-3000:]
    return [word for word in usual if len(word) > 2 and word.isalpha() and has_vowel(word)]


@cache
def _usual_names(corpora: Path) -> list[str]:
    counts = {"first-names": 15000, "surnames": 30000, "places": 15000}
    tables = [read_rows(corpora / "names" / f"{name}.tsv.gz")[:n] for name, n in counts.items()]
    names = {row["name"].lower() for rows in tables for row in rows}
    return sorted(n for n in names if n.isalpha() and len(n) > 1 and (has_vowel(n) or n == "ng"))


def _synthetic(
    corpora: Path, lexicon: dict[str, int], said: set[str], chance: random.Random
) -> Iterator[Example]:
    """Words, the initials of words drawn at random, and the two joined."""
    words = sorted({w.lower() for w in said if w.isalpha() and len(w.lower()) == len(w) < 9})
    words = [word for word in words if has_vowel(word)]
    short = [word for word in words if 2 < len(word) < 7]
    places = [row["name"] for row in read_rows(corpora / "names" / "places.tsv.gz")]
    unlisted = [p for p in places if p.isascii() and p.isalpha() and 4 < len(p) < 11]
    unlisted = [place for place in unlisted if place.lower() not in lexicon]

    def initials(size: int) -> str:
        return "".join(word[0] for word in chance.choices(words, k=size))

    def example(token: str, tags: str) -> Example:
        return Example(token, tags, _SYNTHETIC_WEIGHT, certain=False)

    plain = chance.sample(words, _WORDS // 2) + chance.choices(short, k=_WORDS // 2)
    plain += [word.upper() for word in chance.sample(short, _IN_CAPITALS)]
    plain += [place.upper() for place in chance.sample(unlisted, _IN_CAPITALS)]
    yield from (example(word, "A" * len(word)) for word in plain)
    for size in chance.choices(range(2, 8), (1, 5, 5, 2, 1, 0.5), k=_INITIALS):
        letters = initials(size)
        if letters not in lexicon:
            yield example(letters.upper() if chance.random() < 0.15 else letters, "L" * size)
    for word in chance.sample(short, _MIXED):
        letters = initials(chance.randint(1, 4)).upper()
        other = chance.choice(short).title()
        token = chance.choice([letters + other, word + letters, other + letters])
        if len(letters) > 1 and chance.random() < 0.1:
            token = word + letters + other
        if len(letters) == 1 or letters.lower() not in lexicon:
            yield example(token, tags_by_case(token))
        if chance.random() < 0.3:
            yield example(word + other.upper(), "A" * len(word + other))


@cache
def _proteno_rows(corpora: Path, lang: str) -> list[dict[str, str]]:
    """The tokens of the sentences that Google's evaluation set doesn't share."""
    shared = {_text(rows) for rows in _sentences(corpora, "google-en-eval")}
    sentences = _sentences(corpora, f"proteno-{lang}")
    return [row for rows in sentences if _text(rows) not in shared for row in rows]


def _in_capitals(corpora: Path, lexicon: dict[str, int]) -> Iterator[Example]:
    votes: dict[str, Counter[bool]] = defaultdict(Counter)
    for row in _proteno_rows(corpora, "en"):
        token, spoken = row["written"], row["spoken"].upper()
        is_run = token.isalpha() and token.isupper() and len(token) > 1
        if is_run and spoken in (token, " ".join(token)) and not _ROMAN.fullmatch(token):
            votes[token][spoken != token] += 1
    for token, counts in votes.items():
        is_spelled = counts[True] >= counts[False]
        # Its labels are a machine's, which spells the words it lacks and says some consonants.
        is_doubtful = len(token) > 5 if is_spelled else not has_vowel(token.lower())
        tags = ("L" if is_spelled else "A") * len(token)
        is_word = is_spelled and is_surely_a_word(token.lower(), lexicon)
        yield Example(token, tags, 0.2 if is_doubtful else 1.0, not (is_doubtful or is_word))


def _sentences(corpora: Path, name: str) -> list[list[dict[str, str]]]:
    sentences = defaultdict(list)
    for row in read_rows(corpora / "normalization" / f"{name}.tsv.gz"):
        sentences[row["sentence"]].append(row)
    return list(sentences.values())


def _text(rows: list[dict[str, str]]) -> str:
    """A sentence whichever way it was cut into tokens."""
    return re.sub(r"[\W_]", "", "".join(row["written"] for row in rows)).lower()


def _model_labelled(labels: dict[str, str]) -> Iterator[Example]:
    either_case = labels["either_case"].split()
    yield from map(_letters, either_case + labels["letters"].split())
    yield from (_letters(token.lower()) for token in either_case)
    yield from map(_word, labels["words"].split())
    for entry in labels["mixed"].split():
        parts = entry.split("|")
        # In capitals throughout, as J|PEG is, the first part is the spelled one.
        token = "".join(parts)
        first_only = "L" * len(parts[0]) + "A" * len(parts[1])
        yield Example(token, first_only if token.isupper() else tags_by_case(token))
