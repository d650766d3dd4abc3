"""A dialogue fed by a live call, for the frameworks that run on asyncio."""

import asyncio
from collections.abc import AsyncGenerator
from typing import Any, Literal
from weakref import WeakSet

import numpy as np

from sayspell.audio import Audio
from sayspell.dialogue import Event, Prompt
from sayspell.errors import InputError
from sayspell.frontend import Frontend

# A muted microphone sends nothing, and a dialogue counts time in samples.
_GAP_SECONDS = 1

_warm: WeakSet[Frontend] = WeakSet()


class LiveDialogue:
    """Takes audio without ever waiting, and decodes it in order off the event loop.

    The host keeps `speaking` true while its voice plays.
    """

    def __init__(self, frontend: Frontend, options: dict[str, Any]) -> None:
        self.speaking = False
        self._frontend = frontend
        self._options = options
        self._rate = 16000
        self._heard: asyncio.Queue[tuple[Audio, bool] | Literal["stop"]] = asyncio.Queue()
        self._cancelled = False

    def hear(self, pcm: bytes, rate: int, channels: int) -> None:
        """Add interleaved 16-bit samples."""
        if channels < 1 or len(pcm) % (2 * channels):
            raise InputError(f"{len(pcm)} bytes are not 16-bit audio in {channels} channels")
        audio = Audio(np.frombuffer(pcm, "<i2").reshape(-1, channels), rate)
        self._rate = audio.rate
        self._heard.put_nowait((audio, self.speaking))

    def finish(self) -> None:
        """End after the audio that has come."""
        self._heard.put_nowait("stop")

    def cancel(self) -> None:
        """End without the audio that is still waiting."""
        self._cancelled = True
        self.finish()

    async def events(self) -> AsyncGenerator[Event, None]:
        """Run the dialogue. The last event is its outcome."""
        dialogue = await asyncio.to_thread(self._frontend.dialogue, **self._options)
        for event in await dialogue.aio.start():
            yield event
        if self._frontend not in _warm:
            await dialogue.aio.warm_up()  # while the first prompt plays
            _warm.add(self._frontend)
        # What piled up during decoding came before the prompt, so it is no failure to answer.
        early = self._heard.qsize()
        while not dialogue.done:
            heard = await self._next()
            if self._cancelled:
                events = await dialogue.aio.cancel()
            elif heard == "stop":
                events = await dialogue.aio.finish()
            else:
                audio, speaking = heard
                dialogue.prompt_playing = speaking or early > 0
                early -= 1
                events = await dialogue.aio.feed(audio)
            for event in events:
                if isinstance(event, Prompt):
                    early = self._heard.qsize()
                yield event

    async def _next(self) -> tuple[Audio, bool] | Literal["stop"]:
        try:
            async with asyncio.timeout(_GAP_SECONDS):
                return await self._heard.get()
        except TimeoutError:
            return Audio(np.zeros(_GAP_SECONDS * self._rate), self._rate), self.speaking
