"""A recognizer for assistants that already have a Vosk model loaded."""

import os
from pathlib import Path

from sayspell import ModelError, hookimpl
from sayspell.recognizer import Recognizer, RecognizerFactory


def _load(folder: Path | None) -> Recognizer:
    from sayspell_recognizers.vosk.recognizer import VoskRecognizer

    named = folder or os.environ.get("SAYSPELL_VOSK_MODEL")
    if not named:
        raise ModelError(
            "the vosk recognizer needs a model folder: name one with --recognizer-model or "
            "SAYSPELL_VOSK_MODEL"
        )
    return VoskRecognizer(named)


@hookimpl
def register_recognizers() -> dict[str, RecognizerFactory]:
    return {"vosk": _load}
