"""Downloading a file from the Hugging Face hub, and waiting out the hub's passing failures."""

import logging
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

from sayspell.recognizer import RecognizerUnavailable

Result = TypeVar("Result")

# These are the statuses and the waits of the hub's own client, which not all its releases apply.
_PASSING_STATUSES = (408, 429, 500, 502, 503, 504)
_WAIT_SECONDS = (1, 2, 4, 8, 8)
_LONGEST_WAIT_SECONDS = 30


def download(repository: str, file: str, *, megabytes: int, again: bool, advice: str) -> Path:
    """The file in the hub's cache, where it appears only once it is whole.

    If it cannot be had, the message of `RecognizerUnavailable` ends with `advice`.
    """
    import huggingface_hub as hub

    try:
        with _without_its_log():
            # Asked first: with no network, a download would retry for half a minute.
            _retried(lambda: hub.get_hf_file_metadata(hub.hf_hub_url(repository, file)))
            print(f"sayspell: downloading {repository} ({megabytes} MB), once", file=sys.stderr)
            return Path(
                _retried(lambda: hub.hf_hub_download(repository, file, force_download=again))
            )
    except Exception as error:  # which errors it raises depends on its version's HTTP library
        raise RecognizerUnavailable(
            f"{repository} is not cached and cannot be downloaded: {_cause(error)}. {advice}"
        ) from error


def _retried(request: Callable[[], Result]) -> Result:
    for usual_wait in _WAIT_SECONDS:
        started = time.monotonic()
        try:
            return request()
        except Exception as error:
            response = _response(error)
            if response is None or response.status_code not in _PASSING_STATUSES:
                raise
            # A slow failure has been through the client's own retries.
            if time.monotonic() - started > sum(_WAIT_SECONDS) and usual_wait > _WAIT_SECONDS[0]:
                raise
        asked = response.headers.get("Retry-After", "")
        wait = min(int(asked), _LONGEST_WAIT_SECONDS) if asked.isdecimal() else usual_wait
        status = response.status_code
        print(f"sayspell: the hub answered {status}; trying again in {wait} s", file=sys.stderr)
        time.sleep(wait)
    return request()


def _response(error: BaseException | None) -> Any:
    """The HTTP response behind an error, if the hub answered at all."""
    while error is not None and getattr(error, "response", None) is None:
        error = error.__cause__
    return getattr(error, "response", None)


def _cause(error: Exception) -> str:
    if (response := _response(error)) is not None:
        return f"the hub answered {response.status_code}"
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {str(error.strerror).lower()}"
    return f"no network, or no answer from the hub ({type(error).__name__})"


@contextmanager
def _without_its_log() -> Iterator[None]:
    logger = logging.getLogger("huggingface_hub")
    level = logger.level
    logger.setLevel(logging.ERROR)
    try:
        yield
    finally:
        logger.setLevel(level)
