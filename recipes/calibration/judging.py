"""Choosing queries, and judging hits against the words that were said."""

import random
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from recipes.calibration.readings import Said
from recipes.corpora import read_rows, word_frequencies
from sayspell import Hit

Transcripts = Mapping[str, Sequence[Said]]
"""The words of each recording, by its absolute path."""

_COMMON = 1e-3
_LONGEST_PHRASE = 3
_SLACK_SECONDS = 0.25


class Truth:
    """Where each word, and each phrase of up to three, was said."""

    def __init__(self, transcripts: Transcripts) -> None:
        self.places: dict[str, list[tuple[str, float, float]]] = defaultdict(list)
        for file, said in transcripts.items():
            for length in range(1, _LONGEST_PHRASE + 1):
                for first in range(len(said) - length + 1):
                    run = said[first : first + length]
                    phrase = " ".join(word for word, _, _ in run)
                    self.places[phrase].append((file, run[0][1], run[-1][2]))

    def judged(self, hits: Iterable[Hit]) -> list[tuple[Hit, bool]]:
        """A hit is right if its middle is where its query was said, and no earlier hit's was."""
        found: set[tuple[str, tuple[str, float, float]]] = set()
        results = []
        for hit in hits:
            middle = (hit.start + hit.end) / 2
            matches = [
                (hit.query, (file, start, end))
                for file, start, end in self.places.get(hit.query, ())
                if file == hit.file and start - _SLACK_SECONDS <= middle <= end + _SLACK_SECONDS
            ]
            new = [match for match in matches if match not in found][:1]
            found.update(new)
            results.append((hit, bool(new)))
        return results


def choose_queries(corpora: Path, truth: Truth, words: int) -> dict[str, list[str]]:
    """Queries by kind, at random: up to `words` words, and a third as many of the other kinds.

    Words have four letters or more, and are not among the commonest. Unknown words are those that
    the language model lacks. Half of those never said are words, and half are surnames.
    """
    rng, frequencies = random.Random(0), word_frequencies()

    def is_content(word: str) -> bool:
        return len(word) > 3 and frequencies.get(word, 0) < _COMMON

    def some(pool: Iterable[str], count: int) -> list[str]:
        ordered = sorted(set(pool))
        return rng.sample(ordered, min(count, len(ordered)))

    said = [text for text in truth.places if all(map(is_content, text.split()))]
    usual = [word for word, p in frequencies.items() if p > 2e-6 and word.isalpha()]
    names = [row["name"].lower() for row in read_rows(corpora / "names/surnames.tsv.gz")]
    unsaid = [
        word
        for pool in (usual, names)
        for word in some((w for w in pool if is_content(w) and w not in truth.places), words // 6)
    ]
    return {
        "words": some((text for text in said if text in frequencies), words),
        "unknown words": some(
            (t for t in said if t not in frequencies and " " not in t), words // 3
        ),
        "phrases": some((text for text in said if " " in text), words // 3),
        "never said": list(dict.fromkeys(unsaid)),
    }
