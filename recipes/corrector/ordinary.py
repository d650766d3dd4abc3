"""Ordinary text, which a corrector should leave alone."""

import random
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from recipes.corpora import read_rows, word_frequencies
from recipes.speech.bank import DEV_SPEAKERS
from sayspell.audio import Audio, load_audio

_FREQUENT, _OFTEN = 2e-6, 3


def training_texts(corpora: Path) -> list[str]:
    """Requests, books and encyclopedia sentences. Only the last have capitals."""
    rng = random.Random(0)
    requests = [row["text"] for row in read_rows(corpora / "intents/clinc150-train.tsv")]
    readings = read_rows(corpora / "librispeech/manifest.tsv")
    books = [row["text"] for row in readings if row["split"] == "train"]
    texts = rng.sample(requests, 1500) + books + rng.sample(encyclopedia(corpora), 500)
    return rng.sample(texts, len(texts))


def held_out_readings(corpora: Path) -> Iterator[tuple[str, Audio]]:
    """Training readers whom the heads never heard, and so get as wrong as they do a stranger."""
    for row in read_rows(corpora / "librispeech/manifest.tsv"):
        if f"librispeech-{row['speaker']}" in DEV_SPEAKERS:
            yield row["text"], load_audio(corpora / "librispeech" / row["audio"])


def common_words(corpora: Path) -> frozenset[str]:
    """Words that are often in lower case inside sentences, or are frequent and nobody's name."""
    counts = Counter(
        word for text in encyclopedia(corpora) for word in re.findall(r"(?<=\w )[A-Za-z]+", text)
    )
    names = {
        row["name"].lower()
        for table in ("first-names", "surnames", "places")
        for row in read_rows(corpora / f"names/{table}.tsv.gz")[:20000]
    }
    return frozenset(
        word
        for word, frequency in word_frequencies().items()
        if 2 * counts[word] > counts[word.title()]
        or counts[word] >= _OFTEN
        or (frequency > _FREQUENT and word not in names and not counts[word.title()])
        or word == "i"
    )


def encyclopedia(corpora: Path, held_out: bool = False) -> list[str]:
    """Wikipedia's sentences, of which one in 40 is held out."""
    rows = read_rows(corpora / "homographs/sentences.tsv.gz")
    return [row["sentence"] for number, row in enumerate(rows) if (number % 40 == 0) == held_out]
