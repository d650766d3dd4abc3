"""The recognizer that needs no download: its English model is in the pocketsphinx wheel."""

from pathlib import Path

from sayspell import hookimpl
from sayspell.recognizer import Recognizer, RecognizerFactory


def _load(folder: Path | None) -> Recognizer:
    from sayspell_recognizers.pocketsphinx.recognizer import PocketsphinxRecognizer

    return PocketsphinxRecognizer(folder)


@hookimpl
def register_recognizers() -> dict[str, RecognizerFactory]:
    return {"pocketsphinx": _load}
