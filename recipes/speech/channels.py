"""What happens to speech on its way to a recognizer: rooms, noise, microphones and telephones."""

import io
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import soundfile
import soxr
from scipy import fft, signal

from recipes.corpora import read_rows
from recipes.speech.voices import RATE, Samples

Random = np.random.Generator

_TELEPHONE_BAND = signal.butter(4, (300, 3400), "bandpass", fs=RATE, output="sos")


def load_noises(corpora: Path, split: str) -> list[Samples]:
    """The noise recordings of a split, less their stretches of digital silence."""
    rows = [row for row in read_rows(corpora / "noise" / "manifest.tsv") if row["split"] == split]
    noises = [soundfile.read(corpora / "noise" / row["audio"], dtype="float32")[0] for row in rows]
    return [noise[: np.flatnonzero(abs(noise) > 1e-3)[-1]] for noise in noises]


def excerpt(noise: Samples, length: int, rng: Random) -> Samples:
    """A random stretch of a noise, repeated if it is too short."""
    return noise[(rng.integers(len(noise)) + np.arange(length)) % len(noise)]


def add_noise(speech: Samples, noise: Samples, snr_db: float) -> Samples:
    """Mix at a ratio of mean powers over the whole recording."""
    ratio = np.mean(speech**2) / max(float(np.mean(noise**2)), 1e-12)
    return speech + noise * np.float32(np.sqrt(ratio / 10 ** (snr_db / 10)))


def telephone(samples: Samples) -> Samples:
    """Keep 300 to 3400 Hz, and pass through 8 kHz."""
    narrow = soxr.resample(signal.sosfilt(_TELEPHONE_BAND, samples), RATE, 8000)
    return np.asarray(soxr.resample(narrow, 8000, RATE), np.float32)


def noisy_line(samples: Samples, noises: Sequence[Samples], rng: Random, snr_db: float) -> Samples:
    """The telephone band with noise; the ratio is measured inside the band."""
    speech = telephone(samples)
    noise = telephone(excerpt(noises[int(rng.integers(len(noises)))], len(samples) + 8, rng))
    return add_noise(speech, noise[: len(speech)], snr_db)


def random_noise(length: int, noises: Sequence[Samples], rng: Random) -> Samples:
    """A recorded noise at another pitch and colour, or a synthetic one that swells and fades."""
    if rng.random() < 0.55:
        stretch = rng.uniform(0.7, 1.4)
        noise = excerpt(noises[int(rng.integers(len(noises)))], int(length * stretch) + 99, rng)
        return _coloured(soxr.resample(noise, RATE * stretch, RATE, "LQ")[:length], rng, 5, 0)
    noise = _coloured(rng.standard_normal(length, np.float32), rng, 6, rng.uniform(-25, 5))
    knots = rng.normal(0, rng.uniform(0, 0.6), 2 + int(length / RATE * rng.uniform(0.5, 25)))
    swell = np.exp(np.interp(np.linspace(0, len(knots) - 1, length), range(len(knots)), knots))
    return np.asarray(noise * swell, np.float32)


def random_channel(samples: Samples, noises: Sequence[Samples], rng: Random) -> Samples:
    """Another speed, room, microphone and line, each by chance."""
    if rng.random() < 0.8:
        samples = soxr.resample(samples, RATE * rng.uniform(0.86, 1.15), RATE, "MQ")
    if rng.random() < 0.2:
        samples = _reverberated(samples, rng)
    if rng.random() < 0.5:
        samples = _coloured(samples, rng, 4, rng.uniform(-6, 6))
    is_narrow = rng.random() < 0.5
    filters_noise = is_narrow and rng.random() < 0.7
    samples = telephone(samples) if is_narrow else samples
    if rng.random() < 0.8:
        noise = random_noise(len(samples) + 8, noises, rng)
        noise = telephone(noise) if filters_noise else noise
        snr_db = rng.uniform(2, 16) if rng.random() < 0.7 else rng.uniform(16, 45)
        samples = add_noise(samples, noise[: len(samples)], snr_db)
    peak = float(abs(samples).max()) + 1e-9
    if rng.random() < 0.05:
        samples = np.clip(samples, -peak / 4, peak / 4)
    if is_narrow and rng.random() < 0.3:
        samples = _mu_law(samples / peak)
    return np.asarray(samples, np.float32)


def harder_channel(
    samples: Samples, noises: Sequence[Samples], talkers: Sequence[Samples], rng: Random
) -> Samples:
    """A random channel, perhaps with other people talking before it and a codec after it.

    Without `talkers` it has neither.
    """
    if not talkers:
        return random_channel(samples, noises, rng)
    if rng.random() < 0.15:
        crowd = [talkers[n] for n in rng.integers(len(talkers), size=rng.integers(3, 9))]
        babble = np.sum([excerpt(each / each.std(), len(samples), rng) for each in crowd], axis=0)
        samples = add_noise(samples, babble, rng.uniform(6, 22))
    samples = random_channel(samples, noises, rng)
    return _coded(samples, rng) if rng.random() < 0.15 else samples


def _coded(samples: Samples, rng: Random) -> Samples:
    codecs = [("WAV", "GSM610", 8000), ("OGG", "VORBIS", 8000), ("MP3", "MPEG_LAYER_III", RATE)]
    container, codec, rate = codecs[rng.integers(len(codecs))]
    level = None if container == "WAV" else rng.uniform(0.7, 0.99)
    file, scaled = io.BytesIO(), samples * (0.7 / (float(abs(samples).max()) + 1e-9))
    resampled = soxr.resample(scaled, RATE, rate)
    soundfile.write(file, resampled, rate, codec, format=container, compression_level=level)
    file.seek(0)
    with soundfile.SoundFile(file) as sound:
        return soxr.resample(sound.read(sound.frames, dtype="float32"), rate, RATE)


def _coloured(samples: Samples, rng: Random, ripple_db: float, tilt_db: float) -> Samples:
    size = fft.next_fast_len(len(samples), real=True)
    spectrum = fft.rfft(samples, size)
    gains_db = rng.normal(0, ripple_db, 12) + np.linspace(0, tilt_db, 12)
    curve = np.interp(np.linspace(0, 1, len(spectrum)) ** 0.5, np.linspace(0, 1, 12), gains_db)
    return np.asarray(fft.irfft(spectrum * 10 ** (curve / 20), size)[: len(samples)], np.float32)


def _reverberated(samples: Samples, rng: Random) -> Samples:
    length = int(rng.uniform(0.15, 0.7) * RATE)
    response = rng.standard_normal(length) * 10 ** np.linspace(0, -3, length)
    response *= rng.uniform(0.15, 1.0) / np.linalg.norm(response)
    response[0] = 1
    return np.asarray(signal.fftconvolve(samples, response)[: len(samples)], np.float32)


def _mu_law(samples: Samples) -> Samples:
    codes = np.round(np.log1p(255 * abs(samples)) / np.log(256) * 127)
    return np.asarray(np.sign(samples) * (256 ** (codes / 127) - 1) / 255, np.float32)
