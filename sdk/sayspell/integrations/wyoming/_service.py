"""The answers to requests. All decoding happens in worker threads."""

import asyncio
import logging
import os
import re
import secrets
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

from wyoming.event import Event
from wyoming.info import AsrModel, TtsProgram
from wyoming.intent import Intent, NotRecognized

from sayspell.acquisition import Candidate, Word
from sayspell.audio import Audio
from sayspell.correction import Corrector, key_terms
from sayspell.errors import InputError
from sayspell.frontend import Frontend
from sayspell.integrations.wyoming._dialogues import Recent, Session
from sayspell.integrations.wyoming._endpointing import Endpointer
from sayspell.integrations.wyoming._info import info
from sayspell.integrations.wyoming._limits import DIALOGUE_SECONDS, DIALOGUES, Refusal, checked_text
from sayspell.integrations.wyoming._pauses import spelling_may_follow
from sayspell.integrations.wyoming._request import DIALOGUE, SPELLING, Request
from sayspell.integrations.wyoming._speaking import Synthesizer
from sayspell.integrations.wyoming._spelled import is_ordinary, spelled_word
from sayspell.integrations.wyoming._upstream import Call, Upstream
from sayspell.integrations.wyoming._wire import optional, strings
from sayspell.kinds import Kind
from sayspell.lexicon import Lexicon
from sayspell.lexicon._learned import store_word
from sayspell.text.names import Names

Result = TypeVar("Result")
Context = dict[str, Any]

_WORKERS = min(4, max(2, os.cpu_count() or 1))
_RECORDINGS, _RECORDING_SECONDS = 16, 30
# An assistant listens again at once, so a later sentence is no answer to the prompt.
_FOLLOW_UP_SECONDS = 45
_UNTRANSCRIBED = "…"
_NOT_UNDERSTOOD = "Sorry, I didn't understand that."
_LEFT = "Okay, I've stopped learning. Please say that again."
_QUIET_SECONDS = {"aggressive": 0.3, "relaxed": 1.25}
_ASKS_TO_LEARN = re.compile(r"\b(learn|spell|teach)\b[\w ]{0,20}\b(word|name)\b", re.IGNORECASE)
_COMMAND = re.compile(
    r"\W*(please,? )?(turn|switch|set|dim|open|close|lock|unlock|play|pause|add|what time"
    r"|what('s| is) the (time|weather|temperature))( \w+)? \w\w+ \w\w",
    re.IGNORECASE,
)

_log = logging.getLogger("sayspell.wyoming")


@dataclass(frozen=True)
class Settings:
    """`lexicon` is where words are stored, and `model` is a classifier."""

    lexicon: Lexicon | None
    names: Sequence[str]
    model: Path | None
    kind: Kind | None
    quiet_seconds: float | None


