"""Pipecat: taking a spelled value, and learned words for the voice and for the recognizer."""

import asyncio
import copy
import re
from contextlib import aclosing
from dataclasses import fields
from functools import partial
from typing import Any

from sayspell.correction import Corrector
from sayspell.dialogue import Abandoned, Event, Learned, Prompt, SpeechStarted
from sayspell.errors import InputError
from sayspell.extras import needing
from sayspell.frontend import Frontend
from sayspell.integrations._hearing import CallCorrector
from sayspell.integrations._live import LiveDialogue
from sayspell.integrations._speech import spoken_prompt, spoken_stream
from sayspell.io.files import StrPath
from sayspell.text.phones import to_ipa
from sayspell.text.voices import check_voice

with needing("pipecat"):
    from pipecat.frames import frames
    from pipecat.processors.frame_processor import FrameDirection, FrameProcessor
    from pipecat.services.stt_service import STTService
    from pipecat.services.tts_service import TTSService
    from pipecat.utils.text.base_text_filter import BaseTextFilter
    from pipecat.utils.text.transforms.pronunciations import PronunciationTransform

__all__ = ["CorrectingProcessor", "LearnedPronunciations", "NormalizingFilter", "SpellingProcessor"]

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
# What the services call their list of terms. faster-whisper's is one string.
_TERM_SETTINGS = ("keyterm", "keyterms", "keyterms_prompt", "hotwords", "keywords")
_POSSESSIVE = re.compile(r"['’]s?$", re.IGNORECASE)


class SpellingProcessor(FrameProcessor):
    """Goes right after the transport's input, and passes everything on until `collect` is called.

    Without `barge_in` it is deaf while the bot speaks, for transports that cancel no echo.
    `voice` is the markup in which prompts carry a word's sound, as for `Frontend.normalize`.
    Handlers of `on_dialogue_event` get the processor and each event.
    """

    def __init__(
        self, frontend: Frontend, *, barge_in: bool = True, voice: str | None = None
    ) -> None:
        super().__init__()
        check_voice(voice)
        self._voice = voice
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
            text = spoken_prompt(event, self._voice)
            await self.push_frame(frames.TTSSpeakFrame(text, append_to_context=False))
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

    `lang`, `model` and `voice` are those of `Frontend.normalize`.
    """

    def __init__(
        self,
        frontend: Frontend,
        lang: str = "en",
        model: StrPath | None = None,
        *,
        voice: str | None = None,
    ) -> None:
        spoken_stream(frontend, lang, None, voice)  # what is unknown fails now, not in mid-call
        self._normalize = partial(frontend.normalize, lang=lang, model=model, voice=voice)

    async def filter(self, text: str) -> str:
        """The spoken form of a sentence."""
        return (await asyncio.to_thread(self._normalize, text)).text

    async def __call__(self, text: str, text_type: str) -> str:
        """As `filter`, but an LLM's lone token stays as it is: it may be part of a number."""
        return text if text_type == "token" else await self.filter(text)


class LearnedPronunciations(PronunciationTransform):
    """The service's own `pronunciation_transform_ipa`, for the lexicon as it is at each sentence.

    Add it as the last of the service's text transforms.
    """

    def __init__(self, frontend: Frontend, service: TTSService | type[TTSService]) -> None:
        if frontend.lexicon is None:
            raise InputError("learned pronunciations need a front end that has a lexicon")
        super().__init__(None, str)
        self._frontend, self._service = frontend, service

    async def __call__(self, text: str, text_type: str) -> str:
        """The text with each learned word in the service's markup."""
        for start, end, sounds in reversed(await asyncio.to_thread(self._learned_words, text)):
            transform = self._service.pronunciation_transform_ipa(sounds)
            text = text[:start] + await transform(text[start:end], text_type) + text[end:]
        return text

    def _learned_words(self, text: str) -> list[tuple[int, int, dict[str, str]]]:
        """The normalizer finds them, since it knows what is markup and what is an address."""
        found, lexicon = [], self._frontend.lexicon or ()
        for token in self._frontend.normalize(text).tokens:
            word = token.written if token.written in lexicon else _POSSESSIVE.sub("", token.written)
            if token.kind == "learned" and word in lexicon:
                ipa = to_ipa(self._frontend.letters_to_sounds(word)[0].phones)
                found.append((token.start, token.end, {word: ipa}))
        return found


class CorrectingProcessor(FrameProcessor):
    """Goes right after the STT service, and puts learned words into its transcripts.

    Given that service as `stt`, it also keeps the latest words among its key terms, if it takes
    any. With `listen`, the audio has a say, which finds more names and takes longer.
    """

    def __init__(
        self, frontend: Frontend, stt: STTService | None = None, *, listen: bool = True
    ) -> None:
        super().__init__()
        self._corrector = CallCorrector(frontend, Corrector(frontend), listen)
        self._stt, self._added_terms = stt, list[str]()

    async def process_frame(self, frame: frames.Frame, direction: FrameDirection) -> None:
        """Pass every frame on, and a final transcript once it is corrected."""
        await super().process_frame(frame, direction)
        is_audio = isinstance(frame, frames.InputAudioRawFrame)
        if is_audio:
            self._corrector.hear(frame.audio, frame.sample_rate, frame.num_channels)
        elif isinstance(frame, frames.TranscriptionFrame):
            frame.text = await self._corrector.correct(frame.text, frame.language)
        await self.push_frame(frame, direction)
        if is_audio and self._stt and (terms := await self._corrector.new_key_terms()) is not None:
            await self._set_key_terms(self._stt, terms)

    async def _set_key_terms(self, stt: STTService, terms: list[str]) -> None:
        """The terms that the application gave the service stay, and come first."""
        declared = {field.name: str(field.type) for field in fields(stt.settings)}
        name = next((name for name in _TERM_SETTINGS if name in declared), None)
        if name is None or terms == self._added_terms:
            return
        given = getattr(stt.settings, name) or []
        given = [each.strip() for each in given.split(",")] if isinstance(given, str) else given
        own = [term for term in given if term not in self._added_terms]
        self._added_terms = [term for term in terms if term not in own]
        merged, is_text = [*own, *self._added_terms], declared[name].startswith("str")
        delta = type(stt.settings)(**{name: ", ".join(merged) if is_text else merged})
        update = frames.STTUpdateSettingsFrame(delta=delta, service=stt)
        await self.push_frame(update, FrameDirection.UPSTREAM)
