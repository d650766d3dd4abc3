"""Chunks of any size and rate, as the same frames however they were cut."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sayspell.audio import Audio

Chunk = Audio | bytes | bytearray | memoryview | ArrayLike
Samples = NDArray[np.float32]

RATE, FRAME_SAMPLES = 16000, 512
FRAME_SECONDS = FRAME_SAMPLES / RATE


class Framer:
    """`rate` is that of chunks which carry none."""

    def __init__(self, rate: int) -> None:
        self._plain_rate = Audio(b"", rate).rate
        self._rate = RATE
        self._resampler: Any = None
        self._odd_byte = b""
        self._waiting: Samples = np.zeros(0, np.float32)

    def frames(self, chunk: Chunk) -> Samples:
        """The frames that this chunk completes, one in each row."""
        audio = self._audio(chunk)
        if audio.rate != self._rate:
            self._drain()
            self._rate = audio.rate
        samples = audio.samples
        if self._rate != RATE:
            if self._resampler is None:
                import soxr

                self._resampler = soxr.ResampleStream(self._rate, RATE, 1)
            samples = self._resampler.resample_chunk(np.ascontiguousarray(samples))
        joined = np.concatenate([self._waiting, samples])
        whole = len(joined) - len(joined) % FRAME_SAMPLES
        self._waiting = joined[whole:].copy()
        return joined[:whole].reshape(-1, FRAME_SAMPLES)

    def rest(self) -> Samples:
        """What is left, filled up to whole frames."""
        self._drain()
        rest, self._waiting, self._odd_byte = self._waiting, np.zeros(0, np.float32), b""
        return np.pad(rest, (0, -len(rest) % FRAME_SAMPLES)).reshape(-1, FRAME_SAMPLES)

    def _audio(self, chunk: Chunk) -> Audio:
        if isinstance(chunk, bytes | bytearray | memoryview):
            pcm = self._odd_byte + bytes(chunk)
            even = len(pcm) - len(pcm) % 2
            chunk, self._odd_byte = pcm[:even], pcm[even:]
        return chunk if isinstance(chunk, Audio) else Audio(chunk, self._plain_rate)

    def _drain(self) -> None:
        if self._resampler is not None:
            held = self._resampler.resample_chunk(np.zeros(0, np.float32), last=True)
            self._waiting, self._resampler = np.concatenate([self._waiting, held]), None
