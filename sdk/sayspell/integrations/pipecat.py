"""Pipecat: a processor that takes over for a name, and a filter that normalizes for the voice."""

import asyncio
import copy
from contextlib import aclosing
from typing import Any

from sayspell.dialogue import Abandoned, Event, Learned, Prompt, SpeechStarted
from sayspell.extras import needing
from sayspell.frontend import Frontend
from sayspell.integrations._live import LiveDialogue
from sayspell.io.files import StrPath

with needing("pipecat"):
    from pipecat.frames import frames
    from pipecat.processors.frame_processor import FrameDirection, FrameProcessor
    from pipecat.services.tts_service import TTSService
    from pipecat.utils.text.base_text_filter import BaseTextFilter

__all__ = ["NormalizingFilter", "SpellingProcessor"]

# What a transport or a voice detector in front of the processor may say about the person's speech.
_REPORTS = (
    frames.InterimTranscriptionFrame,
    frames.TranscriptionFrame,
    frames.UserSpeakingFrame,
)
_STOP_OF = {
    frames.ProposedUserStartedSpeakingFrame: frames.ProposedUserStoppedSpeakingFrame,
    frames.UserStartedSpeakingFrame: frames.UserStoppedSpeakingFrame,
    frames.VADUserStartedSpeakingFrame: frames.VADUserStoppedSpeakingFrame,
}


class SpellingProcessor(FrameProcessor):
    """Goes right after the transport's input, and passes everything on until `collect` is called.

    Without `barge_in` it is deaf while the bot speaks, for transports that cancel no echo.
    Handlers of `on_dialogue_event` get the processor and each event.
    """

    def __init__(self, frontend: Frontend, *, barge_in: bool = True) -> None:
        super().__init__()
        self._frontend = frontend
        self._barge_in = barge_in
        self._live: LiveDialogue | None = None
        self._user_id: str | None = None
        self._floor = asyncio.Lock()
        self._bot_speaking = False
        self._ended: Abandoned | None = None
        self._stops_to_drop: set[type] = set()
        self._register_event_handler("on_dialogue_event")

    async def collect(self, *, user_id: str | None = None, **options: Any) -> Learned | Abandoned:
        """Run one dialogue, with the `options` of `Frontend.dialogue`. Calls wait their turn.

        Meanwhile the rest of the pipeline hears silence. Where a transport sends a track for each
        participant, `user_id` says whose to listen to.
        """
        async with self._floor:
            if self._ended:
                return self._ended
            self._live, self._user_id = LiveDialogue(self._frontend, options), user_id
            self._live.speaking = self._bot_speaking
            try:
                async with aclosing(self._live.events()) as events:
                    async for event in events:
                        await self._act(event)
            finally:
                self._live = None
        assert isinstance(event, Learned | Abandoned)
        return event

    def cancel(self) -> None:
        """Make the running `collect`, if there is one, return `Abandoned("cancelled")`."""
        if self._live:
            self._live.cancel()

    async def process_frame(self, frame: frames.Frame, direction: FrameDirection) -> None:
        """Follow the pipeline's state, and keep the person's speech from it during a dialogue."""
        await super().process_frame(frame, direction)
        if isinstance(frame, frames.StartFrame):
            self._ended = None
        elif isinstance(frame, frames.CancelFrame):
            self._ended = Abandoned("cancelled")
            self.cancel()
        elif isinstance(frame, frames.EndFrame | frames.StopFrame):
            await self._finish()
        elif isinstance(frame, frames.BotStartedSpeakingFrame | frames.BotStoppedSpeakingFrame):
            self._bot_speaking = isinstance(frame, frames.BotStartedSpeakingFrame)
            if self._live:
                self._live.speaking = self._bot_speaking
        elif direction == FrameDirection.DOWNSTREAM:
            if self._live and isinstance(frame, frames.InputAudioRawFrame):
                frame = self._take_audio(self._live, frame)
            elif self._withholds(frame):
                return
        await self.push_frame(frame, direction)

    def _take_audio(
        self, live: LiveDialogue, frame: frames.InputAudioRawFrame
    ) -> frames.InputAudioRawFrame:
        """Silence goes on in its place: streaming services hang up when the audio stops."""
        silent = copy.copy(frame)
        silent.audio = bytes(len(frame.audio))
        if self._user_id in (None, getattr(frame, "user_id", self._user_id)):
            heard = frame if self._barge_in or not self._bot_speaking else silent
            live.hear(heard.audio, heard.sample_rate, heard.num_channels)
        return silent

    def _withholds(self, frame: frames.Frame) -> bool:
        """A stop is dropped only with its start, so that no turn is left open or ends unbegun."""
        if type(frame) in self._stops_to_drop:
            self._stops_to_drop.remove(type(frame))
            return True
        if stop := _STOP_OF.get(type(frame)):
            if self._live:
                self._stops_to_drop.add(stop)
                return True
            self._stops_to_drop.discard(stop)
        return bool(self._live) and isinstance(frame, _REPORTS)

    async def _act(self, event: Event) -> None:
        if isinstance(event, Prompt) and not (self._ended and event.expects):
            await self.push_frame(frames.TTSSpeakFrame(event.text, append_to_context=False))
        elif isinstance(event, SpeechStarted) and self._bot_speaking:
            await self._interrupt_voice()
        await self._call_event_handler("on_dialogue_event", event)

    async def _interrupt_voice(self) -> None:
        """Go round the LLM, where an interruption would cancel the function call that waits."""
        voice = self.next
        while voice and not _is_voice(voice):
            voice = voice.next
        await (voice or self.next).queue_frame(frames.InterruptionFrame())

    async def _finish(self) -> None:
        self._ended = Abandoned("audio_ended")
        if self._live:
            self._live.finish()
        async with self._floor:  # the last events go out before the pipeline ends
            pass


def _is_voice(processor: FrameProcessor) -> bool:
    return isinstance(processor, TTSService) or any(map(_is_voice, processor.processors))


class NormalizingFilter(BaseTextFilter):
    """Writes text out as it is spoken, for a TTS service's `text_transforms` or `text_filters`.

    `lang` and `model` are those of `Frontend.normalize`.
    """

    def __init__(self, frontend: Frontend, lang: str = "en", model: StrPath | None = None) -> None:
        frontend.normalize_stream(lang)  # an unknown language fails now, not in mid-call
        self._frontend = frontend
        self._lang = lang
        self._model = model

    async def filter(self, text: str) -> str:
        """The spoken form of a sentence."""
        spoken = await asyncio.to_thread(self._frontend.normalize, text, self._lang, self._model)
        return spoken.text

    async def __call__(self, text: str, text_type: str) -> str:
        """As `filter`, but an LLM's lone token stays as it is: it may be part of a number."""
        return text if text_type == "token" else await self.filter(text)
