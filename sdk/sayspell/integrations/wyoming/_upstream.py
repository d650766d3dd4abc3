"""The speech-to-text server that ordinary speech is passed to."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, closing, suppress
from typing import Any

from wyoming.event import Event, async_write_event
from wyoming.info import AsrModel

from sayspell.integrations.wyoming._address import Address, Streams, cause
from sayspell.integrations.wyoming._limits import Refusal
from sayspell.integrations.wyoming._wire import optional, read_event, required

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

    async def programs(self) -> list[Any]:
        """The speech-to-text programs that the upstream describes."""
        await self.send(Event("describe"))
        async with self._waiting(self._wait_seconds):
            return required(await self._answer("info"), "asr", list)

    def close(self) -> None:
        """Drop the connection, so that the upstream can give up too."""
        if self._streams:
            self._streams[1].transport.abort()

    async def _answer(self, kind: str) -> dict[str, Any]:
        while self._streams and (event := await read_event(self._streams[0])):
            if event.type == kind:
                return event.data
            if event.type == "error":
                raise Refusal("upstream", str(event.data.get("text"))[:200])
        raise Refusal("upstream", "it closed the connection")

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
        self._models: list[AsrModel] = []

    def call(self) -> Call:
        """A new request."""
        return Call(self._address, self._wait_seconds)

    async def models(self) -> list[AsrModel]:
        """The models of its first program. If it is down or slow, those that it had before."""
        malformed = AttributeError, LookupError, TypeError
        with closing(self.call()) as call, suppress(Refusal, TimeoutError, *malformed):
            async with asyncio.timeout(_DESCRIBE_SECONDS):
                programs = await call.programs()
            self._models = [AsrModel.from_dict(each) for each in programs[0]["models"]]
        return self._models
