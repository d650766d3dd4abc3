"""A dialogue over a WebSocket.

A binary message is audio: its rate in 32 bits, then 16-bit mono samples, all little-endian.
A text message is a typed answer. Each event goes back as JSON, and so does an `error`.
"""

import math
from collections.abc import Sequence
from contextlib import suppress

from aiohttp import WSMessage, WSMsgType, web

from sayspell.audio import Audio
from sayspell.dialogue import Dialogue, DialogueSettings, Event, Learned, Proposed
from sayspell.errors import InputError, SayspellError
from sayspell.frontend import Frontend
from sayspell.recognizer import Hypothesis
from sayspell.text.phones import to_ipa

_MOST_DIALOGUES = 8
_MOST_BYTES = 2**18
_LONGEST_ANSWER = 200
_LOWEST_RATE, _HIGHEST_RATE = 8000, 384000
_SHOWN = 5
# People read the lists before they answer.
_SETTINGS = DialogueSettings(silence_seconds=60)


class Conversations:
    """A dialogue for each connection."""

    def __init__(self, frontend: Frontend) -> None:
        self._frontend = frontend
        self._open = 0

    async def handle(self, request: web.Request) -> web.WebSocketResponse:
        """Talk until the dialogue ends or the page goes away."""
        socket = web.WebSocketResponse(max_msg_size=_MOST_BYTES, compress=False)
        await socket.prepare(request)
        self._open += 1
        with suppress(ConnectionError):
            try:
                await self._talk(socket)
            except SayspellError as error:
                await socket.send_json({"event": "error", "error": str(error)})
            finally:
                self._open -= 1
        await socket.close()
        return socket

    async def _talk(self, socket: web.WebSocketResponse) -> None:
        if self._open > _MOST_DIALOGUES:
            raise InputError(f"{_MOST_DIALOGUES} dialogues are open already; close another tab")
        dialogue = self._frontend.dialogue(settings=_SETTINGS)
        await self._send(socket, await dialogue.aio.start())
        async for message in socket:
            await self._send(socket, await _feed(dialogue, message))
            if dialogue.done:
                break

    async def _send(self, socket: web.WebSocketResponse, events: list[Event]) -> None:
        for event in events:
            await socket.send_json(event.as_dict() | self._details(event))

    def _details(self, event: Event) -> dict[str, object]:
        if isinstance(event, Learned):
            lexicon = self._frontend.lexicon
            return {"lexicon": None if lexicon is None else lexicon.path.name}
        if not isinstance(event, Proposed):
            return {}
        return {
            "ipa": to_ipa(event.phones),
            "alternatives": [
                {"text": other.spelling, "share": other.confidence}
                for other in event.word.alternatives[:_SHOWN]
            ],
            "iterations": [
                {
                    "spellings": _listed(step.spellings, ""),
                    "pronunciations": _listed(step.pronunciations, " "),
                }
                for step in event.word.iterations
            ],
        }


async def _feed(dialogue: Dialogue, message: WSMessage) -> list[Event]:
    if message.type is WSMsgType.TEXT:
        if len(message.data) > _LONGEST_ANSWER:
            raise InputError(f"an answer may have at most {_LONGEST_ANSWER} characters")
        return await dialogue.aio.feed_text(message.data)
    if message.type is not WSMsgType.BINARY:  # aiohttp has closed it, with the reason
        return []
    rate = int.from_bytes(message.data[:4], "little")
    if not _LOWEST_RATE <= rate <= _HIGHEST_RATE:
        raise InputError(f"audio starts with its rate, from {_LOWEST_RATE} to {_HIGHEST_RATE} Hz")
    return await dialogue.aio.feed(Audio(message.data[4:], rate))


def _listed(hypotheses: Sequence[Hypothesis], separator: str) -> list[dict[str, object]]:
    """The top of a list, each entry with its share of the whole list's probability."""
    weights = [math.exp(each.score - hypotheses[0].score) for each in hypotheses]
    return [
        {"text": separator.join(each.symbols), "share": weight / sum(weights)}
        for each, weight in zip(hypotheses[:_SHOWN], weights, strict=False)
    ]
