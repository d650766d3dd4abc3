"""What a dialogue tells its host."""

from dataclasses import dataclass, field, fields
from typing import ClassVar, Literal

from sayspell.acquisition import Word
from sayspell.text.voices import mark_spans

Expected = Literal["word", "spelling", "confirmation", "letter", "sound"]
Reason = Literal["cancelled", "gave_up", "timed_out", "audio_ended"]
Span = tuple[int, int, tuple[str, ...] | None]


@dataclass(frozen=True)
class Event:
    """Something that happened in a dialogue. Later releases may add kinds."""

    name: ClassVar[str]

    def as_dict(self) -> dict[str, object]:
        """The event for JSON: `event` is its name, and phones are one string."""
        shown: dict[str, object] = {"event": self.name}
        for name in (each.name for each in fields(self) if each.repr):
            value = getattr(self, name)
            if isinstance(value, float):
                value = round(value, 4)
            shown[name] = " ".join(value) if name == "phones" else value
        return shown


@dataclass(frozen=True)
class Prompt(Event):
    """Say or show `text`. `expects` is the turn that comes next, and None after the last prompt.

    `sounds` has the start, end and phones of each stretch of `text` that a voice would get wrong:
    the word that is being learned, and with None for its phones, the letter A.
    """

    name = "prompt"
    text: str
    expects: Expected | None
    sounds: tuple[Span, ...] = field(default=(), repr=False, compare=False, kw_only=True)

    def for_voice(self, voice: str | None) -> str:
        """The text with its `sounds` in the markup of respell, ssml, piper, espeak or kokoro."""
        return mark_spans(self.text, self.sounds, voice)


@dataclass(frozen=True)
class SpeechStarted(Event):
    """The person began a turn. Stop any prompt that is playing."""

    name = "speech_started"


@dataclass(frozen=True)
class Letters(Event):
    """All the letters of this turn so far. Later ones may revise earlier ones."""

    name = "letters"
    letters: str


@dataclass(frozen=True)
class TurnEnded(Event):
    """The person stopped, or was `cut` off at the limit of a turn's length."""

    name = "turn_ended"
    seconds: float
    cut: bool = False


@dataclass(frozen=True)
class Answered(Event):
    """An answer as it was heard. `label` is None if it was not understood."""

    name = "answered"
    label: str | None
    text: str


@dataclass(frozen=True)
class Proposed(Event):
    """The best guess so far. `word` also has the alternatives and Turbo's lists."""

    name = "proposed"
    spelling: str
    phones: tuple[str, ...]
    confidence: float
    word: Word = field(repr=False)
    written: str = field(default="", kw_only=True)


@dataclass(frozen=True)
class Learned(Event):
    """The last event of a dialogue that learned a word or took a value.

    If `stored`, it is in the lexicon by now. Addresses, numbers and codes never are.
    """

    name = "learned"
    spelling: str
    phones: tuple[str, ...]
    confidence: float
    confirmed: bool
    written: str = field(default="", kw_only=True, compare=False)
    stored: bool = field(default=False, kw_only=True, compare=False)


@dataclass(frozen=True)
class Abandoned(Event):
    """The last event of a dialogue that learned nothing."""

    name = "abandoned"
    reason: Reason
