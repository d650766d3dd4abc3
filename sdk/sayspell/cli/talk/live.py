"""A dialogue over the microphone, with its prompts spoken."""

import time
import warnings
from collections.abc import Callable, Generator, Iterator
from contextlib import closing

import numpy as np
import soxr

from sayspell.audio import Audio
from sayspell.audio._voice import Voice, VoiceError, installed_voice
from sayspell.audio.microphone import DeviceError, Microphone
from sayspell.cli.talk.echo import RATE, EchoFilter
from sayspell.cli.talk.speaker import Speaker
from sayspell.dialogue import Dialogue, Event, Prompt, SpeechStarted
from sayspell.errors import SayspellWarning
from sayspell.text.voices import mark_word

_PROMPT_GAIN = 0.7


def live_events(
    dialogue: Dialogue, microphone: Microphone, on_audio: Callable[[Audio], None], *, spoken: bool
) -> Generator[Event, None, None]:
    """The events of one dialogue. `on_audio` is given each chunk from the microphone."""
    dialogue.warm_up()
    resampler = soxr.ResampleStream(microphone.rate, RATE, 1)
    heard_anything = False
    with closing(_Prompter(spoken)) as prompter:
        with microphone:
            yield from prompter.follow(dialogue.start())
            for audio in microphone:
                on_audio(audio)
                heard_anything |= bool(audio.samples.any())
                samples = prompter.echo.filter(resampler.resample_chunk(audio.samples))
                dialogue.prompt_playing = prompter.is_speaking
                events = dialogue.feed(Audio(samples, RATE))
                yield from prompter.follow(events)
                if dialogue.done:
                    break
                # After a turn's work there is a backlog, in which the person may have gone on.
                if not events:
                    prompter.speak()
        prompter.finish()
    if not heard_anything:
        _warn(
            f"the microphone {microphone.device.name!r} gave only silence; unmute it, allow this "
            "program to record, or choose another with --device"
        )


class _Prompter:
    """Speaks the prompts, stops when the person speaks, and tells `echo` what was played."""

    def __init__(self, spoken: bool) -> None:
        self.echo = EchoFilter()
        self._waiting: Audio | None = None
        self._voice: Voice | None = None
        self._speaker: Speaker | None = None
        try:
            if spoken:
                self._voice, self._speaker = installed_voice(), Speaker()
        except (VoiceError, DeviceError) as error:
            _warn(f"prompts are not spoken: {error}")

    @property
    def is_speaking(self) -> bool:
        return self._speaker is not None and self._speaker.seconds_left > 0

    def follow(self, events: list[Event]) -> Iterator[Event]:
        """Pass the events on, and get their prompts ready."""
        prompts: list[Prompt] = []
        for event in events:
            if isinstance(event, SpeechStarted):
                prompts, self._waiting = [], None
                self._stop()
            elif isinstance(event, Prompt):
                prompts.append(event)
            yield event
        try:
            voice = self._voice
            if parts := [part for each in prompts if voice for part in _spoken(voice, each)]:
                samples = np.concatenate([part.resampled(RATE).leveled().samples for part in parts])
                self._waiting = Audio(_PROMPT_GAIN * samples, RATE)
        except VoiceError as error:
            self._voice = None
            _warn(f"prompts are not spoken: {error}")

    def speak(self) -> None:
        """Start the prompt that is ready, if there is one."""
        if self._waiting and self._speaker:
            self._stop()
            self._speaker.play(self._waiting)
            self.echo.start(self._waiting.samples)
            self._waiting = None

    def finish(self) -> None:
        """Speak the last prompt to its end."""
        self.speak()
        if self._speaker:
            time.sleep(self._speaker.seconds_left)

    def close(self) -> None:
        if self._speaker:
            self._speaker.close()

    def _stop(self) -> None:
        if self._speaker and self.is_speaking:
            self.echo.stop(self._speaker.stop())


def _spoken(voice: Voice, prompt: Prompt) -> Iterator[Audio]:
    """A prompt in pieces: a word is said from its learned phones, and an A by its name."""
    text, done = "", 0
    for start, end, phones in sorted(prompt.sounds):
        text, done = text + prompt.text[done:start], end
        if phones and voice.takes_phones:
            yield from [voice.say(text)] if text.strip() else []
            yield voice.say_phones(phones)
            text = ""
        else:
            text += mark_word(prompt.text[start:end], phones, "respell") if phones else "eigh"
    if any(map(str.isalnum, text := text + prompt.text[done:])):
        yield voice.say(text.lstrip(". "))


def _warn(message: str) -> None:
    warnings.warn(message, SayspellWarning, stacklevel=2)
