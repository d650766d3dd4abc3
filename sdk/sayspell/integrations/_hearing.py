"""Learned words for the recognizer of a live call."""

import asyncio
import time
from collections import deque

import numpy as np

from sayspell.audio import Audio
from sayspell.correction import Corrector, key_terms
from sayspell.frontend import Frontend
from sayspell.text.languages import base_language

_KEPT_SECONDS = 15
_POLL_SECONDS = 1


class CallCorrector:
    """Keeps the audio since the last transcript, and works off the event loop."""

    def __init__(self, frontend: Frontend, corrector: Corrector, listen: bool) -> None:
        self._lexicon, self._corrector, self._listen = frontend.lexicon, corrector, listen
        self._chunks: deque[bytes] = deque()
        self._size, self._format = 0, (16000, 1)
        self._revision, self._polled = -1, -float("inf")

    def hear(self, pcm: bytes, rate: int, channels: int) -> None:
        """Add interleaved 16-bit samples."""
        if not self._listen or channels < 1 or len(pcm) % (2 * channels):
            return
        if (rate, channels) != self._format:
            self._chunks, self._size, self._format = deque(), 0, (rate, channels)
        self._chunks.append(pcm)
        self._size += len(pcm)
        while self._size > _KEPT_SECONDS * rate * channels * 2:
            self._size -= len(self._chunks.popleft())

    async def correct(self, text: str, language: str | None, is_final: bool = True) -> str:
        """A transcript with learned words in it. Other languages than English stay as they are."""
        pcm, (rate, channels) = b"".join(self._chunks), self._format
        if is_final:
            self._chunks, self._size = deque(), 0
        if base_language(language or "en") not in ("en", "auto", "multi"):
            return text
        speech = Audio(np.frombuffer(pcm, "<i2").reshape(-1, channels), rate) if pcm else None
        return await asyncio.to_thread(self._corrector.correct, text, speech)

    async def new_key_terms(self) -> list[str] | None:
        """The key terms, if the lexicon has changed since they were last given."""
        if (now := time.monotonic()) - self._polled < _POLL_SECONDS:
            return None
        self._polled = now
        return await asyncio.to_thread(self._read_key_terms)

    def _read_key_terms(self) -> list[str] | None:
        if self._lexicon is None or (revision := self._lexicon.revision) == self._revision:
            return None
        self._revision = revision
        return key_terms(self._lexicon)
