"""The servers behind this one: speech to text for ordinary speech, and text to speech."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, closing, suppress
from typing import Any, TypeVar

from wyoming.event import Event, async_write_event

from sayspell.integrations.wyoming._address import Address, Streams, cause
from sayspell.integrations.wyoming._limits import Refusal
from sayspell.integrations.wyoming._wire import optional, read_event, required

Part = TypeVar("Part")

_CONNECT_SECONDS = 5
_DESCRIBE_SECONDS = 0.5  # Home Assistant waits one second for our own answer


class Call:
    """One request to the upstream, on a connection of its own. Any failure is a `Refusal`."""

    def __init__(self, address: Address, wait_seconds: float) -> None:
        self._address, self._wait_seconds = address, wait_seconds
        self._streams: Streams | None = None

    async def send(self, event: Event) -> None:
        """Pass an event on, and connect if it is the first."""
        if self._streams is None:
            async with self._waiting(min(self._wait_seconds, _CONNECT_SECONDS)):
                self._streams = await self._address.connect()
        async with self._waiting(self._wait_seconds):
            await async_write_event(event, self._streams[1])

    async def transcript(self) -> dict[str, Any]:
        """The data of the final transcript."""
        async with self._waiting(self._wait_seconds):
            data = await self._answer("transcript")
            required(data, "text", str)
            return data | {"context": optional(data, "context", dict) or {}}

    async def info(self) -> dict[str, Any]:
        """What the upstream says of itself."""
        await self.send(Event("describe"))
        async with self._waiting(self._wait_seconds):
            return await self._answer("info")

    async def receive(self, is_due: Callable[[], bool]) -> Event:
        """The next event. The upstream may be silent for as long as none `is_due`."""
        reading = asyncio.create_task(self._next())
        try:
            while not is_due() and not reading.done():
                await asyncio.wait([reading], timeout=1)
            async with self._waiting(self._wait_seconds):
                return await reading
        finally:
            if not reading.cancel() and not reading.cancelled():
                reading.exception()

    def close(self) -> None:
        """Drop the connection, so that the upstream can give up too."""
        if self._streams:
            self._streams[1].transport.abort()

    async def _answer(self, kind: str) -> dict[str, Any]:
        while (event := await self._next()).type != kind:
            pass
        return event.data

    async def _next(self) -> Event:
        event = self._streams and await read_event(self._streams[0])
        if not event:
            raise Refusal("upstream", "it closed the connection")
        if event.type == "error":
            raise Refusal("upstream", str(event.data.get("text"))[:200])
        return event

    @asynccontextmanager
    async def _waiting(self, seconds: float) -> AsyncIterator[None]:
        try:
            async with asyncio.timeout(seconds):
                yield
            return
        except TimeoutError:
            why = f"no answer in {seconds:g} seconds"
        except OSError as error:
            why = cause(error)
        except Refusal as error:
            why = str(error)
        raise Refusal("upstream", f"the upstream server {self._address} failed: {why}")


class Upstream:
    """An upstream's address, and the last that it said of itself."""

    def __init__(self, address: Address, wait_seconds: float) -> None:
        self._address, self._wait_seconds = address, wait_seconds
        self._described: list[Any] = []

    def call(self) -> Call:
        """A new request."""
        return Call(self._address, self._wait_seconds)

    async def described(self, read: Callable[[dict[str, Any]], list[Part]]) -> list[Part]:
        """What `read` takes from its info. If it is down or slow, what that gave before."""
        malformed = AttributeError, LookupError, TypeError
        with closing(self.call()) as call, suppress(Refusal, TimeoutError, *malformed):
            async with asyncio.timeout(_DESCRIBE_SECONDS):
                self._described = read(await call.info())
        return self._described
