"""A conversation over a stream of audio, with its asyncio face."""

import asyncio
import threading
from collections.abc import AsyncIterable, AsyncIterator, Callable, Iterable
from functools import cached_property, partial
from pathlib import Path

from sayspell.audio import load_audio
from sayspell.dialogue._answers import spoken_answer
from sayspell.dialogue._conversation import Conversation
from sayspell.dialogue._events import (
    Abandoned,
    Event,
    Expected,
    Learned,
    Letters,
    SpeechStarted,
    TurnEnded,
)
from sayspell.dialogue._hearing import Ear, LiveLetters, Utterance, letters_heard
from sayspell.dialogue._host import DialogueSettings, Models
from sayspell.dialogue._prompts import Prompts
from sayspell.dialogue._turns import FRAME_SECONDS, Chunk, Framer, Samples, Turn, Voice, frames_in
from sayspell.dialogue._values import Wanted
from sayspell.kinds import Kind
from sayspell.text.names import Names

# Kept around a turn's speech. A host that ends the turns is trusted to start them too.
_LEAD_SECONDS, _HOSTS_LEAD_SECONDS = 0.6, 3.0
_SPELLING_TAIL_SECONDS, _ANSWER_TAIL_SECONDS = 0.7, 0.35
_DETECTORS_LAG_SECONDS = 0.1
_RESUMING_SECONDS = 1.2  # one who speaks again this soon after a turn has not heard the reply
# Any plugin loads what it needs at its first use, and silence would not reach most of them.
_SAID_AND_SPELLED = Path(__file__).with_name("warm-up.ogg")


