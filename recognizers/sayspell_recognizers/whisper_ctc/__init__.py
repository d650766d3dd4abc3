"""The default recognizer: CTC heads on the encoder of openai/whisper-base."""

import os
from pathlib import Path

from sayspell import hookimpl
from sayspell.recognizer import Recognizer, RecognizerFactory


def _load(folder: Path | None) -> Recognizer:
    from sayspell_recognizers.whisper_ctc.recognizer import WhisperCtcRecognizer

    named = folder or os.environ.get("SAYSPELL_WHISPER_MODEL")
    return WhisperCtcRecognizer(Path(named) if named else None)


@hookimpl
def register_recognizers() -> dict[str, RecognizerFactory]:
    return {"whisper_ctc": _load}
