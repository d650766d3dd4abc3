"""What a client may ask for, and the error that it gets otherwise."""

import math
from dataclasses import dataclass
from typing import Literal

from sayspell.audio import MAX_SECONDS
from sayspell.errors import InputError, SayspellError

HEADER_BYTES = 2**16
DATA_BYTES = 2**20
PAYLOAD_BYTES = 2**22
RECORDING_BYTES = 2**24
FLOOD_EVENTS, FLOOD_SECONDS = 1000, 10
TEXT_CHARACTERS = 10000
DIALOGUES, DIALOGUE_SECONDS = 128, 300

Code = Literal[
    "bad-event", "bad-audio", "too-large", "timeout", "flood", "busy", "no-dialogue", "upstream",
    "failed",
]  # fmt: skip


class Refusal(SayspellError):
    """Ends a connection with an error event."""

    def __init__(self, code: Code, text: str) -> None:
        super().__init__(text)
        self.code = code


def checked_text(text: str) -> str:
    """The text, unless it is too long."""
    if len(text) > TEXT_CHARACTERS:
        raise Refusal("too-large", f"the text is longer than {TEXT_CHARACTERS} characters")
    return text


@dataclass(frozen=True)
class Limits:
    """The most connections, the longest wait for a peer, and the longest recording."""

    clients: int = 64
    idle_seconds: float = 60
    audio_seconds: float = MAX_SECONDS

    def __post_init__(self) -> None:
        if self.clients < 1:
            raise InputError(f"the limit on clients must be at least 1, not {self.clients}")
        if not 0 < self.idle_seconds < math.inf:
            raise InputError(f"the idle time must be above 0 seconds, not {self.idle_seconds:g}")
        if not 0 < self.audio_seconds <= MAX_SECONDS:
            raise InputError(
                f"the longest recording must be above 0 and at most {MAX_SECONDS} seconds,"
                f" not {self.audio_seconds:g}"
            )
