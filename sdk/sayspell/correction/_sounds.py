"""Edit distance between phone sequences, in which like sounds differ little.

Each phone is written as three marks: its broad class, its narrow class and itself. Plain
Levenshtein distance on the marks, which RapidFuzz computes quickly, is then a weighted one.
"""

from collections.abc import Iterable
from functools import cache

from rapidfuzz.distance import Levenshtein

from sayspell.text.phones import PHONES, VOWELS

Phones = tuple[str, ...]

_BROAD_CLASSES = """P B T D K G, F V TH DH HH, S Z SH ZH CH JH, M N NG, L R W Y,
    AA AE AH AO AW AY EH ER EY IH IY OW OY UH UW"""
_NARROW_CLASSES = """P B, T D, K G, F V, TH DH, HH, S Z, SH ZH, CH JH, M N NG, L, R, W, Y,
    AH EH IH ER UH, AA AE AO AW AY, EY IY, OW OY UW"""
_MARKS_PER_PHONE = 3


def marks(phones: Iterable[str]) -> str:
    """Unstressed phones as a string to compare."""
    return "".join(map(_phone_marks().__getitem__, phones))


def distance(first: Iterable[str], second: Iterable[str]) -> float:
    """The edit distance, in phones."""
    return Levenshtein.distance(marks(first), marks(second)) / _MARKS_PER_PHONE


def consonants(phones: Phones) -> list[str]:
    """What is left without the vowels, which recognizers get wrong the most."""
    return ["R" if phone == "ER" else phone for phone in phones if phone not in VOWELS - {"ER"}]


def syllables(phones: Phones) -> int:
    """The number of vowels."""
    return sum(phone in VOWELS for phone in phones)


@cache
def _phone_marks() -> dict[str, str]:
    table = dict.fromkeys(PHONES, "")
    levels = [_BROAD_CLASSES.split(","), _NARROW_CLASSES.split(","), PHONES]
    for level, classes in enumerate(levels):
        for number, members in enumerate(classes):
            for phone in members.split():
                table[phone] += chr(64 * level + number)
    return table | {"ER": table["AH"] + table["R"]}  # so that "Sersha" is near S IH R SH AH
