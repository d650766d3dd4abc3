"""Speech and lattices of known content, for tests."""

import shutil
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from sayspell import Audio
from sayspell.audio import load_audio
from sayspell.recognizer import Lattice
from sayspell.text import spoken

DEMOS = Path(__file__).resolve().parent.parent / "demos"
SAID, SPELLED = DEMOS / "kowalski-said.wav", DEMOS / "kowalski-spelled.wav"


@cache
def synthesized(program, *arguments):
    """Run a synthesizer whose last argument is the file to write."""
    if not shutil.which(program):
        pytest.skip(f"needs {program}")
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([program, *arguments, f"{folder}/speech.wav"], check=True)
        return load_audio(f"{folder}/speech.wav").resampled(16000)


def say(text):
    return synthesized("flite", "-voice", "rms", "-t", text, "-o")


def say_phones(phones):
    return synthesized("flite", "-voice", "rms", "-p", f"pau {phones.lower()} pau", "-o")


def in_a_row(*recordings, pause_seconds=0.3):
    pause = np.zeros(int(pause_seconds * 16000), np.float32)
    return Audio(
        np.concatenate([part for audio in recordings for part in (audio.samples, pause)]), 16000
    )


def lattice(slots, tokens=spoken.TOKENS):
    """A lattice with a frame for each slot, a token or {token: probability}, and blanks between."""
    probs = np.full((2 * len(slots) + 1, len(tokens) + 1), 1e-9)
    probs[::2, 0] = 1
    for place, slot in enumerate(slots):
        for token, probability in ({slot: 1} if isinstance(slot, str) else slot).items():
            probs[2 * place + 1, tokens.index(token) + 1] = probability
    log_probs = np.log(probs / probs.sum(axis=1, keepdims=True)).astype(np.float32)
    return Lattice(tokens, log_probs, np.arange(len(probs)) * 0.05)
