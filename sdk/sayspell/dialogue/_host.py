"""What a host gives a dialogue: settings, and a front end."""

from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral, Real
from pathlib import Path
from typing import Protocol

from sayspell.acquisition import Word
from sayspell.audio import MAX_SECONDS, Audio
from sayspell.errors import InputError
from sayspell.kinds import Kind
from sayspell.lexicon import Lexicon
from sayspell.recognizer import Lattice, Recognizer
from sayspell.results import Classification, Pronunciation
from sayspell.text.names import Names

_SHORTEST_QUIET = 0.2
_LONGEST_QUIET = 30


@dataclass(frozen=True)
class DialogueSettings:
    """Times are in seconds of audio.

    A quiet of `pause_seconds` does not end a spelling, and one of `end_seconds` does. The word and
    the answers end after `answer_end_seconds`. After `silence_seconds` with no speech the prompt is
    repeated once, and then the dialogue ends; None waits for ever. A first spelling whose
    confidence is above `accept_above` is not read back. Without `end_turns`, only the host and
    `longest_turn_seconds` end a turn.

    With `confirm_sound`, a pronunciation that is doubtful or departs from the letters is said back;
    the host must then speak `Prompt.for_voice`. Without `store`, the lexicon is only read.
    """

    pause_seconds: float = 1.5
    end_seconds: float = 2.0
    answer_end_seconds: float = 0.7
    silence_seconds: float | None = 10.0
    longest_turn_seconds: float = 60.0
    attempts: int = 3
    accept_above: float | None = None
    ask_word: bool = True
    live_letters: bool = True
    end_turns: bool = True
    confirm_sound: bool = False
    store: bool = True

    def __post_init__(self) -> None:
        for name in ("pause_seconds", "end_seconds", "answer_end_seconds"):
            self._check(name, _SHORTEST_QUIET, _LONGEST_QUIET)
        self._check("longest_turn_seconds", 1, MAX_SECONDS - 5)
        if self.silence_seconds is not None:
            self._check("silence_seconds", _SHORTEST_QUIET, float("inf"))
        if self.accept_above is not None:
            self._check("accept_above", 0, 1)
        if not isinstance(self.attempts, Integral) or self.attempts < 1:
            raise InputError(f"attempts must be a whole number from 1, not {self.attempts!r}")
        if self.pause_seconds >= self.end_seconds:
            raise InputError(
                f"pause_seconds ({self.pause_seconds:g}) must be less than end_seconds "
                f"({self.end_seconds:g}); set both"
            )

    def _check(self, name: str, low: float, high: float) -> None:
        value = getattr(self, name)
        if not isinstance(value, Real) or not low <= float(value) <= high:
            raise InputError(f"{name} must be a number from {low:g} to {high:g}, not {value!r}")


class Models(Protocol):
    """The part of `Frontend` that a dialogue uses. It makes dialogues, so isn't imported here."""

    @property
    def recognizer(self) -> Recognizer: ...

    @property
    def lexicon(self) -> Lexicon | None: ...

    def acquire_word(
        self,
        spelled: Audio,
        said: Audio | None = None,
        *,
        names: Names | None = None,
        kind: Kind | None = None,
    ) -> Word: ...

    def hear_pronunciation(self, spelling: str, said: Audio) -> Word: ...

    def kind(self, kind: str | Kind | None = None, pattern: str | None = None) -> Kind | None: ...

    def letters_to_sounds(self, spelling: str, count: int = 1) -> list[Pronunciation]: ...

    def score_pronunciation(self, spelling: str, phones: str | Sequence[str]) -> Pronunciation: ...

    def classify_utterance(self, text: str, *, model: Path) -> Classification: ...

    def classify_speech(
        self, speech: Lattice, *, model: Path, min_confidence: float
    ) -> Classification: ...
