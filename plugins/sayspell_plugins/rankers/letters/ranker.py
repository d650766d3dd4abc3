"""Sproat and Hall's ranker of the splits of a token.

A split is a tag for each letter: A where it is read as part of a word, and L where it is read by
its name. NATO is AAAA, FBI is LLL and GMail is LAAAA.
"""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from itertools import accumulate

Lexicon = Mapping[str, int]
"""Words in lower case, each with a level: its Zipf frequency, from 1 (rare) to 5 (usual)."""

LONGEST_TOKEN = 40

_VOWELS = "aeiouæœøıаеиоуыэюяіїєαεηιουω"
_CASE_PIECES = re.compile(r"X?x+|X+?(?=Xx|$)")
_LONGEST_LENGTH = 9


def kind(tags: str) -> str:
    """The class of a split: word, letters or mixed (the paper's ASWD, LSEQ and MIXED)."""
    return "word" if "L" not in tags else "letters" if "A" not in tags else "mixed"


def case_pieces(token: str) -> list[str]:
    """Split a token's case pattern where a new part starts: GMail gives X and Xxxx."""
    return _CASE_PIECES.findall("".join("X" if letter.isupper() else "x" for letter in token))


def tags_by_case(token: str) -> str:
    """The split that spells the parts in capitals."""
    return "".join(("L" if part.isupper() else "A") * len(part) for part in case_pieces(token))


def has_vowel(letters: str) -> bool:
    """Whether lower-case letters hold a vowel or a y."""
    return any(_letter_class(letter) != "C" for letter in letters)


def splits(token: str) -> list[str]:
    """The candidates: all A, all L, and each L+A+ and A+L+ whose A part has a vowel.

    A token in mixed case is only cut where its case changes.
    """
    size, lower, pieces = len(token), token.lower(), case_pieces(token)
    cuts = list(accumulate(map(len, pieces[:-1]))) or range(1, size)
    found = ["A" * size, "L" * size, tags_by_case(token)]
    for cut in cuts:
        if size - cut > 1 and has_vowel(lower[cut:]):
            found.append("L" * cut + "A" * (size - cut))
        if cut > 1 and has_vowel(lower[:cut]):
            found.append("A" * cut + "L" * (size - cut))
    return list(dict.fromkeys(found))


def features(token: str, tags: str, lexicon: Lexicon) -> list[str]:
    """The paper's four groups of features, plus features of the token's case."""
    lower, reading = token.lower(), kind(tags)
    classes = "".join(map(_letter_class, lower))
    length = min(len(token), _LONGEST_LENGTH)
    found = [*_ngrams(lower, tags), *_ngrams(classes, tags), f"length {length} {reading}"]
    if reading == "mixed":
        word = "".join(letter for letter, tag in zip(lower, tags, strict=True) if tag == "A")
        found.append(f"word part {word in lexicon} {min(len(word), 5)}")

    if token.isupper():
        level = lexicon.get(lower, 0)
        facts = ["", length, classes, f"level {level}", f"level {level} {min(length, 5)}"]
        found += [f"capitals {fact} {reading}" for fact in facts]
    elif not token.islower():
        found += [f"case {tags == tags_by_case(token)}", f"case {reading} {lower in lexicon}"]
        start = 0
        for piece in case_pieces(token):
            end = start + len(piece)
            fact = piece[:5], lower[start:end] in lexicon, has_vowel(lower[start:end])
            found.append(f"piece {fact} {tags[start]}")
            start = end
    return found


def _ngrams(symbols: str, tags: str) -> list[str]:
    symbols = f"#{symbols}#"
    return [symbols[span] + tagged for span, tagged in _tagged_spans(tags)]


@lru_cache(maxsize=512)
def _tagged_spans(tags: str) -> list[tuple[slice, str]]:
    tags = f"#{tags}#"
    spans = (slice(at, at + size) for size in range(2, 6) for at in range(len(tags) - size + 1))
    return [(span, f":{tags[span]}") for span in spans]


@lru_cache(maxsize=1024)
def _letter_class(letter: str) -> str:
    base = unicodedata.normalize("NFD", letter)[0]
    return "V" if base in _VOWELS else "Y" if base == "y" else "C"
