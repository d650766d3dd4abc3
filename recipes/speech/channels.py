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

_DIRECT_SAMPLES = 64
_TELEPHONE_BAND = signal.butter(4, (300, 3400), "bandpass", fs=RATE, output="sos")


def load_noises(corpora: Path, split: str) -> list[Samples]:
    """The noise recordings of a split, less their stretches of digital silence."""
    rows = [row for row in read_rows(corpora / "noise" / "manifest.tsv") if row["split"] == split]
    noises = [soundfile.read(corpora / "noise" / row["audio"], dtype="float32")[0] for row in rows]
    return [noise[: np.flatnonzero(abs(noise) > 1e-3)[-1]] for noise in noises]


def load_rooms(corpora: Path, split: str) -> list[Samples]:
    """The impulse responses of a split, each from just before its direct sound."""
    rows = [row for row in read_rows(corpora / "rooms" / "manifest.tsv") if row["split"] == split]
    rooms = [soundfile.read(corpora / "rooms" / row["audio"], dtype="float32")[0] for row in rows]
    onsets = [int((abs(room) > abs(room).max() / 4).argmax()) for room in rooms]
    return [room[max(n - 16, 0) :][: 2 * RATE] for room, n in zip(rooms, onsets, strict=True)]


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


def in_room(samples: Samples, response: Samples, tail_seconds: float = 0.3) -> Samples:
    """Convolve with an impulse response, and keep some of the last sound's decay."""
    length = len(samples) + int(tail_seconds * RATE)
    return np.asarray(signal.fftconvolve(samples, response)[:length], np.float32)


def babble(length: int, talkers: Sequence[Samples], count: int, rng: Random) -> Samples:
    """Several people who talk at once, equally loud."""
    crowd = [talkers[n] for n in rng.integers(len(talkers), size=count)]
    return np.sum([excerpt(each, length, rng) / each.std() for each in crowd], axis=0)


class Channels:
    """Random ways from a mouth to a recognizer, made of the training split's rooms and noises."""

    def __init__(self, corpora: Path, talkers: Sequence[Samples]) -> None:
        self.noises = load_noises(corpora, "train")
        self._rooms = load_rooms(corpora, "train")
        self._talkers = talkers

    def random(self, samples: Samples, rng: Random) -> Samples:
        """Another speed, and then a far microphone, a telephone line or a near microphone."""
        if rng.random() < 0.8:
            samples = soxr.resample(samples, RATE * rng.uniform(0.86, 1.15), RATE, "MQ")
        path = (self.far, self.line, self.near)[rng.choice(3, p=(0.42, 0.33, 0.25))]
        return path(samples, rng)

    def far(self, samples: Samples, rng: Random) -> Samples:
        """Across a room, with other people or machines in it."""
        samples = in_room(samples, self._room(rng), rng.uniform(0.05, 0.3))
        if rng.random() < 0.9:
            noise = self._cafe if rng.random() < 0.65 else self._noise
            samples = add_noise(samples, noise(len(samples), rng), rng.uniform(9, 30))
        return _device(samples, rng)

    def line(self, samples: Samples, rng: Random) -> Samples:
        """The telephone band, mostly with loud noise."""
        samples = telephone(_coloured(samples, rng, 3, rng.uniform(-6, 6)))
        noise = (self._cafe if rng.random() < 0.12 else self._noise)(len(samples) + 8, rng)
        noise = telephone(noise) if rng.random() < 0.75 else noise
        snr_db = rng.uniform(3, 15) if rng.random() < 0.8 else rng.uniform(15, 45)
        samples = add_noise(samples, noise[: len(samples)], snr_db)
        if rng.random() < 0.25:
            samples = _mu_law(samples / (float(abs(samples).max()) + 1e-9))
        return _coded(samples, rng) if rng.random() < 0.1 else samples

    def near(self, samples: Samples, rng: Random) -> Samples:
        """A phone or a laptop at arm's length."""
        if rng.random() < 0.35:
            response = self._room(rng)
            response[_DIRECT_SAMPLES:] *= rng.uniform(0.1, 0.4)
            samples = in_room(samples, response, 0.1)
        if rng.random() < 0.65:
            noise = self._cafe if rng.random() < 0.3 else self._noise
            samples = add_noise(samples, noise(len(samples), rng), rng.uniform(8, 40))
        return _device(samples, rng)

    def _room(self, rng: Random) -> Samples:
        """A measured room at another size and distance, or now and then a made-up one."""
        if rng.random() < 0.12:
            return _simulated_room(rng)
        measured = self._rooms[rng.integers(len(self._rooms))]
        response = soxr.resample(measured, RATE * rng.uniform(0.75, 1.3), RATE, "LQ")
        response[_DIRECT_SAMPLES:] *= 10 ** (rng.uniform(-4, 5) / 20)
        return np.asarray(response, np.float32)

    def _noise(self, length: int, rng: Random) -> Samples:
        return random_noise(length, self.noises, rng)

    def _cafe(self, length: int, rng: Random) -> Samples:
        voices = babble(length, self._talkers, int(rng.integers(3, 9)), rng)
        if rng.random() < 0.4:
            voices = add_noise(voices, self._noise(length, rng), rng.uniform(0, 15))
        return in_room(voices, self._room(rng), 0) if rng.random() < 0.6 else voices


def _device(samples: Samples, rng: Random) -> Samples:
    """A microphone's colour, and what a phone then does to the sound."""
    if rng.random() < 0.6:
        samples = _coloured(samples, rng, 4, rng.uniform(-8, 6))
    if rng.random() < 0.2:
        samples = _noise_suppressed(samples, rng)
    if rng.random() < 0.05:
        peak = float(abs(samples).max())
        samples = np.clip(samples, -peak / 4, peak / 4)
    return _coded(samples, rng) if rng.random() < 0.08 else np.asarray(samples, np.float32)


def _noise_suppressed(samples: Samples, rng: Random) -> Samples:
    """Spectral subtraction, which also eats weak consonants and leaves musical noise."""
    spectrum = signal.stft(samples, nperseg=512)[2]
    power = abs(spectrum) ** 2
    floor = np.quantile(power, 0.3, axis=1, keepdims=True) * rng.uniform(3, 14)
    smoothed = signal.lfilter([0.6], [1, -0.4], power)
    gains = np.maximum(1 - floor / (smoothed + 1e-20), 10 ** rng.uniform(-2, -0.6))
    return np.asarray(signal.istft(spectrum * gains, nperseg=512)[1][: len(samples)], np.float32)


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


def _simulated_room(rng: Random) -> Samples:
    length = int(rng.uniform(0.2, 1.3) * RATE)
    decay = rng.standard_normal(length) * 10 ** np.linspace(0, -3, length)
    response = _coloured(decay.astype(np.float32), rng, 2, rng.uniform(-12, 0))
    response *= rng.uniform(0.5, 3.0) / np.linalg.norm(response)
    response[0] = 1
    return response


def _mu_law(samples: Samples) -> Samples:
    codes = np.round(np.log1p(255 * abs(samples)) / np.log(256) * 127)
    return np.asarray(np.sign(samples) * (256 ** (codes / 127) - 1) / 255, np.float32)
