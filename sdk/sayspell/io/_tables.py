"""Tables as spreadsheets, programs and people write them."""

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from sayspell.errors import InputError
from sayspell.io.files import StrPath, input_name

Aliases = Mapping[str, Sequence[str]]
"""For a column, the other names that it may have."""

_TOO_LONG = "more cells than the header has columns"
_DELIMITERS = "\t,;"
_DECLARED = re.compile(r'"?sep=([^\w"])"?[\t,;]*', re.IGNORECASE)
_LINES_BEFORE_HEADER = 30
_MOST_LINES_IN_CELL = 30
_MOST_COLUMNS = 16384
_MOST_CELLS = 50_000_000


@dataclass(frozen=True)
class Row:
    """A table's row: its line number, and its trimmed cells by lower-case column name."""

    line: int
    cells: dict[str, str]
    error: str | None = None


class Header(NamedTuple):
    """A table's line of column names, which are in lower case."""

    line: int
    delimiter: str
    names: list[str]


class _AmbiguousCells(dict[str, str]):
    """The cells of a table that repeats a column. That is an error only if the column is read."""

    repeated: Mapping[str, str] = {}

    def __getitem__(self, column: str) -> str:
        if column in self.repeated:
            raise InputError(self.repeated[column])
        return super().__getitem__(column)

    def get(self, column: str, default: Any = None) -> Any:
        return self[column] if column in self else default  # noqa: SIM401


def has_header(lines: list[str], *column_sets: Sequence[str]) -> bool:
    """Whether `parse_table` will find a header in the lines."""
    return _header_with(lines, column_sets, {}) is not None


def parse_table(
    lines: list[str],
    path: StrPath,
    *column_sets: Sequence[str],
    strict: bool = True,
    aliases: Aliases | None = None,
) -> list[Row]:
    """`read_table` for lines that were read already; a pipe cannot be read twice."""
    name, header = input_name(path), _header_with(lines, column_sets, aliases or {})
    if header is None:
        wanted = ", or ".join(" and ".join(map(repr, columns)) for columns in column_sets)
        cause = "the header needs" if any(lines) else "the file is empty; it needs a header with"
        raise InputError(f"{name}: line 1: {cause} the columns {wanted}")
    for column, others in (aliases or {}).items():
        if column not in header.names and len(rivals := set(others) & set(header.names)) > 1:
            choices = " or ".join(map(repr, sorted(rivals)))
            raise InputError(
                f"{name}: line {header.line}: the {column} could be {choices}; "
                f"call that column {column!r}"
            )
    columns = _renamed(header.names, aliases or {})
    for column, message in _repeated(header.line, columns, name).items():
        if any(column in wanted for wanted in column_sets):
            raise InputError(message)
    return rows_under(header, lines, path, strict=strict, columns=columns)


def find_header(lines: list[str], score: Callable[[list[str]], int]) -> Header | None:
    """The header among the first lines. `score` counts a line's known columns; 0 is no header."""
    header, best = None, 1
    delimiters = (_declared(lines) or "") + _DELIMITERS
    for number, line in enumerate(lines[:_LINES_BEFORE_HEADER], 1):
        marks = sorted(delimiters, key=line.count, reverse=True)
        found = (
            Header(number, mark, names)
            for mark in marks
            if score(names := _column_names(line, mark)) >= best
        )
        if candidate := next(found, None):
            # With a single column, only a tab can be told from the text.
            header = candidate if len(candidate.names) > 1 else candidate._replace(delimiter="\t")
            best = score(header.names)
        # A title such as "Audio" passes for a header, so the next line has its say too.
        elif header and line.strip(delimiters + " "):
            break
    return header


