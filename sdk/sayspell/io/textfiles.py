"""The one reader of users' text: its encodings, lines and tables."""

import gzip
import io
import re
import zlib
from collections.abc import Iterator, Sequence
from itertools import chain

from sayspell.errors import InputError
from sayspell.io._encodings import Decoder, assuming_encoding, count_line_ends, wide_encoding
from sayspell.io._tables import Aliases, Row, has_header, parse_table, split_rows
from sayspell.io.files import StrPath, input_name, read_chunks

__all__ = [
    "LONGEST_LINE", "Row", "assuming_encoding", "decode_text", "has_header", "parse_table",
    "read_lines", "read_table", "split_lines", "split_rows", "stream_lines",
]  # fmt: skip

LONGEST_LINE = 5_000_000
"""The most characters in a line that a command answers."""

_MAX_BYTES = 2**28
_MOST_LINES = 10_000_000
_GZIP, _ZIP = b"\x1f\x8b", b"PK\x03\x04"
_LINE_END = re.compile(r"\r\n|\r|\n")


def decode_text(content: bytes, name: str, first_line: int = 1) -> str:
    """Decode UTF-8, UTF-16, UTF-32 with its mark, or Windows code page 1250, 1251, 1252 or 1254.

    If two code pages are about as likely, a `SayspellWarning` says which was taken.
    """
    return Decoder(name).decode(content, first_line)


def split_lines(text: str) -> list[str]:
    """Split at the line ends of any system, and at nothing else."""
    lines = _LINE_END.split(text)
    return lines if lines[-1] else lines[:-1]


def read_lines(path: StrPath) -> list[str]:
    """The lines of a text file, gzipped or not. The path `-` is standard input.

    An .xlsx workbook gives a line of tab-separated cells for each row of its longest sheet.
    """
    return _all_lines(read_chunks(path), input_name(path))


def stream_lines(path: StrPath) -> Iterator[str]:
    """`read_lines` for a pipe of any length: each line as soon as it has arrived."""
    name, chunks = input_name(path), read_chunks(path)
    decoder, held, number, after_return = Decoder(name), bytearray(), 1, False
    for chunk in chunks:
        held += chunk.removeprefix(b"\n") if after_return else chunk
        after_return = chunk.endswith(b"\r")
        if number == 1 and (held.startswith((_GZIP, _ZIP)) or wide_encoding(bytes(held[:1024]))):
            yield from _all_lines(chain([bytes(held)], chunks), name)
            return
        if b"\n" in chunk or b"\r" in chunk:
            end = max(held.rfind(b"\n"), held.rfind(b"\r")) + 1
            lines = split_lines(decoder.decode(bytes(held[:end]), number))
            del held[:end]
            number += len(lines)
            yield from lines
        elif len(held) > 4 * LONGEST_LINE:
            raise InputError(f"{name}: line {number}: over {LONGEST_LINE:,} characters")
    yield from split_lines(decoder.decode(bytes(held), number))


def read_table(
    path: StrPath, *column_sets: Sequence[str], strict: bool = True, aliases: Aliases | None = None
) -> list[Row]:
    """Read a table whose header has all columns of one of `column_sets`.

    Tabs, commas or semicolons separate the cells. Empty rows and a title above the header are
    skipped, and a short row is filled with empty cells. A row that is too long is an error, or
    without `strict`, a row with an `error`. `aliases` has the other names that a column may have.
    """
    return parse_table(read_lines(path), path, *column_sets, strict=strict, aliases=aliases)


def _all_lines(chunks: Iterator[bytes], name: str) -> list[str]:
    content = _joined(chunks, name)
    if content.startswith(_GZIP):
        content = _joined(_unzipped(content, name), name)
    if content.startswith(_ZIP):
        from sayspell.io._workbooks import is_workbook, sheet_lines

        if is_workbook(content):
            return sheet_lines(content, name)
    text = decode_text(content, name)
    if count_line_ends(text) > _MOST_LINES:
        raise InputError(f"{name}: a text file may hold at most {_MOST_LINES:,} lines")
    return split_lines(text)


def _joined(chunks: Iterator[bytes], name: str) -> bytes:
    content = io.BytesIO()
    for chunk in chunks:
        content.write(chunk)
        if content.tell() > _MAX_BYTES:
            raise InputError(f"{name}: a text file may hold at most {_MAX_BYTES // 2**20} MB")
    return content.getvalue()


def _unzipped(content: bytes, name: str) -> Iterator[bytes]:
    try:
        with gzip.open(io.BytesIO(content)) as file:
            while chunk := file.read(2**20):
                yield chunk
    except (OSError, EOFError, zlib.error):
        raise InputError(f"{name}: the file is truncated or damaged") from None
