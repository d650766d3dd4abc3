"""People spell a full name with a pause between its words, and seldom say "space"."""

from itertools import pairwise

import numpy as np

from sayspell.decoding import LETTER_SEARCH
from sayspell.recognizer import Lattice
from sayspell.text import spoken

# The log odds of a word gap rise with the log of an interval over the speaker's median interval.
# They are bounded, since people also pause inside a word, and some run two words together.
_EVEN_ODDS_RATIO, _SLOPE, _MOST_LOG_ODDS = 1.3, 7.0, 2.2
_FEWEST_INTERVALS = 3
_NEVER = -30.0
_STARTS_A_LETTER = {
    *spoken.LETTERS, *map(spoken.code_word, spoken.LETTERS), spoken.DOUBLE, spoken.CASE,
}  # fmt: skip
_JOINS_A_LETTER = {spoken.AS_IN, spoken.DOUBLE, spoken.TRIPLE, spoken.CASE, *spoken.MARKS}


def with_word_gaps(lattice: Lattice) -> tuple[Lattice, float]:
    """A lattice in which a space can be read between any two letters, at the odds of the pause.

    Also gives what the new frames cost a spelling with no space, in nats.
    """
    gaps = np.array(
        [
            (start, end)
            for (before, start), (token, end) in pairwise(lattice.best_path())
            if token in _STARTS_A_LETTER and before not in _JOINS_A_LETTER and end > start
        ]
    )
    if len(gaps) < _FEWEST_INTERVALS:
        return lattice, 0.0
    intervals = gaps[:, 1] - gaps[:, 0]
    log_odds = _SLOPE * np.log(intervals / (_EVEN_ODDS_RATIO * np.median(intervals)))
    # The search pays a bonus for each character, which a silent space has not earned.
    log_odds = log_odds.clip(-_MOST_LOG_ODDS, _MOST_LOG_ODDS) - LETTER_SEARCH.symbol_bonus
    costs = np.logaddexp(0, log_odds)
    frames = np.full((len(gaps), lattice.log_probs.shape[1]), _NEVER, np.float32)
    frames[:, 0], frames[:, lattice.tokens.index(" ") + 1] = -costs, log_odds - costs
    middles = gaps.mean(axis=1)
    places = np.searchsorted(lattice.times, middles)
    log_probs = np.insert(lattice.log_probs, places, frames, axis=0)
    gapped = Lattice(lattice.tokens, log_probs, np.insert(lattice.times, places, middles))
    return gapped, float(costs.sum())