def rows_under(
    header: Header,
    lines: list[str],
    path: StrPath,
    *,
    strict: bool = True,
    columns: list[str] | None = None,
) -> list[Row]:
    """The rows below a header, with their cells under its names or under `columns`."""
    name, columns = input_name(path), columns or header.names
    if len(columns) > _MOST_COLUMNS or len(set(columns)) * len(lines) > _MOST_CELLS:
        raise InputError(
            f"{name}: a table may have at most {_MOST_COLUMNS:,} columns and {_MOST_CELLS:,} cells"
        )
    repeated, empty, rows = _repeated(header.line, columns, name), dict.fromkeys(columns, ""), []
    for number, cells in _records(lines, header.line, header.delimiter):
        if any(cells[len(columns) :]):
            if strict:
                raise InputError(f"{name}: line {number}: {_TOO_LONG}")
            rows.append(Row(number, {}, _TOO_LONG))
        elif not _repeats(header, cells):
            by_column = empty | dict(zip(columns, cells, strict=False))
            if repeated:
                by_column = _AmbiguousCells(by_column)
                by_column.repeated = repeated
            rows.append(Row(number, by_column))
    return rows


def split_rows(lines: list[str]) -> Iterator[tuple[int, list[str]]]:
    """The line number and trimmed cells of each row that has any, in a table with no header.

    Commas or semicolons separate cells only if no line has a tab and most have one of those.
    """
    if declared := _declared(lines):
        return _records(lines, 1, declared)
    first = [line for line in lines[:1000] if line.strip()]
    counts = {mark: sum(mark in line for line in first) for mark in "\t;,"}
    usual = [mark for mark in ";," if counts[mark] > len(first) / 2 and not counts["\t"]]
    return _records(lines, 0, usual[0] if usual else "\t")


def _declared(lines: list[str]) -> str | None:
    """The delimiter that Excel's `sep=;` line names."""
    found = _DECLARED.fullmatch(lines[0]) if lines else None
    return found[1] if found else None


def _header_with(
    lines: list[str], column_sets: Sequence[Sequence[str]], aliases: Aliases
) -> Header | None:
    def has_columns(names: list[str]) -> bool:
        present = set(_renamed(names, aliases))
        return any(present.issuperset(columns) for columns in column_sets)

    return find_header(lines, has_columns)


def _renamed(names: list[str], aliases: Aliases) -> list[str]:
    missing = (column for column in aliases if column not in names)
    column_of = {alias: column for column in missing for alias in aliases[column]}
    return [column_of.get(name, name) for name in names]


def _repeated(line: int, columns: list[str], name: str) -> dict[str, str]:
    """The error for each column that appears more than once."""
    twice = (column for column, count in Counter(columns).items() if column and count > 1)
    return {c: f"{name}: line {line}: the column {c!r} appears twice" for c in twice}


def _column_names(line: str, delimiter: str) -> list[str]:
    return list(map(_column, _record([line], 0, delimiter)[0]))


def _column(cell: str) -> str:
    return unicodedata.normalize("NFKC", cell[:200]).strip().strip('"').strip().lower()


def _repeats(header: Header, cells: list[str]) -> bool:
    """Tables that were joined repeat their header."""
    names = header.names
    return len(names) > 1 and cells[0].lower() == names[0] and list(map(_column, cells)) == names


def _records(lines: list[str], place: int, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    while place < len(lines):
        cells, length = _record(lines, place, delimiter)
        if any(cells := [cell.strip() for cell in cells]):
            yield place + 1, cells
        place += length


def _record(lines: list[str], place: int, delimiter: str) -> tuple[list[str], int]:
    """A row's cells, and how many lines it takes.

    Spreadsheets quote cells, but in a plain table a stray quote is just a character.
    """
    line = lines[place]
    if '"' in line and line.count(delimiter) <= _MOST_COLUMNS:
        following = (f"{line.rstrip(' ')}\n" for line in lines[place : place + _MOST_LINES_IN_CELL])
        reader = csv.reader(following, delimiter=delimiter, strict=True, skipinitialspace=True)
        try:
            cells = next(reader)
        except csv.Error:
            pass
        else:
            # Two stray quotes on different lines would swallow the tab between their cells.
            if delimiter != "\t" or not any("\n" in cell and "\t" in cell for cell in cells):
                return cells, reader.line_num
    return line.split(delimiter, _MOST_COLUMNS), 1
