"""The mapping from a hit to the probability that it is right, and its file."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from sayspell import Frontend, Hit, InputError
from sayspell.arrays import Floats
from sayspell.io.files import StrPath
from sayspell.linear import LinearModel, feature_index
from sayspell.models.modelcache import cached_until_changed
from sayspell.models.modelfile import ModelFile, open_model
from sayspell.text.phones import PHONES
from sayspell_plugins.calibration.features import Keyword, Posteriors, log_features, paper_features

SHIPPED_MODEL = Path(__file__).with_name("search.npz")
METHODS = {"joint": log_features, "paper": paper_features}
PLAIN = "plain"

_KIND, _VERSION = "calibrator", 1


@dataclass(frozen=True)
class Calibrator:
    """`kinds` names the sets of sources that the weights were fitted to."""

    method: str
    kinds: frozenset[str]
    unigram: Mapping[str, float]
    linear: LinearModel

    def calibrate(self, hits: Sequence[Hit], frontend: Frontend) -> list[Hit]:
        """The hits with their confidences."""
        confidences = np.zeros(len(hits))
        for query, places, posteriors in grouped(hits):
            keyword = Keyword.of(query, frontend)
            parts = mapped_apart(self.method, posteriors)
            if not all(kind_of(part) in self.kinds for part in parts):
                parts = [{PLAIN: np.array([hits[place].raw for place in places]).clip(0, 1)}]
            confidences[places] = sum(self._mapped(keyword, part) for part in parts)
        limited = confidences.clip(0, 1).tolist()
        return [replace(hit, confidence=p) for hit, p in zip(hits, limited, strict=True)]

    def _mapped(self, keyword: Keyword, posteriors: Posteriors) -> Floats:
        """f = exp(Σ α_k g_k) / Z. Only α - β matters, so the paper's β is fixed at 0."""
        columns = METHODS[self.method](keyword, keyword.log_unigram(self.unigram), posteriors)
        alpha = self.linear.weights[[feature_index(g, len(self.linear.weights)) for g in columns]]
        mapped = np.exp(-np.logaddexp(0, -alpha @ np.array(list(columns.values()))))
        # A lattice that doesn't hold the hit adds nothing to the paper's sum.
        return (
            np.where(sum(posteriors.values()) > 0, mapped, 0) if PLAIN not in posteriors else mapped
        )

    def save(self, path: StrPath) -> None:
        """Write a model file."""
        settings = {"method": self.method, "kinds": sorted(self.kinds), "unigram": self.unigram}
        ModelFile(_KIND, _VERSION, settings, self.linear.to_arrays()).save(path)


@cached_until_changed
def load_calibrator(path: Path) -> Calibrator:
    """Read a model file."""
    with open_model(path, _KIND, _VERSION) as file:
        if (method := file.settings["method"]) not in METHODS:
            raise ValueError(f"no method is named {method!r}")
        unigram = {phone: float(file.settings["unigram"][phone]) for phone in PHONES}
        kinds = frozenset(file.settings["kinds"])
        return Calibrator(method, kinds, unigram, LinearModel.from_arrays(file.arrays))


def kind_of(posteriors: Posteriors) -> str:
    """The name of a set of sources."""
    return " ".join(posteriors)


def mapped_apart(method: str, posteriors: Posteriors) -> list[Posteriors]:
    """The paper maps each source on its own and adds the results."""
    return [{s: raw} for s, raw in posteriors.items()] if method == "paper" else [posteriors]


def grouped(hits: Sequence[Hit]) -> Iterator[tuple[str, list[int], Posteriors]]:
    """For each query and set of sources, the places of its hits and their posteriors."""
    groups: dict[tuple[str, bool, bool], list[int]] = defaultdict(list)
    for place, hit in enumerate(hits):
        groups[hit.query, hit.phone_raw is not None, hit.word_raw is not None].append(place)
    for (query, has_phones, has_words), places in groups.items():
        values = np.array(
            [(hits[p].raw, hits[p].phone_raw, hits[p].word_raw) for p in places], float
        )
        is_given = [True, has_phones, has_words]
        # Engines round, and may give a little more than 1.
        if not (is_sound := (values >= 0) & (values < 1.01))[:, is_given].all():
            bad = values[:, is_given][~is_sound[:, is_given]][0]
            raise InputError(f"a hit for {query!r} has the posterior {bad}; it must be from 0 to 1")
        raw, phones, words = values.clip(0, 1).T
        sources = ({"phones": phones} if has_phones else {}) | (
            {"words": words} if has_words else {}
        )
        yield query, places, sources or {PLAIN: raw}