class Service:
    """What all clients share. Its coroutines run in one event loop."""

    def __init__(
        self,
        frontend: Frontend,
        settings: Settings,
        upstream: Upstream | None,
        synthesizer: Synthesizer | None,
    ) -> None:
        self._frontend, self._settings = frontend, settings
        self._lexicon, self._model = settings.lexicon, settings.model
        self._upstream, self.synthesizer = upstream, synthesizer
        self._corrector = None if frontend.lexicon is None else Corrector(frontend)
        self._names = lru_cache(maxsize=4)(lambda asked: Names([*settings.names, *asked]) or None)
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
            if self._upstream and self._corrector:
                self._corrector.correct("call Sersha")

        await self._in_worker(load)

    def close(self) -> None:
        """Let the workers go."""
        self._workers.shutdown(wait=False, cancel_futures=True)

    async def describe(self) -> Event:
        """What is on offer, with the upstreams' models and voices."""

        async def models() -> list[AsrModel] | None:
            if self._upstream is None:
                return None
            return await self._upstream.described(
                lambda theirs: [AsrModel.from_dict(each) for each in theirs["asr"][0]["models"]]
            )

        async def voices() -> list[TtsProgram]:
            return await self.synthesizer.programs() if self.synthesizer else []

        theirs = await asyncio.gather(models(), voices())
        classifier = self._model.stem if self._model else None
        return info(*theirs, classifier, ends_turns=self._settings.quiet_seconds is not None)

    def endpointer_for(self, request: Request) -> Endpointer | None:
        """What finds the end of the request's turn, unless that is left to the client."""
        if self._settings.quiet_seconds is None:
            return None

        own = self._sessions.get(request.dialogue or "")
        waiting = [own] if own else self._assistants()
        expected = {session.expects for session in waiting}
        is_ours = self._upstream is None or request.model in (SPELLING, DIALOGUE)

        def is_spelling() -> bool:
            if "spelling" in expected or (is_ours and not own):
                return True
            return request.is_english and spelling_may_follow(
                self._frontend, request.audio_so_far()
            )

        quiet = _QUIET_SECONDS.get(request.sensitivity or "", self._settings.quiet_seconds)
        return Endpointer(is_spelling, quiet)

    async def for_upstream(self, request: Request) -> Event:
        """The transcribe event, with the learned words among its names."""
        data, lexicon = dict(request.data), self._frontend.lexicon
        if lexicon is not None and request.is_english:
            terms = await asyncio.to_thread(key_terms, lexicon)
            if names := list(dict.fromkeys([*strings(data, "transcript_names"), *terms])):
                data["transcript_names"] = names
        return Event("transcribe", data)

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
            if not text and self._assistants():  # or the assistant would drop the turn
                text = _UNTRANSCRIBED
                while self._recordings.get(text):
                    text += _UNTRANSCRIBED
                transcript.data["text"] = text
            # Of two recordings with one text, it could not be told which is whose.
            self._recordings.put(text, audio if self._recordings.get(text) is None else text)
        return transcript

    async def take_turn(self, request: Request, key: str | None) -> Event:
        """A recording as the next turn of a dialogue, or as the first of a new one."""
        session = self._session(key) if key else await self._new_session(request, False)
        audio = await self._in_worker(request.audio)
        learned, state = await self._turn(key or secrets.token_hex(16), session, audio)
        return _transcript(learned, request.context | state)

    async def recognize(self, text: str, context: Context) -> Event:
        """The label of a sentence, as an intent."""
        if self._model is None:
            return NotRecognized(_NOT_UNDERSTOOD, context).event()
        found = await self._in_worker(
            lambda: self._frontend.classify_utterance(checked_text(text), model=self._model)
        )
        context = context | {"confidence": round(found.confidence, 4)}
        if found.label is None:
            return NotRecognized(_NOT_UNDERSTOOD, context).event()
        return Intent(found.label, context=context).event()

    async def converse(self, text: str, context: Context) -> Event:
        """Text for a conversation agent: a turn of a dialogue, a call for one, or a sentence.

        Home Assistant says whose turn it is only here, and sends the audio only to be transcribed.
        The text, which it passes on unchanged, joins the two.
        """
        named = optional(context, DIALOGUE, str)
        key = named or optional(context, "conversation_id", str) or secrets.token_hex(16)
        recording = self._recordings.get(checked_text(text).strip())
        reply: Audio | str | None = recording or text
        session = self._session(key) if named else self._sessions.get(key)
        if session and not named:
            took = recording.seconds if isinstance(recording, Audio) else 0
            is_late = session.waited_seconds - took > _FOLLOW_UP_SECONDS
            if is_late or _COMMAND.match(text):
                self._sessions.drop(key)
                session = None
                if not is_late and self._model is None:
                    return Event("handled", {"text": _LEFT, "context": context})
        may_begin = self._upstream and not named and (session is None or session.expects == "word")
        if may_begin and _ASKS_TO_LEARN.search(text):
            session, reply = await self._new_session(Request({"context": context}), True), None
        self._recordings.drop(text.strip())
        if session is None:
            return await self.recognize(text, context)
        _, state = await self._turn(key, session, reply)
        spoken = {"text": state["prompt"], "continue_conversation": bool(state["expects"])}
        return Event("handled", spoken | {"context": context | state})

    def _assistants(self) -> list[Session]:
        """The dialogues whose next turn may come as any recording."""
        sessions = [session for session in self._sessions.values() if session.is_by_text]
        return [each for each in sessions if each.waited_seconds < 2 * _FOLLOW_UP_SECONDS]

    def _kind(self, request: Request) -> Kind | None:
        try:
            return self._frontend.kind(request.kind, request.pattern) or self._settings.kind
        except InputError as error:
            raise Refusal("bad-event", str(error)) from None

    def _acquire(self, request: Request) -> Word:
        names, kind = self._names(request.names), self._kind(request)
        return self._frontend.acquire_word(request.audio(), names=names, kind=kind)

    def _spelled(self, request: Request, word: Word) -> Event:
        is_stored = request.store and word.is_stored
        if request.store:
            if self._lexicon is None:
                raise Refusal("failed", "to store words, the server needs --lexicon")
            store_word(self._lexicon, word)
        others = [{"spelling": other.spelling} | _scored(other) for other in word.alternatives]
        found = _scored(word) | {"alternatives": others, "reason": word.reason, "stored": is_stored}
        text = word.written if self._kind(request) else word.spelling
        return _transcript(text or "", request.context | found)

    def _session(self, key: str) -> Session:
        if session := self._sessions.get(key):
            return session
        raise Refusal("no-dialogue", "that dialogue has ended or expired")

    async def _new_session(self, request: Request, is_by_text: bool) -> Session:
        if len(self._sessions) >= DIALOGUES:
            self._sessions.drop_older(_FOLLOW_UP_SECONDS)
        if len(self._sessions) >= DIALOGUES:
            _log.warning("sayspell: all %d dialogues are taken; refused another", DIALOGUES)
            raise Refusal("busy", f"{DIALOGUES} dialogues are open, which is the limit")
        frontend = self._frontend.with_lexicon(self._lexicon)
        return await self._in_worker(
            lambda: Session(frontend, self._names(request.names), self._kind(request), is_by_text)
        )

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


def _scored(word: Word | Candidate) -> Context:
    return {
        "written": word.written,
        "phones": " ".join(word.phones),
        "confidence": round(word.confidence, 4),
        "phones_confidence": round(word.phones_confidence, 4),
    }


def _transcript(text: str, context: Context) -> Event:
    return Event("transcript", {"text": text, "language": "en", "context": context})
