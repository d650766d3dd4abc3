"""Reading a pronouncing dictionary: a table, or lines in the style of CMUdict."""

import re
import unicodedata
from collections.abc import Iterator

from sayspell.errors import InputError
from sayspell.io.files import StrPath
from sayspell.io.textfiles import has_header, parse_table, read_lines, split_rows

Entry = tuple[str, tuple[str, ...]]
"""A word and its phones."""

DICTIONARY_HELP = "DATA has the columns word and phones, or lines such as: cat K AE1 T"
COMMENT = re.compile(r"^\s*(;;|##|#(\s|$)).*|\s#(\s.*|$)")
VARIANT = re.compile(r"(?<=.)\((\d{1,9})\)$")
"""What numbers a word's further pronunciations: read(2)."""

_COLUMNS = ("word", "phones")
_OTHER_HEADERS = ("word", "words", "spelling", "token", "text")
_LONGEST_WORD = 200


def read_dictionary(path: StrPath) -> list[Entry]:
    """Each distinct pronunciation in the file's order, with its word in lower case.

    The file is a table with the columns `word` and `phones`, or has lines of `word PH ON ES` and no
    header. Phones are any symbols with white space between them.
    """
    entries: list[Entry] = []
    first_unspaced, unspaced = 0, 0
    for number, written, said in _rows(path):
        word = unicodedata.normalize("NFC", VARIANT.sub("", written).lower())
        word, phones = " ".join(word.split()), tuple(said.split())
        if not word or not phones:
            cause = f"{word[:20]!r} has no phones" if word else "the phones have no word"
            raise InputError(f"{path}: line {number}: {cause}")
        if max(len(word), len(phones)) > _LONGEST_WORD:
            raise InputError(f"{path}: line {number}: over {_LONGEST_WORD} letters or phones")
        if len(phones) == 1 and len(word) > 2:
            if not entries and word in _OTHER_HEADERS:
                raise InputError(f"{path}: line {number}: the header must be word, a tab, phones")
            first_unspaced, unspaced = first_unspaced or number, unspaced + 1
        entries.append((word, phones))
    if not entries:
        raise InputError(f"{path}: the dictionary has no words")
    if unspaced > len(entries) / 2:
        raise InputError(f"{path}: line {first_unspaced}: put spaces between phones: cat K AE1 T")
    return list(dict.fromkeys(entries))


def _rows(path: StrPath) -> Iterator[tuple[int, str, str]]:
    written = read_lines(path)
    lines = [COMMENT.sub("", line) for line in written]
    if has_header(lines, _COLUMNS):
        for row in parse_table(written, path, _COLUMNS):
            yield row.line, row.cells["word"], row.cells["phones"]
        return
    for number, cells in split_rows(lines):
        word, *rest = cells if any(cells[1:]) else cells[0].split(None, 1)
        if sum(map(bool, rest)) > 1:
            raise InputError(f"{path}: line {number}: with more columns, name them: word, phones")
        yield number, word, "".join(rest)
