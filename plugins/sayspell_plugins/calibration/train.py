"""Fitting the mapping to judged hits."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from sayspell import Frontend, Hit
from sayspell.arrays import Floats
from sayspell.linear import Choice, Groups, fit_lbfgs
from sayspell.text.phones import PHONES
from sayspell_plugins.calibration.features import Keyword
from sayspell_plugins.calibration.model import METHODS, Calibrator, grouped, kind_of, mapped_apart

Judged = tuple[Hit, bool]

_SIZE = 2**16
_L2 = {"joint": 0.3, "paper": 0.01}


def fit_calibrator(
    searches: Sequence[Sequence[Judged]], frontend: Frontend, method: str, rho: float
) -> Calibrator:
    """Maximize Σ w_i log P(C_i | hit i), where w_i = ρ^i for a keyword's i-th best hit.

    C_i says whether the hit is correct. Hits are ranked within each of `searches`.
    """
    queries = {hit.query for judged in searches for hit, _ in judged}
    keywords = {query: Keyword.of(query, frontend) for query in queries}
    counts = Counter([*PHONES, *(phone for word in keywords.values() for phone in word.phones)])
    unigram = {phone: float(np.log(counts[phone] / counts.total())) for phone in PHONES}
    kinds = set()

    def examples(judged: Sequence[Judged]) -> Iterator[Choice]:
        for query, places, posteriors in grouped([hit for hit, _ in judged]):
            keyword = keywords[query]
            for part in mapped_apart(method, posteriors):
                kinds.add(kind_of(part))
                columns = METHODS[method](keyword, keyword.log_unigram(unigram), part)
                rows, raw = np.array(list(columns.values())).T, np.sum(list(part.values()), axis=0)
                for place, row, weight, held in zip(
                    places, rows, rho ** _ranks(raw), raw, strict=True
                ):
                    if held or not judged[place][0].raw:
                        features = dict(zip(columns, row.tolist(), strict=True))
                        yield Choice.yes_or_no(features, judged[place][1], weight)

    groups = Groups.hashed((choice for judged in searches for choice in examples(judged)), _SIZE)
    return Calibrator(method, frozenset(kinds), unigram, fit_lbfgs(groups, l2=_L2[method]))


def _ranks(raw: Floats) -> Floats:
    """Each value's place from the top. Equal values share the mean of their places."""
    ordered = np.sort(-raw)
    return (np.searchsorted(ordered, -raw) + np.searchsorted(ordered, -raw, "right") - 1) / 2
