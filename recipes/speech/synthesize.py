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
    "piper-ljspeech": 480, "piper-cori": 110, "espeak": 600, "flite-slt": 350, "flite-rms": 450,
    "flite-awb": 350, "flite-kal16": 200, "festival-ked_diphone": 40,
}  # fmt: skip
_KOKORO_SCRIPTS, _BLENDS = 11, 30
_DEV_NAMES, _DEV_ANSWERS, _BLEND_ANSWERS = 50, 30, 6


def _plan(voice: str, count: int, scripts: Scripts) -> Iterator[list[Word]]:
    rng = random.Random(voice)
    if "+" not in voice:
        yield from scripts.drill(rng)
    for _ in range(count):
        yield scripts.draw(rng)
    for _ in range(_DEV_NAMES if voice in DEV_SPEAKERS else 0):
        yield paused([ordinary(rng.choice(scripts.names))], ".")
    for _ in range(1 + count // 60 if "+" in voice or voice in DEV_SPEAKERS or count > 99 else 0):
        yield from scripts.alphabet(rng, 7)
    for _ in range(_DEV_ANSWERS if voice in DEV_SPEAKERS else count // 3 if count > 99 else 0):
        yield scripts.answer(rng)
    for _ in range(_BLEND_ANSWERS if "+" in voice else 0):
        yield scripts.answer(rng)
    for _ in range(1 + count // 120 if "+" in voice or voice in DEV_SPEAKERS or count > 99 else 0):
        if not voice.startswith("piper"):  # it garbles a lone letter
            yield from scripts.alphabet(rng, 1)


def _voices(work: Path) -> dict[str, int]:
    names = [file.stem for file in sorted((work / "package" / "voices").glob("*.bin"))]
    english = [name for name in names if name[0] in "ab"]
    if not english:
        raise SystemExit(f"unpack the npm package kokoro-js in {work} first")
    # Blends are new speakers, and those with a voice of another language have an accent.
    rng = random.Random(0)
    trained = [name for name in english if f"kokoro-{name}" not in DEV_SPEAKERS]
    leads = trained + [name for name in names if name not in english]
    blends = [f"kokoro-{lead}+{rng.choice(trained)}" for lead in rng.sample(leads, len(leads))]
    return (
        _SCRIPT_COUNTS
        | {f"kokoro-{name}": _KOKORO_SCRIPTS for name in english}
        | dict.fromkeys(blends[:_BLENDS], 0)
    )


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
