"""Sentences with learned words in them, as faster-whisper base hears them."""

import json
import random
import re
from functools import cache

import numpy as np

from recipes.corpora import read_rows
from recipes.speech.scripts import Word
from recipes.speech.voices import RATE, piper, script_ipa
from sayspell import Audio
from sayspell.audio import load_audio
from sayspell.text.english import log_prob
from tests.benchmarks.peers import converted_whisper

CARRIERS = """call {} on the phone, send a message to {}, play something by {}, where is {} now,
remind me to meet {} tomorrow, tell {} that dinner is ready, add {} to my contacts,
how far is it to {} street, is {} at home, read my last email from {}""".split(",")
_VOICES = {"train": "ljspeech", "eval": "john"}
_WINDOW_SECONDS = 27
_RARE = -16.0


def names(corpora, count, seed):
    """Two thirds from the 50,000 commonest surnames, and the rest from 5,000 first names."""
    rng = random.Random(seed)
    surnames = read_rows(corpora / "names/surnames.tsv.gz")[:50000]
    first_names = read_rows(corpora / "names/first-names.tsv.gz")[:5000]
    rows = rng.sample(surnames, count - count // 3) + rng.sample(first_names, count // 3)
    return [row["name"].lower() for row in rng.sample(rows, count)]


def librispeech(corpora, split):
    for row in read_rows(corpora / "librispeech/manifest.tsv"):
        if row["split"] == split:
            yield corpora / "librispeech" / row["audio"], row["text"]


def commands(corpora, split, frontend, count=150):
    """A synthetic voice says names as they were learned."""
    for number, name in enumerate(names(corpora, count, split)):
        text = CARRIERS[number % len(CARRIERS)].format(name).strip()
        script = [Word(w, "", frontend.letters_to_sounds(w)[0].phones) for w in text.split()]
        yield piper(_VOICES[split], script_ipa(script) + ".", variation=0), text, [name]


def readings(corpora, split, frontend, count=50):
    """Real readers say rare words."""
    found = 0
    for path, text in librispeech(corpora, split):
        rare = [w for w in text.split() if w.isalpha() and len(w) > 3 and log_prob(w) < _RARE]
        if rare and len(text.split()) < 30 and (found := found + 1) <= count:
            yield load_audio(path).samples, text, rare


@cache
def _whisper(work):
    from faster_whisper import WhisperModel

    return WhisperModel(str(converted_whisper(work)), "cpu", compute_type="int8", cpu_threads=1)


def _windows(sentences):
    """Whisper's cost is for each 30 seconds, so sentences are joined."""
    window = []
    for sentence in sentences:
        if sum(len(s[0]) + RATE // 2 for s in [*window, sentence]) > _WINDOW_SECONDS * RATE:
            yield window
            window = []
        window.append(sentence)
    yield window


def transcribed(source, arguments, frontend):
    """Recordings, each with its true text, its learned words and Whisper's text."""
    folder = arguments.work / "correcting" / f"{source.__name__}-{arguments.split}"
    if not (folder / "cases.json").exists():
        folder.mkdir(parents=True, exist_ok=True)
        cases = []
        for window in _windows(source(arguments.corpora, arguments.split, frontend)):
            parts, texts, learned = zip(*window, strict=True)
            samples = np.concatenate([np.pad(part, (0, RATE // 2)) for part in parts])
            segments, _ = _whisper(arguments.work).transcribe(
                samples, "en", beam_size=1, temperature=0, without_timestamps=True
            )
            np.save(folder / f"{len(cases)}.npy", samples)
            heard = "".join(segment.text for segment in segments)
            cases.append([" ".join(texts), [word for each in learned for word in each], heard])
        (folder / "cases.json").write_text(json.dumps(cases))
    for number, case in enumerate(json.loads((folder / "cases.json").read_text())):
        yield Audio(np.load(folder / f"{number}.npy"), RATE), *case


def words(text):
    return re.findall(r"[a-z0-9]+", text.lower())
