"""M4A, WebM and the sound of videos where PyAV is not installed, through avioflow.

avioflow holds an FFmpeg with only the LGPL parts for sound. It writes to standard error, and some
files crash it, so it runs in a child process, whose program is this module. The child gets a file's
bytes and the name of its format, never a path. It sends a header and then the samples, and its exit
status tells why it stopped.
"""

import io
import os
import shutil
import signal
import struct
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any, BinaryIO, cast

import numpy as np

from sayspell.audio._stream import STATE_THEIR_LENGTH, Block, Stream, check_layout, needs_media
from sayspell.errors import InputError

_MOST_MEGABYTES = 256  # avioflow holds the whole file
_MOST_CHANNELS = 8  # more crash it
_HEADER = struct.Struct("qqd")  # the rate, the channels and the stated seconds

_NOT_STARTED = 1  # Python's own status after an exception
_OLD_PROCESSOR = (-signal.SIGILL, 0xC000001D)  # one without AVX2, on Unix and on Windows
_DAMAGED, _NO_TRACK, _NO_SAMPLES, _NO_CODEC, _TOO_WIDE, _CHANGED = range(10, 16)
_CAUSES = {
    _NOT_STARTED: needs_media("avioflow does not work here, so this format"),
    **dict.fromkeys(_OLD_PROCESSOR, needs_media("on this processor, this format")),
    _DAMAGED: "the file is truncated or damaged",
    _NO_TRACK: "the file has no sound track",
    _NO_SAMPLES: "the file holds no samples",
    _NO_CODEC: needs_media("its codec"),
    _TOO_WIDE: needs_media(f"a track with over {_MOST_CHANNELS} channels"),
    _CHANGED: needs_media("a track whose rate or channels change midway"),
}


@contextmanager
def opened(file: BinaryIO, name: str) -> Iterator[Stream]:
    """The main sound track of a file whose format is `name`."""
    if file.seek(0, io.SEEK_END) > _MOST_MEGABYTES * 2**20:
        raise InputError(needs_media(f"a file of over {_MOST_MEGABYTES} MB in this format"))
    file.seek(0)
    with _started(name) as child:
        try:
            # If the child has stopped, its status will say so.
            with suppress(OSError), cast(IO[bytes], child.stdin) as pipe:
                shutil.copyfileobj(file, pipe)
            yield _Track(child, name in STATE_THEIR_LENGTH)
        finally:
            child.kill()


def _started(name: str) -> subprocess.Popen[bytes]:
    # The child finds packages where this process does, but never in the current folder.
    folders = os.pathsep.join(filter(None, map(str, sys.path)))
    try:
        return subprocess.Popen(
            [sys.executable or "", "-P", "-m", __name__, name],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": folders, "OPENBLAS_NUM_THREADS": "1"},
        )  # fmt: skip
    except OSError:
        raise InputError(_CAUSES[_NOT_STARTED]) from None


class _Track:
    def __init__(self, child: subprocess.Popen[bytes], has_length: bool) -> None:
        self._child = child
        if len(header := self._read(_HEADER.size)) < _HEADER.size:
            raise InputError(_CAUSES[_NOT_STARTED])
        self.rate, self.channels, seconds = _HEADER.unpack(header)
        check_layout(self.rate, self.channels)
        self.stated_seconds: float | None = seconds if has_length and seconds > 0 else None

    def blocks(self) -> Iterator[Block]:
        while second := self._read(4 * self.rate * self.channels):
            yield np.frombuffer(second, "f4").reshape(-1, self.channels).copy()

    def _read(self, size: int) -> bytes:
        content = cast(IO[bytes], self._child.stdout).read(size)
        if len(content) < size and (status := self._child.wait()):
            raise InputError(_CAUSES.get(status, _CAUSES[_DAMAGED]))
        return content


def _decode(name: str, source: BinaryIO, sink: BinaryIO) -> int:
    """The child's work. Returns its exit status."""
    import avioflow

    decoder, first = avioflow.AudioDecoder(input_format=name), None
    try:
        facts = decoder.load_buffer(source.read())
        if facts.num_channels > _MOST_CHANNELS:
            return _TOO_WIDE
        stated_seconds = facts.duration  # decoding overwrites it
        for frame in _frames(decoder):
            # Only a decoded frame tells the true rate: the header of HE-AAC gives half of it.
            layout = decoder.get_metadata().sample_rate, len(frame)
            if first is None:
                first = layout
                sink.write(_HEADER.pack(*layout, stated_seconds))
            if layout != first:
                return _CHANGED
            sink.write(frame.T.tobytes())
    except (RuntimeError, ValueError) as error:
        if "find audio stream" in str(error):
            return _NO_TRACK
        return _NO_CODEC if "find decoder" in str(error) else _DAMAGED
    return 0 if first else _NO_SAMPLES


def _frames(decoder: Any) -> Iterator[Block]:
    """Each is shaped (channels, frames)."""
    while True:
        try:
            frame = decoder.get_frame()
        except RuntimeError as error:
            # MP3 files have padding and tags between their frames.
            if "sending packet" in str(error) and decoder.get_metadata().codec.startswith("mp3"):
                continue
            raise
        if frame is None:
            return
        yield frame


if __name__ == "__main__":
    sys.exit(_decode(sys.argv[1], sys.stdin.buffer, sys.stdout.buffer))
