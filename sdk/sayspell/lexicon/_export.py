"""Writing other programs' dictionaries. Their formats load when they are used."""

import os
import re
import shutil
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from sayspell.errors import InputError
from sayspell.io.files import StrPath, open_input, replacing
from sayspell.io.outputs import TEXT, check_output, kind_of
from sayspell.io.textfiles import read_lines
from sayspell.lexicon._answers import stressed
from sayspell.lexicon._entry import Entry, Refusal, checked
from sayspell.lexicon._import import DICTIONARIES, TABLES, clear, known, naming, rows_of
from sayspell.lexicon._pronouncer import DefaultPronouncer, Pronouncer

_FORMAT_OF_EXTENSION = {
    "": "cmudict", ".txt": "cmudict", ".dict": "cmudict", ".dic": "sphinx", ".tsv": "ipa",
    ".csv": "csv", ".pls": "pls", ".xml": "pls", ".json": "vosk",
}  # fmt: skip
_NOT_TEXT = (".db", ".sqlite", ".sqlite3", ".xls", ".xlsx", ".ods", ".docx", ".pdf", ".vcf", ".zip")
_KALDI_NAME = re.compile(r".*lexicon(p|p_silprob)?\.txt")


@dataclass(frozen=True)
class Export:
    """A file's text, the number of entries that were put in it, and the words that were not."""

    format: str
    text: str
    count: int
    refused: tuple[Refusal, ...]

    def save(self, path: StrPath) -> None:
        """Write the file in UTF-8, whole or not at all, and gzipped if its name ends in .gz.

        It replaces nothing but text.
        """
        import gzip

        check_output(path, TEXT)
        # Without a byte-order mark, Excel reads IPA in a Windows code page.
        needs_mark = self.format == "csv" and _plain_name(path).endswith(".csv")
        text = "\ufeff" + self.text.removeprefix("\ufeff") if needs_mark else self.text
        content, target = text.encode(), os.path.realpath(path)
        with replacing(target) as file:
            file.write(gzip.compress(content) if os.fspath(path).endswith(".gz") else content)
            if os.path.exists(target):
                shutil.copymode(target, file.name)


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
    base, pronouncer = whole.removeprefix("\ufeff"), frontend or DefaultPronouncer()
    with naming(extend):
        format = _format_of_base(base, known(format), "" if extend is None else extend)
        if format in DICTIONARIES:
            written = dictionary.write(valid, base, format, lambda e: stressed(pronouncer, e))
        elif format in TABLES:
            written = table.write(valid, base, "," if format == "csv" else "\t")
        elif format == "vosk":
            written = words.write_grammar(valid, base, vosk_model)
        else:
            written = (pls.write if format == "pls" else words.write_list)(valid, base)
    mark = whole[: len(whole) - len(base)]
    return Export(format, mark + written.text, written.added, tuple(written.refused))


def format_for(path: StrPath, format: str | None, *, is_needed: bool = True) -> str | None:
    """The format to write to a file: the one that was named, or else the one that its name asks."""
    extension = Path(_plain_name(path)).suffix
    if extension in _NOT_TEXT or (is_needed and not format and not _format_by_name(path)):
        choices = ", ".join(filter(None, _FORMAT_OF_EXTENSION))
        fix = "; to choose the lexicon, use --lexicon" if extension == ".db" else ""
        fix = fix if extension in _NOT_TEXT else ", or name a format with --format"
        raise InputError(f"{path}: no export is a {extension} file; use one of {choices}{fix}")
    if extension == ".csv" and format not in (None, *TABLES, "list"):
        raise InputError(f"{path}: {format} is not CSV; leave out --format, or name a .txt file")
    if extension == ".csv" and format == "ipa" and is_needed:
        return "csv"
    return format or (_format_by_name(path) if is_needed else None)


def _format_by_name(path: StrPath) -> str | None:
    name = _plain_name(path)
    return "kaldi" if _KALDI_NAME.fullmatch(name) else _FORMAT_OF_EXTENSION.get(Path(name).suffix)


def _plain_name(path: StrPath) -> str:
    return Path(path).name.lower().removesuffix(".gz")


def _format_of_base(base: str, format: str | None, path: StrPath) -> str:
    """The format to write. Lines of one format are never added to a file of another."""
    from sayspell.lexicon._formats import dictionary
    from sayspell.lexicon._formats.guess import CONTACTS, guessed_format

    if not base.strip():
        return format or _format_by_name(path) or "cmudict"
    found = guessed_format(base)
    if found == CONTACTS:
        raise InputError("it is an address book, which cannot be extended")
    # Until a word has two pronunciations, only the name tells Kaldi's file from CMUdict.
    is_named_kaldi = found == "cmudict" and _format_by_name(path) == "kaldi"
    if is_named_kaldi and not any(line.variant for line in dictionary.lines(base)):
        found = "kaldi"
    format = clear(format or found)
    rows = list(rows_of(base, format))
    is_alike = found in (None, format) or any(
        {found, format} <= {*k} for k in (DICTIONARIES, TABLES)
    )
    if not is_alike and (found != "list" or any(row.error for row in rows)):
        raise InputError(f"its format is {found}, so it cannot be extended as {format}")
    if len(bad := [row for row in rows if row.error]) > len(rows) / 2:
        raise InputError(f"most of it is not {format} of English; {bad[0].place}: {bad[0].error}")
    return format


def _verbatim(path: StrPath) -> str:
    """A file's text. If that is UTF-8, its line ends and byte-order mark are kept too."""
    lines = read_lines(path)
    if os.path.isfile(path) and path != "-":
        if (kind := kind_of(path)) not in (TEXT, None):
            raise InputError(f"{path}: this is {kind}, and only text can be extended")
        with open_input(path) as file, suppress(UnicodeDecodeError):
            if "\0" not in (text := file.read().decode()):
                return text
    return "".join(f"{line}\n" for line in lines)
