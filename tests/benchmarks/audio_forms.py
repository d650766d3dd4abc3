"""How often a real spelling gives the clean file's word, in each form and with each flaw."""

import argparse
import csv
import subprocess
import tempfile
from collections import defaultdict
from pathlib import Path

import numpy as np
import soundfile

from sayspell import Frontend
from sayspell.audio import load_audio

RATE = 16000
FORMS = {
    "8 bits.wav": "-c:a pcm_u8",
    "24 bits.wav": "-c:a pcm_s24le -ar 48000",
    "32 bits.wav": "-c:a pcm_s32le -ac 2",
    "float.wav": "-c:a pcm_f32le -ar 44100",
    "mu-law.wav": "-c:a pcm_mulaw",
    "mu-law at 8 kHz.wav": "-c:a pcm_mulaw -ar 8000",
    "a.mp3": "-ar 44100",
    "a.ogg": "-c:a libvorbis",
    "a.opus": "",
    "a.m4a": "-ar 44100",
    "a.webm": "-live 1",
}


def flawed(speech):
    """The recording with each flaw. Its room noise is its own quietest fifth of a second."""
    length = RATE // 5
    parts = speech[: len(speech) // length * length].reshape(-1, length)
    quietest = parts[parts.var(axis=1).argmin()]
    spectrum = np.abs(np.fft.rfft(quietest - quietest.mean(), 30 * RATE))
    phases = np.exp(2j * np.pi * np.random.default_rng(0).random(len(spectrum)))
    room = np.fft.irfft(spectrum * phases)
    room = room * quietest.std() / room.std() + quietest.mean()
    loud = speech / np.abs(speech).max()
    return {
        "peak at -40 dB": loud / 100,
        "clipped by 12 dB": (loud * 4).clip(-1, 1),
        "offset": loud / 2 + 0.3,
        "dead channel": np.c_[0 * speech, speech],
        "inverted channel": np.c_[speech, -speech],
        "30 s of silence first": np.r_[0 * room, speech],
        "30 s of room noise first": np.r_[room, speech],
    }


def saved(source, folder):
    outputs = [part for name, form in FORMS.items() for part in (*form.split(), folder / name)]
    subprocess.run(["ffmpeg", "-v", "error", "-y", "-i", source, *outputs], check=True)
    yield from (folder / name for name in FORMS)
    for name, samples in flawed(load_audio(source).samples).items():
        soundfile.write(folder / name, samples, RATE, format="WAV")
        yield folder / name


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpora", type=Path, required=True)
    parser.add_argument("--split", default="eval")
    parser.add_argument("--every", type=int, default=1, help="take one name in so many")
    arguments = parser.parse_args()
    with (arguments.corpora / "an4" / "manifest.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    names = [row for row in rows if (row["kind"], row["split"]) == ("name", arguments.split)]
    names, frontend, changed = names[:: arguments.every], Frontend(), defaultdict(list)
    with tempfile.TemporaryDirectory() as folder:
        for row in names:
            source = arguments.corpora / "an4" / row["audio"]
            clean = frontend.acquire_word(source).spelling
            for path in saved(source, Path(folder)):
                heard = frontend.acquire_word(path).spelling
                changed[path.name] += [f"{clean}>{heard}"] * (heard != clean)
    for name, words in changed.items():
        print(f"{name:26} {len(names) - len(words)} of {len(names)}", *words)


if __name__ == "__main__":
    main()
