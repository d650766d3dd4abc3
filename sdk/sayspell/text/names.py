"""Lists of expected names."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from sayspell.errors import InputError
from sayspell.io.files import StrPath
from sayspell.io.textfiles import has_header, parse_table, read_lines, split_rows
from sayspell.text.spoken import ALPHABET

if TYPE_CHECKING:
    from sayspell.ngram import NgramModel

_LONGEST_NAME = 100
_COLUMNS = ("name", "names", "full name", "first name", "last name", "surname")
_PLAIN_LETTERS = str.maketrans(
    {"’": "'", "‘": "'", "ʼ": "'", "‐": "-", "–": "-", "—": "-", "æ": "ae", "œ": "oe", "ø": "o",
     "ł": "l", "đ": "d", "ð": "d", "þ": "th", "ı": "i"}
)  # fmt: skip
_ACCENTS = re.compile(r"[\u0300-\u036f]")
_UNSPELLABLE = re.compile(r"[^a-z0-9'.\s-]")
_MARKS = re.compile(r"['. -]")


def folded(text: str) -> str:
    """Text in lower case, with single spaces and without accents."""
    plain = text.casefold()
    if not plain.isascii():
        plain = _ACCENTS.sub("", unicodedata.normalize("NFKD", plain).translate(_PLAIN_LETTERS))
    return " ".join(plain.split())


def as_spelled(text: str) -> str:
    """Text as it is spelled aloud: lower case, without accents or other characters."""
    return " ".join(_UNSPELLABLE.sub("", folded(text)).split())


class Names:
    """Names to favour. Build it once and pass it to every call.

    A name with marks also matches without them, and by each of its words: for "Mary O'Neil" a
    person may spell "maryoneil", "o'neil" or "oneil".
    """

    def __init__(self, names: Iterable[str]) -> None:
        if isinstance(names, str):
            raise InputError("names must be a list; to read a file, use Names.read(path)")
        self._spellings: set[str] = set()
        for name in map(as_spelled, names):
            if name.isalnum():
                self._spellings.add(name)
            else:
                forms = {name, *(word for word in name.split() if len(word.strip(".")) > 1)}
                self._spellings |= forms | {_MARKS.sub("", form) for form in forms}
        self._spellings = {name for name in self._spellings if 0 < len(name) <= _LONGEST_NAME}

    @classmethod
    def read(cls, path: StrPath) -> "Names":
        """Read a file with one name on each line, or a table's columns of names."""
        lines, headers = read_lines(path), [[column] for column in _COLUMNS]
        if has_header(lines, *headers):
            rows = parse_table(lines, path, *headers)
            names = cls(row.cells.get(column, "") for row in rows for column in _COLUMNS)
        else:
            names = cls(cell for _, cells in split_rows(lines) for cell in cells)
        if not names:
            raise InputError(f"{path}: no line holds a name that can be spelled in A to Z")
        return names

    def __len__(self) -> int:
        return len(self._spellings)

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(self._spellings))

    def __contains__(self, spelling: object) -> bool:
        return spelling in self._spellings

    @cached_property
    def model(self) -> "NgramModel":
        """A language model that allows these spellings only."""
        from sayspell.ngram import closed_list

        return closed_list(ALPHABET, list(self._spellings))
