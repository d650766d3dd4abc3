"""Lists of expected names."""

import re
import unicodedata
import warnings
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from sayspell.errors import InputError, SayspellWarning
from sayspell.io.files import StrPath
from sayspell.io.textfiles import assuming_encoding, read_lines, split_rows
from sayspell.text.spoken import ALPHABET

if TYPE_CHECKING:
    from sayspell.ngram import NgramModel

_LONGEST_NAME = 100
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
        self._written: dict[str, str] = {}
        for written in names:
            if (name := as_spelled(written)).isalnum():
                self._spellings.add(name)
            else:
                forms = {name, *(word for word in name.split() if len(word.strip(".")) > 1)}
                self._spellings |= forms | {_MARKS.sub("", form) for form in forms}
            # A list all in one case says nothing about capitals.
            if not (written.isupper() or written.islower()):
                self._note_written(written)
        self._spellings = {name for name in self._spellings if 0 < len(name) <= _LONGEST_NAME}

    @classmethod
    def read(cls, path: StrPath, *, encoding: str | None = None) -> "Names":
        """Read a list with a name on each line, or contacts: vCard, CSV or .xlsx."""
        from sayspell.io.contacts import read_contacts

        with assuming_encoding(encoding):
            lines = read_lines(path)
        contacts = read_contacts(lines, path)
        names = cls(_listed(lines, path) if contacts is None else (c.text for c in contacts))
        if not names:
            raise InputError(f"{path}: no line holds a name that can be spelled in A to Z")
        return names

    def written(self, spelling: str) -> str | None:
        """How the list writes a spelling, with its capitals and accents: José for jose."""
        return self._written.get(spelling)

    def _note_written(self, written: str) -> None:
        whole = unicodedata.normalize("NFC", " ".join(written.split()))
        for form in dict.fromkeys([whole, *(word.strip(',()"') for word in whole.split())]):
            if (spelling := as_spelled(form)) == folded(form):
                self._written.setdefault(spelling, form)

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


def _listed(lines: list[str], path: StrPath) -> list[str]:
    """The names of a list, which may be codes too, or of a table with no header."""
    from sayspell.io.contacts import is_name

    rows = [[cell for cell in cells if cell] for _, cells in split_rows(lines)]
    if all(len(cells) == 1 for cells in rows):
        return [cells[0] for cells in rows]
    rows = [list(filter(is_name, cells)) for cells in rows]
    if len(rows) > 1 and max(map(len, rows)) > 2:
        message = (
            f"{path}: the table has no header that sayspell knows, so all its words count as "
            "names; call the right columns Name, or First Name and Last Name"
        )
        warnings.warn(message, SayspellWarning, stacklevel=3)
    return [cell for cells in rows for cell in cells]
