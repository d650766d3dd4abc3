"""How patient and how trusting a dialogue is."""

from dataclasses import dataclass
from numbers import Integral, Real

from sayspell.audio import MAX_SECONDS
from sayspell.errors import InputError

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
