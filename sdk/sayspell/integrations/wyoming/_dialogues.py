"""Dialogues that last from one connection to the next."""

import threading
from time import monotonic
from typing import Any, Generic, TypeVar

from sayspell.audio import Audio
from sayspell.dialogue import DialogueSettings, Learned, Prompt
from sayspell.frontend import Frontend
from sayspell.kinds import Kind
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

    def values(self) -> list[Value]:
        """Those that are still there, the oldest first."""
        self._expire()
        return [value for _, value in self._kept.values()]

    def drop_older(self, seconds: float) -> None:
        """Forget the oldest value, if it was put more than so long ago."""
        for key, (when, _) in list(self._kept.items())[:1]:
            if monotonic() - when > seconds:
                self.drop(key)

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
    """A dialogue that is given whole turns.

    `is_by_text` says that an assistant holds it, which names the turns only by their transcripts.
    """

    def __init__(
        self, frontend: Frontend, names: Names | None, kind: Kind | None, is_by_text: bool
    ) -> None:
        self._dialogue = frontend.dialogue(names=names, kind=kind, settings=_SETTINGS)
        self._lock = threading.Lock()
        self._has_kind, self.is_by_text = kind is not None, is_by_text
        self._prompt, self._prompted_at = "", monotonic()

    @property
    def expects(self) -> str | None:
        """The turn that it is waiting for."""
        return self._dialogue.expects

    @property
    def waited_seconds(self) -> float:
        """The time since its last prompt."""
        return monotonic() - self._prompted_at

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
            self._prompted_at, learned = monotonic(), ""
            if isinstance(outcome := dialogue.outcome, Learned):
                learned = outcome.written if self._has_kind else outcome.spelling
            return learned, {
                "prompt": self._prompt,
                "expects": dialogue.expects,
                "events": [event.as_dict() for event in events],
            }
