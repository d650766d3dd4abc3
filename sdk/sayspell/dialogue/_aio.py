"""A dialogue for asyncio."""

import asyncio
from collections.abc import AsyncIterable, AsyncIterator, Callable
from functools import partial
from typing import TYPE_CHECKING

from sayspell.dialogue._events import Event
from sayspell.dialogue._frames import Chunk

if TYPE_CHECKING:
    from sayspell.dialogue._dialogue import Dialogue


class AsyncDialogue:
    """`Dialogue`'s methods, run one after another in a worker thread.

    A call that is cancelled after it began still takes effect. Its events come with the next.
    """

    def __init__(self, dialogue: "Dialogue") -> None:
        self._dialogue = dialogue
        self._order = asyncio.Lock()
        self._running: asyncio.Future[None] | None = None
        self._events: list[Event] = []

    async def warm_up(self) -> None:
        """See `Dialogue.warm_up`."""
        await asyncio.to_thread(self._dialogue.warm_up)

    async def start(self) -> list[Event]:
        """See `Dialogue.start`."""
        return await self._call(self._dialogue.start)

    async def feed(self, chunk: Chunk) -> list[Event]:
        """See `Dialogue.feed`."""
        return await self._call(partial(self._dialogue.feed, chunk))

    async def feed_text(self, text: str) -> list[Event]:
        """See `Dialogue.feed_text`."""
        return await self._call(partial(self._dialogue.feed_text, text))

    async def end_turn(self) -> list[Event]:
        """See `Dialogue.end_turn`."""
        return await self._call(self._dialogue.end_turn)

    async def finish(self) -> list[Event]:
        """See `Dialogue.finish`."""
        return await self._call(self._dialogue.finish)

    async def cancel(self) -> list[Event]:
        """See `Dialogue.cancel`."""
        return await self._call(self._dialogue.cancel)

    async def run(self, chunks: AsyncIterable[Chunk]) -> AsyncIterator[Event]:
        """Every event, from the first prompt until the dialogue or the audio ends."""
        for event in await self.start():
            yield event
        async for chunk in chunks:
            for event in await self.feed(chunk):
                yield event
            if self._dialogue.done:
                break
        for event in await self.finish():
            yield event

    async def _call(self, method: Callable[[], list[Event]]) -> list[Event]:
        async with self._order:
            if self._running is not None:  # a thread cannot be stopped
                await self._wait(self._running)
            self._running = asyncio.ensure_future(
                asyncio.to_thread(lambda: self._events.extend(method()))
            )
            await self._wait(self._running)
            events, self._events = self._events, []
            return events

    async def _wait(self, running: "asyncio.Future[None]") -> None:
        await asyncio.wait([running])
        self._running = None
        running.result()
