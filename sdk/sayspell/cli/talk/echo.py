"""Taking a prompt's echo out of what the microphone hears, and leaving the person in.

An adaptive canceller needs seconds to converge, and the first prompt is over by then. So each block
is held back a little, and the delay and the filter are fitted afresh to the audio around it.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

RATE = 16000

Samples = NDArray[np.float32]
Powers = NDArray[np.float32]
Spectra = NDArray[np.complex64]

_FRAME, _HOP = 512, 256
_WINDOW = np.sin(np.pi * np.arange(_FRAME) / _FRAME).astype(np.float32)
_TAPS = 8
_BLOCK, _AHEAD, _BEHIND = 12 * _HOP, 12 * _HOP, 80 * _HOP  # in samples, as are the next
_LONGEST_DELAY, _LONGEST_RING, _SKIP = RATE, RATE // 2, RATE // 100
_RING_PER_FRAME = 0.8
_LEAST_PEAK, _SURE_PEAK = 7, 9
_LEAK_MARGIN, _LEAK_RANGE = 16, (0.003, 1)
_LEAST_FRAMES, _FRAMES_BEFORE, _FRAMES_AFTER = 5, 7, 30  # of the person's speech


class EchoFilter:
    """Passes audio at `RATE` through, 0.2 to 0.4 s late while a prompt can be heard."""

    def __init__(self) -> None:
        self._played = self._heard = np.zeros(0, np.float32)
        self._passed = self._prompt_start = self._skipped_at = 0
        self._last_delay: int | None = None

    def start(self, prompt: Samples) -> None:
        """`prompt` goes to the loudspeaker now."""
        self._heard = self._reset()
        self._prompt_start = len(self._heard)
        self._played = np.pad(prompt, (self._prompt_start, 0))

    def stop(self, seconds: float) -> None:
        """The prompt was stopped after this much of it."""
        self._played = self._played[: self._prompt_start + round(seconds * RATE)]

    def filter(self, heard: Samples) -> Samples:
        """The audio that is ready, which is all of it unless there may be an echo."""
        if not len(self._played):
            return heard
        self._heard = np.concatenate([self._heard, heard])
        ready = [heard[:0]]
        while len(self._played) and self._passed + _BLOCK + _AHEAD <= len(self._heard):
            ready.append(self._block(self._passed))
            self._passed += _BLOCK
            if self._passed >= len(self._played) + _LONGEST_DELAY + _LONGEST_RING:
                ready.append(self._reset())
        return np.concatenate(ready)

    def _reset(self) -> Samples:
        """Forget the prompt, and give the audio that was held back."""
        held = self._heard[self._passed :]
        self._played = self._heard = held[:0]
        self._passed, self._skipped_at, self._last_delay = 0, 0, None
        return held

    def _block(self, start: int) -> Samples:
        silence = np.zeros(_BLOCK, np.float32)
        if start < self._skipped_at:
            return silence
        first, end = max(start - _BEHIND, self._skipped_at - _HOP), start + _BLOCK + _AHEAD
        heard, block = _part(self._heard, first, end), slice(-_BLOCK - _AHEAD, -_AHEAD)
        delay, peak = _delay(heard, _part(self._played, first - _LONGEST_DELAY, end))
        if self._last_delay is None:
            if peak < _LEAST_PEAK:  # headphones
                return heard[block]
            self._last_delay = delay
        delay = delay if peak > _SURE_PEAK else self._last_delay
        spectra, played = _spectra(heard), _spectra(_part(self._played, first - delay, end - delay))
        echo = _echo(spectra, played)
        rest = spectra - echo
        is_clear = _is_clear(_power(rest), _power(echo), _power(played))[:, None]
        # A sound system that skips changes the delay, and no one filter fits both sides of that.
        let_in = _samples(spectra * is_clear)[block.start :]
        other, peak = _delay(let_in, _part(self._played, start - _LONGEST_DELAY, end))
        delays = [self._last_delay, delay, other if peak > _SURE_PEAK else delay]
        self._last_delay = delays[-1]
        if max(delays) - min(delays) > _SKIP:
            self._skipped_at = end
            return silence
        return _samples(rest * is_clear)[block]


def _part(samples: Samples, start: int, end: int) -> Samples:
    """A slice, with silence where there are no samples."""
    inside = samples[max(start, 0) : max(end, 0)]
    before = min(max(-start, 0), end - start)
    return np.pad(inside, (before, end - start - before - len(inside)))


def _delay(heard: Samples, played: Samples) -> tuple[int, float]:
    """How late the echo is, and how far its correlation stands above that of other delays.

    The two end together, and `played` starts the longest delay earlier.
    """
    size = 1 << len(played).bit_length()
    cross = np.fft.rfft(_faded(played), size) * np.fft.rfft(_faded(heard), size).conj()
    strength = np.abs(cross)
    whitened = cross / (strength + 0.1 * np.median(strength) + 1e-12)
    match = np.fft.irfft(whitened) ** 2
    best = int(match[: _LONGEST_DELAY + 1].argmax())
    usual = max(match[best + way * np.arange(500)].mean() for way in (-1, 1))
    return _LONGEST_DELAY - best, float(np.sqrt(match[best] / (usual + 1e-24)))


def _faded(samples: Samples) -> Samples:
    """Abrupt ends would match each other, as if they were an echo."""
    faded = samples.copy()
    faded[:_HOP] *= _WINDOW[:_HOP] ** 2
    faded[-_HOP:] *= _WINDOW[_HOP:] ** 2
    return faded


def _echo(heard: Spectra, played: Spectra) -> Spectra:
    """The part of each frequency that a short filter makes from what was played.

    The least squares are reweighted so that frames in which the person speaks count for little.
    """
    padded = np.pad(played.T, ((0, 0), (_TAPS - 2, 1)))
    taps = np.ascontiguousarray(sliding_window_view(padded, _TAPS, axis=1))
    target = heard.T[..., None]
    floor = 1e-3 * np.mean(np.abs(target) ** 2, axis=1, keepdims=True) + 1e-9
    echo = np.zeros_like(target)
    for _ in range(3):
        error = np.abs(target - echo) ** 2 + floor
        weighted = (taps.conj() / (error + floor * np.mean(error / floor, axis=0))).mT
        gram = weighted @ taps
        ridge = 1e-4 * np.abs(gram).max(axis=(1, 2), keepdims=True) + 1e-6
        echo = taps @ np.linalg.solve(gram + ridge * np.eye(_TAPS, dtype="f4"), weighted @ target)
    return echo[..., 0].T


def _is_clear(left: Powers, echo: Powers, played: Powers) -> NDArray[np.bool_]:
    """The frames with no echo, and those in or near more than the filter usually leaves of it."""
    ringing = np.maximum(echo, played * (echo.sum() / (played.sum() + 1e-12)))
    for frame in range(1, len(ringing)):
        ringing[frame] = max(ringing[frame], _RING_PER_FRAME * ringing[frame - 1])
    leaks = (left / (ringing + 1e-12))[ringing >= 0.05 * ringing.max()]
    # Over a few frames the filter fits better than it will go on to.
    leak = np.quantile(leaks, 0.3) * (1 if len(leaks) >= 4 * _TAPS else 30)
    most_left = np.clip(_LEAK_MARGIN * leak, *_LEAK_RANGE) * ringing
    noise = np.quantile(left, 0.1)
    is_loud = left > np.maximum(most_left, max(4 * noise, 0.001 * ringing.max()))
    is_person = np.convolve(is_loud, np.ones(_LEAST_FRAMES), "same") == _LEAST_FRAMES
    nearby = np.convolve(is_person, np.ones(_FRAMES_BEFORE + _FRAMES_AFTER))
    is_near = nearby[_FRAMES_BEFORE:][: len(left)] > 0
    return is_near | (ringing <= np.maximum(noise, 1e-5 * ringing.max()))


def _power(spectra: Spectra) -> Powers:
    return np.sum(np.abs(spectra) ** 2, axis=1)


def _spectra(samples: Samples) -> Spectra:
    frames = sliding_window_view(samples, _FRAME)[::_HOP]
    return np.fft.rfft(frames * _WINDOW).astype(np.complex64)


def _samples(spectra: Spectra) -> Samples:
    frames = np.fft.irfft(spectra) * _WINDOW
    halves = np.pad(frames[:, :_HOP], ((0, 1), (0, 0))) + np.pad(frames[:, _HOP:], ((1, 0), (0, 0)))
    return halves.ravel().astype(np.float32)
