"""Dialogues that last from one connection to the next."""

import threading
from time import monotonic
from typing import Any, Generic, TypeVar

from sayspell.audio import Audio
from sayspell.dialogue import DialogueSettings, Learned, Prompt
from sayspell.frontend import Frontend
from sayspell.text.names import Names

Value = TypeVar("Value")

_SETTINGS = DialogueSettings(silence_seconds=None, live_letters=False, end_turns=False)


class Recent(Generic[Value]):
    """At most `size` values by key, each forgotten some seconds after it was put."""

    def __init__(self, size: int, seconds: float) -> None:
        self._size, self._seconds = size, seconds
        self._kept: dict[str, tuple[float, Value]] = {}

    def __len__(self) -> int:
        self._expire()
        return len(self._kept)

    def get(self, key: str) -> Value | None:
        """The value, if it is still there."""
        self._expire()
        return self._kept[key][1] if key in self._kept else None

    def put(self, key: str, value: Value) -> None:
        """Keep a value, at the cost of the oldest if there is no room."""
        self.drop(key)
        self._kept[key] = monotonic(), value
        if len(self) > self._size:
            self.drop(next(iter(self._kept)))

    def drop(self, key: str) -> None:
        """Forget a value."""
        self._kept.pop(key, None)

    def _expire(self) -> None:
        oldest = monotonic() - self._seconds
        self._kept = {key: kept for key, kept in self._kept.items() if kept[0] > oldest}


class Session:
    """A dialogue whose turns the client ends."""

    def __init__(self, frontend: Frontend, names: Names | None) -> None:
        self._dialogue = frontend.dialogue(names=names, settings=_SETTINGS)
        self._lock = threading.Lock()
        self._prompt = ""

    def turn(self, reply: Audio | str | None) -> tuple[str, dict[str, Any]]:
        """The learned word or "", and the state. With no reply, the last prompt stands."""
        with self._lock:
            dialogue = self._dialogue
            events = dialogue.start()
            if isinstance(reply, str):
                events += dialogue.feed_text(reply)
            elif reply is not None and reply.seconds:
                events += dialogue.feed(reply) + dialogue.end_turn()
            prompts = [event.text for event in events if isinstance(event, Prompt)]
            self._prompt = prompts[-1] if prompts else self._prompt
            learned = dialogue.outcome.spelling if isinstance(dialogue.outcome, Learned) else ""
            return learned, {
                "prompt": self._prompt,
                "expects": dialogue.expects,
                "events": [event.as_dict() for event in events],
            }
