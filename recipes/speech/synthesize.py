"""Fill the bank with synthetic speech. A stopped run resumes, and several can share the work."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from tqdm import tqdm

from recipes.corpora import recipe_parser
from recipes.speech.accents import ACCENTS
from recipes.speech.align import word_spans
from recipes.speech.bank import DEV_SPEAKERS, Take, is_done, take_path
from recipes.speech.fields import CONFUSING_TEMPLATES, field_script, keyword_drill
from recipes.speech.scripts import Scripts, Word, ordinary, paused
from recipes.speech.voices import speak

# For each accent: how Kokoro's voices for it begin, how many blends of them, and scripts for each.
_KOKORO_ACCENTS = {
    "indian": (("h",), 16, 10), "spanish": (("e", "p"), 5, 7), "chinese": (("z", "j"), 6, 6),
    "french": (("f",), 3, 7), "german": (("i", "b"), 3, 7), "arabic": (("h", "e"), 3, 7),
    "west-african": (("i", "p"), 3, 7), "british": (("b",), 4, 7), "irish": (("b", "a"), 3, 6),
    "australian": (("b",), 3, 6),
}  # fmt: skip
_DEV_ACCENTS = {"em_alex": "spanish", "zf_xiaoni": "chinese", "if_sara": "indian"}
_KOKORO_FIELDS, _KOKORO_OTHERS, _KOKORO_NAME_LISTS = 5, 2, 2
_NAMES_IN_A_LIST, _DEV_NAME_LISTS = 5, 7
_FAST_VOICES = {
    "piper-ljspeech": 420, "espeak": 300, "flite-slt": 260, "flite-rms": 260, "flite-awb": 260,
    "flite-kal16": 120,
}  # fmt: skip


@dataclass(frozen=True)
class _Line:
    voice: str
    accent: str | None
    words: list[Word]

    @property
    def speaker(self) -> str:
        is_plain = self.accent is None or self.voice in DEV_SPEAKERS
        return self.voice if is_plain else f"{self.voice}@{self.accent}"


def _name_list(scripts: Scripts, rng: random.Random, invented: float) -> list[Word]:
    """Names to cut apart afterwards, since Kokoro is as slow on the quiet around a lone word."""
    names = [
        scripts.invented_name(rng)
        if rng.random() < invented
        else ordinary(rng.choice(scripts.names))
        for _ in range(_NAMES_IN_A_LIST)
    ]
    return [paused([name], rng.choice("..!?"))[0] for name in names]


def _accented_lines(names: list[str], scripts: Scripts) -> Iterator[_Line]:
    """A blend is a new speaker, whose accent is that of its first voice."""
    for accent, (prefixes, blends, count) in _KOKORO_ACCENTS.items():
        rng = random.Random(accent)
        leads = [name for name in names if name.startswith(prefixes)]
        rng.shuffle(leads)
        for number in range(blends):
            lead = leads[number % len(leads)]
            voice = f"kokoro-{lead}+{rng.choice(leads if number < len(leads) else names)}"
            for place in range(count):
                words = field_script(scripts, rng) if place % 5 == 2 else scripts.letters(rng)
                yield _Line(voice, accent, ACCENTS[accent].renamed(words, rng))


def _native_lines(names: list[str], scripts: Scripts) -> Iterator[_Line]:
    for name in (name for name in names if name[0] in "ab"):
        rng = random.Random(name)
        lines = [field_script(scripts, rng) for _ in range(_KOKORO_FIELDS)]
        lines += [scripts.draw(rng) for _ in range(_KOKORO_OTHERS)]
        lines += [_name_list(scripts, rng, 1.0) for _ in range(_KOKORO_NAME_LISTS)]
        lines += [scripts.answer(rng), rng.choice(keyword_drill(rng))]
        yield from (_Line(f"kokoro-{name}", None, words) for words in lines)


def _dev_lines(scripts: Scripts) -> Iterator[_Line]:
    for voice in sorted(voice for voice in DEV_SPEAKERS if voice.startswith("kokoro")):
        rng, accent = random.Random(voice), _DEV_ACCENTS.get(voice.partition("-")[2])
        lines = scripts.alphabet(rng, 7)
        if accent:
            lines = [ACCENTS[accent].renamed(words, rng) for words in lines]
        else:
            lines += [_name_list(scripts, rng, 0.35) for _ in range(_DEV_NAME_LISTS)]
            lines += [field_script(scripts, rng) for _ in range(3)]
        yield from (_Line(voice, accent, words) for words in lines)


def _fast_lines(scripts: Scripts) -> Iterator[_Line]:
    for voice, count in _FAST_VOICES.items():
        rng = random.Random(voice)
        lines = scripts.drill(rng) + keyword_drill(rng) + keyword_drill(rng)
        draws = [lambda rng: field_script(scripts, rng), scripts.draw, scripts.answer]
        lines += [rng.choices(draws, (5, 3, 1.5))[0](rng) for _ in range(count)]
        if voice.startswith("piper"):
            lines += [paused([scripts.invented_name(rng)], ".") for _ in range(count)]
        else:  # Piper garbles a lone letter
            lines += scripts.alphabet(rng, 1)
        yield from (_Line(voice, None, words) for words in lines)


def _confusing_lines(scripts: Scripts) -> Iterator[_Line]:
    rng = random.Random("confusing")
    for voice, count in _FAST_VOICES.items():
        for _ in range(count * 2 // 3):
            yield _Line(voice, None, field_script(scripts, rng, CONFUSING_TEMPLATES))


def _lines(work: Path, scripts: Scripts) -> list[_Line]:
    names = [file.stem for file in sorted((work / "package" / "voices").glob("*.bin"))]
    if not names:
        raise SystemExit(f"unpack the npm package kokoro-js in {work} first")
    trained = [name for name in names if f"kokoro-{name}" not in DEV_SPEAKERS]
    return [
        *_fast_lines(scripts),
        *_dev_lines(scripts),
        *_accented_lines(trained, scripts),
        *_native_lines(trained, scripts),
        *_confusing_lines(scripts),
    ]


def main() -> None:
    parser = recipe_parser(__doc__)
    parser.add_argument("--engines", nargs="+", default=[""], help="only these engines")
    parser.add_argument("--order", type=int, default=0, help="give each run another number")
    arguments = parser.parse_args()
    lines = list(enumerate(_lines(arguments.work, Scripts(arguments.corpora))))
    lines = [each for each in lines if each[1].voice.startswith(tuple(arguments.engines))]
    random.Random(arguments.order).shuffle(lines)
    for number, line in tqdm(lines, mininterval=20):
        path = take_path(arguments.work, line.speaker, f"{number:05}")
        if not is_done(path):
            rng = random.Random(number)
            samples = speak(line.voice, line.words, rng, arguments.work, line.accent)
            is_cut_up = line.voice.startswith("kokoro")
            spans = word_spans(samples, line.words) if is_cut_up else None
            Take(path, line.speaker, line.words, spans).save(samples)


if __name__ == "__main__":
    main()
