"""The recognizer that needs no download: its English model is in the pocketsphinx wheel."""

from importlib.util import find_spec
from pathlib import Path

from sayspell import hookimpl
from sayspell.recognizer import Recognizer, RecognizerFactory, RecognizerUnavailable


def _load(folder: Path | None) -> Recognizer:
    if find_spec("pocketsphinx") is None:
        raise RecognizerUnavailable(
            "pocketsphinx is not installed: it has no wheel for Python 3.14, nor for 3.12 on Arm "
            'Linux; with a C compiler, run pip install ".[pocketsphinx]" in sayspell\'s folder'
        )
    from sayspell_recognizers.pocketsphinx.recognizer import PocketsphinxRecognizer

    return PocketsphinxRecognizer(folder)


@hookimpl
def register_recognizers() -> dict[str, RecognizerFactory]:
    return {"pocketsphinx": _load}
