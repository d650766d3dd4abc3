"""Indexing readers, and searching them for judged hits."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from recipes.calibration.judging import Truth
from recipes.calibration.readings import utterances, write_recording
from recipes.speech.voices import Samples
from sayspell import Frontend, Hit, hookimpl
from sayspell.audio import audio_seconds
from sayspell.search import Index


class _Uncalibrated:
    @hookimpl
    def calibrate_hits(self, hits: Sequence[Hit]) -> list[Hit]:
        return [replace(hit, confidence=hit.raw) for hit in hits]


@dataclass(frozen=True)
class Collection:
    """An index with its truth. `cpu_seconds` is None if the index was there already."""

    path: Path
    truth: Truth
    hours: float
    cpu_seconds: float | None

    def raw_hits(self, queries: Sequence[str]) -> list[Hit]:
        """All hybrid hits, each query's in the order of their raw posteriors."""
        index = Index(self.path, Frontend(plugins=[_Uncalibrated()]))
        return [hit for query in queries for hit in index.search(query, min_confidence=0)]


def collection(
    corpora: Path,
    work: Path,
    name: str,
    readers: Sequence[str],
    channel: Callable[[Samples], Samples],
) -> Collection:
    """Index each reader as one recording."""
    folder = work.resolve() / "search" / name
    folder.mkdir(parents=True, exist_ok=True)
    transcripts = {}
    for reader in readers:
        path = folder / f"{reader}.wav"
        transcripts[str(path)] = write_recording(path, utterances(corpora, work, reader), channel)
    index = Index(folder / "index.db", create=True)
    started = time.process_time()
    are_new = [index.add(file) for file in transcripts]
    seconds = time.process_time() - started if all(are_new) else None
    hours = sum(map(audio_seconds, transcripts)) / 3600
    return Collection(folder / "index.db", Truth(transcripts), hours, seconds)


def in_phones(hits: Sequence[Hit]) -> list[Hit]:
    """What the phone lattices alone hold of hybrid hits."""
    return [replace(hit, raw=hit.phone_raw, word_raw=None) for hit in hits if hit.phone_raw]


def in_words(hits: Sequence[Hit]) -> list[Hit]:
    """What the word lattices alone hold of hybrid hits."""
    return [replace(hit, raw=hit.word_raw, phone_raw=None) for hit in hits if hit.word_raw]
