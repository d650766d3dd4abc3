"""Reading and writing other programs' dictionaries. Their formats load when they are used."""

from __future__ import annotations

import os
import shutil
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING

from sayspell.errors import InputError
from sayspell.io.files import StrPath, input_name, open_input, replacing
from sayspell.io.textfiles import read_lines
from sayspell.lexicon._answers import stressed
from sayspell.lexicon._entry import Entry, Refusal, checked
from sayspell.lexicon._pronouncer import DefaultPronouncer, Pronouncer, predicted

if TYPE_CHECKING:
    from sayspell.lexicon._formats.rows import Row

FORMATS = ("cmudict", "sphinx", "kaldi", "ipa", "pls", "vosk", "list")

_DICTIONARIES = FORMATS[:3]
_NAMED_LINES = 5


class BadLines(InputError):
    """Lines of a file cannot be read. The message names a few, and `problems` all of them."""

    def __init__(self, message: str, problems: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.problems = tuple(problems)


@dataclass(frozen=True)
class Export:
    """A file's text, the number of entries that were put in it, and the words that were not."""

    format: str
    text: str
    count: int
    refused: tuple[Refusal, ...]

    def save(self, path: StrPath) -> None:
        """Write the file in UTF-8, whole or not at all, and gzipped if its name ends in .gz."""
        import gzip

        content, target = self.text.encode(), os.path.realpath(path)
        if os.path.exists(path) and not os.path.isfile(path):
            raise InputError(f"{path}: cannot write: it is a folder or a device, not a file")
        with replacing(target) as file:
            file.write(gzip.compress(content) if os.fspath(path).endswith(".gz") else content)
            if os.path.exists(target):
                shutil.copymode(target, file.name)


def read_entries(
    path: StrPath,
    format: str | None = None,
    *,
    frontend: Pronouncer | None = None,
    progress: Callable[[list[Row]], Iterable[Row]] = iter,
) -> list[Entry]:
    """A file's entries, for `Lexicon.update`. If any line is bad, `BadLines` is raised.

    The format is guessed where it is clear. `frontend` predicts the phones that the file doesn't
    give, and `progress` may wrap the list of words meanwhile, as `tqdm` does.
    """
    from sayspell.lexicon._formats.guess import guessed_format

    text = "\n".join(read_lines(path))
    with _naming(path):
        rows = list(_rows(text, _clear(_known(format) or guessed_format(text))))
    _check(path, [f"{row.place}: {row.error}" for row in rows if row.error])
    if not rows:
        raise InputError(f"{input_name(path)}: it holds no words")
    # A dictionary all in capitals says nothing about how its words are written.
    in_capitals = all(row.spelling == row.spelling.upper() for row in rows)
    predictor, entries, problems = frontend or DefaultPronouncer(), [], []
    for row in progress(rows):
        spelling = row.spelling.lower() if in_capitals else row.spelling
        try:
            entries.append(
                Entry(spelling, row.phones)
                if row.phones
                else checked(spelling, predicted(predictor, row.said))
            )
        except InputError as error:
            problems.append(f"{row.place}: {error}")
    _check(path, problems)
    return entries


def export(
    entries: Iterable[Entry],
    format: str | None = None,
    *,
    extend: StrPath | None = None,
    vosk_model: StrPath | None = None,
    frontend: Pronouncer | None = None,
) -> Export:
    """The text of a dictionary of the entries, or of the file `extend` with those that it lacks.

    The format is that of `extend`, or else cmudict. A Vosk grammar's words are checked against the
    folder `vosk_model`. `frontend` adds stress where a dictionary needs it.
    """
    from sayspell.lexicon._formats import dictionary, pls, table, words

    valid = [checked(entry.spelling, entry.phones, written=entry.written) for entry in entries]
    whole = "" if extend is None else _verbatim(extend)
    base, predictor = whole.removeprefix("\ufeff"), frontend or DefaultPronouncer()
    with _naming(extend):
        format = _format_of_base(base, _known(format))
        if format in _DICTIONARIES:
            written = dictionary.write(valid, base, format, lambda e: stressed(predictor, e))
        elif format == "vosk":
            written = words.write_grammar(valid, base, vosk_model)
        else:
            write = {"ipa": table.write, "pls": pls.write, "list": words.write_list}[format]
            written = write(valid, base)
    mark = whole[: len(whole) - len(base)]
    return Export(format, mark + written.text, written.added, tuple(written.refused))


def _rows(text: str, format: str) -> Iterator[Row]:
    from sayspell.lexicon._formats import dictionary, pls, table, words

    if format in _DICTIONARIES:
        has_header = table.header(text[:10000].splitlines())
        return table.read(text) if has_header else dictionary.read(text)
    readers = {"ipa": table.read, "pls": pls.read, "vosk": words.read_grammar}
    return readers.get(format, words.read_list)(text)


def _format_of_base(base: str, format: str | None) -> str:
    """The format to write. Lines of one format are never added to a file of another."""
    from sayspell.lexicon._formats.guess import guessed_format

    if not base.strip():
        return format or "cmudict"
    found = guessed_format(base)
    format = _clear(format or found)
    rows = list(_rows(base, format))
    is_alike = found in (None, format) or {found, format} <= {*_DICTIONARIES}
    if not is_alike and (found != "list" or any(row.error for row in rows)):
        raise InputError(f"its format is {found}, so it cannot be extended as {format}")
    if len(bad := [row for row in rows if row.error]) > len(rows) / 2:
        raise InputError(f"most of it is not {format} of English; {bad[0].place}: {bad[0].error}")
    return format


def _verbatim(path: StrPath) -> str:
    """A file's text. If that is UTF-8, its line ends and byte-order mark are kept too."""
    lines = read_lines(path)
    if os.path.isfile(path) and path != "-":
        with open_input(path) as file, suppress(UnicodeDecodeError):
            if "\0" not in (text := file.read().decode()):
                return text
    return "".join(f"{line}\n" for line in lines)


def _known(format: str | None) -> str | None:
    if format is not None and format not in FORMATS:
        raise InputError(f"no format is named {format!r}; choose from {', '.join(FORMATS)}")
    return format


def _clear(format: str | None) -> str:
    if format is None:
        raise InputError(f"its format is not clear; name one of {', '.join(FORMATS)} (--format)")
    return format


def _check(path: StrPath, problems: list[str]) -> None:
    if problems := list(dict.fromkeys(problems)):
        name, more = input_name(path), len(problems) - _NAMED_LINES
        named = "; ".join(problems[:_NAMED_LINES]) + (f"; and {more} more" if more > 0 else "")
        raise BadLines(f"{name}: {named}", [f"{name}: {problem}" for problem in problems])


@contextmanager
def _naming(path: StrPath | None) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error if path is None else InputError(f"{input_name(path)}: {error}") from None
