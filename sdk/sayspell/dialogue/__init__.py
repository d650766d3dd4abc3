"""The speak-and-spell conversation: audio in, events out."""

from sayspell.dialogue._events import (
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

__all__ = [
    "Abandoned", "Answered", "Event", "Learned", "Letters", "Prompt", "Proposed", "SpeechStarted",
    "TurnEnded",
]  # fmt: skip
