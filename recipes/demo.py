"""Rebuild the synthetic pair in demos/, in Piper's cori voice."""

import soundfile

from recipes.corpora import PROJECT
from recipes.speech.scripts import labelled, ordinary, paused
from recipes.speech.voices import RATE, piper, script_ipa


def main() -> None:
    letters = [word for letter in "kowalski" for word in paused([labelled(letter, letter)], ",")]
    for name, script in (("said", [ordinary("kowalski")]), ("spelled", letters)):
        samples = piper("cori", script_ipa(paused(script, "."), british=True), variation=0)
        soundfile.write(PROJECT / "demos" / f"kowalski-{name}.wav", samples, RATE)


if __name__ == "__main__":
    main()
