"""An Excel workbook's sheet as the lines of a table."""

import csv
import io
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from typing import Any

from sayspell.errors import InputError, SayspellWarning

_MOST_UNPACKED_BYTES = 2**28
_MOST_ROWS, _MOST_CELLS = 2**20, 50_000_000


def is_workbook(content: bytes) -> bool:
    """Whether a zip archive is an .xlsx file."""
    return b"xl/workbook.xml" in content


def sheet_lines(content: bytes, name: str) -> list[str]:
    """A line of tab-separated cells for each row of the longest visible sheet."""
    import openpyxl

    try:
        _check_size(content, name)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            shown = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            lengths = {sheet: sum(map(bool, _lines(sheet, name))) for sheet in shown[1:]}
            if not any(lengths.values()):  # the usual workbook is read only once
                return list(_lines(shown[0], name)) if shown else []
            lengths = {shown[0]: sum(map(bool, _lines(shown[0], name)))} | lengths
            longest = max(lengths, key=lengths.__getitem__)
            lines = list(_lines(longest, name))
    except InputError:
        raise
    except Exception:  # zipfile, the XML parser and openpyxl each have several
        raise InputError(f"{name}: the workbook is truncated or damaged") from None
    if others := ", ".join(
        repr(sheet.title) for sheet in lengths if lengths[sheet] and sheet != longest
    ):
        message = (
            f"{name}: only the sheet {longest.title!r} was read, not {others}; "
            "to read another, save it as CSV"
        )
        warnings.warn(message, SayspellWarning, stacklevel=2)
    return lines


def _check_size(content: bytes, name: str) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        entries = archive.infolist()
    # The other methods unpack without regard to the size that is stated.
    if any(entry.compress_type > zipfile.ZIP_DEFLATED for entry in entries):
        raise zipfile.BadZipFile
    if sum(entry.file_size for entry in entries) > _MOST_UNPACKED_BYTES:
        raise InputError(
            f"{name}: a workbook may unpack to at most {_MOST_UNPACKED_BYTES >> 20} MB"
        )


def _lines(sheet: Any, name: str) -> Iterator[str]:
    sheet.reset_dimensions()  # some programs state too few rows, and others a million
    size = 0
    for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
        line = _line(row) if row else ""
        size += len(row) + len(line) // 4
        if number > _MOST_ROWS or size > _MOST_CELLS:
            raise InputError(
                f"{name}: a sheet may have at most {_MOST_ROWS:,} rows and {_MOST_CELLS:,} cells"
            )
        yield line


def _line(row: Iterable[object]) -> str:
    cells = ["" if value is None else " ".join(str(value).split()) for value in row]
    line = io.StringIO()
    csv.writer(line, delimiter="\t", lineterminator="").writerow(cells)
    return line.getvalue().rstrip("\t") if any(cells) else ""
