"""LiveKit Agents: taking a spelled value, and learned words for the voice and the recognizer."""

import asyncio
from collections.abc import AsyncIterable, AsyncIterator, Callable
from contextlib import aclosing
from typing import Any
from weakref import WeakKeyDictionary

from sayspell.correction import Corrector
from sayspell.dialogue import Abandoned, Event, Learned, Prompt, SpeechStarted
from sayspell.extras import needing
from sayspell.frontend import Frontend
from sayspell.integrations._hearing import CallCorrector
from sayspell.integrations._live import LiveDialogue
from sayspell.integrations._speech import spoken_prompt, spoken_stream
from sayspell.io.files import StrPath
from sayspell.text.voices import check_voice

with needing("livekit"):
    from livekit.agents import Agent, AgentSession, AgentTask, ModelSettings, stt
    from livekit.agents.utils.aio import cancel_and_wait
    from livekit.agents.voice import SpeechHandle
    from livekit.rtc import AudioFrame

__all__ = ["SpellingTask", "correcting_stt_node", "normalizing_transform"]


class SpellingTask(AgentTask[Learned | Abandoned]):
    """Await it in a tool or in `on_enter` to run one dialogue, and get its outcome.

    `options` are those of `Frontend.dialogue`, and `on_event` is called with each event. The
    session's voice speaks the prompts; its speech to text and its LLM take no part. `voice`
    is the markup in which prompts carry a word's sound, as for `Frontend.normalize`.
    """

    def __init__(
        self,
        frontend: Frontend,
        *,
        on_event: Callable[[Event], object] | None = None,
        voice: str | None = None,
        **options: Any,
    ) -> None:
        check_voice(voice)
        super().__init__(
            instructions="",
            stt=_NoTranscripts(),
            vad=None,
            llm=None,
            turn_handling={"turn_detection": "manual"},
        )
        self._live = LiveDialogue(frontend, options)
        self._on_event, self._voice = on_event, voice
        self._playing: set[SpeechHandle] = set()
        self._conversing: asyncio.Task[None] | None = None

    async def on_enter(self) -> None:
        """Start the dialogue. LiveKit can't cancel a task until this has returned."""
        self._conversing = asyncio.create_task(self._converse())

    async def on_exit(self) -> None:
        """Drop the dialogue, if the task was cancelled or the session is closing."""
        if self._conversing:
            await cancel_and_wait(self._conversing)

    async def stt_node(
        self, audio: AsyncIterable[AudioFrame], model_settings: ModelSettings
    ) -> None:
        """Give the person's audio to the dialogue."""
        async for frame in audio:
            self._live.hear(bytes(frame.data), frame.sample_rate, frame.num_channels)

    async def _converse(self) -> None:
        outcome: Event | Exception
        try:
            async with aclosing(self._live.events()) as events:
                async for outcome in events:
                    self._act(outcome)
        except Exception as error:  # raised where the task is awaited
            outcome = error
        if not self.done():
            self.complete(outcome)

    def _act(self, event: Event) -> None:
        self.session.reset_away_timer()  # the session itself hears nothing of the person
        if isinstance(event, Prompt):
            speech = self.session.say(spoken_prompt(event, self._voice), add_to_chat_ctx=False)
            self._playing.add(speech)
            self._live.speaking = True
            speech.add_done_callback(self._played)
        elif isinstance(event, SpeechStarted):
            for speech in list(self._playing):
                if speech.allow_interruptions:
                    speech.interrupt()
        if self._on_event:
            self._on_event(event)

    def _played(self, speech: SpeechHandle) -> None:
        self._playing.discard(speech)
        self._live.speaking = bool(self._playing)


class _NoTranscripts(stt.STT):
    """Stands in for the session's speech to text: only an agent that has one is given audio."""

    def __init__(self) -> None:
        super().__init__(capabilities=stt.STTCapabilities(streaming=True, interim_results=False))

    async def _recognize_impl(self, *arguments: object, **options: object) -> stt.SpeechEvent:
        return stt.SpeechEvent(stt.SpeechEventType.FINAL_TRANSCRIPT)


def normalizing_transform(
    frontend: Frontend, lang: str = "en", model: StrPath | None = None, *, voice: str | None = None
) -> Callable[[AsyncIterable[str]], AsyncIterator[str]]:
    """One of a session's `tts_text_transforms`, which writes text out as it is spoken.

    `lang`, `model` and `voice` are those of `Frontend.normalize`.
    """
    spoken_stream(frontend, lang, None, voice)  # what is unknown fails now, not in mid-call

    async def transform(pieces: AsyncIterable[str]) -> AsyncIterator[str]:
        stream = await asyncio.to_thread(spoken_stream, frontend, lang, model, voice)
        async for piece in pieces:
            if spoken := (await asyncio.to_thread(stream.feed, piece)).text:
                yield spoken
        if spoken := (await asyncio.to_thread(stream.finish)).text:
            yield spoken

    return transform


def correcting_stt_node(
    frontend: Frontend, *, listen: bool = True
) -> Callable[[Agent, AsyncIterable[AudioFrame], ModelSettings], AsyncIterator[stt.SpeechEvent]]:
    """An agent's `stt_node`, which puts learned words into transcripts and the session's key terms.

    With `listen`, the audio has a say, which finds more names and takes longer.
    """
    corrector = Corrector(frontend)
    added: WeakKeyDictionary[AgentSession, list[str]] = WeakKeyDictionary()
    final, preflight = (
        stt.SpeechEventType.FINAL_TRANSCRIPT,
        stt.SpeechEventType.PREFLIGHT_TRANSCRIPT,
    )

    def set_key_terms(session: AgentSession, terms: list[str]) -> None:
        own = [term for term in session.keyterms if term not in added.get(session, ())]
        added[session] = [term for term in terms if term not in own]
        session.update_options(keyterms=[*own, *added[session]])

    async def stt_node(
        agent: Agent, audio: AsyncIterable[AudioFrame], model_settings: ModelSettings
    ) -> AsyncIterator[stt.SpeechEvent]:
        call = CallCorrector(frontend, corrector, listen)
        recognizer = agent.stt or agent.session.stt
        takes_terms = recognizer and recognizer.capabilities.keyterms

        async def overheard() -> AsyncIterator[AudioFrame]:
            async for frame in audio:
                call.hear(bytes(frame.data), frame.sample_rate, frame.num_channels)
                if takes_terms and (terms := await call.new_key_terms()) is not None:
                    set_key_terms(agent.session, terms)
                yield frame

        async with aclosing(Agent.default.stt_node(agent, overheard(), model_settings)) as events:
            async for event in events:
                if event.type in (final, preflight) and event.alternatives:
                    best = event.alternatives[0]
                    best.text = await call.correct(best.text, best.language, event.type == final)
                yield event

    return stt_node
