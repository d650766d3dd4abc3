"""Playing audio on the default output, so that it can be stopped at a known sample."""

import threading
import time
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sayspell.audio import Audio
from sayspell.audio._portaudio import DeviceError, close_stream, portaudio

_BUFFER_SECONDS = 0.15


class Speaker:
    """The default output. Raises `DeviceError` if there is none."""

    def __init__(self) -> None:
        self._samples = np.zeros(0, np.float32)
        self._position = 0
        self._ends_at = 0.0
        self._lock = threading.Lock()
        sounddevice = portaudio()
        try:
            self._stream = sounddevice.OutputStream(
                channels=1, latency=_BUFFER_SECONDS, callback=self._supply
            )
            self._stream.start()
        except sounddevice.PortAudioError as error:
            raise DeviceError(f"no loudspeaker can be opened ({error.args[0]})") from None
        self._rate = round(self._stream.samplerate)

    @property
    def seconds_left(self) -> float:
        """Counted by the clock, so that an output that stalls holds nothing up."""
        return max(self._ends_at - time.monotonic(), 0)

    def play(self, audio: Audio) -> None:
        """Start playing, and return at once."""
        samples = audio.resampled(self._rate).samples
        with self._lock:
            self._samples, self._position = samples, 0
        self._ends_at = time.monotonic() + audio.seconds + 2 * _BUFFER_SECONDS

    def stop(self) -> float:
        """Stop, and give the seconds that were played."""
        self._ends_at = 0
        with self._lock:
            self._samples = self._samples[: self._position]
            return self._position / self._rate

    def close(self) -> None:
        """Let go of the device."""
        close_stream(self._stream)

    def _supply(self, output: NDArray[np.float32], frames: int, _time: Any, _status: Any) -> None:
        with self._lock:
            part = self._samples[self._position : self._position + frames]
            self._position += len(part)
        output[: len(part), 0] = part
        output[len(part) :] = 0
