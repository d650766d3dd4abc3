"""Speech with names in it: synthetic commands, and real readers' rare words."""

import random
import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from pathlib import Path

import soxr

from recipes.corpora import read_rows, spellable
from recipes.corrector.transcribing import Clip, Sentence, sphinx, transcribed, whisper
from recipes.speech.scripts import Word
from recipes.speech.voices import RATE, Samples, piper, script_ipa
from sayspell import Frontend
from sayspell.audio import load_audio
from sayspell.text.english import log_prob

_CARRIERS = """Call {}. Ring {} at work. Text {} that I am late. Send the photos to {}.
Play the new album by {}. Has {} left yet? {} is coming for dinner. {} wants a window seat.
Remind me to pay {} on Friday. Put {} on the guest list. Who is {}? What did {} say?
Book a table for {} at eight. My name is {}. This is {} speaking. I would like to talk to {}.
Set up a meeting with {} next week. Give me directions to {}. What is the weather in {}?
Thank {} for the flowers. Ask {} about the car. We met {} last summer. Look up {} for me.
The order is for {}. Invite {} and her brother. Doctor {} will see you now. Email {} the report.
Did {} call back? Turn on the light in {}'s room. When is {}'s birthday? It belongs to {}.
Let {} know we are here. I think {} has the keys. Can you find {} in my phone? Good morning {}."""
_RARE_WORD = -15.5
_LONGEST_READING = 25


def drawn_names(corpora: Path, count: int, seed: str) -> list[str]:
    """American surnames and first names, and those of other countries, a third each."""
    rng = random.Random(seed)
    tables = [_names(corpora, table) for table in ("surnames", "first-names", "by-country")]
    return list(dict.fromkeys(rng.choice(tables[number % 3]) for number in range(count)))


def said_in(voice: str, carrier: str, name: str, phones: str, frontend: Frontend) -> Sentence:
    """A Piper voice says a carrier sentence, with the name in the given phones."""
    script = []
    for word in carrier.rstrip(".?").split():
        if word.startswith("{}"):
            sounds = (*phones.split(), *("Z" if word.endswith("'s") else ""))
        else:
            sounds = frontend.letters_to_sounds(word)[0].phones
        script.append(Word(word, "", sounds))
    samples = piper(voice, script_ipa(script) + carrier[-1], 1.0, variation=0)
    return Sentence(samples, carrier.format(name), {name: phones})


def usual_phones(name: str, frontend: Frontend) -> str:
    """What the letters suggest."""
    return " ".join(frontend.letters_to_sounds(name)[0].phones)


def readings(corpora: Path, split: str, frontend: Frontend, count: int) -> Iterator[Sentence]:
    """LibriSpeech's short sentences that have rare words, which stand for names."""
    rows = [row for row in read_rows(corpora / "librispeech/manifest.tsv") if row["split"] == split]
    random.Random(split).shuffle(rows)
    for row in rows:
        words = row["text"].split()
        rare = [word for word in words if word.isalpha() and log_prob(word) < _RARE_WORD]
        if rare and len(words) < _LONGEST_READING and (count := count - 1) >= 0:
            samples = load_audio(corpora / "librispeech" / row["audio"]).samples
            names = {word.title(): usual_phones(word, frontend) for word in rare}
            yield Sentence(samples, row["text"] + ".", names)


def training_clips(corpora: Path, work: Path, frontend: Frontend) -> list[Clip]:
    """Commands as three recognizers hear them, and readings as one does."""
    tiny, base = partial(whisper, work, "tiny"), partial(whisper, work, "base")
    sources: dict[str, tuple[Iterable[Sentence], Callable[[Samples], str]]] = {
        "commands-tiny": (_commands(corpora, "tiny", 200, frontend), tiny),
        "commands-base": (_commands(corpora, "base", 160, frontend), base),
        "commands-sphinx": (_commands(corpora, "sphinx", 50, frontend), sphinx),
        "readings-tiny": (readings(corpora, "train", frontend, 70), tiny),
    }
    folder = work / "corrector"
    return [clip for name, each in sources.items() for clip in transcribed(folder / name, *each)]


def _commands(corpora: Path, seed: str, count: int, frontend: Frontend) -> Iterable[Sentence]:
    rng = random.Random(seed)
    carriers = re.findall(r"\S[^.?]*[.?]", _CARRIERS)
    for name in drawn_names(corpora, count, seed):
        if rng.random() < 0.1:
            name = f"{rng.choice(_names(corpora, 'first-names'))} {name}"
        said = said_in(
            "ljspeech", rng.choice(carriers), name, usual_phones(name, frontend), frontend
        )
        yield Sentence(_as_another_speaker(said.samples, rng), said.text, said.names)


def _as_another_speaker(samples: Samples, rng: random.Random) -> Samples:
    """Resampling moves the pitch, the formants and the pace."""
    return soxr.resample(samples, RATE, RATE * rng.uniform(0.92, 1.2))


@cache
def _names(corpora: Path, table: str) -> list[str]:
    rows = read_rows(corpora / f"names/{table}.tsv.gz")[: 5000 if table == "first-names" else 50000]
    names = {row["name"].title() for row in rows}
    return sorted(name for name in names if len(name) > 2 and name.isalpha() and spellable(name))
