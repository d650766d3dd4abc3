"""Tables of words and their IPA, ARPAbet or respellings, with a header or without."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sayspell.errors import InputError
from sayspell.io._tables import find_header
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
    unpronounced,
    unquoted,
)
from sayspell.lexicon._notations import Notation, notation
from sayspell.text._ipa import read_ipa, written_ipa

WORD_COLUMNS = ("word", "words", "spelling", "grapheme", "name", "names", "full name", "term")
_PHONE_COLUMNS = ("ipa", "phones", "phonemes", "phoneme", "arpabet")
_FREE_COLUMNS = ("pronunciation", "respelling", "phonetic", "pronounced", "sounds like")
_WORD = re.compile(r'"(?:[^"]|"")*"|[^\t]*(?=\t)|[^,;/\[]*(?=[,;/\[])|\S+')
_BETWEEN_PRONUNCIATIONS = re.compile(r"[,;~\t]|(?<=[/\]]) +(?=[/\[])")


class Columns(NamedTuple):
    """A table's columns, and the two that matter."""

    delimiter: str
    names: list[str]
    word: str
    sound: str


class _Cell(NamedTuple):
    """One pronunciation of a row."""

    line: int
    word: str
    sounds: str
    error: str | None = None


def columns(lines: list[str]) -> Columns | None:
    """Those of the header among the first lines, if there is one."""

    def wanted(names: list[str]) -> list[str]:
        kinds = (WORD_COLUMNS, _PHONE_COLUMNS + _FREE_COLUMNS)
        return [found[0] for kind in kinds if (found := [c for c in kind if c in names])]

    header = find_header(lines, lambda names: len(wanted(names)) == 2)
    return header and Columns(header.delimiter, header.names, *wanted(header.names))


def read(text: str) -> Iterator[Row]:
    lines = _uncommented(text)
    found = columns(lines)
    cells = list(_cells(lines, found))
    column = found.sound if found else ""
    usual = _usual_notation(cells, column)
    for line, word, sounds, error in cells:
        own = notation(sounds) or usual
        if error:
            yield Row(f"line {line}", error=error)
        elif not sounds and column in _FREE_COLUMNS:  # people leave the easy names blank
            yield unpronounced(f"line {line}", word, word)
        elif own == "arpabet" and not (column == "ipa" and re.fullmatch("[a-z ]+", sounds)):
            yield pronounced(line, word, sounds, str.split)
        elif own == "respelling" and not (column == "ipa" and sounds.islower()):
            yield unpronounced(f"line {line}", word, "")._replace(respelling=sounds)
        else:
            yield pronounced(line, word, sounds, read_ipa)


def write(entries: Sequence[Entry], base: str, delimiter: str = "\t") -> Written:
    """New rows have the base's own columns, and its kind of phones."""
    base = base if base.strip() else f"word{delimiter}ipa\n"
    lines = _uncommented(base)
    found = columns(lines)
    last = next((cell.sounds for cell in reversed(list(_cells(lines, found))) if cell.sounds), "")
    delimiter = next((mark for mark in "\t,;" if mark in base[:1000]), "\t")
    found = found or Columns(delimiter, ["word", "ipa"], "word", "ipa")
    is_arpabet = (last and notation(last) == "arpabet") or found.sound == "arpabet"
    added = []
    for entry in lacking(entries, read(base)):
        sounds = " ".join(entry.phones) if is_arpabet else written_ipa(entry.phones)
        is_doubtful = found.sound != "ipa" and notation(sounds) != "ipa"
        if not is_arpabet and (last.startswith("/") or is_doubtful):
            sounds = f"/{sounds}/"
        cells = {found.word: as_cell(entry.written), found.sound: sounds}
        added.append(found.delimiter.join(cells.get(name, "") for name in found.names))
    return Written(appended(base, added), len(added))


def _uncommented(text: str) -> list[str]:
    return ["" if COMMENT.match(line) else line for line in split_lines(text)]


def _usual_notation(cells: list[_Cell], column: str) -> Notation:
    """Plain letters such as "niv" are read as the rest of their column is."""
    if column in ("ipa", "respelling"):
        return "ipa" if column == "ipa" else "respelling"
    counts = Counter(notation(cell.sounds) for cell in cells[:1000])
    return "ipa" if counts["ipa"] > counts["respelling"] else "respelling"


def _cells(lines: list[str], found: Columns | None) -> Iterator[_Cell]:
    for line, word, sounds, error in _rows(lines, found):
        ways = [unquoted(way) for way in _BETWEEN_PRONUNCIATIONS.split(sounds) if way.strip()]
        yield from (_Cell(line, unguarded(word), way, error) for way in ways or [""])


def _rows(lines: list[str], found: Columns | None) -> Iterator[tuple[int, str, str, str | None]]:
    """Each row's line number, word, pronunciations and error."""
    if found:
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
