"""WAV, FLAC, Ogg, MP3, AIFF and the other formats that libsndfile decodes."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO

import soundfile

from sayspell.audio._stream import Block, Stream, View, check_layout
from sayspell.errors import InputError

_UNKNOWN_BYTES = 0x7F000000  # writers to a pipe put this or more where the length goes
_UNKNOWN_FRAMES = 2**62
_SHORT_CHUNK = re.compile(r"^\s*(?:data|SSND|Data Size)\s*: (\d+) \(should be (\d+)\)", re.M)
_LONGEST_WAV_HEADER = 2**16


@contextmanager
def opened(file: BinaryIO) -> Iterator[Stream | None]:
    """The file's sound, or None if libsndfile doesn't know its format or its codec."""
    try:
        sound = soundfile.SoundFile(View(file, _unwritten_length(file)))
    except soundfile.LibsndfileError:
        sound = None
    if sound is None:
        yield None
        return
    try:
        with sound:
            yield _Sound(sound)
    except soundfile.LibsndfileError:
        raise InputError("the file is truncated or damaged") from None


class _Sound:
    def __init__(self, sound: soundfile.SoundFile) -> None:
        self.rate, self.channels = int(sound.samplerate), int(sound.channels)
        check_layout(self.rate, self.channels)
        short = _SHORT_CHUNK.search(sound.extra_info)
        if short and int(short[2]) + 1 < int(short[1]) < _UNKNOWN_BYTES:
            raise InputError(
                f"the file is truncated: {short[2]} of {short[1]} bytes of audio are there"
            )
        self._sound = sound
        self.stated_seconds = sound.frames / self.rate if sound.frames < _UNKNOWN_FRAMES else None

    def blocks(self) -> Iterator[Block]:
        sound, count = self._sound, 0
        # Otherwise soundfile seeks after each read, and a seek garbles the next frames of an MP3.
        sound.seekable = lambda: False
        while len(block := sound.read(self.rate, dtype="float32", always_2d=True)):
            count += len(block)
            yield block
        # An MP3 file's stated length may be an estimate.
        if self.stated_seconds and count < sound.frames * (0.9 if sound.format == "MP3" else 1):
            raise InputError("the file is truncated")


def _unwritten_length(file: BinaryIO) -> int | None:
    """Where a WAV file's length belongs, if its recorder was stopped before it wrote that."""
    file.seek(0)
    header, place = file.read(_LONGEST_WAV_HEADER), 12
    while header.startswith(b"RIFF") and place + 8 <= len(header):
        size = int.from_bytes(header[place + 4 : place + 8], "little")
        if header.startswith(b"data", place):
            return None if size or header.startswith(b"LIST", place + 8) else place + 4
        place += 8 + size + size % 2
    return None
