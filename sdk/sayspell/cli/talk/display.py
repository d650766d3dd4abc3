"""Events as lines for people, and the status line under them."""

import os
from typing import TextIO

import numpy as np

from sayspell.audio import Audio
from sayspell.dialogue import (
    Abandoned,
    Answered,
    Event,
    Learned,
    Letters,
    Prompt,
    Proposed,
    SpeechStarted,
    TurnEnded,
)

_REASONS = {
    "cancelled": "cancelled",
    "gave_up": "too many attempts failed",
    "timed_out": "nobody spoke",
    "audio_ended": "the recording ended before a yes",
}
_CELLS, _RANGE_DB = 20, 60


def line(event: Event, lexicon: str | None, *, as_written: bool = False) -> str:
    """One line for an event. `lexicon` is where a learned word has gone."""
    match event:
        case Prompt(expects="sound"):
            label, text = "sayspell", event.for_voice("respell")
        case Prompt():
            label, text = "sayspell", event.text
        case SpeechStarted():
            label, text = "you", "(speaking)"
        case Letters():
            label, text = "letters", _spaced(event.letters)
        case TurnEnded():
            label, text = "you", f"({'cut off' if event.cut else 'done'}, {event.seconds:.1f} s)"
        case Answered():
            label, text = "answer", f'"{event.text}" ({event.label or "not understood"})'
        case Proposed():
            label, text = "guess", _word(event, as_written)
        case Learned():
            label, text = "learned", f"{_word(event, as_written)}   ({_where(event, lexicon)})"
        case Abandoned():
            label, text = "stopped", f"nothing learned: {_REASONS[event.reason]}"
        case _:
            label, text = event.name, ""
    return f"{label:>8}  {text}"


class StatusLine:
    """The microphone's level and the letters so far, redrawn in place. Only on a terminal."""

    def __init__(self, stream: TextIO) -> None:
        self.is_shown = stream.isatty() and os.environ.get("TERM") != "dumb"
        self._stream = stream
        self._letters = ""
        self._level = 0.0
        self._width = 0

    def follow(self, event: Event) -> None:
        """Make way for an event's line, and keep the letters of the turn that is under way."""
        self.clear()
        self._letters = _spaced(event.letters) if isinstance(event, Letters) else ""

    def draw(self, audio: Audio) -> None:
        """Show the level of the latest audio. It falls slowly, so that a peak can be seen."""
        if not self.is_shown:
            return
        peak = float(np.abs(audio.samples).max(initial=1e-6))
        self._level = min(max(1 + 20 * np.log10(peak) / _RANGE_DB, self._level - 0.06, 0), 1)
        meter = f"{'mic':>8}  [{'#' * round(self._level * _CELLS):.<{_CELLS}}]  "
        columns = (os.get_terminal_size(self._stream.fileno()).columns or 80) - 1
        room = max(columns - len(meter), 1)
        self._write((meter + self._letters[-room:])[:columns])

    def clear(self) -> None:
        """Leave the line empty."""
        if self._width:
            self._write("")

    def _write(self, text: str) -> None:
        # Spaces, not escape codes, which some Windows consoles print as they are.
        self._stream.write(f"\r{text:<{self._width}}\r")
        self._stream.flush()
        self._width = len(text)


def _spaced(letters: str) -> str:
    return " ".join(letters.upper().replace(" ", "_"))


def _word(event: Proposed | Learned, as_written: bool) -> str:
    name = event.written if as_written else event.spelling
    return "   ".join(filter(None, [name, " ".join(event.phones), f"{event.confidence:.2f}"]))


def _where(event: Learned, lexicon: str | None) -> str:
    if event.stored:
        return f"stored in {lexicon}"
    if lexicon is None and event.phones:
        return "not stored; --lexicon DB keeps it"
    return "not stored; only names and words are"
