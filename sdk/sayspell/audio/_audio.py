"""Mono samples that carry their rate."""

from __future__ import annotations

from numbers import Real
from typing import TYPE_CHECKING

from sayspell.errors import InputError

if TYPE_CHECKING:  # `import sayspell` comes here, and must not wait for NumPy
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

_LOWEST_RATE, _HIGHEST_RATE = 1000, 384_000


class Audio:
    """Mono float32 samples, full scale at 1, and their rate in hertz.

    `samples` may be floats or integer PCM, shaped (frames,) or (frames, channels). Bytes are read
    as mono 16-bit little-endian PCM.
    """

    def __init__(self, samples: ArrayLike | bytes, rate: int) -> None:
        check_rate(rate)
        self.samples: NDArray[np.float32] = _mono(_scaled(samples))
        self.rate = int(rate)

    def __repr__(self) -> str:
        return f"Audio({self.seconds:.2f} s at {self.rate} Hz)"

    @property
    def seconds(self) -> float:
        """The duration in seconds."""
        return len(self.samples) / self.rate

    def resampled(self, rate: int) -> Audio:
        """A copy at another sample rate, in hertz."""
        if rate == self.rate:
            return self
        import soxr

        check_rate(rate)
        return Audio(soxr.resample(self.samples, self.rate, rate), rate)

    def leveled(self) -> Audio:
        """A copy without DC offset, with its loudest 50 ms at -15 dBFS. Silence is not raised."""
        import numpy as np

        if not len(self.samples):
            return self
        centered = self.samples - self.samples.mean(dtype=np.float64)
        starts = np.arange(0, len(centered), self.rate // 20)
        loudest = np.sqrt(np.add.reduceat(centered**2, starts).max() / (self.rate // 20))
        return Audio(centered * (0.18 / max(loudest, 1e-5)), self.rate)

    def pcm16(self) -> bytes:
        """The samples as 16-bit little-endian PCM."""
        import numpy as np

        return np.clip(np.round(self.samples * 32768), -32768, 32767).astype("<i2").tobytes()


def check_rate(rate: float) -> None:
    """Raise `InputError` for a sample rate outside the supported range."""
    if not isinstance(rate, Real) or not _LOWEST_RATE <= rate <= _HIGHEST_RATE:
        raise InputError(
            f"the sample rate must be at least {_LOWEST_RATE} Hz and at most {_HIGHEST_RATE} Hz, "
            f"not {rate!r}"
        )


def _scaled(samples: ArrayLike | bytes) -> NDArray[np.float32]:
    import numpy as np

    if isinstance(samples, bytes | bytearray):
        if len(samples) % 2:
            raise InputError("16-bit PCM needs an even number of bytes")
        samples = np.frombuffer(samples, "<i2")
    array = np.asarray(samples)
    if array.dtype.kind not in "fiu" or array.ndim not in (1, 2):
        raise InputError("samples must be numbers, shaped (frames,) or (frames, channels)")
    if array.dtype.kind == "f":
        if not (np.abs(array) < np.float64(1e15)).all():
            raise InputError("the samples hold NaN or infinity")
        return array.astype(np.float32, copy=False)
    # Python's own integers arrive as int64 and almost always hold 16-bit values.
    half_range = 2.0 ** (15 if array.itemsize == 8 else 8 * array.itemsize - 1)
    return (array / half_range - (array.dtype.kind == "u")).astype(np.float32)


def _mono(samples: NDArray[np.float32]) -> NDArray[np.float32]:
    if samples.ndim == 1 or samples.size == 0:
        return samples.ravel()
    if samples.shape[0] <= 8 and samples.shape[1] > 256:  # (channels, frames), as PyTorch has it
        samples = samples.T
    mixed: NDArray[np.float32] = samples.mean(axis=1)
    powers = samples.var(axis=0)
    # Channels of opposite sign cancel, and dead ones only add noise.
    if mixed.var() > 0.3 * powers.max():
        return mixed
    # The first loud one, not the loudest: a file's blocks must not flip between twins.
    return samples[:, (powers >= 0.8 * powers.max()).argmax()].copy()
