"""The speak-and-spell conversation: audio in, events out."""

from sayspell.dialogue._dialogue import AsyncDialogue, Dialogue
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
from sayspell.dialogue._host import DialogueSettings
from sayspell.dialogue._prompts import Prompts

__all__ = [
    "Abandoned", "Answered", "AsyncDialogue", "Dialogue", "DialogueSettings", "Event", "Learned",
    "Letters", "Prompt", "Prompts", "Proposed", "SpeechStarted", "TurnEnded",
]  # fmt: skip
