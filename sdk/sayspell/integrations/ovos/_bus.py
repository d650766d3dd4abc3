"""Dialogues held over OpenVoiceOS's message bus."""

import threading
from collections.abc import Callable

from ovos_bus_client import Message, MessageBusClient
from ovos_utils.log import LOG

from sayspell.audio import Audio
from sayspell.dialogue import Dialogue, DialogueSettings, Event, Prompt
from sayspell.errors import InputError
from sayspell.frontend import Frontend
from sayspell.integrations._speech import spoken_prompt
from sayspell.text.names import Names

# If no recording follows a prompt, the next command must not be taken for an answer.
_PATIENCE_SECONDS = 60


class BusDialogues:
    """One dialogue at a time. The listener records each turn, and the audio service speaks."""

    def __init__(
        self, bus: MessageBusClient, frontend: Frontend, names: Names | None, voice: str | None
    ) -> None:
        self._voice = voice
        self._bus, self._frontend, self._names = bus, frontend, names
        self._lock = threading.RLock()
        self._dialogue: Dialogue | None = None
        self._request = Message("sayspell.learn")
        self._deadline: threading.Timer | None = None
        bus.on("sayspell.learn", self.begin)
        bus.on("sayspell.cancel", self.cancel)
        bus.on("mycroft.stop", self.cancel)

    @property
    def active(self) -> bool:
        """Whether the next recording is an answer."""
        return self._dialogue is not None

    def begin(self, request: Message) -> None:
        """Start a dialogue, in place of any that is running."""
        with self._lock:
            try:
                names = _names_in(request) or self._names
                kind = self._frontend.kind(_text_in(request, "kind"), _text_in(request, "pattern"))
            except InputError as error:
                self._bus.emit(request.response({"event": "error", "error": str(error)}))
                return
            self.cancel()
            settings = DialogueSettings(end_turns=False, live_letters=False)
            self._request = request
            self._dialogue = self._frontend.dialogue(names=names, kind=kind, settings=settings)
            self._advance(Dialogue.start)

    def hear(self, recording: Audio) -> None:
        """Take one whole turn."""

        def turn(dialogue: Dialogue) -> list[Event]:
            events = dialogue.feed(recording)
            # A long recording may have run into one of the dialogue's own limits.
            answered = any(isinstance(event, Prompt) for event in events)
            return events if answered else events + dialogue.end_turn()

        self._advance(turn)

    def cancel(self, message: Message | None = None) -> None:
        """End the running dialogue, if there is one."""
        self._advance(Dialogue.cancel)

    def close(self) -> None:
        """Leave the bus."""
        if self._bus.connected_event.is_set():  # or else sending would wait for it to come back
            self.cancel()
        self._bus.close()

    def _advance(self, step: Callable[[Dialogue], list[Event]]) -> None:
        with self._lock:
            if self._dialogue is None:
                return
            if self._deadline:
                self._deadline.cancel()
            try:
                for event in step(self._dialogue):
                    self._announce(event)
            except Exception as error:  # the skill is waiting, whatever went wrong
                LOG.exception("the dialogue failed")
                self._end({"event": "error", "error": str(error)})
                return
            if self._dialogue.outcome:
                self._end(self._dialogue.outcome.as_dict())
            else:
                self._deadline = threading.Timer(_PATIENCE_SECONDS, self.cancel)
                self._deadline.daemon = True
                self._deadline.start()

    def _announce(self, event: Event) -> None:
        self._bus.emit(self._request.forward("sayspell.event", event.as_dict()))
        if isinstance(event, Prompt):
            text = spoken_prompt(event, self._voice)
            speech = {"utterance": text, "expect_response": bool(event.expects), "lang": "en"}
            self._bus.emit(self._request.forward("speak", speech))

    def _end(self, response: dict[str, object]) -> None:
        self._dialogue = None
        self._bus.emit(self._request.response(response))


def _text_in(request: Message, key: str) -> str | None:
    if not isinstance(text := request.data.get(key), str | None):
        raise InputError(f"{key} must be a string")
    return text


def _names_in(request: Message) -> Names | None:
    names = request.data.get("names")
    if names is None:
        return None
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise InputError("names must be a list of strings")
    return Names(names)
