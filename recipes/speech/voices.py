"""Speech synthesizers behind one call: a voice's name and a script in, 16 kHz samples out."""

import json
import random
import subprocess
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import onnxruntime
import soundfile
import soxr
from huggingface_hub import hf_hub_download
from numpy.typing import NDArray

from recipes.speech.accents import ACCENTS
from recipes.speech.scripts import Word
from sayspell.text import spoken

Samples = NDArray[np.float32]
RATE = 16000
_KOKORO = "onnx-community/Kokoro-82M-v1.0-ONNX"
_PIPER = {
    "ljspeech": "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx",
    "cori": "en/en_GB/cori/high/en_GB-cori-high.onnx",
    "john": "en/en_US/john/medium/en_US-john-medium.onnx",
}
_RESPELLED = {
    "z": "zee", "gmail": "gee mail", "icloud": "eye cloud", "edu": "ed you", "gov": "guv",
    "co": "coe",
}  # fmt: skip
_ESPEAK_ACCENTS = ("en-us", "en-us", "en-gb", "en-gb-x-rp", "en-gb-scotland", "en-029", "en-us-nyc")
_ESPEAK_VARIANTS = ("m1", "m2", "m3", "m4", "m7", "f1", "f2", "f3", "f4", "klatt", "klatt2")


def speak(
    voice: str, words: list[Word], rng: random.Random, work: Path, accent: str | None = None
) -> Samples:
    """Say a script. `voice` is an engine and a name, such as "kokoro-af_bella".

    Two Kokoro names joined by a plus are a blend of both voices. Only the neural voices take an
    `accent`, which is a key of `ACCENTS`.
    """
    engine, _, name = voice.partition("-")
    british = engine == "piper" or name.startswith("b")  # Piper's voices learned from British IPA
    ipa = ACCENTS[accent].ipa(words, rng) if accent else script_ipa(words, british)
    if engine == "kokoro":
        # Slowed down, it adds sounds to a lone word.
        speeds = (0.85, 1.1) if len(words) > 2 else (0.98, 1.2)
        return _kokoro(name, ipa, rng.uniform(*speeds), work)
    if engine == "piper":
        return piper(name, ipa, rng.uniform(0.9, 1.35))
    text = " ".join(_written(word, engine) + word.pause for word in words)
    if engine == "flite":
        return flite_with_phones(name, text, rng.uniform(0.85, 1.35))[0]
    variant = f"{rng.choice(_ESPEAK_ACCENTS)}+{rng.choice(_ESPEAK_VARIANTS)}"
    speed, pitch = str(rng.randint(120, 190)), str(rng.randint(25, 70))
    return _run(["espeak-ng", "-v", variant, "-s", speed, "-p", pitch, "-w"], text)[0]


def flite_with_phones(name: str, text: str, slowness: float) -> tuple[Samples, tuple[str, ...]]:
    """Say text in a Flite voice, and give the phones that it chose."""
    stretch = f"duration_stretch={slowness:.2f}"
    samples, printed = _run(["flite", "-voice", name, "--setf", stretch, "-ps", "-t", text, "-o"])
    phones = printed.upper().replace("AXR", "ER").replace("AX", "AH").split()
    return samples, tuple(phone for phone in phones if phone != "PAU")


def script_ipa(words: list[Word], british: bool = False) -> str:
    """A script in the IPA that the neural voices read."""
    return ACCENTS["british" if british else "american"].ipa(words)


def piper(name: str, ipa: str, slowness: float = 1.1, variation: float = 1.0) -> Samples:
    """Say IPA in a Piper voice; with no variation the result is repeatable."""
    config = _hub_json("rhasspy/piper-voices", _PIPER[name] + ".json")
    numbers = config["phoneme_id_map"]
    ids = [1, 0, *(n for symbol in ipa if symbol in numbers for n in (numbers[symbol][0], 0)), 2]
    inputs = {
        "input": np.array([ids]),
        "input_lengths": np.array([len(ids)]),
        "scales": np.array([0.667 * variation, slowness, 0.8 * variation], np.float32),
    }
    wave = _session("rhasspy/piper-voices", _PIPER[name]).run(None, inputs)[0].ravel()
    return soxr.resample(wave, config["audio"]["sample_rate"], RATE)


def _kokoro(name: str, ipa: str, speed: float, work: Path) -> Samples:
    numbers = _hub_json(_KOKORO, "tokenizer.json")["model"]["vocab"]
    ids = [numbers[symbol] for symbol in ipa if symbol in numbers]
    files = [work / "package/voices" / f"{part}.bin" for part in name.split("+")]
    blend = np.average([np.fromfile(file, np.float32) for file in files], 0, (3, 1)[: len(files)])
    styles = blend.astype(np.float32).reshape(-1, 1, 256)
    inputs = {
        "input_ids": np.array([[0, *ids, 0]]),
        "style": styles[len(ids)],
        "speed": np.array([speed], np.float32),
    }
    wave = _session(_KOKORO, "onnx/model.onnx").run(None, inputs)[0].ravel()
    return soxr.resample(wave, 24000, RATE)


def _written(word: Word, engine: str) -> str:
    if word.text == "a" and word.token == "a":  # or it is read as the article
        return "[['eI]]" if engine == "espeak" else "eigh"
    if word.text.endswith("'s") and word.token in spoken.LETTERS:
        return word.text[0].upper() + "'s"
    if word.text in _RESPELLED:
        return _RESPELLED[word.text]
    return word.text.upper() if word.token in spoken.LETTERS and len(word.text) == 1 else word.text


def _run(command: list[str], text: str = "") -> tuple[Samples, str]:
    """Run a synthesizer whose last argument is the file to write. Also gives what it printed."""
    with tempfile.NamedTemporaryFile(suffix=".wav") as file:
        done = subprocess.run(
            [*command, file.name], input=text.encode(), capture_output=True, check=True
        )
        samples, rate = soundfile.read(file.name, dtype="float32")
    return soxr.resample(samples, rate, RATE), done.stdout.decode()


@cache
def _hub_json(repository: str, file: str) -> Any:
    return json.loads(Path(hf_hub_download(repository, file)).read_text(encoding="utf-8"))


@cache
def _session(repository: str, file: str) -> onnxruntime.InferenceSession:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    return onnxruntime.InferenceSession(hf_hub_download(repository, file), options)
