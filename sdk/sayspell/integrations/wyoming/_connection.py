"""One client: its events in order, and its limits."""

import asyncio
import json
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
from sayspell.integrations.wyoming._endpointing import end_of_turn
from sayspell.integrations.wyoming._limits import FLOOD_EVENTS, FLOOD_SECONDS, Limits, Refusal
from sayspell.integrations.wyoming._request import DIALOGUE, Format, Request
from sayspell.integrations.wyoming._service import Service
from sayspell.integrations.wyoming._speaking import Synthesis
from sayspell.integrations.wyoming._upstream import Call
from sayspell.integrations.wyoming._wire import optional, read_event, required

_EVENTS_IN_A_ROW = 64
_SHORTEST_CHUNK_SECONDS = 0.0005
_WATCH_SECONDS = 0.05
_LINGER_SECONDS = 2
_IDLE_SECONDS = 2  # without audio, in the middle of a request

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
        self._ending: asyncio.Task[None] | None = None
        self._was_ended = False
        self._synthesis: Synthesis | None = None
        self._dialogue: str | None = None
        self._unanswered, self._counted_since = 0, time.monotonic()
        self.is_working = False
        address = self._writer.get_extra_info("peername")
        self.peer: str = address[0] if isinstance(address, tuple) else "this machine"
        self.used_at = time.monotonic()
        """When it last did something for a request. A ping is none."""
        self._has_spoken = False

    @property
    def is_idle(self) -> bool:
        """Whether dropping it would lose no request."""
        if self.is_working or self._synthesis:
            return False
        is_between_requests = self._has_spoken and self._request is None
        return is_between_requests or time.monotonic() - self.used_at > _IDLE_SECONDS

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

    def make_way(self) -> None:
        """Tell the client that another needs its place. Then close."""
        text = "the server is full, and another client needed this connection's place"
        error = {"type": "error", "data": {"text": text, "code": "busy"}}
        self._writer.write(json.dumps(error).encode() + b"\n")
        self._writer.transport.abort()

    async def _serve(self) -> None:
        self._writer.transport.set_write_buffer_limits(0)  # so that what was sent is gone
        while True:
            for _ in range(_EVENTS_IN_A_ROW):
                if not (event := await self._next_event()):
                    return
                await self._handle(event)
            await asyncio.sleep(0)  # reading from a full buffer lets no other client in

    async def _next_event(self) -> Event | None:
        """Meanwhile, answer a turn whose end the server has found."""
        if self._ending is None:
            return await self._receive()
        reading = asyncio.create_task(self._receive())  # it cannot be stopped inside an event
        try:
            await asyncio.wait([reading, self._ending], return_when=asyncio.FIRST_COMPLETED)
            if not reading.done() and self._request:
                self._ending.result()
                self._request.cut()
                await self._answer(self._transcribe(Event("audio-stop")))
                self._was_ended = True
            return await reading
        finally:
            _give_up(reading)

    async def _handle(self, event: Event) -> None:
        self._has_spoken = True
        if self._was_ended and event.type in ("audio-chunk", "audio-stop"):  # the rest of that turn
            self._was_ended = event.type == "audio-chunk"
            return None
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
            case "synthesize" | "synthesize-start" | "synthesize-chunk" | "synthesize-stop":
                await self._synthesize(event)
        return None  # the protocol says to drop events of other kinds

    async def _begin(self, format: Format) -> Request:
        request = self._request or Request({})
        if self._is_recording:  # the client starts over
            request = Request(request.data)
            self._forget_request()
        self._request, self._is_recording, self._was_ended = request, True, False
        if endpointer := self._service.endpointer_for(request):
            self._ending = asyncio.create_task(end_of_turn(request, endpointer))
        self._call = self._service.call_for(request)
        if self._call:
            await self._call.send(await self._service.for_upstream(request))
            await self._call.send(Event("audio-start", format._asdict()))
        return request

    async def _take_chunk(self, event: Event) -> None:
        format, pcm = Format.read(event.data), event.payload or b""
        if format.seconds(len(pcm)) < _SHORTEST_CHUNK_SECONDS:
            self._count_unanswered()
        else:
            self.used_at = time.monotonic()
        request = (self._is_recording and self._request) or await self._begin(format)
        request.add(format, pcm, self._limits.audio_seconds)
        if self._call:
            await self._call.send(event)

    async def _transcribe(self, stop: Event) -> Event:
        request = self._request or Request({})
        _give_up(self._ending)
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

    async def _synthesize(self, event: Event) -> None:
        synthesis = self._synthesis
        if synthesis and event.type != "synthesize-start":
            await synthesis.add(event)
            self._unanswered -= bool(event.data.get("text"))  # an LLM's words come one by one
            is_last = event.type == "synthesize-stop"
        elif self._service.synthesizer and event.type in ("synthesize", "synthesize-start"):
            self._forget_request()
            synthesis = self._synthesis = Synthesis(self._service.synthesizer, self._send)
            await synthesis.begin(event)
            is_last = event.type == "synthesize"
        else:
            return
        if is_last:
            await self._answer(synthesis.last_event())
            self._forget_request()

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
            self.is_working, self.used_at = False, time.monotonic()
            _give_up(task)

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
        if self._synthesis:
            self._synthesis.close()
        _give_up(self._ending)
        self._request = self._call = self._ending = self._synthesis = None
        self._is_recording = self._was_ended = False


def _give_up(task: asyncio.Task[Any] | None) -> None:
    if task and not task.cancel() and not task.cancelled():
        task.exception()  # or asyncio reports a failure that nobody is left to hear of
