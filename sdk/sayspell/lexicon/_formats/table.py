"""Tables of words and their IPA, with a header or without. A cell may hold ARPAbet instead."""

import re
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from sayspell.errors import InputError
from sayspell.io.dictionaries import COMMENT
from sayspell.io.textfiles import parse_table, split_lines
from sayspell.lexicon._entry import Entry
from sayspell.lexicon._formats.rows import (
    Row,
    Written,
    appended,
    as_cell,
    lacking,
    pronounced,
    unguarded,
    unquoted,
)
from sayspell.lexicon._ipa import read_ipa, written_ipa

WORD_COLUMNS = ("word", "words", "spelling", "grapheme", "name", "names")
_SOUND_COLUMNS = ("ipa", "phones", "pronunciation", "phonemes", "phoneme", "arpabet")
_LINES_BEFORE_HEADER = 10
_WORD = re.compile(r'"(?:[^"]|"")*"|[^\t]*(?=\t)|[^,;/\[]*(?=[,;/\[])|\S+')
_BETWEEN_PRONUNCIATIONS = re.compile(r"[,;~\t]|(?<=[/\]]) +(?=[/\[])")
_ARPABET = re.compile(r"[A-Z][A-Z0-9 ]*|[a-z ]+[012][a-z012 ]*")


class Header(NamedTuple):
    """A table's columns, and the two that matter."""

    delimiter: str
    columns: list[str]
    word: str
    sound: str


def header(lines: Sequence[str]) -> Header | None:
    """The header among the first lines, if there is one."""
    for line, delimiter in product(lines[:_LINES_BEFORE_HEADER], "\t,;"):
        columns = [unquoted(cell).lower() for cell in line.split(delimiter)]
        for word, sound in product(WORD_COLUMNS, _SOUND_COLUMNS):
            if word in columns and sound in columns:
                return Header(delimiter, columns, word, sound)
    return None


def read(text: str) -> Iterator[Row]:
    for number, word, sounds, error in _cells(split_lines(text)):
        if error:
            yield Row(f"line {number}", error=error)
            continue
        ways = [unquoted(way) for way in _BETWEEN_PRONUNCIATIONS.split(sounds) if way.strip()]
        for way in ways or [""]:
            yield pronounced(number, unguarded(word), way, _phones)


def write(entries: Sequence[Entry], base: str) -> Written:
    """New rows have the base's own columns, and its kind of phones."""
    base = base if base.strip() else "word\tipa\n"
    lines = split_lines(base)
    last = next((sounds for _, _, sounds, _ in reversed(list(_cells(lines))) if sounds), "")
    delimiter = next((mark for mark in "\t,;" if mark in base[:1000]), "\t")
    found = header(lines) or Header(delimiter, ["word", "ipa"], "word", "ipa")
    is_arpabet = _ARPABET.fullmatch(last) or found.sound == "arpabet"
    around = "/{}/" if last.startswith("/") else "{}"
    added = []
    for entry in lacking(entries, read(base)):
        sounds = " ".join(entry.phones) if is_arpabet else around.format(written_ipa(entry.phones))
        cells = {found.word: as_cell(entry.spelling), found.sound: sounds}
        added.append(found.delimiter.join(cells.get(column, "") for column in found.columns))
    return Written(appended(base, added), len(added))


def _cells(lines: list[str]) -> Iterator[tuple[int, str, str, str | None]]:
    """Each row's line number, word, pronunciations and error."""
    lines = ["" if COMMENT.match(line) else line for line in lines]
    if found := header(lines):
        try:
            rows = parse_table(lines, "", (found.word, found.sound), strict=False)
        except InputError as error:
            raise InputError(str(error).removeprefix(": ")) from None
        for row in rows:
            yield row.line, row.cells.get(found.word, ""), row.cells.get(found.sound, ""), row.error
        return
    for number, line in enumerate(map(str.strip, lines), 1):
        if line.strip(",; \t") and (word := _WORD.match(line)):
            yield number, unquoted(word[0]), unquoted(line[word.end() :].strip(",; \t")), None


def _phones(cell: str) -> Sequence[str]:
    return cell.split() if _ARPABET.fullmatch(cell) else read_ipa(cell)
