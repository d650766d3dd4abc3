"""Loading a recognizer by its name, or the default one with its fallback."""

import warnings
from pathlib import Path

from sayspell._host.manager import Host
from sayspell.errors import InputError, SayspellWarning
from sayspell.recognizer import Recognizer, RecognizerUnavailable

DEFAULT_RECOGNIZER = "whisper_ctc"
_FALLBACK = "pocketsphinx"


def load_recognizer(host: Host, name: str | None, folder: Path | None) -> Recognizer:
    """Only a recognizer that nobody named gives way to the fallback."""
    offered = {
        offered_name: (guard, factory)
        for guard, offer in host.offers("recognizers")
        for offered_name, factory in offer.items()
    }

    def load(wanted: str, folder: Path | None) -> Recognizer:
        if wanted not in offered:
            raise InputError(f"no recognizer is named {wanted!r}; choose from {', '.join(offered)}")
        guard, factory = offered[wanted]
        try:
            recognizer = factory(folder)
            if not hasattr(recognizer, "listen"):
                raise TypeError(f"it gave a {type(recognizer).__name__}, which cannot listen")
        except Exception as error:
            raise guard.blamed(error, f"its factory of {wanted!r}")  # noqa: B904 - it has its cause
        return recognizer

    try:
        return load(name or DEFAULT_RECOGNIZER, folder)
    except RecognizerUnavailable as error:
        if name is not None or _FALLBACK not in offered:
            raise
        try:
            fallback = load(_FALLBACK, None)
        except RecognizerUnavailable:
            raise error from error.__cause__
        message = f"{error}. Falling back to {_FALLBACK}, which is less accurate"
        warnings.warn(message, SayspellWarning, stacklevel=3)
        return fallback
