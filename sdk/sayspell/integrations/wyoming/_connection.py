"""One client: its events in order, and its limits."""

import asyncio
import logging
import time
from collections.abc import Coroutine
from contextlib import suppress
from typing import Any

from wyoming.error import Error
from wyoming.event import Event, async_write_event
from wyoming.ping import Pong

from sayspell.errors import SayspellError
from sayspell.integrations.wyoming._address import Streams
from sayspell.integrations.wyoming._limits import FLOOD_EVENTS, FLOOD_SECONDS, Limits, Refusal
from sayspell.integrations.wyoming._request import DIALOGUE, Format, Request
from sayspell.integrations.wyoming._service import Service
from sayspell.integrations.wyoming._upstream import Call
from sayspell.integrations.wyoming._wire import optional, read_event, required

_EVENTS_IN_A_ROW = 64
_SHORTEST_CHUNK_SECONDS = 0.0005
_WATCH_SECONDS = 0.05
_LINGER_SECONDS = 2

_log = logging.getLogger("sayspell.wyoming")


class Connection:
    """Answers a client until it leaves, or until the first error.

    Every error ends the connection, since Home Assistant would wait on for a transcript.
    """

    def __init__(
        self, streams: Streams, service: Service, limits: Limits, may_idle: bool = False
    ) -> None:
        self._reader, self._writer = streams
        self._service, self._limits = service, limits
        self._read_seconds = None if may_idle else limits.idle_seconds
        self._request: Request | None = None
        self._is_recording = False
        self._call: Call | None = None
        self._dialogue: str | None = None
        self._unanswered, self._counted_since = 0, time.monotonic()
        self.is_working = False

    async def run(self) -> Refusal | None:
        """Serve and close. Gives the error that the client was sent, if there was one."""
        try:
            await self._serve()
        except ConnectionError:
            return None
        except Exception as error:  # a plugin can raise anything, and the other clients go on
            why = str(error) if isinstance(error, SayspellError) else repr(error)
            refusal = error if isinstance(error, Refusal) else Refusal("failed", why)
            if refusal.code in ("failed", "upstream"):
                _log.warning("sayspell: %s", " ".join(why.splitlines()))
            self._forget_request()
            await self.refuse(refusal)
            return refusal
        else:
            return None
        finally:
            self._forget_request()
            self._writer.transport.abort()

    async def refuse(self, refusal: Refusal) -> None:
        """Send an error and close."""
        try:
            with suppress(OSError, Refusal):
                async with asyncio.timeout(_LINGER_SECONDS):
                    await self._send(Error(str(refusal), refusal.code).event())
                    self._writer.write_eof()
                    # A client reads only after it has written, and a reset would lose the error.
                    while await self._reader.read(2**16):
                        pass
        finally:
            self._writer.transport.abort()

    async def _serve(self) -> None:
        self._writer.transport.set_write_buffer_limits(0)  # so that what was sent is gone
        while True:
            for _ in range(_EVENTS_IN_A_ROW):
                if not (event := await self._receive()):
                    return
                await self._handle(event)
            await asyncio.sleep(0)  # reading from a full buffer lets no other client in

    async def _handle(self, event: Event) -> None:
        if event.type == "audio-chunk":
            return await self._take_chunk(event)
        self._count_unanswered()
        match event.type:
            case "ping":
                await self._send(Pong(optional(event.data, "text", str)).event())
            case "describe":
                await self._send(await self._service.describe())
            case "transcribe":
                self._forget_request()
                self._request = Request(event.data)
            case "audio-start":
                await self._begin(Format.read(event.data))
            case "audio-stop":
                await self._answer(self._transcribe(event))
            case "recognize" | "transcript":
                text = required(event.data, "text", str)
                context = optional(event.data, "context", dict) or {}
                is_said = event.type == "transcript"
                respond = self._service.converse if is_said else self._service.recognize
                await self._answer(respond(text, context))
        return None  # the protocol says to drop events of other kinds

    async def _begin(self, format: Format) -> Request:
        request = self._request or Request({})
        if self._is_recording:  # the client starts over
            request = Request(request.data)
            self._forget_request()
        self._request, self._is_recording = request, True
        self._call = self._service.call_for(request)
        if self._call:
            await self._call.send(Event("transcribe", dict(request.data)))
            await self._call.send(Event("audio-start", format._asdict()))
        return request

    async def _take_chunk(self, event: Event) -> None:
        format, pcm = Format.read(event.data), event.payload or b""
        if format.seconds(len(pcm)) < _SHORTEST_CHUNK_SECONDS:
            self._count_unanswered()
        request = (self._is_recording and self._request) or await self._begin(format)
        request.add(format, pcm, self._limits.audio_seconds)
        if self._call:
            await self._call.send(event)

    async def _transcribe(self, stop: Event) -> Event:
        request = self._request or Request({})
        if self._call:
            await self._call.send(stop)
            answer = await self._service.pass_through(request, self._call)
        elif request.model == DIALOGUE:
            answer = await self._service.take_turn(request, request.dialogue or self._dialogue)
            self._dialogue = answer.data["context"][DIALOGUE]
        else:
            answer = await self._service.spell(request)
        self._forget_request()
        return answer

    async def _answer(self, work: Coroutine[Any, Any, Event]) -> None:
        """Send what the work gives, or give the work up if the client leaves first."""
        task, self.is_working = asyncio.create_task(work), True
        try:
            while not (await asyncio.wait([task], timeout=_WATCH_SECONDS))[0]:
                if self._reader.at_eof() or self._writer.is_closing():
                    # The client may have closed only its own half. Writing is the one way to
                    # tell, and JSON allows white space before the next header.
                    self._writer.write(b" ")
                    await self._writer.drain()
            await self._send(task.result())
            self._unanswered = 0
        finally:
            self.is_working = False
            if not task.cancel() and not task.cancelled():
                task.exception()  # or asyncio reports a failure that nobody is left to hear of

    async def _receive(self) -> Event | None:
        try:
            async with asyncio.timeout(self._read_seconds):
                return await read_event(self._reader)
        except TimeoutError:
            waited = self._limits.idle_seconds
            raise Refusal("timeout", f"no whole event came in {waited:g} seconds") from None

    async def _send(self, event: Event) -> None:
        try:
            async with asyncio.timeout(self._limits.idle_seconds):
                await async_write_event(event, self._writer)
        except TimeoutError:
            raise Refusal("timeout", "the client does not read its answers") from None

    def _count_unanswered(self) -> None:
        if (now := time.monotonic()) - self._counted_since > FLOOD_SECONDS:
            self._unanswered, self._counted_since = 0, now
        self._unanswered += 1
        if self._unanswered > FLOOD_EVENTS:
            text = f"over {FLOOD_EVENTS} events in {FLOOD_SECONDS} seconds, and no request"
            raise Refusal("flood", text)

    def _forget_request(self) -> None:
        if self._call:
            self._call.close()
        self._request, self._is_recording, self._call = None, False, None
