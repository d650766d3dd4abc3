"""Fill the bank with synthetic speech. A stopped run resumes."""

import random
from collections.abc import Iterator
from pathlib import Path

from tqdm import tqdm

from recipes.corpora import recipe_parser
from recipes.speech.align import word_spans
from recipes.speech.bank import DEV_SPEAKERS, Take, is_done, take_path
from recipes.speech.scripts import Scripts, Word, ordinary, paused
from recipes.speech.voices import speak

# How many scripts each voice reads; the slow voices read fewer.
_SCRIPT_COUNTS = {
    "piper-ljspeech": 1100, "piper-cori": 110, "espeak": 600, "flite-slt": 350, "flite-rms": 450,
    "flite-awb": 350, "flite-kal16": 200, "festival-ked_diphone": 40,
}  # fmt: skip
_KOKORO_SCRIPTS = 11
_DEV_NAMES = 50


def _plan(voice: str, count: int, scripts: Scripts) -> Iterator[list[Word]]:
    rng = random.Random(voice)
    yield from scripts.drill(rng)
    for _ in range(count):
        yield scripts.draw(rng)
    for _ in range(_DEV_NAMES if voice in DEV_SPEAKERS else 0):
        yield paused([ordinary(rng.choice(scripts.names))], ".")


def _voices(work: Path) -> dict[str, int]:
    files = sorted((work / "package" / "voices").glob("[ab][fm]_*.bin"))
    if not files:
        raise SystemExit(f"unpack the npm package kokoro-js in {work} first")
    return _SCRIPT_COUNTS | {f"kokoro-{file.stem}": _KOKORO_SCRIPTS for file in files}


def main() -> None:
    parser = recipe_parser(__doc__)
    parser.add_argument("--engines", nargs="+", default=[""], help="only these engines")
    arguments = parser.parse_args()
    scripts = Scripts(arguments.corpora)
    for voice, count in _voices(arguments.work).items():
        if not voice.startswith(tuple(arguments.engines)):
            continue
        for number, words in enumerate(tqdm(list(_plan(voice, count, scripts)), desc=voice)):
            path = take_path(arguments.work, voice, f"{number:05}")
            if not is_done(path):
                samples = speak(voice, words, random.Random(f"{voice} {number}"), arguments.work)
                Take(path, voice, words, word_spans(samples, words)).save(samples)


if __name__ == "__main__":
    main()
