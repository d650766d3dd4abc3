"""M4A, WebM, AMR, the sound of videos, and what else needs FFmpeg, through PyAV.

FFmpeg gets an open file and the name of its format. It may open nothing itself, so no playlist,
URL or reference to another file is followed, and it may decode no pictures.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain, groupby
from typing import BinaryIO

import av
import numpy as np

from sayspell.audio._stream import STATE_THEIR_LENGTH, Block, Stream, View, check_layout
from sayspell.errors import InputError

# While it opens a file, FFmpeg tries only these decoders.
_CODECS = "aac,alac,amrnb,amrwb,flac,mp3float,opus,libopus,vorbis"
_OPTIONS = {"protocol_whitelist": "none", "codec_whitelist": _CODECS, "enable_drefs": "0"}
# A frame's bytes for each kind of speech frame. The next kind is comfort noise, in 6 bytes.
_AMR_SIZES = {
    "amrnb": (13, 14, 16, 18, 20, 21, 27, 32),
    "amrwb": (18, 24, 33, 37, 41, 47, 51, 59, 61),
}


@contextmanager
def opened(file: BinaryIO, name: str) -> Iterator[Stream]:
    """The first sound track of a file whose format is `name`."""
    try:
        with av.open(
            View(file), "r", name, container_options=_OPTIONS, metadata_errors="ignore"
        ) as container:
            yield _Track(container, name in STATE_THEIR_LENGTH)
    except av.FFmpegError:
        raise InputError("the file is truncated or damaged") from None


class _Track:
    def __init__(self, container: "av.container.InputContainer", has_length: bool) -> None:
        tracks = container.streams.audio
        track = next((track for track in tracks if track.codec_context), None)
        if track is None:
            raise InputError("its codec is unknown" if tracks else "the file has no sound track")
        frames = _decoded(container.demux(track), track.codec_context)
        # Only a decoded frame tells the true rate: the header of HE-AAC gives half of it.
        if (first := next(frames, None)) is None:
            raise InputError("the file holds no samples")
        self.rate, self.channels = first.sample_rate, len(first.layout.channels)
        self._layout, self._frames = first.layout, chain([first], frames)
        self.stated_seconds: float | None = None
        if has_length and track.duration and track.time_base:
            self.stated_seconds = float(track.duration * track.time_base)
        elif has_length and container.duration:
            self.stated_seconds = container.duration / av.time_base

    def blocks(self) -> Iterator[Block]:
        # A recording of a call or a broadcast may change its rate or its channels midway.
        for _, frames in groupby(self._frames, _shape):
            converter = av.AudioResampler("flt", self._layout, self.rate, frame_size=self.rate)
            for frame in chain(frames, [None]):
                for second in converter.resample(frame):
                    yield second.to_ndarray().reshape(-1, self.channels).astype("f4", copy=False)


def _decoded(
    packets: Iterator["av.Packet[av.AudioStream]"], codec: av.AudioCodecContext
) -> Iterator[av.AudioFrame]:
    for packet in packets:
        if packet.is_corrupt:
            raise InputError("the file is truncated or damaged")
        for frame in _frames(packet, codec):
            check_layout(frame.sample_rate, len(frame.layout.channels))
            frame.pts = None
            yield frame


def _frames(
    packet: "av.Packet[av.AudioStream]", codec: av.AudioCodecContext
) -> Iterable[av.AudioFrame]:
    if codec.name in _AMR_SIZES:
        return _amr_frames(bytes(packet), codec)
    try:
        return packet.decode()
    except av.InvalidDataError:
        # MP3 files have padding and tags between their frames.
        if codec.name.startswith("mp3"):
            return ()
        raise


def _amr_frames(content: bytes, codec: av.AudioCodecContext) -> Iterator[av.AudioFrame]:
    """Phones leave pauses out of AMR, and FFmpeg's decoder fails there. They become silence."""
    sizes, place = _AMR_SIZES[codec.name], 0
    while place < len(content):
        kind = content[place] >> 3 & 15
        size = (*sizes, 6)[kind] if kind <= len(sizes) else 1
        if kind < len(sizes):
            yield from codec.decode(av.Packet(content[place : place + size]))
        else:
            rate = 8000 if codec.name == "amrnb" else 16000
            pause = av.AudioFrame.from_ndarray(np.zeros((1, rate // 50), "f4"), "fltp", "mono")
            pause.sample_rate = rate
            yield pause
        place += size


def _shape(frame: av.AudioFrame) -> tuple[int, str, str]:
    return frame.sample_rate, frame.layout.name, frame.format.name
