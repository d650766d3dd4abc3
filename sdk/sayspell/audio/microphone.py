"""Live audio from a microphone. PortAudio is loaded only when a device is asked for."""

import queue
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from sayspell.audio._audio import Audio
from sayspell.audio._portaudio import DeviceError, close_stream, portaudio
from sayspell.errors import SayspellWarning

__all__ = ["Device", "DeviceError", "Microphone", "input_devices"]

_BLOCK_SECONDS = 0.05
_DEVICE_BUFFER_SECONDS = 0.3
_BACKLOG_SECONDS = 30
_STALL_SECONDS = 5
_POLL_SECONDS = 0.25


@dataclass(frozen=True)
class Device:
    """A device that records, and its own sample rate."""

    number: int
    name: str
    rate: int
    channels: int
    is_default: bool


def input_devices() -> list[Device]:
    """The devices that record. Raises `DeviceError` if there is none."""
    sounddevice = portaudio()
    default = sounddevice.default.device[0]
    devices = [
        Device(number, info["name"], round(info["default_samplerate"]), channels, number == default)
        for number, info in enumerate(sounddevice.query_devices())
        if (channels := info["max_input_channels"])
    ]
    if not devices:
        raise DeviceError(
            "no microphone was found; plug one in and check that the system's sound settings "
            "show it, or use a recording (`sayspell talk --input FILE`)"
        )
    return devices


class Microphone:
    """Mono audio at the device's own `rate`.

        with Microphone() as microphone:
            for audio in microphone: ...

    `device` is a number or part of a name from `input_devices()`. Each chunk is all that arrived
    since the last, usually 50 ms, so a reader that was busy catches up at once. Lost audio gives a
    `SayspellWarning`, and a device that is missing, vanishes or stalls raises `DeviceError`.
    """

    def __init__(self, device: str | int | None = None) -> None:
        self.device = _chosen(input_devices(), device)
        self.rate = self.device.rate
        self._blocks: queue.Queue[NDArray[np.float32]] = queue.Queue(
            round(_BACKLOG_SECONDS / _BLOCK_SECONDS)
        )
        self._overflowed = False
        self._stream: Any = None

    def __enter__(self) -> Self:
        sounddevice = portaudio()
        try:
            self._stream = sounddevice.InputStream(
                device=self.device.number,
                samplerate=self.rate,
                # An audio interface may have its microphone on either of its first two inputs.
                channels=min(self.device.channels, 2),
                blocksize=round(self.rate * _BLOCK_SECONDS),
                latency=_DEVICE_BUFFER_SECONDS,
                callback=self._receive,
            )
            self._stream.start()
        except sounddevice.PortAudioError as error:
            self.close()
            raise DeviceError(
                f"the microphone {self.device.name!r} cannot be opened ({error.args[0]}); close "
                "other programs that record, allow this one to, or choose another device"
            ) from None
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __iter__(self) -> Iterator[Audio]:
        if self._stream is None:
            raise DeviceError("the microphone is not open; use it in a `with` statement")
        while blocks := self._waiting_blocks():
            if self._overflowed:
                self._overflowed = False
                warnings.warn(
                    "input overflow: some audio from the microphone was lost; close busy "
                    "programs, and repeat what was misheard",
                    SayspellWarning,
                    stacklevel=2,
                )
            yield Audio(np.concatenate(blocks), self.rate)

    def close(self) -> None:
        """Stop recording. Any thread may call this, and it ends the iteration."""
        stream, self._stream = self._stream, None
        if stream is not None:
            close_stream(stream)

    def _receive(self, samples: NDArray[np.float32], _frames: int, _time: Any, status: Any) -> None:
        if status.input_overflow or self._blocks.full():
            self._overflowed = True
        if not self._blocks.full():
            self._blocks.put(samples.copy())

    def _waiting_blocks(self) -> list[NDArray[np.float32]]:
        """At least one block, or none once the microphone is closed."""
        for _ in range(round(_STALL_SECONDS / _POLL_SECONDS)):
            if self._stream is None:
                return []
            try:
                first = self._blocks.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                continue
            return [first, *(self._blocks.get() for _ in range(self._blocks.qsize()))]
        raise DeviceError(
            f"the microphone {self.device.name!r} has sent nothing for {_STALL_SECONDS} s; check "
            "that it is still plugged in and that the sound server is running, then start again"
        )


def _chosen(devices: list[Device], wanted: str | int | None) -> Device:
    if wanted is None:
        return next((device for device in devices if device.is_default), devices[0])
    text = str(wanted).casefold()
    if text.isdecimal():
        found = [device for device in devices if str(device.number) == text]
    else:
        # Windows lists a device once for each of its sound systems, under one name.
        exact = [device for device in devices if device.name.casefold() == text]
        found = exact or [device for device in devices if text in device.name.casefold()]
    if len({device.name for device in found}) == 1:
        return found[0]
    problem = "several microphones match" if found else "no microphone matches"
    choices = ", ".join(f"{device.number} ({device.name})" for device in found or devices)
    raise DeviceError(f"{problem} {wanted!r}; choose from {choices}")
