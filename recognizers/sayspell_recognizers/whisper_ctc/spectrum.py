"""Whisper's log-mel spectrum, without its padding to 30 seconds."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

RATE = 16000
BANDS = 80
_WINDOW = 400
_HOP = 160


def log_mel(samples: NDArray[np.float32]) -> NDArray[np.float32]:
    """The spectrum, shaped (bands, frames), with a frame for each whole 10 ms."""
    padded = np.pad(samples, _WINDOW // 2, mode="reflect")
    frames = np.lib.stride_tricks.sliding_window_view(padded, _WINDOW)[::_HOP][:-1]
    spectrum = np.fft.rfft(frames * np.hanning(_WINDOW + 1)[:-1].astype(np.float32))
    power = (spectrum.real**2 + spectrum.imag**2).astype(np.float32)
    # Not a BLAS product: its idle threads would spin against the encoder's.
    bins, weights, starts = _filters()
    mel = np.log10(np.maximum(np.add.reduceat(power[:, bins] * weights, starts, axis=1), 1e-10))
    return np.ascontiguousarray((np.maximum(mel, mel.max() - 8).T + 4) / 4, np.float32)


@cache
def _filters() -> tuple[NDArray[np.intp], NDArray[np.float32], NDArray[np.intp]]:
    """Slaney's triangles, linear below 1 kHz and logarithmic above, as sparse rows."""
    step = np.log(6.4) / 27
    mels = np.linspace(0, 15 + np.log(RATE / 2000) / step, BANDS + 2)
    edges = np.where(mels < 15, mels * 200 / 3, 1000 * np.exp(step * (mels - 15)))[:, None]
    low, middle, high = edges[:-2], edges[1:-1], edges[2:]
    hertz = np.fft.rfftfreq(_WINDOW, 1 / RATE)
    triangles = np.minimum((hertz - low) / (middle - low), (high - hertz) / (high - middle))
    bands, bins = np.nonzero(triangles > 0)
    weights = (triangles * 2 / (high - low))[bands, bins].astype(np.float32)
    return bins, weights, np.searchsorted(bands, np.arange(BANDS))
