"""Reading other programs' dictionaries, and contacts. Their formats load when they are used."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from sayspell.errors import InputError, SayspellWarning
from sayspell.io.files import StrPath, input_name
from sayspell.io.textfiles import assuming_encoding, read_lines
from sayspell.lexicon._entry import Entry, checked
from sayspell.lexicon._notations import read_pronunciation
from sayspell.lexicon._pronouncer import DefaultPronouncer, Pronouncer, predicted

if TYPE_CHECKING:
    from sayspell.lexicon._formats.rows import Row

FORMATS = ("cmudict", "sphinx", "kaldi", "ipa", "csv", "pls", "vosk", "list")
DICTIONARIES, TABLES = FORMATS[:3], FORMATS[3:5]

_NAMED_LINES = 5

Progress = Callable[[list["Row"]], Iterable["Row"]]


class BadLines(InputError):
    """Lines of a file cannot be read. The message names a few, and `problems` all of them."""

    def __init__(self, message: str, problems: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.problems = tuple(problems)


def read_entries(
    path: StrPath,
    format: str | None = None,
    *,
    frontend: Pronouncer | None = None,
    progress: Progress = iter,
    encoding: str | None = None,
) -> list[Entry]:
    """A file's entries, for `Lexicon.update`. If any line is bad, `BadLines` is raised.

    The format is guessed where it is clear. `frontend` predicts the phones that the file doesn't
    give, and `progress` may wrap the list of words meanwhile, as `tqdm` does. In an address book,
    a name that cannot be used gets a warning and stops no other.
    """
    from sayspell.io.contacts import read_contacts
    from sayspell.lexicon._formats import contacts
    from sayspell.lexicon._formats.guess import CONTACTS, guessed_format

    with assuming_encoding(encoding):
        lines = read_lines(path)
    text = "\n".join(lines)
    guess = guessed_format(text)
    is_address_book = guess == CONTACTS and format in (None, "csv", "list")
    if is_address_book:
        rows = list(contacts.read(read_contacts(lines, path) or ()))
    else:
        with naming(path):
            rows = list(rows_of(text, clear(known(format) or guess)))
        _check(path, [f"{row.place}: {row.error}" for row in rows if row.error])
    entries, problems = _entries(rows, frontend or DefaultPronouncer(), progress)
    if is_address_book and problems and entries:
        message = f"{input_name(path)}: not used: {_first_few(problems)}"
        warnings.warn(message, SayspellWarning, stacklevel=2)
    else:
        _check(path, problems)
    if not entries:
        raise InputError(f"{input_name(path)}: it holds no words")
    return entries


def rows_of(text: str, format: str) -> Iterator[Row]:
    """A row for each pronunciation and each bad line."""
    from sayspell.lexicon._formats import dictionary, pls, table, words

    if format in DICTIONARIES and not table.columns(text[:10000].splitlines()):
        return dictionary.read(text)
    readers = {"pls": pls.read, "vosk": words.read_grammar, "list": words.read_list}
    return readers.get(format, table.read)(text)


def known(format: str | None) -> str | None:
    """The format that a user named, if any."""
    if format is not None and format not in FORMATS:
        raise InputError(f"no format is named {format!r}; choose from {', '.join(FORMATS)}")
    return format


def clear(format: str | None) -> str:
    """The format, once it has been named or guessed."""
    if format is None:
        raise InputError(
            "its format is not clear; give a table a header such as Name or word,pronunciation, "
            f"or name one of {', '.join(FORMATS)} (--format)"
        )
    return format


@contextmanager
def naming(path: StrPath | None) -> Iterator[None]:
    """Put a file's name before the message of an `InputError`."""
    try:
        yield
    except InputError as error:
        raise error if path is None else InputError(f"{input_name(path)}: {error}") from None


def _entries(
    rows: list[Row], pronouncer: Pronouncer, progress: Progress
) -> tuple[list[Entry], list[str]]:
    # A dictionary all in capitals says nothing about how its words are written.
    in_capitals = all(row.spelling == row.spelling.upper() for row in rows)
    entries, problems = [], []
    for row in progress(rows):
        spelling = row.spelling.lower() if in_capitals else row.spelling
        phones = row.phones
        try:
            phones = read_pronunciation(row.respelling, pronouncer) if row.respelling else phones
        except InputError as error:
            problems.append(f"{row.place}: {error}")
        try:
            if row.error:
                raise InputError(row.error)
            if row.phones:
                entries.append(Entry(spelling, phones))
            elif phones or row.said:
                entries.append(checked(spelling, phones or predicted(pronouncer, row.said)))
        except InputError as error:
            problems.append(f"{row.place}: {error}")
    return entries, problems


def _check(path: StrPath, problems: list[str]) -> None:
    if problems := list(dict.fromkeys(problems)):
        name = input_name(path)
        raise BadLines(f"{name}: {_first_few(problems)}", [f"{name}: {p}" for p in problems])


def _first_few(problems: list[str]) -> str:
    more = len(problems) - _NAMED_LINES
    return "; ".join(problems[:_NAMED_LINES]) + (f"; and {more} more" if more > 0 else "")
