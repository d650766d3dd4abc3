"""The one reader of users' text: its encodings, lines and tables."""

import codecs
import csv
import gzip
import io
import re
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sayspell.errors import InputError
from sayspell.files import StrPath, open_input

_MAX_BYTES = 2**28
_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LINE_END = re.compile(r"\r\n|\r|\n")
_LINES_BEFORE_HEADER = 10


def decode_text(content: bytes, name: str, first_line: int = 1) -> str:
    """Decode UTF-8, or UTF-16 or UTF-32 with a byte-order mark. Code pages are not guessed."""
    encoding = next(
        (codec for mark, codec in _MARKED_ENCODINGS if content.startswith(mark)), "utf-8"
    )
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content[: error.start].count(b"\n") + first_line
        raise InputError(f"{name}: line {line} is not UTF-8 text; save the file as UTF-8") from None
    if first_line == 1 and text[:200].count("\0") > max(2, len(text[:200]) / 3):
        raise InputError(f"{name}: not text, or UTF-16 without a byte-order mark; save it as UTF-8")
    return text


def split_lines(text: str) -> list[str]:
    """Split at the line ends of any system, and at nothing else."""
    lines = _LINE_END.split(text)
    return lines if lines[-1] else lines[:-1]


def read_lines(path: StrPath) -> list[str]:
    """The lines of a text file, gzipped or not."""
    with open_input(path) as file:
        is_gzip = file.read(2) == b"\x1f\x8b"
        file.seek(0)
        try:
            content = (gzip.GzipFile(fileobj=file) if is_gzip else file).read(_MAX_BYTES + 1)
        except (OSError, EOFError, zlib.error):
            raise InputError(f"{path}: the file is truncated or damaged") from None
    if len(content) > _MAX_BYTES:
        raise InputError(f"{path}: a text file may hold at most {_MAX_BYTES // 2**20} MB")
    return split_lines(decode_text(content, str(path)))


@dataclass(frozen=True)
class Row:
    """A table's row: its line number, and its trimmed cells by lower-case column name."""

    line: int
    cells: dict[str, str]
    error: str | None = None


def read_table(path: StrPath, *column_sets: Sequence[str], strict: bool = True) -> list[Row]:
    """Read a table whose header has all columns of one of `column_sets`.

    Tabs, commas or semicolons separate the cells. Empty rows and a title above the header are
    skipped, and a short row is filled with empty cells. A row that is too long is an error, or
    without `strict`, a row with an `error`.
    """
    return parse_table(read_lines(path), path, *column_sets, strict=strict)


def parse_table(
    lines: list[str], path: StrPath, *column_sets: Sequence[str], strict: bool = True
) -> list[Row]:
    """`read_table` for lines that were read already; a pipe cannot be read twice."""
    for above, line in enumerate(lines[:_LINES_BEFORE_HEADER]):
        for delimiter in sorted("\t,;", key=line.count, reverse=True):
            header = [cell.strip().strip('"').lower() for cell in line.split(delimiter)]
            if any(set(columns) <= set(header) for columns in column_sets):
                # With a single column, only a tab can be told from the text.
                delimiter = delimiter if len(header) > 1 else "\t"
                rows = list(_rows(path, header, lines[above + 1 :], above + 1, delimiter))
                if strict and (bad := next((row for row in rows if row.error), None)):
                    raise InputError(f"{path}: line {bad.line}: {bad.error}")
                return rows
    wanted = ", or ".join(" and ".join(map(repr, columns)) for columns in column_sets)
    cause = "the header needs" if any(lines) else "the file is empty; it needs a header with"
    raise InputError(f"{path}: line 1: {cause} the columns {wanted}")


def _rows(
    path: StrPath, header: list[str], lines: list[str], header_line: int, delimiter: str
) -> Iterator[Row]:
    if twice := {name for name in header if name and header.count(name) > 1}:
        raise InputError(f"{path}: line {header_line}: the column {min(twice)!r} appears twice")
    for number, line in enumerate(lines, header_line + 1):
        cells = [cell.strip() for cell in _cells(line, delimiter)]
        if any(cells[len(header) :]):
            yield Row(number, {}, "more cells than the header has columns")
        elif any(cells):
            yield Row(number, dict(zip(header, cells + [""] * len(header), strict=False)))


def _cells(line: str, delimiter: str) -> list[str]:
    """Spreadsheets quote cells, but in a plain table a stray quote is just a character."""
    if '"' in line:
        try:
            return next(csv.reader(io.StringIO(line), delimiter=delimiter, strict=True))
        except csv.Error:
            pass
    return line.split(delimiter)
