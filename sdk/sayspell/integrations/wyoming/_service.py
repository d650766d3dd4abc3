"""The answers to requests. All decoding happens in worker threads."""

import asyncio
import os
import re
import secrets
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

from wyoming.event import Event
from wyoming.intent import Intent, NotRecognized

from sayspell.acquisition import Candidate, Word
from sayspell.audio import Audio
from sayspell.frontend import Frontend
from sayspell.integrations.wyoming._correction import Corrector, is_ordinary
from sayspell.integrations.wyoming._dialogues import Recent, Session
from sayspell.integrations.wyoming._info import info
from sayspell.integrations.wyoming._limits import (
    DIALOGUE_SECONDS,
    DIALOGUES,
    TEXT_CHARACTERS,
    Refusal,
)
from sayspell.integrations.wyoming._request import DIALOGUE, SPELLING, Request
from sayspell.integrations.wyoming._spelled import spelled_word
from sayspell.integrations.wyoming._upstream import Call, Upstream
from sayspell.integrations.wyoming._wire import optional
from sayspell.lexicon import Lexicon
from sayspell.text.names import Names

Result = TypeVar("Result")
Context = dict[str, Any]

_WORKERS = min(4, max(2, os.cpu_count() or 1))
_RECORDINGS, _RECORDING_SECONDS = 16, 30
_ASKS_TO_LEARN = re.compile(r"\b(learn|spell|teach)\b[\w ]{0,20}\b(word|name)\b", re.IGNORECASE)


