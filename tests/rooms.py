"""Simulated paths from a loudspeaker to a microphone."""

from dataclasses import dataclass

import numpy as np
import soxr
from scipy.signal import butter, fftconvolve, lfilter

RATE = 16000


@dataclass(frozen=True)
class Room:
    gain: float = 1
    reverberation_seconds: float = 0  # to fall by 60 dB
    direct_db: float = 0  # the direct sound over the reverberation
    overdrive: float = 0
    clock_error: float = 0
    skipped_seconds: float = 0


ROOMS = {
    "headphones": Room(gain=0),
    "cable": Room(),
    "cable that skips": Room(skipped_seconds=0.06),
    "laptop": Room(1, 0.3, 10, overdrive=4),
    "desk": Room(1, 0.4, 0, overdrive=2, clock_error=60e-6),
    "across a room": Room(0.5, 0.6, -6, overdrive=2, clock_error=100e-6),
}


def through(room, played, rng):
    """What the microphone hears, 0.1 to 0.4 s late, with faint noise and 2 s to follow."""
    if room.overdrive:
        played = np.tanh(played * room.overdrive) / room.overdrive
        played = lfilter(*butter(2, 300, "highpass", fs=RATE), played)
    if room.clock_error:
        played = soxr.resample(played, RATE, RATE * (1 + room.clock_error))
    played = np.insert(played, RATE, np.zeros(round(room.skipped_seconds * RATE)))
    if room.reverberation_seconds:
        seconds = np.arange(room.reverberation_seconds * RATE) / RATE
        tail = rng.normal(size=len(seconds)) * 1000 ** (-seconds / room.reverberation_seconds)
        tail *= 10 ** (-room.direct_db / 20) / np.linalg.norm(tail)
        response = np.concatenate([[1], np.zeros(50), tail])
        played = fftconvolve(played, response / np.linalg.norm(response))
    heard = room.gain * np.pad(played, (rng.integers(RATE // 10, 4 * RATE // 10), 2 * RATE))
    return (heard + rng.normal(scale=1e-3, size=len(heard))).astype(np.float32)
