"""The features of one query's hits, as a column of values for each name."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from sayspell import Frontend, InputError
from sayspell.arrays import Floats
from sayspell.text.phones import without_stress

Posteriors = Mapping[str, Floats]
"""The hits' posteriors by source: "phones" and "words", or "plain" for those of any engine."""

_LONGEST_IN_CLASS = (3, 5, 7, 10)
_TINY = 1e-11


@dataclass(frozen=True)
class Keyword:
    """What the mapping knows of a query."""

    phones: tuple[str, ...]
    length: int
    is_phrase: bool

    @classmethod
    def of(cls, query: str, frontend: Frontend) -> "Keyword":
        """Another engine may find words that have no English sound; their letters are counted."""
        words = frontend.normalize(query).text.split()
        phones: list[str] = []
        length = 0
        for word in words:
            try:
                sounds = [p for way in frontend.letters_to_sounds(word) for p in way.phones]
            except InputError:
                sounds = []
            phones += without_stress(sounds)
            length += len(sounds) or sum(map(str.isalpha, word))
        return cls(tuple(phones), length, len(words) > 1)

    @property
    def length_class(self) -> int:
        """One of five classes, by the number of phones."""
        return bisect_left(_LONGEST_IN_CLASS, self.length)

    def log_unigram(self, unigram: Mapping[str, float]) -> float:
        """The log probability of the phones, each on its own."""
        unknown = (self.length - len(self.phones)) * -np.log(len(unigram))
        return float(sum(unigram[phone] for phone in self.phones) + unknown)


def paper_features(
    keyword: Keyword, log_unigram: float, posteriors: Posteriors
) -> dict[str, Floats]:
    """For a keyword W in class l with posterior P: I_l(W), P · I_l(W) and P^PH(W) · I_l(W)."""
    ((source, raw),) = posteriors.items()
    ones, name = np.ones_like(raw), f"{source} class {keyword.length_class}"
    return {name: ones, f"{name} raw": raw, f"{name} unigram": np.exp(log_unigram) * ones}


def log_features(keyword: Keyword, log_unigram: float, posteriors: Posteriors) -> dict[str, Floats]:
    """The paper's features with their logarithms, for all sources in one model.

    Each is there for all keywords too, so that a class with few hits leans on the others.
    """
    ones = np.ones_like(next(iter(posteriors.values())))
    columns = {"bias": ones, "unigram": max(log_unigram, -40) / 10 * ones}
    for source, raw in posteriors.items():
        columns[f"{source} raw"] = raw
        columns[f"{source} log"] = np.log(raw + _TINY) / 4
        columns[f"{source} near log"] = np.log(raw + 1e-3) / 2
        columns[f"{source} log doubt"] = np.log(1.001 - raw) / 2
    groups: Sequence[str] = [
        "all",
        f"class {keyword.length_class}",
        *["phrase"] * keyword.is_phrase,
    ]
    return {
        f"{' '.join(posteriors)}, {group}, {name}": column * (1 if group == "all" else 0.4)
        for group in groups
        for name, column in columns.items()
    }
