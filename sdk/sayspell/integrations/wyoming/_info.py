"""The answer to a describe event."""

from dataclasses import replace
from typing import Any

from wyoming.event import Event
from wyoming.info import (
    AsrModel,
    AsrProgram,
    Attribution,
    HandleModel,
    HandleProgram,
    Info,
    IntentModel,
    IntentProgram,
    TtsProgram,
)

from sayspell import __version__
from sayspell.integrations.wyoming._request import DIALOGUE, SPELLING

_ENGLISH = ["en"]


def info(
    upstream_models: list[AsrModel] | None,
    voices: list[TtsProgram],
    classifier: str | None,
    ends_turns: bool,
) -> Event:
    """Home Assistant uses the first program of each kind, and the languages of all its models."""
    program = _artifact("sayspell", "Learns a word from hearing it said and spelled")
    spelling = _artifact(SPELLING, "Gives the word that was spelled")
    dialogue = _artifact(DIALOGUE, "Asks for a word and its spelling, and reads it back")
    models = [AsrModel(**own, languages=_ENGLISH) for own in (spelling, dialogue)]
    models[:0] = [
        model for model in upstream_models or () if model.name not in (SPELLING, DIALOGUE)
    ]
    listener = AsrProgram(**program, models=models)
    described = Info(asr=[listener], tts=[replace(each, name="sayspell") for each in voices[:1]])
    if classifier is not None:
        model = IntentModel(**_artifact(classifier, "Gives a sentence a label"), languages=_ENGLISH)
        described.intent = [IntentProgram(**program, models=[model])]
    if upstream_models is not None:
        handler = HandleModel(**dialogue, languages=_ENGLISH)
        described.handle = [HandleProgram(**program, models=[handler])]
    event = described.event()
    # Older releases of `wyoming` lack the field.
    event.data["asr"][0]["requires_external_vad"] = not ends_turns
    return event


def _artifact(name: str, description: str) -> dict[str, Any]:
    return {
        "name": name,
        "description": description,
        "attribution": Attribution("sayspell", ""),
        "installed": True,
        "version": __version__,
    }
