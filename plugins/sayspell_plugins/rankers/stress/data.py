"""Reading stressed words: from a list, a table or a dictionary of ARPAbet phones."""

import re
from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple
from unicodedata import normalize

from sayspell import InputError
from sayspell.io.dictionaries import COMMENT, VARIANT
from sayspell.io.files import StrPath
from sayspell.io.textfiles import has_header, parse_table, read_lines, split_rows
from sayspell.text.phones import VOWELS as VOWEL_PHONES
from sayspell.text.phones import parse_phones, without_stress
from sayspell_plugins.rankers.stress.align import letter_places, stressed_at
from sayspell_plugins.rankers.stress.marks import ACUTE, GRAVE, VOWEL, VOWELS, as_reading, plain
from sayspell_plugins.rankers.stress.model import LONGEST_WORD

_WORD_COLUMNS = ("stressed", "form", "word")
_STRESSED_PHONE = re.compile(r'[\s,;"][AEIOU][A-Z][012]\b', re.I)
_WORD = re.compile(f"(?:[^\\W\\d_]|['{ACUTE}{GRAVE}-])+")
_PLUS = re.compile(r"\+(.)")
_STRAY_MARK = re.compile(f"(?<![{VOWELS}ё])[{ACUTE}{GRAVE}]")
# In Latin letters, two runs of vowels may be one syllable: house.
_SYLLABLES = re.compile("[aeiouy](?:[^aeiouy]+[aeiouy]+){2}|[аеиоуыэюяіїє].*[аеиоуыэюяіїє]")


class Entry(NamedTuple):
    """A reading; its phones with stress, if known; and the family of words that it belongs to."""

    reading: str
    phones: tuple[str, ...] = ()
    family: str = ""


def read_entries(path: StrPath) -> list[Entry]:
    """The words of a file. Those of a dictionary that cannot teach stress are left out."""
    entries = []
    for line, word, phones, family in _records(path):
        try:
            entry = spoken_entry(word, parse_phones(phones)) if phones else _written_entry(word)
        except InputError as error:
            raise InputError(f"{path}: line {line}: {error}") from None
        if entry:
            entries.append(entry._replace(family=family) if family else entry)
    if not any(ACUTE in entry.reading for entry in entries):
        raise InputError(f"{path}: no word has its stress marked, as in за́мок, з+амок or K AE1 T")
    return entries


def spoken_entry(written: str, phones: tuple[str, ...]) -> Entry | None:
    """A dictionary's entry, unless it is not a word with exactly one primary stress."""
    if any(phone in VOWEL_PHONES for phone in phones):
        raise InputError(f"a vowel of {written[:20]!r} has no stress digit; write it as in K AE1 T")
    word, sounds = plain(as_reading(written)), without_stress(phones)
    primaries = [place for place, phone in enumerate(phones) if phone[-1] == "1"]
    is_word = _WORD.fullmatch(written) and VOWEL.search(word)
    if len(primaries) != 1 or not is_word or max(len(word), len(phones)) > LONGEST_WORD:
        return None
    if sum(sound in VOWEL_PHONES for sound in sounds) == 1:
        return Entry(word, phones)
    return Entry(stressed_at(word, letter_places(word, sounds), primaries[0]), phones)


def _written_entry(written: str) -> Entry:
    if len(written) > LONGEST_WORD:
        raise InputError(f"{written[:20]!r}... is longer than {LONGEST_WORD} characters")
    reading = as_reading(_PLUS.sub(rf"\1{ACUTE}", written) if "+" in written else written)
    if not _WORD.fullmatch(reading) or re.search(r"[\s,;]", written):
        raise InputError(
            f"{written!r} is not one word; a table needs a header with the column form"
        )
    if _STRAY_MARK.search(reading):
        raise InputError(f"{written!r} has a stress mark on a letter that is not a vowel")
    if ACUTE not in reading:
        if "ё" in reading:
            return Entry(f"ё{ACUTE}".join(reading.rsplit("ё", 1)))
        if _SYLLABLES.search(reading):
            raise InputError(
                f"{written!r} has no stress mark (U+0301 after its vowel, or + before)"
            )
    return Entry(reading)


def _may_precede_words(line: str) -> bool:
    """Below a stressed word, "form" is one more word and not a header."""
    return not (ACUTE in normalize("NFD", line) or "+" in line or _STRESSED_PHONE.search(line))


def _records(path: StrPath) -> Iterator[tuple[int, str, str, str]]:
    """Each line's number, word, phones and family."""
    written = read_lines(path)
    lines = ["" if line.lstrip().startswith("#") else COMMENT.sub("", line) for line in written]
    headers = [[column] for column in _WORD_COLUMNS]
    if has_header(list(takewhile(_may_precede_words, lines[:30])), *headers):
        for row in parse_table(written, path, *headers):
            cells = row.cells
            word = next(cells[column] for column in _WORD_COLUMNS if column in cells)
            family = cells.get("group") or cells.get("lemma", "")
            yield row.line, word, cells.get("phones", ""), family
        return
    if any(map(_STRESSED_PHONE.search, lines)):
        for number, parts in split_rows(lines):
            word, *phones = " ".join(parts).split()
            if not phones:
                raise InputError(f"{path}: line {number}: {word[:20]!r} has no phones")
            yield number, VARIANT.sub("", word), " ".join(phones), ""
    else:
        for number, parts in split_rows(lines):
            if word := " ".join(parts).strip('",; '):
                yield number, word, "", ""
