"""Labelled recordings on disk: a FLAC file and a JSON file for each, by speaker."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

import soundfile

from recipes.speech.scripts import Word
from recipes.speech.voices import RATE, Samples

# Held out of the heads' training, to fit the ranker and to choose settings.
DEV_SPEAKERS = frozenset(
    """an4-fjam an4-fmjd an4-mcen an4-meht an4-mjhp an4-mmsh an4-msjr librispeech-1988
    librispeech-251 kokoro-af_sarah kokoro-am_eric kokoro-am_puck kokoro-bf_lily
    kokoro-em_alex kokoro-zf_xiaoni kokoro-if_sara""".split()
)
ALTERED = "~"
"""Joins a speaker's name to the number of an altered copy."""


@dataclass
class Take:
    """One recording. `spans` gives each word's first and last sample, where it was aligned."""

    path: Path
    speaker: str
    words: list[Word]
    spans: list[tuple[int, int]] | None = None

    def samples(self) -> Samples:
        return soundfile.read(self.path, dtype="float32")[0]

    def save(self, samples: Samples | None = None) -> None:
        """Write the labels last, so that a take with labels is whole."""
        self.path.parent.mkdir(parents=True, exist_ok=True)
        if samples is not None:
            soundfile.write(self.path, samples / max(1.0, float(abs(samples).max())), RATE)
        partial = self.path.with_suffix(".partial")
        partial.write_text(
            json.dumps({"words": list(map(asdict, self.words)), "spans": self.spans})
        )
        partial.replace(self.path.with_suffix(".json"))


def take_path(work: Path, speaker: str, name: str) -> Path:
    return work / "bank" / speaker / f"{name}.flac"


def is_done(path: Path) -> bool:
    return path.with_suffix(".json").exists()


def load_takes(work: Path, dev: bool) -> list[Take]:
    """Every take of the training speakers, or of the development speakers."""
    takes = []
    for path in sorted((work / "bank").glob("*/*.json")):
        if (path.parent.name.partition(ALTERED)[0] in DEV_SPEAKERS) == dev:
            labels = json.loads(path.read_text())
            words = [Word(**word | {"phones": tuple(word["phones"])}) for word in labels["words"]]
            takes.append(Take(path.with_suffix(".flac"), path.parent.name, words, labels["spans"]))
    return takes
