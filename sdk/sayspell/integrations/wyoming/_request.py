"""One request to transcribe: what was asked for, and its audio."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from sayspell.audio import Audio
from sayspell.integrations.wyoming._limits import RECORDING_BYTES, Refusal
from sayspell.integrations.wyoming._wire import optional, required, strings
from sayspell.text.languages import base_language

SPELLING, DIALOGUE = "spelling", "dialogue"
"""The names of the server's own models."""

_SUPPORTED = {"rate": (8000, 192000), "width": (1, 4), "channels": (1, 8)}


class Format(NamedTuple):
    """Little-endian integer PCM. As in a WAV file, samples of one byte are unsigned."""

    rate: int
    width: int
    channels: int

    @classmethod
    def read(cls, data: Mapping[str, Any]) -> "Format":
        """The format that an audio event names."""
        for name, (low, high) in _SUPPORTED.items():
            if not low <= required(data, name, int) <= high:
                raise Refusal("bad-audio", f"{name!r} must be from {low} to {high}")
        return cls(*(data[name] for name in cls._fields))

    def seconds(self, byte_count: int) -> float:
        """How long so many bytes last."""
        return byte_count / (self.rate * self.width * self.channels)


class Request:
    """The data of a transcribe event, and the chunks that have followed it."""

    def __init__(self, data: Mapping[str, Any]) -> None:
        self.data = data
        self.context: dict[str, Any] = optional(data, "context", dict) or {}
        self.dialogue = optional(self.context, DIALOGUE, str)
        self.kind = optional(self.context, "kind", str)
        self.pattern = optional(self.context, "pattern", str)
        implied = DIALOGUE if self.dialogue else SPELLING if self.kind or self.pattern else None
        self.model = optional(data, "name", str) or implied
        self.sensitivity = optional(data, "vad_sensitivity", str)
        self.store = bool(optional(self.context, "store", bool))
        language = optional(data, "language", str) or "en"
        self.is_english = base_language(language) in ("en", "auto")
        self.names = (
            *strings(data, "transcript_names"),
            *strings(data, "transcript_terms"),
            *strings(self.context, "names"),
        )
        self._format = Format(16000, 2, 1)
        self._pcm = bytearray()
        self._taken = 0

    def add(self, format: Format, pcm: bytes, longest_seconds: float) -> None:
        """Take a chunk, which may end in the middle of a sample."""
        if self._pcm and format != self._format:
            raise Refusal("bad-audio", "the audio's format changed in the middle of a recording")
        size = len(self._pcm) + len(pcm)
        if format.seconds(size) > longest_seconds:
            raise Refusal("too-large", f"the recording is longer than {longest_seconds:g} seconds")
        if size > RECORDING_BYTES:
            raise Refusal("too-large", f"the recording is over {RECORDING_BYTES} bytes")
        self._format = format
        self._pcm += pcm

    def audio(self) -> Audio:
        """The recording, with the same samples as a WAV file of it would give."""
        if self._whole_bytes() < len(self._pcm):
            raise Refusal("bad-audio", "the audio ends in the middle of a sample")
        return self.audio_so_far()

    def audio_so_far(self) -> Audio:
        """The whole samples that have come."""
        return self._decoded(self._pcm[: self._whole_bytes()])

    def new_audio(self) -> Audio:
        """The samples that have come since the last call."""
        start, self._taken = self._taken, self._whole_bytes()
        return self._decoded(self._pcm[start : self._taken])

    def cut(self) -> None:
        """End the recording here, at a whole sample."""
        del self._pcm[self._whole_bytes() :]

    def _whole_bytes(self) -> int:
        size = len(self._pcm)
        return size - size % (self._format.width * self._format.channels)

    def _decoded(self, pcm: bytearray) -> Audio:
        rate, width, channels = self._format
        if width == 3:
            triples = np.frombuffer(pcm, np.uint8).reshape(-1, 3)
            samples = np.pad(triples, ((0, 0), (1, 0))).view("<i4")
        else:
            samples = np.frombuffer(pcm, "u1" if width == 1 else f"<i{width}")
        return Audio(samples.reshape(-1, channels), rate)
