"""What the decoders have in common."""

import io
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, BinaryIO, Protocol, TypeAlias

from sayspell.audio._audio import check_rate
from sayspell.errors import InputError

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Block: TypeAlias = "NDArray[np.float32]"
"""At most a second of samples, shaped (frames, channels)."""

STATE_THEIR_LENGTH = ("mov", "matroska", "asf")
"""FFmpeg's length for any other format is an estimate."""

_MOST_CHANNELS = 64


class Stream(Protocol):
    """A file's sound. `stated_seconds` is None if the header gives no length to rely on."""

    rate: int
    channels: int
    stated_seconds: float | None

    def blocks(self) -> Iterator[Block]:
        """The samples. Raises `InputError` if the file is damaged."""


def check_layout(rate: int, channels: int) -> None:
    """Reject an absurd sample rate or channel count before any audio is decoded."""
    check_rate(rate)
    if channels > _MOST_CHANNELS:
        raise InputError(f"the file has {channels} channels; the limit is {_MOST_CHANNELS}")


def needs_media(what: str) -> str:
    """The message for what only PyAV reads."""
    return f'{what} needs PyAV; in sayspell\'s folder, run pip install ".[media]"'


class View(io.RawIOBase):
    """A file from its start, as a decoder in C gets it.

    It has no name, so its extension misleads nobody, and a wild seek raises nothing, since an
    exception cannot pass through C. The four bytes at `unknown_at` read as "length unknown".
    """

    def __init__(self, file: BinaryIO, unknown_at: int | None = None) -> None:
        self._file = file
        self._size = file.seek(0, io.SEEK_END)
        self._place = 0
        self._unknown = range(0) if unknown_at is None else range(unknown_at, unknown_at + 4)

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        place = offset + (0, self._place, self._size)[whence]
        if 0 <= place < 2**62:
            self._place = place
        return self._place

    def readinto(self, buffer: Any) -> int:
        start = self._file.seek(min(self._place, self._size))
        content = bytearray(self._file.read(len(buffer)))
        for place in self._unknown:
            if start <= place < start + len(content):
                content[place - start] = 0xFF
        buffer[: len(content)] = content
        self._place += len(content)
        return len(content)
