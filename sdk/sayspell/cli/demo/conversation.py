"""A dialogue over a WebSocket, and the words that were learned.

The query may have a `kind` and a `pattern`, or a `word` of which only the sound is asked for.
A binary message is audio: its rate in 32 bits, then 16-bit mono samples, all little-endian.
A text message is a typed turn. Each event goes back as JSON, and so does an `error`.
"""

import asyncio
import math
from collections.abc import Mapping, Sequence
from contextlib import suppress

from aiohttp import WSMessage, WSMsgType, web

from sayspell.audio import Audio
from sayspell.dialogue import Dialogue, DialogueSettings, Event, Learned, Prompt, Proposed
from sayspell.errors import InputError, SayspellError
from sayspell.frontend import Frontend
from sayspell.lexicon import Entry
from sayspell.recognizer import Hypothesis
from sayspell.text.names import folded
from sayspell.text.phones import to_ipa

_MOST_DIALOGUES = 8
_MOST_BYTES = 2**18
_LONGEST_ANSWER = 200
_LOWEST_RATE, _HIGHEST_RATE = 8000, 384000
_SHOWN, _MOST_WORDS = 5, 30
_SILENCE_SECONDS = 60  # people read the lists before they answer


class Conversations:
    """A dialogue for each connection."""

    def __init__(self, frontend: Frontend, store: bool) -> None:
        self._frontend = frontend
        self._settings = DialogueSettings(
            silence_seconds=_SILENCE_SECONDS, confirm_sound=True, store=store
        )
        self._open = 0
        self._unstored: dict[str, Learned] = {}

    def routes(self) -> list[web.RouteDef]:
        """The WebSocket, and the lists of kinds and of words."""
        return [
            web.get("/dialogue", self._handle),
            web.get("/api/kinds", self._kinds),
            web.get("/api/words", self._words),
        ]

    async def _kinds(self, _: web.Request) -> web.Response:
        kinds = self._frontend.kinds().values()
        listed = [{"name": k.name, "noun": k.noun, "is_said": k.is_stored} for k in kinds]
        return web.json_response({"kinds": listed})

    async def _words(self, _: web.Request) -> web.Response:
        """The latest words: those that last only as long as the server, then the lexicon's."""
        lexicon = self._frontend.lexicon
        stored = [] if lexicon is None else await asyncio.to_thread(lexicon.latest, _MOST_WORDS)
        kept = [entry for entry in stored if folded(entry.spelling) not in self._unstored]
        words: list[Learned | Entry] = [*reversed(self._unstored.values()), *kept]
        listed = [
            {"written": word.written, "phones": " ".join(word.phones), "ipa": to_ipa(word.phones)}
            for word in words[:_MOST_WORDS]
        ]
        return web.json_response({"words": listed})

    async def _handle(self, request: web.Request) -> web.WebSocketResponse:
        """Talk until the dialogue ends or the page goes away."""
        socket = web.WebSocketResponse(max_msg_size=_MOST_BYTES, compress=False)
        await socket.prepare(request)
        self._open += 1
        with suppress(ConnectionError):
            try:
                await self._talk(socket, request.query)
            except SayspellError as error:
                await socket.send_json({"event": "error", "error": str(error)})
            finally:
                self._open -= 1
        await socket.close()
        return socket

    async def _talk(self, socket: web.WebSocketResponse, query: Mapping[str, str]) -> None:
        if self._open > _MOST_DIALOGUES:
            raise InputError(f"{_MOST_DIALOGUES} dialogues are open already; close another tab")
        kind, pattern, word = (query.get(name) or None for name in ("kind", "pattern", "word"))
        if word is not None and len(word) > _LONGEST_ANSWER:
            raise InputError(f"a word may have at most {_LONGEST_ANSWER} characters")
        dialogue = await asyncio.to_thread(
            self._frontend.dialogue, settings=self._settings, kind=kind, pattern=pattern
        )
        opening = dialogue.aio.start() if word is None else dialogue.aio.ask_sound(word)
        await self._send(socket, await opening)
        async for message in socket:
            await self._send(socket, await _feed(dialogue, message))
            if dialogue.done:
                break

    async def _send(self, socket: web.WebSocketResponse, events: list[Event]) -> None:
        for event in events:
            # Addresses, numbers and codes have no phones, and are not kept even in memory.
            if isinstance(event, Learned) and event.phones and not event.stored:
                self._unstored.pop(event.spelling, None)
                self._unstored[event.spelling] = event
            await socket.send_json(event.as_dict() | self._details(event))

    def _details(self, event: Event) -> dict[str, object]:
        if isinstance(event, Learned):
            lexicon = self._frontend.lexicon
            name = lexicon.path.name if lexicon is not None and event.stored else None
            return {"lexicon": name}
        if isinstance(event, Prompt) and event.expects == "sound":
            return {"respelled": event.for_voice("respell")}
        if not isinstance(event, Proposed):
            return {}
        return {
            "ipa": to_ipa(event.phones),
            "alternatives": [
                {"text": other.written, "share": other.confidence}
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
