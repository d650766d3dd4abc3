"""Cached encoder features with their labels, a byte for each value."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from sayspell.io.files import replacing
from sayspell.recognizer import PHONE_TOKENS
from sayspell.text import spoken

STEPS_PER_DEVIATION = 24


@dataclass(frozen=True)
class Example:
    """Features, and the lattice columns of the tokens and phones. Unknown phones are None."""

    features: NDArray[np.int8]
    letters: list[int]
    phones: list[int] | None


def write_shard(
    path: Path,
    examples: Sequence[tuple[NDArray[np.float32], Sequence[str], Sequence[str] | None]],
    moments: NDArray[np.float32],
) -> None:
    """Store features, standardized by `moments` (the means and the deviations), with labels."""
    features = np.concatenate([example[0] for example in examples])
    steps = np.round((features - moments[0]) * (STEPS_PER_DEVIATION / moments[1]))
    with replacing(path.with_suffix(".npy")) as file:
        np.save(file, steps.clip(-127, 127).astype(np.int8))
    with replacing(path) as file:
        file.write(json.dumps([(len(frames), *labels) for frames, *labels in examples]).encode())


def read_shard(path: Path) -> Iterator[Example]:
    """A shard's examples; the features stay on disk."""
    features = np.load(path.with_suffix(".npy"), mmap_mode="r")
    start = 0
    for frames, tokens, phones in json.loads(path.read_text()):
        yield Example(
            features[start : start + frames],
            [spoken.KEYWORD_TOKENS.index(token) + 1 for token in tokens],
            None if phones is None else [PHONE_TOKENS.index(phone) + 1 for phone in phones],
        )
        start += frames
