"""Words, their readings and their stress patterns.

A *plain* word is in lower case, with no marks and е for ё. A *reading* is that with its ё, and with
marks after its stressed vowels. A *pattern* has a digit for each vowel.
"""

import re
import unicodedata

ACUTE, GRAVE = "\u0301", "\u0300"
UNSTRESSED, PRIMARY, SECONDARY, YO = "0123"
VOWELS = "aeiouyаеиоуыэюяіїє"

VOWEL = re.compile(f"[{VOWELS}ё]")
_MARKED_VOWEL = re.compile(f"([{VOWELS}ё])([{ACUTE}{GRAVE}]?)")
_CLUSTER = re.compile(r".[^\w'’ʼ\-\u2010\u2011]*", re.DOTALL)
_SIMPLE = re.compile(f"(?:[{VOWELS}ё][{ACUTE}{GRAVE}]?|[a-zа-я'-])*+")
_OWN_LETTERS = frozenset("йёїў")
_FOLDED = dict(zip("’ʼ\u2010\u2011", "''--", strict=True))


def plain(reading: str) -> str:
    """A reading as it is usually written."""
    return reading.replace(ACUTE, "").replace(GRAVE, "").replace("ё", "е")


def as_reading(written: str) -> str:
    """A written word in lower case, with its ё and stress marks but no other accents.

    It has one letter for each of the written word's clusters.
    """
    lower = written.lower()
    return lower if _SIMPLE.fullmatch(lower) else "".join(map(_folded, _CLUSTER.findall(written)))


def _folded(cluster: str) -> str:
    base, *marks = list(unicodedata.normalize("NFD", cluster[:8].lower()))
    letters = (unicodedata.normalize("NFC", base + mark) for mark in marks)
    letter = next((letter for letter in letters if letter in _OWN_LETTERS), base)
    return _FOLDED.get(letter, letter) + next((m for m in (ACUTE, GRAVE) if m in marks), "")


def patterns_of(reading: str) -> list[str]:
    """A pattern for each primary stress in a reading, or one with none."""
    vowels = _MARKED_VOWEL.findall(reading)
    rest = "".join([SECONDARY if mark == GRAVE else UNSTRESSED for _, mark in vowels])
    return [
        rest[:place] + (YO if vowel == "ё" else PRIMARY) + rest[place + 1 :]
        for place, (vowel, mark) in enumerate(vowels)
        if mark == ACUTE
    ] or [rest]


def reading_of(word: str, pattern: str) -> str:
    """A plain word under a pattern."""
    places = [vowel.start() for vowel in VOWEL.finditer(word)]
    for place, level in zip(places[::-1], pattern[::-1], strict=True):
        if level != UNSTRESSED:
            vowel = "ё" if level == YO else word[place]
            word = (
                word[:place] + vowel + (GRAVE if level == SECONDARY else ACUTE) + word[place + 1 :]
            )
    return word


def shown(written: str, reading: str, *, in_compound: bool = False) -> str:
    """The written word with the reading's ё and marks. A lone vowel needs no mark; nor does ё."""
    if not in_compound and len(VOWEL.findall(reading)) < 2:
        reading = reading.replace(ACUTE, "")
    reading = reading.replace("ё" + ACUTE, "ё")
    if written == plain(reading):
        return reading
    clusters = _CLUSTER.findall(written)
    for place, letter in enumerate(_CLUSTER.findall(reading)):
        if letter[0] == "ё" and as_reading(clusters[place]) == "е":
            clusters[place] = ("ё" if clusters[place][0] == "е" else "Ё") + clusters[place][1:]
        kept = clusters[place].rstrip("\u00ad\u200c\u200d\u2060")  # a mark goes before these
        clusters[place] = kept + letter[1:] + clusters[place][len(kept) :]
    return "".join(clusters)