class Dialogue:
    """Learns one word, or takes one value of a `kind`, by asking for it.

    Make one with `Frontend.dialogue`. Each method gives the events that it caused, and none once
    the dialogue is `done`. Time is counted in the audio that was fed. Set `prompt_playing` while a
    prompt is being spoken, so that it does not count as silence.
    """

    def __init__(
        self,
        frontend: Models,
        *,
        names: Names | Iterable[str] | None = None,
        rate: int = 16000,
        settings: DialogueSettings | None = None,
        prompts: Prompts | None = None,
        kind: str | Kind | None = None,
        pattern: str | None = None,
    ) -> None:
        self.prompt_playing = False
        self._frontend = frontend
        self._settings, self._kind = settings or DialogueSettings(), frontend.kind(kind, pattern)
        names = names if names is None or isinstance(names, Names) else Names(names)
        ear = Ear(frontend, names, Wanted(self._kind))
        self._conversation = Conversation(ear, self._settings, prompts or Prompts())
        self._framer = Framer(rate)
        self._lock = threading.Lock()
        self._unreported: list[Event] = self._conversation.open()
        self._waited = 0
        self._next_turn()

    @property
    def outcome(self) -> Learned | Abandoned | None:
        """The last event, once there is one."""
        return self._conversation.outcome

    @property
    def done(self) -> bool:
        """Whether it has ended."""
        return self.outcome is not None

    @property
    def expects(self) -> Expected | None:
        """The turn that it is waiting for."""
        return None if self.done else self._conversation.question.expects

    @cached_property
    def aio(self) -> "AsyncDialogue":
        """The same methods as coroutines."""
        return AsyncDialogue(self)

    def warm_up(self) -> None:
        """Load every model now, so that the first answer is as quick as the others."""
        _warm_up(self._frontend, self._kind)

    def start(self) -> list[Event]:
        """The first prompt. Any other method gives it too, if it is called first."""
        return self._step(list)

    def feed(self, chunk: Chunk) -> list[Event]:
        """Take `Audio` at any rate, or 16-bit mono PCM bytes or an array at the dialogue's rate."""
        return self._step(lambda: self._take(self._framer.frames(chunk)))

    def feed_text(self, text: str) -> list[Event]:
        """Take any turn that was typed, or that another recognizer heard."""

        def answer() -> list[Event]:
            self._next_turn()
            self._waited, self._conversation.is_resuming = 0, False
            return self._conversation.read(text)

        return self._step(answer)

    def ask_sound(self, written: str) -> list[Event]:
        """In place of `start`: ask only how a word is said, since its spelling is known."""

        def ask() -> list[Event]:
            events = self._conversation.ask_sound(written)
            self._unreported.clear()
            return events

        return self._step(ask)

    def end_turn(self) -> list[Event]:
        """End the turn now. Without speech in it, that counts as a silence."""
        return self._step(lambda: self._close(then=self._conversation.silence))

    def finish(self) -> list[Event]:
        """No more audio will come. The last turn counts."""
        events = self._step(lambda: self._close(then=list))
        return events + self._step(lambda: self._conversation.abandon("audio_ended"))

    def cancel(self) -> list[Event]:
        """End without a word."""
        return self._step(lambda: self._conversation.abandon("cancelled"))

    def _step(self, act: Callable[[], list[Event]]) -> list[Event]:
        """If `act` raises, the events before that come with the next call."""
        with self._lock:
            if not self.done:
                caused = act()
                self._unreported += caused
            events, self._unreported = self._unreported, []
            return events

    @cached_property
    def _voice(self) -> Voice:
        return Voice()

    def _next_turn(self) -> None:
        self._turn = Turn(_LEAD_SECONDS if self._settings.end_turns else _HOSTS_LEAD_SECONDS)
        self._live = LiveLetters()
        self._utterance: Utterance | None = None

    def _take(self, frames: Samples) -> list[Event]:
        for frame in frames:
            if self.done:
                break
            is_speech = self._voice.is_in(frame, in_turn=len(self._turn) > 0)
            self._turn.add(frame, is_speech)
            self._waited = 0 if self.prompt_playing else self._waited + 1
            if is_speech:
                self._utterance = None
            self._unreported += self._in_turn() if len(self._turn) else self._between_turns()
        return []

    def _between_turns(self) -> list[Event]:
        patience = self._settings.silence_seconds
        if patience is None or self._waited * FRAME_SECONDS < patience:
            return []
        self._waited = 0
        return self._conversation.silence()

    def _in_turn(self) -> list[Event]:
        turn, settings = self._turn, self._settings
        if len(turn) == 1:
            is_soon = turn.frames_before < frames_in(_RESUMING_SECONDS)
            self._conversation.is_resuming = is_soon and settings.end_turns
            return [SpeechStarted()]
        if len(turn) >= frames_in(settings.longest_turn_seconds):
            self._next_turn()
            self._waited = 0
            return [
                TurnEnded(len(turn) * FRAME_SECONDS, cut=True),
                *self._conversation.again("too_long"),
            ]
        events: list[Event] = []
        is_spelling = self.expects == "spelling"
        if is_spelling and settings.live_letters:
            letters = self._live.update(turn, self._frontend.recognizer)
            events += [] if letters is None else [Letters(letters)]
        if not settings.end_turns:
            return events
        # The detector is not exact, so a spelling ends midway between the two settings.
        long_wait = (settings.pause_seconds + settings.end_seconds) / 2 - _DETECTORS_LAG_SECONDS
        wait = long_wait if is_spelling else settings.answer_end_seconds
        tail = min(wait, _SPELLING_TAIL_SECONDS if is_spelling else _ANSWER_TAIL_SECONDS)
        if self._utterance is None and turn.quiet >= frames_in(tail):
            # The work is done during the wait, and is thrown away if the person goes on.
            self._utterance = self._conversation.hear(turn.audio())
        if self._utterance and self._utterance.may_go_on:
            wait = max(wait, long_wait)
        return events + self._ended() if turn.quiet >= frames_in(wait) else events

    def _close(self, then: Callable[[], list[Event]]) -> list[Event]:
        before = len(self._unreported)
        self._take(self._framer.rest())
        if any(isinstance(event, TurnEnded) for event in self._unreported[before:]) or self.done:
            return []
        if len(self._turn) or not self._settings.end_turns:
            events = self._ended()
            if len(events) > 1:
                return events
            self._unreported += events
        self._waited = 0
        return then()

    def _ended(self) -> list[Event]:
        turn = self._turn
        utterance = self._utterance or self._conversation.hear(turn.audio())
        self._next_turn()
        ended = TurnEnded((len(turn) - turn.quiet) * FRAME_SECONDS if len(turn) else 0.0)
        if not utterance.is_speech:  # a cough or a door is no answer, and no end to a silence
            return [ended] if len(turn) else []
        self._waited = 0
        return [ended, *self._conversation.respond(utterance)]


class AsyncDialogue:
    """`Dialogue`'s methods, run one after another in a worker thread.

    A call that is cancelled after it began still takes effect. Its events come with the next.
    """

    def __init__(self, dialogue: Dialogue) -> None:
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

    async def ask_sound(self, written: str) -> list[Event]:
        """See `Dialogue.ask_sound`."""
        return await self._call(partial(self._dialogue.ask_sound, written))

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


def _warm_up(frontend: Models, kind: Kind | None) -> None:
    """Learn a word from a short synthetic recording, and throw it away."""
    Voice()
    audio = load_audio(_SAID_AND_SPELLED)
    heard = frontend.recognizer.listen(audio)
    letters_heard(heard.letters())
    spoken_answer(heard, frontend)
    frontend.acquire_word(audio, kind=kind)
