"""Reading recordings, and telling a whole file from a broken one."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, BinaryIO

from sayspell.audio._audio import Audio
from sayspell.audio._unfinished import with_open_length
from sayspell.errors import InputError
from sayspell.files import StrPath, open_input

if TYPE_CHECKING:
    import soundfile

AudioSource = Audio | StrPath

MAX_SECONDS = 180
"""The longest recording that a word is learned from."""

_MAX_SAMPLES = 2**28  # three minutes of 8 channels at 186 kHz
_MAX_BLOCK_SAMPLES = 2**22
_UNKNOWN_LENGTH = 0x7FF00000  # writers to a pipe put this or more where the length goes
_SHORT_CHUNK = re.compile(
    r"^\s*(?:data|SSND|Data Size)\s*: (\d+) \(should be (\d+)\)", re.MULTILINE
)
_LONGEST_OGG_PAGE = 65307


def load_audio(source: AudioSource, max_seconds: float = MAX_SECONDS) -> Audio:
    """Read a file, or pass `Audio` through. Raises `InputError` if it is unusable or too long."""
    if isinstance(source, Audio):
        _check_length(source.seconds, max_seconds)
        return source
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"expected a path or Audio(samples, rate), not {type(source).__name__}")
    with _opened(source) as sound:
        _check_length(sound.frames / sound.samplerate, max_seconds)
        if sound.frames * sound.channels > _MAX_SAMPLES:
            rate = sound.samplerate
            raise InputError(f"{sound.channels} channels at {rate} Hz are too many samples")
        _check_header(sound)
        samples = sound.read(dtype="float32")
        _check_count(sound, len(samples))
        return Audio(samples, sound.samplerate)


def read_blocks(path: StrPath) -> Iterator[Audio]:
    """Read a file of any length, at most a second at a time.

    Raises `InputError` if the file is unusable, which may show only after its last block.
    """
    with _opened(path) as sound:
        _check_header(sound)
        # Otherwise soundfile seeks after each read, and a seek garbles the next frames of an MP3.
        sound.seekable = lambda: False
        size, count = min(sound.samplerate, _MAX_BLOCK_SAMPLES // sound.channels), 0
        while len(samples := sound.read(size, dtype="float32")):
            count += len(samples)
            yield Audio(samples, sound.samplerate)
        _check_count(sound, count)


def audio_seconds(path: StrPath) -> float:
    """A file's length according to its header. Raises `InputError` if it is not audio."""
    with _opened(path) as sound:
        return float(sound.frames / sound.samplerate)


@contextmanager
def _opened(path: StrPath) -> Iterator["soundfile.SoundFile"]:
    """An error inside the block gets the file's name."""
    import soundfile

    with open_input(path) as file:
        try:
            with _sound(file) as sound:
                yield sound
        except soundfile.LibsndfileError:
            raise InputError(f"{os.fspath(path)}: the file is truncated or damaged") from None
        except InputError as error:
            raise InputError(f"{os.fspath(path)}: {error}") from None


def _sound(file: BinaryIO) -> "soundfile.SoundFile":
    import soundfile

    start = file.read(4)
    if not start:
        raise InputError("the file is empty")
    if start == b"OggS" and not _ogg_is_whole(file):
        raise InputError("the file is truncated")
    try:
        return soundfile.SoundFile(with_open_length(file))
    except soundfile.LibsndfileError:
        if start in (b"RIFF", b"fLaC", b"FORM"):
            raise InputError("the file is truncated or its header is damaged") from None
        raise InputError("not audio in a known format (WAV, FLAC, Ogg, MP3 or AIFF)") from None


def _check_header(sound: "soundfile.SoundFile") -> None:
    short = _SHORT_CHUNK.search(sound.extra_info)
    if short and int(short[2]) + 1 < int(short[1]) < _UNKNOWN_LENGTH:
        raise InputError(
            f"the file is truncated: {short[2]} of {short[1]} bytes of audio are there"
        )


def _check_count(sound: "soundfile.SoundFile", frames: int) -> None:
    # An MP3 file's stated length is an estimate.
    if frames < sound.frames * (0.9 if sound.format == "MP3" else 1):
        raise InputError("the file is truncated")
    if not frames:
        raise InputError("the file holds no samples")


def _ogg_is_whole(file: BinaryIO) -> bool:
    """Whether the file ends with a complete page that is flagged as the stream's last."""
    file.seek(max(0, file.seek(0, os.SEEK_END) - 2 * _LONGEST_OGG_PAGE))
    tail = file.read()
    page = tail[tail.rfind(b"OggS\0") :]
    if len(page) < 27:
        return False
    return bool(page[5] & 4) and len(page) >= 27 + page[26] + sum(page[27 : 27 + page[26]])


def _check_length(seconds: float, max_seconds: float) -> None:
    if seconds > max_seconds:
        raise InputError(f"the recording lasts {seconds:.1f} s; the limit is {max_seconds:g} s")
