"""Standing in front of a text-to-speech server, whose text is normalized on its way."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Any

from wyoming.event import Event
from wyoming.info import TtsProgram

from sayspell.errors import InputError
from sayspell.frontend import Frontend
from sayspell.integrations._speech import spoken_stream
from sayspell.integrations.wyoming._limits import checked_text
from sayspell.integrations.wyoming._upstream import Upstream
from sayspell.integrations.wyoming._wire import optional, required
from sayspell.text.languages import base_language
from sayspell.text.normalization import TextStream


class Synthesizer:
    """The upstream, and the markup in which it takes a learned word's sound."""

    def __init__(self, upstream: Upstream, frontend: Frontend, voice: str) -> None:
        spoken_stream(frontend, "en", None, voice)  # an unknown markup fails now
        self.upstream = upstream
        self._frontend, self._voice = frontend, voice

    async def programs(self) -> list[TtsProgram]:
        """The upstream's own description, so that its voices can be chosen."""
        return await self.upstream.described(
            lambda info: [TtsProgram.from_dict(program) for program in info["tts"]]
        )

    async def stream_for(self, data: dict[str, Any]) -> TextStream | None:
        """A normalizer for the language of the request's voice, if there is one."""
        asked = optional(data, "voice", dict) or {}
        name, language = optional(asked, "name", str), optional(asked, "language", str)
        if language is None:
            voices = [voice for program in await self.programs() for voice in program.voices]
            named = [voice for voice in voices if voice.name == name] or voices
            known = [base_language(code) for voice in named for code in voice.languages]
            language = "en" if "en" in known or not known else known[0]
        try:
            return await asyncio.to_thread(
                spoken_stream, self._frontend, language, None, self._voice
            )
        except InputError:
            return None


class Synthesis:
    """One text on its way to the upstream, whole or in chunks, and its audio on the way back."""

    def __init__(self, synthesizer: Synthesizer, send: Callable[[Event], Awaitable[None]]) -> None:
        self._synthesizer, self._send = synthesizer, send
        self._call = synthesizer.upstream.call()
        self._stream: TextStream | None = None
        self._relay: asyncio.Task[Event] | None = None
        self._has_all_text = False
        self._spoken: list[str] = []

    async def begin(self, event: Event) -> None:
        """Take `synthesize`, or `synthesize-start`."""
        self._stream = await self._synthesizer.stream_for(event.data)
        is_whole = self._has_all_text = event.type == "synthesize"
        text = {"text": await self._normalized(event, is_last=True)} if is_whole else {}
        await self._call.send(Event(event.type, event.data | text))
        last = "audio-stop" if is_whole else "synthesize-stopped"
        self._relay = asyncio.create_task(self._relayed(last))

    async def add(self, event: Event) -> None:
        """Take a later event of a stream."""
        if self._relay and self._relay.done():
            self._relay.result()
        text = await self._normalized(event, is_last=event.type != "synthesize-chunk")
        if text:
            self._spoken.append(text)
            await self._call.send(Event("synthesize-chunk", {"text": text}))
        if event.type == "synthesize":  # the whole text again, for servers that cannot stream
            await self._call.send(Event(event.type, event.data | {"text": "".join(self._spoken)}))
        elif event.type == "synthesize-stop":
            self._has_all_text = True
            await self._call.send(event)

    async def last_event(self) -> Event:
        """Wait until the audio has been passed on, and give the event that ends it."""
        assert self._relay
        return await self._relay

    def close(self) -> None:
        """Drop the upstream's connection."""
        if self._relay and not self._relay.cancel():
            with suppress(asyncio.CancelledError):
                self._relay.exception()
        self._call.close()

    async def _normalized(self, event: Event, is_last: bool) -> str:
        is_new = event.type == "synthesize-chunk" or self._relay is None
        text = checked_text(required(event.data, "text", str)) if is_new else ""
        if self._stream is None:
            return text
        read = self._stream.finish if is_last else self._stream.feed
        return (await asyncio.to_thread(read, text)).text

    async def _relayed(self, last: str) -> Event:
        while (event := await self._call.receive(lambda: self._has_all_text)).type != last:
            await self._send(event)
        return event
