"""Reading recordings, whole or a second at a time, within the limits."""

import os
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from importlib.util import find_spec
from math import inf
from typing import BinaryIO

from sayspell.audio._audio import Audio
from sayspell.audio._formats import format_of, is_truncated, stated_mp3_bytes
from sayspell.audio._stream import Block, Stream, needs_media
from sayspell.errors import InputError
from sayspell.io.files import StrPath, input_name, open_input

AudioSource = Audio | StrPath

MAX_SECONDS = 180
"""The longest recording that a word is learned from."""

_MAX_STREAMED_SECONDS = 200 * 3600
_MAX_SAMPLES = 2**28  # three minutes of 8 channels at 186 kHz
_NEED_FFMPEG = ("mov", "matroska", "amr", "aac", "asf", "avi")


def load_audio(source: AudioSource, max_seconds: float = MAX_SECONDS) -> Audio:
    """Read a file, or pass `Audio` through. Raises `InputError` if it is unusable or too long.

    The path `-` is standard input.
    """
    if isinstance(source, Audio):
        _check_length(source.seconds, max_seconds)
        return source
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"expected a path or Audio(samples, rate), not {type(source).__name__}")
    import numpy as np

    with _opened(source, partial(_check_piped_wav, source, max_seconds)) as stream:
        blocks = list(_blocks(stream, max_seconds, _MAX_SAMPLES))
        return Audio(np.concatenate(blocks), stream.rate)


def read_blocks(path: StrPath) -> Iterator[Audio]:
    """Read a file of up to 200 hours, at most a second at a time.

    Raises `InputError` if the file is unusable, which may show only after its last block.
    """
    with _opened(path) as stream:
        for block in _blocks(stream, _MAX_STREAMED_SECONDS):
            yield Audio(block, stream.rate)


def audio_seconds(path: StrPath) -> float:
    """A file's length: from its header, or else by decoding. Raises `InputError` if unusable."""
    with _opened(path) as stream:
        if stream.stated_seconds is not None:
            return stream.stated_seconds
        return sum(map(len, _blocks(stream, _MAX_STREAMED_SECONDS))) / stream.rate


@contextmanager
def _opened(path: StrPath, check: Callable[[bytes, int], None] | None = None) -> Iterator[Stream]:
    """An error inside the block gets the file's name."""
    with open_input(path, check) as file:
        try:
            with _decoding(file) as stream:
                yield stream
        except InputError as error:
            raise InputError(f"{input_name(path)}: {error}") from None


@contextmanager
def _decoding(file: BinaryIO) -> Iterator[Stream]:
    """libsndfile decodes what it can, and FFmpeg the rest."""
    from sayspell.audio import _sndfile

    if not file.read(1):
        raise InputError("the file is empty")
    name = format_of(file)
    if is_truncated(file, name):
        raise InputError("the file is truncated")
    # libsndfile would guess the length from the first frame, and stop there.
    is_open_mp3 = name == "mp3" and not stated_mp3_bytes(file)
    if name not in _NEED_FFMPEG and not is_open_mp3:
        with _sndfile.opened(file) as stream:
            if stream:
                yield stream
                return
    if name is None:
        raise InputError("not audio in a known format, such as WAV, FLAC, MP3, Ogg, M4A or WebM")
    with _with_ffmpeg(file, name) as stream:
        yield stream


def _with_ffmpeg(file: BinaryIO, name: str) -> AbstractContextManager[Stream]:
    """PyAV is optional, since its wheels hold GPL code. avioflow reads most of its formats."""
    if find_spec("av"):
        from sayspell.audio import _ffmpeg

        return _ffmpeg.opened(file, name)
    if name == "amr":
        raise InputError(needs_media("AMR"))
    if name not in (*_NEED_FFMPEG, "mp3"):
        raise InputError(needs_media("the file is damaged, or its codec"))
    from sayspell.audio import _avioflow

    return _avioflow.opened(file, name)


def _blocks(stream: Stream, max_seconds: float, max_samples: float = inf) -> Iterator[Block]:
    """The limits are checked on the header, and again on what comes, since a header may lie."""

    def check_samples(frames: float) -> None:
        if frames * stream.channels > max_samples:
            raise InputError(f"{stream.channels} channels at {stream.rate} Hz are too many samples")

    _check_length(stream.stated_seconds or 0, max_seconds)
    check_samples((stream.stated_seconds or 0) * stream.rate)
    frames = 0
    for block in stream.blocks():
        frames += len(block)
        # A codec may pad the end.
        if frames > (max_seconds + 0.2) * stream.rate:
            raise InputError(_over(max_seconds))
        check_samples(frames)
        yield block
    if not frames:
        raise InputError("the file holds no samples")


def _check_piped_wav(path: StrPath, max_seconds: float, start: bytes, size: int) -> None:
    """A recorder that nobody stops would take hours to fill the limit on a pipe."""
    if start[8:16] == b"WAVEfmt " and len(start) >= 32:
        bytes_per_second = int.from_bytes(start[28:32], "little")
        if 0 < bytes_per_second * (max_seconds + 1) < size - 2**16:
            raise InputError(f"{input_name(path)}: {_over(max_seconds)}")


def _check_length(seconds: float, max_seconds: float) -> None:
    if seconds > max_seconds:
        raise InputError(f"the recording lasts {seconds:.1f} s; the limit is {max_seconds:g} s")


def _over(max_seconds: float) -> str:
    return f"the recording goes on too long; the limit is {max_seconds:g} s"
