"""Tables as spreadsheets, programs and people write them."""

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sayspell.errors import InputError
from sayspell.io.files import StrPath, input_name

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


class _Header(NamedTuple):
    line: int
    delimiter: str
    names: list[str]


def has_header(lines: list[str], *column_sets: Sequence[str]) -> bool:
    """Whether `parse_table` will find a header in the lines."""
    return _header(lines, column_sets) is not None


def parse_table(
    lines: list[str], path: StrPath, *column_sets: Sequence[str], strict: bool = True
) -> list[Row]:
    """`read_table` for lines that were read already; a pipe cannot be read twice."""
    name, header = input_name(path), _header(lines, column_sets)
    if header is None:
        wanted = ", or ".join(" and ".join(map(repr, columns)) for columns in column_sets)
        cause = "the header needs" if any(lines) else "the file is empty; it needs a header with"
        raise InputError(f"{name}: line 1: {cause} the columns {wanted}")
    counts = Counter(header.names)
    if twice := [column for column, count in counts.items() if column and count > 1]:
        raise InputError(f"{name}: line {header.line}: the column {min(twice)!r} appears twice")
    if len(header.names) > _MOST_COLUMNS or len(counts) * len(lines) > _MOST_CELLS:
        raise InputError(
            f"{name}: a table may have at most {_MOST_COLUMNS:,} columns and {_MOST_CELLS:,} cells"
        )
    rows = []
    for row in _rows(lines, header):
        if strict and row.error:
            raise InputError(f"{name}: line {row.line}: {row.error}")
        rows.append(row)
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


def _header(lines: list[str], column_sets: Sequence[Sequence[str]]) -> _Header | None:
    header = None
    delimiters = (_declared(lines) or "") + _DELIMITERS
    for number, line in enumerate(lines[:_LINES_BEFORE_HEADER], 1):
        for delimiter in sorted(delimiters, key=line.count, reverse=True):
            names = [_column(cell) for cell in line.split(delimiter, _MOST_COLUMNS)]
            if any(set(columns) <= set(names) for columns in column_sets):
                if '"' in line:
                    names = list(map(_column, _record([line], 0, delimiter)[0]))
                # With a single column, only a tab can be told from the text.
                header = _Header(number, delimiter if len(names) > 1 else "\t", names)
                break
        else:
            # A title such as "Audio" passes for a header, so the next line has its say too.
            if header and line.strip(delimiters + " "):
                break
    if header and any(set(columns) <= set(header.names) for columns in column_sets):
        return header
    return None


def _column(cell: str) -> str:
    return unicodedata.normalize("NFKC", cell[:200]).strip().strip('"').strip().lower()


def _rows(lines: list[str], header: _Header) -> Iterator[Row]:
    names = header.names
    empty = dict.fromkeys(names, "")
    for number, cells in _records(lines, header.line, header.delimiter):
        if any(cells[len(names) :]):
            yield Row(number, {}, "more cells than the header has columns")
        # Tables that were joined repeat their header.
        elif len(names) == 1 or cells[0].lower() != names[0] or list(map(_column, cells)) != names:
            yield Row(number, empty | dict(zip(names, cells, strict=False)))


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
