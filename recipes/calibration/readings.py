"""LibriSpeech readers as long recordings, with the time of every word."""

import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile

from recipes.corpora import read_rows
from recipes.speech.align import word_spans
from recipes.speech.scripts import Word
from recipes.speech.voices import RATE, Samples
from sayspell import Frontend
from sayspell.audio import load_audio

Said = tuple[str, float, float]
"""A word, and its start and end in seconds."""


@dataclass(frozen=True)
class Utterance:
    """A sentence and its words."""

    samples: Samples
    words: list[Said]


def sentences(corpora: Path, reader: str) -> list[tuple[Samples, list[str]]]:
    """A reader's sentences in order: their samples and their words."""
    folder = corpora / "librispeech"
    return [
        (load_audio(folder / row["audio"]).samples, row["text"].split())
        for row in read_rows(folder / "manifest.tsv")
        if row["speaker"] == reader
    ]


def utterances(corpora: Path, work: Path, reader: str) -> list[Utterance]:
    """A reader's sentences, force-aligned once."""
    read = sentences(corpora, reader)
    cached = work / "search" / f"{reader}.json"
    if not cached.exists():
        frontend = Frontend()
        cached.parent.mkdir(parents=True, exist_ok=True)
        cached.write_text(json.dumps([_aligned(frontend, *sentence) for sentence in read]))
    timed = json.loads(cached.read_text())
    return [Utterance(samples, words) for (samples, _), words in zip(read, timed, strict=True)]


def write_recording(
    path: Path, parts: Iterable[Utterance], channel: Callable[[Samples], Samples]
) -> list[Said]:
    """Join utterances, each through a channel, and give the words with their new times."""
    said: list[Said] = []
    sounds, offset = [], 0.0
    for part in parts:
        sound = channel(part.samples)
        stretch = len(sound) / len(part.samples)
        said += [(word, offset + a * stretch, offset + b * stretch) for word, a, b in part.words]
        sounds.append(sound / max(1.0, float(abs(sound).max())))
        offset += len(sound) / RATE
    if not path.exists():  # so that an index of it stays up to date
        soundfile.write(path, np.concatenate(sounds), RATE)
    return said


def _aligned(frontend: Frontend, samples: Samples, words: list[str]) -> list[Said]:
    """Where the alignment fails, a word may be anywhere in its sentence."""
    sounds = [("AH0",) if w == "a" else frontend.letters_to_sounds(w)[0].phones for w in words]
    script = [Word(word, "", phones) for word, phones in zip(words, sounds, strict=True)]
    spans = word_spans(samples, script) or [(0, len(samples))] * len(words)
    return [(word, a / RATE, b / RATE) for word, (a, b) in zip(words, spans, strict=True)]
