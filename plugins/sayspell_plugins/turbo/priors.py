"""How likely a spelling is before anything is heard."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sayspell import Names
from sayspell_plugins.turbo.word_models import WordModels


class Sources(NamedTuple):
    """What people spell. Each field has the log probability of each spelling and that source."""

    known_word: NDArray[np.float64]
    other_word: NDArray[np.float64]
    code: NDArray[np.float64]
    full_name: NDArray[np.float64]


_LOG_SHARES = np.log([0.52, 0.16, 0.12, 0.2])
_EXPECTED_SHARE = 0.9
_UNLISTED_NAME_SHARE = 0.2
_THIRD_NAME_SHARE = 0.1


def spelling_priors(spellings: Sequence[str], names: Names | None, models: WordModels) -> Sources:
    """The caller's expected `names` count as known words."""
    scores = [model.log_probs(spellings) for model in (models.known, models.letters, models.codes)]
    parts = np.array([*scores, _full_names(spellings, models)]) + _LOG_SHARES[:, None]
    if names:
        expected = names.model.log_probs(spellings) + math.log(_EXPECTED_SHARE)
        parts += math.log1p(-_EXPECTED_SHARE)
        parts[0] = np.logaddexp(parts[0], expected)
    return Sources(*parts)


def _full_names(spellings: Sequence[str], models: WordModels) -> NDArray[np.float64]:
    """Two names or more, each of them listed or not."""
    words = list({word: None for each in spellings if " " in each for word in each.split(" ")})
    scores = np.logaddexp(
        models.names.log_probs(words) + math.log1p(-_UNLISTED_NAME_SHARE),
        models.letters.log_probs(words) + math.log(_UNLISTED_NAME_SHARE),
    )
    score_of = dict(zip(words, scores.tolist(), strict=True))
    return np.array(
        [
            sum(map(score_of.__getitem__, parts)) + (len(parts) - 2) * math.log(_THIRD_NAME_SHARE)
            if len(parts := spelling.split(" ")) > 1
            else -math.inf
            for spelling in spellings
        ]
    )
