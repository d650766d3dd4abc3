"""The words that stand in front of the ranker: homographs, and those that it gets wrong."""

import math
import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from sayspell.models.modelfile import Arrays
from sayspell_plugins.rankers.stress.marks import plain

Cues = Mapping[str, Mapping[str, float]]
"""For each tag, what each feature of the context adds to the log odds of a reading with it."""

_TOKEN = re.compile(r"\w+(?:-\w+)?|[^\w\s\"'«»„“”*]")


class Listed(NamedTuple):
    """A reading, its weight among those of its word, and its tags with spaces between them."""

    reading: str
    weight: float = 1.0
    tags: str = ""


class Listing:
    """Readings by plain word, and the cues that choose among them."""

    def __init__(self, entries: Iterable[Listed], cues: Cues) -> None:
        self.cues = cues
        self._entries: dict[str, list[Listed]] = {}
        for entry in entries:
            self._entries.setdefault(plain(entry.reading), []).append(entry)

    def __contains__(self, word: str) -> bool:
        return word in self._entries

    def readings(self, word: str, written: str, before: str, after: str) -> list[tuple[float, str]]:
        """A listed word's readings where it is written, with their probabilities, best first."""
        entries = self._entries[word]
        context = _context(written, before, after) if any(e.tags for e in entries) else ()
        scores = [
            math.log(entry.weight)
            + sum(self.cues[tag].get(name, 0) for tag in entry.tags.split() for name in context)
            for entry in entries
        ]
        odds = [math.exp(score - max(scores)) for score in scores]
        found = [(o / sum(odds), entry.reading) for o, entry in zip(odds, entries, strict=True)]
        return sorted(found, key=lambda pair: -pair[0])

    def to_arrays(self) -> Arrays:
        """The entries for a model file."""
        entries = [entry for word in sorted(self._entries) for entry in self._entries[word]]
        text = "".join(f"{entry.reading}\t{entry.tags}\n" for entry in entries)
        weights = np.array([entry.weight for entry in entries], np.float32)
        return {"text": np.frombuffer(text.encode(), np.uint8), "weights": weights}

    @classmethod
    def from_arrays(cls, arrays: Arrays, cues: Cues) -> "Listing":
        """The inverse of `to_arrays`. Raises `ValueError` if the parts do not fit."""
        cells = arrays["text"].tobytes().decode().replace("\n", "\t").split("\t")
        readings, tags, weights = cells[:-1:2], cells[1::2], arrays["weights"]
        cues = {tag: {n: float(odds) for n, odds in dict(cues[tag]).items()} for tag in cues}
        if not (np.isfinite(weights) & (weights > 0)).all() or set(" ".join(tags).split()) - set(
            cues
        ):
            raise ValueError("a listed reading has a wrong weight or tag")
        return cls(map(Listed._make, zip(readings, weights.tolist(), tags, strict=True)), cues)


def _context(written: str, before: str, after: str) -> list[str]:
    """The features of a word's context.

    `<w`, `<<w` and `>w` are the tokens before and after it, with `.` at an edge; `<-x` and `>-x`
    the endings of its neighbours; `~abcd` the first letters of any token nearby; `name` and `lower`
    its case; and `ё` says that the writer uses that letter.
    """
    left, right = (_TOKEN.findall(plain(side.lower())) for side in (before, after))
    *_, second, previous = ".", ".", *left
    following = right[0] if right else "."
    found = [f"<<{second}", f"<{previous}", f">{following}"]
    for side, token in ("<", previous), (">", following):
        found += [f"{side}-{token[-size:]}" for size in (1, 2, 3) if len(token) > size + 1]
    found += sorted({f"~{token[:4]}" for token in left + right})
    if written.islower():
        found.append("lower")
    elif not written.isupper() and previous not in ".!?…:—–-":
        found.append("name")
    return found + ["ё"] * ("ё" in (before + after).lower())
