"""WAV files whose recorder was stopped before it went back to write their length."""

import io
from typing import Any, BinaryIO, cast

_NO_DATA = b"data\0\0\0\0"
_HEADER_BYTES = 44


def with_open_length(file: BinaryIO) -> BinaryIO:
    """The file from its start. If its header says that it has no samples, they run to its end."""
    file.seek(0)
    header = file.read(_HEADER_BYTES)
    file.seek(0)
    is_unfinished = header.startswith(b"RIFF") and header.endswith(_NO_DATA)
    return cast(BinaryIO, _OpenLength(file)) if is_unfinished else file


class _OpenLength(io.RawIOBase):
    """A view of the file in which the length reads as unknown. Nothing is copied."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        return self._file.seek(offset, whence)

    def readinto(self, buffer: Any) -> int:
        start = self._file.tell()
        content = bytearray(self._file.read(len(buffer)))
        for place in range(max(start, _HEADER_BYTES - 4), min(start + len(content), _HEADER_BYTES)):
            content[place - start] = 0xFF
        buffer[: len(content)] = content
        return len(content)
