"""Lattices for engines that only give n-best lists."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance import Levenshtein

from sayspell.recognizer import Lattice
from sayspell.text.phones import SIMILAR_PHONES

_SIMILAR_LETTERS = ("bcdegptvz3", "ajkh8", "mnl", "fsx", "iyr5", "qu2", "lo")
_CONFUSED, _MISHEARD, _MADE_UP, _MISSED = 0.06, 0.01, 0.02, 0.01


@dataclass(frozen=True)
class Alternative:
    """One entry of an engine's n-best list. `weight` is in proportion to its probability."""

    tokens: Sequence[str]
    weight: float


def lattice_from_nbest(
    tokens: Sequence[str], alternatives: Sequence[Alternative], times: Sequence[float]
) -> Lattice:
    """Build a lattice by aligning an n-best list with its first entry, whose tokens are at `times`.

    Some probability goes to tokens that sound alike, so a language model can still reach what the
    engine left out.
    """
    columns = {token: column for column, token in enumerate(tokens, 1)}
    first = alternatives[0].tokens if alternatives else ()
    if not first:
        return Lattice(tokens, np.zeros((0, len(tokens) + 1), np.float32), np.zeros(0))
    # Slot 2i is the gap before the first entry's token i, and slot 2i + 1 is that token.
    slots = np.zeros((2 * len(first) + 1, len(tokens) + 1))
    for alternative in alternatives:
        read = np.zeros(len(slots), np.int64)
        read[1::2] = [columns[token] for token in first]
        for edit in Levenshtein.editops(list(first), list(alternative.tokens)):
            column = 0 if edit.tag == "delete" else columns[alternative.tokens[edit.dest_pos]]
            read[2 * edit.src_pos + (edit.tag != "insert")] = column
        slots[np.arange(len(slots)), read] += alternative.weight
    slots = (slots / slots.sum(axis=1, keepdims=True)) @ _confusions(tuple(tokens))

    # A blank frame after each slot keeps a doubled letter from being read as one.
    frames = np.zeros((2 * len(slots), len(tokens) + 1))
    frames[0::2], frames[1::2, 0] = slots, 1.0
    frame_times = np.interp((np.arange(len(frames)) - 2) / 4, np.arange(len(first)), times)
    return Lattice(tokens, np.log(frames + 1e-12).astype(np.float32), frame_times)


@cache
def _confusions(tokens: tuple[str, ...]) -> NDArray[np.float64]:
    """For each token that an engine reports, how likely each token is to have been said."""
    alike = np.zeros((len(tokens) + 1, len(tokens) + 1))
    for group in (*_SIMILAR_LETTERS, *SIMILAR_PHONES):
        members = [tokens.index(token) + 1 for token in group if token in tokens]
        alike[np.ix_(members, members)] = 1
    said = _CONFUSED * alike / np.maximum(alike.sum(axis=1, keepdims=True), 1)
    said[1:, 1:] += _MISHEARD / len(tokens)
    said[1:, 0], said[0, 1:] = _MADE_UP, _MISSED / len(tokens)
    return np.asarray(said + np.diag(1 - said.sum(axis=1)))
