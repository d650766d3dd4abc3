"""Sentences joined into clips and transcribed by real recognizers, with a cache on disk."""

import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from recipes.faster_whisper_models import converted_whisper
from recipes.speech.voices import RATE, Samples
from sayspell import Audio

Said = dict[str, str]
"""Names as they are written, each with the phones that were said."""

_CLIP_SECONDS, _GAP_SAMPLES = 27, RATE // 2


@dataclass(frozen=True)
class Sentence:
    """Speech, its true text and the names in it."""

    samples: Samples
    text: str
    names: Said


@dataclass(frozen=True)
class Clip:
    """Several sentences, and what a recognizer wrote for them."""

    path: Path
    text: str
    names: Said
    transcript: str

    def audio(self) -> Audio:
        """The clip's samples."""
        return Audio(np.load(self.path), RATE)


def transcribed(
    folder: Path,
    sentences: Iterable[Sentence],
    transcribe: Callable[[Samples], str],
    joined: bool = True,
) -> list[Clip]:
    """The clips in `folder`. `sentences` is read only if they are not there yet.

    Joining is ten times as quick, but Whisper then skips some sentences.
    """
    index = folder / "clips.json"
    if not index.exists():
        folder.mkdir(parents=True, exist_ok=True)
        rows = []
        groups = _groups(sentences) if joined else ([sentence] for sentence in sentences)
        for number, group in enumerate(groups):
            samples = np.concatenate([np.pad(each.samples, (0, _GAP_SAMPLES)) for each in group])
            np.save(folder / f"{number}.npy", samples)
            names = {name: phones for each in group for name, phones in each.names.items()}
            rows.append([" ".join(each.text for each in group), names, transcribe(samples)])
        index.write_text(json.dumps(rows))
    rows = json.loads(index.read_text())
    return [Clip(folder / f"{number}.npy", *row) for number, row in enumerate(rows)]


def whisper(work: Path, size: str, samples: Samples, hotwords: str | None = None) -> str:
    """faster-whisper's greedy transcript."""
    segments, _ = _whisper(work, size).transcribe(
        samples, "en", beam_size=1, temperature=0, without_timestamps=True, hotwords=hotwords,
        max_new_tokens=200,
    )  # fmt: skip
    return "".join(segment.text for segment in segments)


def sphinx(samples: Samples) -> str:
    """pocketsphinx's transcript: lower case, and only words of its dictionary."""
    decoder = _sphinx()
    decoder.start_utt()
    decoder.process_raw(Audio(samples, RATE).pcm16(), full_utt=True)
    decoder.end_utt()
    return decoder.hyp().hypstr


def _groups(sentences: Iterable[Sentence]) -> Iterator[list[Sentence]]:
    """Whisper's cost is for each 30 seconds, however little is said in them."""
    group: list[Sentence] = []
    for sentence in sentences:
        length = sum(len(each.samples) + _GAP_SAMPLES for each in [*group, sentence])
        if group and length > _CLIP_SECONDS * RATE:
            yield group
            group = []
        group.append(sentence)
    yield group


@cache
def _whisper(work: Path, size: str) -> Any:
    from faster_whisper import WhisperModel

    folder = str(converted_whisper(work, size))
    return WhisperModel(folder, "cpu", compute_type="int8", cpu_threads=1)


@cache
def _sphinx() -> Any:
    import pocketsphinx

    return pocketsphinx.Decoder(loglevel="FATAL", fwdflat=False)
