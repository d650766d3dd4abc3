"""Lazy loading of PortAudio, and closing a stalled device."""

import atexit
import threading
from typing import Any

from sayspell.errors import SayspellError

_CLOSING_SECONDS = 2


class DeviceError(SayspellError):
    """A sound device cannot be used. The message says what to do."""


def portaudio() -> Any:
    """The `sounddevice` module."""
    try:
        import sounddevice
    except (OSError, ImportError) as error:
        raise DeviceError(
            f"live audio needs PortAudio and sounddevice ({error}); install them, on Debian or "
            "Ubuntu with `sudo apt install libportaudio2` and `pip install sounddevice`"
        ) from None
    except Exception as error:  # its own error class cannot be imported when this happens
        raise DeviceError(f"{error}; check that the sound server is running") from None
    return sounddevice


def close_stream(stream: Any) -> None:
    """Close a stream. PortAudio would wait for ever on a stalled device, here and at exit."""
    closing = threading.Thread(target=stream.close, daemon=True)
    closing.start()
    closing.join(_CLOSING_SECONDS)
    if closing.is_alive() and (at_exit := getattr(portaudio(), "_exit_handler", None)):
        atexit.unregister(at_exit)
