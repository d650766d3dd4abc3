"""Rebuild the browser demo's two synthetic recordings, in Piper's cori voice."""

import numpy as np
import soundfile

from recipes.corpora import PROJECT
from recipes.speech.scripts import ordinary, paused
from recipes.speech.voices import RATE, Samples, piper, script_ipa
from sayspell.audio import load_audio

_PAGE = PROJECT / "sdk" / "sayspell" / "cli" / "demo" / "page"
_MESSAGE = (
    "hello this is a message for doctor kowalski",
    "your train to manchester leaves at seven on thursday",
    "a car will take you from the station to the museum",
    "if the weather is bad please ask for the kowalski booking at the hotel",
)


def _write(name: str, turns: list[Samples], pause_seconds: float) -> None:
    pause = np.zeros(round(pause_seconds * RATE), np.float32)
    parts = [part for turn in turns for part in (pause, turn)]
    soundfile.write(_PAGE / name, np.concatenate([pause[: RATE // 2], *parts[1:]]), RATE)


def main() -> None:
    pair = [load_audio(PROJECT / "demos" / f"kowalski-{turn}.wav") for turn in ("said", "spelled")]
    _write("word.mp3", [audio.samples for audio in pair], pause_seconds=2)
    scripts = [paused(list(map(ordinary, sentence.split())), ".") for sentence in _MESSAGE]
    sentences = [piper("cori", script_ipa(script, british=True), variation=0) for script in scripts]
    _write("message.mp3", sentences, pause_seconds=0.4)


if __name__ == "__main__":
    main()