class Service:
    """What all clients share. Its coroutines run in one event loop."""

    def __init__(
        self,
        frontend: Frontend,
        lexicon: Lexicon | None,
        names: Sequence[str],
        model: Path | None,
        upstream: Upstream | None,
    ) -> None:
        self._frontend = frontend if lexicon is None else frontend.with_lexicon(lexicon)
        self._lexicon, self._model, self._upstream = lexicon, model, upstream
        in_use = self._frontend.lexicon
        self._corrector = None if in_use is None else Corrector(frontend, in_use)
        self._names = lru_cache(maxsize=4)(lambda asked: Names([*names, *asked]) or None)
        self._workers = ThreadPoolExecutor(_WORKERS, "sayspell-wyoming")
        self._sessions = Recent[Session](2 * DIALOGUES, DIALOGUE_SECONDS)
        self._recordings = Recent[Audio | str](_RECORDINGS, _RECORDING_SECONDS)

    async def warm_up(self) -> None:
        """Load the models, so that a bad one fails now and the first client doesn't wait."""

        def load() -> None:
            if self._model:
                self._frontend.classify_utterance("", model=self._model)
            self._frontend.dialogue().warm_up()
            if names := self._names(()):
                _ = names.model
            if self._upstream:
                is_ordinary("the")

        await self._in_worker(load)

    def close(self) -> None:
        """Let the workers go."""
        self._workers.shutdown(wait=False, cancel_futures=True)

    async def describe(self) -> Event:
        """What is on offer, with the upstream's models."""
        models = await self._upstream.models() if self._upstream else None
        return info(models, self._model.stem if self._model else None)

    def call_for(self, request: Request) -> Call | None:
        """A call to the upstream, if the request goes there."""
        is_ours = request.model in (SPELLING, DIALOGUE)
        return None if is_ours or self._upstream is None else self._upstream.call()

    async def spell(self, request: Request) -> Event:
        """The word that was spelled, as `sayspell learn` gives it."""
        return await self._in_worker(lambda: self._spelled(request, self._acquire(request)))

    async def pass_through(self, request: Request, call: Call) -> Event:
        """The upstream's transcript with learned words in it, or the word if one was spelled."""
        if not request.is_english:
            return Event("transcript", await call.transcript())
        audio = await self._in_worker(request.audio)
        heard = await self._in_worker(lambda: self._frontend.recognizer.listen(audio))
        theirs = await call.transcript()

        def answer() -> Event:
            text = theirs["text"]
            if word := spelled_word(heard.letters(), text, lambda: self._acquire(request)):
                return self._spelled(request, word)
            if self._corrector:
                text = self._corrector.correct(text, heard.phones())
            context = request.context | theirs["context"] | {"upstream_text": theirs["text"]}
            return Event("transcript", theirs | {"text": text, "context": context})

        transcript = await self._in_worker(answer)
        if len(self._sessions):
            text = transcript.data["text"].strip()
            # Of two recordings with one text, it could not be told which is whose.
            self._recordings.put(text, audio if self._recordings.get(text) is None else text)
        return transcript

    async def take_turn(self, request: Request, key: str | None) -> Event:
        """A recording as the next turn of a dialogue, or as the first of a new one."""
        session = self._session(key) if key else await self._new_session(request.names)
        audio = await self._in_worker(request.audio)
        learned, state = await self._turn(key or secrets.token_hex(16), session, audio)
        return _transcript(learned, request.context | state)

    async def recognize(self, text: str, context: Context) -> Event:
        """The label of a sentence, as an intent."""
        if self._model is None:
            return NotRecognized("I have no classifier to recognize that with.", context).event()
        found = await self._in_worker(
            lambda: self._frontend.classify_utterance(_checked(text), model=self._model)
        )
        context = context | {"confidence": round(found.confidence, 4)}
        if found.label is None:
            return NotRecognized("Sorry, I didn't understand that.", context).event()
        return Intent(found.label, context=context).event()

    async def converse(self, text: str, context: Context) -> Event:
        """Text for a conversation agent: a turn of a dialogue, a call for one, or a sentence.

        Home Assistant says whose turn it is only here, and sends the audio only to be transcribed.
        The text, which it passes on unchanged, joins the two.
        """
        named = optional(context, DIALOGUE, str)
        key = named or optional(context, "conversation_id", str) or secrets.token_hex(16)
        reply: Audio | str | None = None
        if named or self._sessions.get(key):
            session = self._session(key)
            reply = self._recordings.get(text.strip()) or _checked(text)
            self._recordings.drop(text.strip())
        elif self._upstream and _ASKS_TO_LEARN.search(_checked(text)):
            session = await self._new_session(())
        else:
            return await self.recognize(text, context)
        _, state = await self._turn(key, session, reply)
        spoken = {"text": state["prompt"], "continue_conversation": bool(state["expects"])}
        return Event("handled", spoken | {"context": context | state})

    def _acquire(self, request: Request) -> Word:
        return self._frontend.acquire_word(request.audio(), names=self._names(request.names))

    def _spelled(self, request: Request, word: Word) -> Event:
        if request.store and word.spelling:
            if self._lexicon is None:
                raise Refusal("failed", "to store words, the server needs --lexicon")
            self._lexicon.add(word.spelling, word.phones, word.confidence)
        others = [{"spelling": other.spelling} | _scored(other) for other in word.alternatives]
        found = _scored(word) | {"alternatives": others, "reason": word.reason}
        return _transcript(word.spelling or "", request.context | found)

    def _session(self, key: str) -> Session:
        if session := self._sessions.get(key):
            return session
        raise Refusal("no-dialogue", "that dialogue has ended or expired")

    async def _new_session(self, names: tuple[str, ...]) -> Session:
        if len(self._sessions) >= DIALOGUES:
            raise Refusal("busy", f"{DIALOGUES} dialogues are open, which is the limit")
        frontend = self._frontend.with_lexicon(self._lexicon)
        return await self._in_worker(lambda: Session(frontend, self._names(names)))

    async def _turn(
        self, key: str, session: Session, reply: Audio | str | None
    ) -> tuple[str, Context]:
        learned, state = await self._in_worker(lambda: session.turn(reply))
        if state["expects"]:
            self._sessions.put(key, session)
        else:
            self._sessions.drop(key)
        return learned, state | {DIALOGUE: key if state["expects"] else None}

    async def _in_worker(self, work: Callable[[], Result]) -> Result:
        """Cancelling takes work out of the queue. Work that has begun runs to its end."""
        return await asyncio.get_running_loop().run_in_executor(self._workers, work)


def _checked(text: str) -> str:
    if len(text) > TEXT_CHARACTERS:
        raise Refusal("too-large", f"the text is longer than {TEXT_CHARACTERS} characters")
    return text


def _scored(word: Word | Candidate) -> Context:
    return {"phones": " ".join(word.phones), "confidence": round(word.confidence, 4)}


def _transcript(text: str, context: Context) -> Event:
    return Event("transcript", {"text": text, "language": "en", "context": context})
