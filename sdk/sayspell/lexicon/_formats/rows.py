"""What the formats share."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from sayspell.errors import InputError
from sayspell.lexicon._entry import Entry, Refusal, checked, checked_spelling
from sayspell.text.names import folded
from sayspell.text.phones import without_stress

_FORMULA = re.compile(r"'*[=+@-]")


class Row(NamedTuple):
    """A word where a file has it. One without phones has a `respelling`, or sounds like `said`."""

    place: str
    spelling: str = ""
    phones: tuple[str, ...] = ()
    said: str = ""
    error: str | None = None
    respelling: str = ""


class Written(NamedTuple):
    """A file's text, the number of entries that were put in it, and the words that were not."""

    text: str
    added: int
    refused: Sequence[Refusal] = ()


def pronounced(line: int, spelling: str, text: str, parse: Callable[[str], Sequence[str]]) -> Row:
    """The row of a word and its phones, or of what is wrong with them."""
    try:
        entry = checked(spelling, parse(text))
    except InputError as error:
        return Row(f"line {line}", error=str(error))
    return Row(f"line {line}", entry.spelling, entry.phones)


def unpronounced(place: str, spelling: str, said: str) -> Row:
    """The row of a word whose phones are to be predicted."""
    try:
        return Row(place, checked_spelling(spelling), said=said)
    except InputError as error:
        return Row(place, error=str(error))


def lacking(entries: Iterable[Entry], rows: Iterable[Row]) -> list[Entry]:
    """The entries that the rows don't have. Stress counts where both have it."""
    exact = {(folded(row.spelling), row.phones) for row in rows}
    loose = {(word, without_stress(phones)) for word, phones in exact}

    def is_had(word: str, phones: tuple[str, ...]) -> bool:
        sounds = without_stress(phones)
        return (word, phones) in exact or (word, sounds) in (loose if phones == sounds else exact)

    return [entry for entry in entries if not is_had(folded(entry.spelling), entry.phones)]


def appended(base: str, lines: Iterable[str]) -> str:
    """Text with more lines, which end as its own do."""
    ending = next((ending for ending in ("\r\n", "\n", "\r") if ending in base), "\n")
    added = "".join(line + ending for line in lines)
    is_open = added and base and not base.endswith(("\n", "\r"))
    return base + (ending if is_open else "") + added


def as_cell(text: str) -> str:
    """Text that a spreadsheet shows as it is, and never runs as a formula."""
    safe = "'" + text if _FORMULA.match(text) else text
    needs_quotes = any(mark in safe for mark in '",;') or safe.startswith("#")
    return '"' + safe.replace('"', '""') + '"' if needs_quotes else safe


def unquoted(cell: str) -> str:
    """A cell's text without the quotes around it."""
    cell = cell.strip()
    return cell[1:-1].replace('""', '"') if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell


def unguarded(text: str) -> str:
    """Text without the apostrophe that kept it from being a formula."""
    return text.removeprefix("'") if _FORMULA.match(text) else text
