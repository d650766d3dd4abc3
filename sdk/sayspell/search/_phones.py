"""Phone lattices as an index keeps them, and finding pronunciations in them.

A stored lattice is two runs of bytes. `times` has each frame's milliseconds, as little-endian
uint32. `entries` has pairs of bytes: a column of the lattice, and its log probability in steps of
-1/16. Each frame begins with column 0, and leaves out the columns that are very unlikely.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from sayspell.arrays import Floats
from sayspell.compiled import compiled
from sayspell.recognizer import PHONE_TOKENS, WORD_GAP, Lattice

Ints = NDArray[np.int64]
Span = tuple[float, float, float]
"""A start and an end in seconds, and a posterior."""

COLUMNS = {token: column for column, token in enumerate(PHONE_TOKENS, 1)}
GAP = COLUMNS[WORD_GAP]
LEAD_SECONDS, TAIL_SECONDS = 0.04, 0.08
"""How long a word lasts before its first phone is heard, and after its last."""

_STEPS_PER_NAT = 16
_LEAST_LOG_PROB = -9.0
_PAUSE_SECONDS, _GAP_IN_PAUSE = 0.3, 0.6
_LONGEST_LONE_WORD, _UNMARKED_GAP = 12, 0.15
# CTC is too sure of itself, so its frames are flattened, and no phone is ruled out.
_ACOUSTIC_SCALE, _FLOOR = 0.7, 3e-4
_MISSED_GAP, _GAP_IN_WORD = 0.01, 0.05
_LEAST_POSTERIOR, _LEAST_FOR_EACH_PHONE = 1e-11, 0.04


def thinned(lattice: Lattice, end_seconds: float) -> Lattice:
    """The lattice with a word gap in each pause and at its end, and one frame for each silence."""
    log_probs, times = lattice.log_probs.copy(), lattice.times
    certain_gap = np.where(np.arange(len(COLUMNS) + 1) == GAP, 0, -np.inf).astype(np.float32)
    best = log_probs.argmax(axis=1)
    heard = np.flatnonzero(best)
    before, after = heard[:-1], heard[1:]
    is_pause = (times[after] - times[before] > _PAUSE_SECONDS) & (after - before > 1)
    shares = np.where(is_pause & (best[before] != GAP) & (best[after] != GAP), _GAP_IN_PAUSE, 0)
    # A recognizer need not mark gaps. Then one may follow any phone.
    if GAP not in best and np.count_nonzero(after - before > 1) > _LONGEST_LONE_WORD:
        shares = np.maximum(shares, _UNMARKED_GAP * (after - before > 1))
    middles, shares = ((before + after) // 2)[shares > 0], shares[shares > 0, None]
    log_probs[middles] = np.logaddexp(
        log_probs[middles] + np.log1p(-shares), certain_gap + np.log(shares)
    )
    is_kept = log_probs[:, 1:].max(axis=1) > _LEAST_LOG_PROB
    is_kept[1:] |= is_kept[:-1].copy()
    return Lattice(
        lattice.tokens,
        np.vstack([log_probs[is_kept], certain_gap]),
        np.append(times[is_kept], end_seconds),
    )


def packed(lattice: Lattice, offset_seconds: float) -> tuple[bytes, bytes]:
    """The lattice's `times` and `entries`."""
    is_kept = lattice.log_probs > _LEAST_LOG_PROB
    is_kept[:, 0] = True
    costs = np.round(-lattice.log_probs[is_kept] * _STEPS_PER_NAT).clip(0, 255)
    entries = np.column_stack([np.nonzero(is_kept)[1], costs]).astype(np.uint8)
    times = np.round((lattice.times + offset_seconds) * 1000).astype("<u4")
    return times.tobytes(), entries.tobytes()


class PhoneQuery:
    """Pronunciations with their weights, ready to be looked for."""

    def __init__(self, pronunciations: Sequence[tuple[Sequence[str], float]]) -> None:
        columns, bounds = [], [0]
        gaps_before: list[float] = []
        for tokens, _ in pronunciations:
            for before, token in zip([WORD_GAP, *tokens], tokens, strict=False):
                if token != WORD_GAP:
                    columns.append(COLUMNS[token])
                    gaps_before.append(1.0 if before == WORD_GAP else _GAP_IN_WORD)
            bounds.append(len(columns))
        weights = np.array([weight for _, weight in pronunciations])
        least = max(_LEAST_POSTERIOR, _LEAST_FOR_EACH_PHONE ** int(np.diff(bounds).min()))
        scaled = np.maximum(np.exp(-np.arange(256) / _STEPS_PER_NAT * _ACOUSTIC_SCALE), _FLOOR)
        parts = np.array(bounds, np.int64)
        self._tables = scaled, np.array(columns, np.int64), np.array(gaps_before), parts, weights
        self._least = min(least, 0.01)

    def find(self, times: bytes, entries: bytes) -> list[Span]:
        """The places in one recording, in order of time."""
        milliseconds = np.frombuffer(times, "<u4")
        pairs = np.frombuffer(entries, np.uint8)
        found = _spot(pairs, len(milliseconds), *self._tables, self._least)
        return [
            (
                max(0.0, int(milliseconds[first]) / 1000 - LEAD_SECONDS),
                min(int(milliseconds[last]) / 1000 + TAIL_SECONDS, int(milliseconds[-1]) / 1000),
                min(posterior, 1.0),
            )
            for first, last, posterior in found
        ]


@compiled
def _frames(pairs: NDArray[np.uint8], count: int, scaled: Floats) -> tuple[Ints, Floats, Floats]:
    """Each frame's first entry, its normalizer, and β: the probability that a gap comes next."""
    starts = np.full(count + 1, len(pairs) // 2, np.int64)
    norms, beta = np.ones(count), np.ones(count + 1)
    frame, total, gap = count - 1, 0.0, 0.0
    for entry in range(len(pairs) // 2 - 1, -1, -1):
        column, probability = pairs[2 * entry], scaled[pairs[2 * entry + 1]]
        total += probability
        if column == GAP:
            gap = probability
        elif column == 0 and frame >= 0:
            starts[frame], norms[frame] = entry, 1 / total
            beta[frame] = (gap + probability * beta[frame + 1]) / total
            frame, total, gap = frame - 1, 0.0, 0.0
    return starts, norms, beta


@compiled
def _spot(
    pairs: NDArray[np.uint8],
    count: int,
    scaled: Floats,
    columns: Ints,
    gaps_before: Floats,
    parts: Ints,
    weights: Floats,
    least: float,
) -> list[tuple[int, int, float]]:
    """Forward-backward: a match's posterior is α · P(its phones) · β, summed over its alignments.

    α is the probability that the last token before the match is a word gap. `inside[i]` is the
    forward probability of being in phone i, and `waiting[i]` that of being just before it.
    """
    starts, norms, beta = _frames(pairs, count, scaled)
    inside, waiting = np.zeros(len(columns)), np.zeros(len(columns))
    inside_since, waiting_since = np.zeros(len(columns), np.int64), np.zeros(len(columns), np.int64)
    reached = parts[:-1].copy()
    row = np.full(256, _FLOOR)
    found = [(0, 0, 0.0) for _ in range(0)]
    alpha, peak, negligible = 1.0, 0.0, least / 10
    for frame in range(count):
        for entry in range(starts[frame], starts[frame + 1]):
            row[pairs[2 * entry]] = scaled[pairs[2 * entry + 1]] * norms[frame]
        for part in range(len(weights)):
            first, last = parts[part], parts[part + 1] - 1
            waiting[first] = weights[part] * (alpha + _MISSED_GAP * (1 - alpha))
            waiting_since[first] = frame
            top = min(reached[part] + 1, last)
            reached[part] = first
            for i in range(top, first - 1, -1):
                left = inside[i - 1] if i > first else 0.0
                since = inside_since[i - 1] if left > waiting[i] else waiting_since[i]
                entering = waiting[i] + (left if columns[i - 1] != columns[i] else 0.0)
                if entering > inside[i]:
                    inside_since[i] = since
                inside[i] = (inside[i] + entering) * row[columns[i]]
                waiting[i] = (waiting[i] + left) * (row[0] + gaps_before[i] * row[GAP])
                waiting_since[i] = since
                if inside[i] + waiting[i] < negligible:
                    inside[i] = waiting[i] = 0.0
                elif i > reached[part]:
                    reached[part] = i
            posterior = inside[last] * (beta[frame + 1] + _MISSED_GAP * (1 - beta[frame + 1]))
            if posterior < least:
                continue
            start, end = inside_since[last], frame
            if found and 2 * found[-1][1] >= start + end:  # another alignment of the last match
                old_start, old_end, old_posterior = found.pop()
                if posterior < peak:
                    start, end = old_start, old_end
                peak = max(peak, posterior)
                posterior += old_posterior
            else:
                peak = posterior
            found.append((start, end, posterior))
        alpha = min(1.0, alpha * row[0] + row[GAP])
        for entry in range(starts[frame], starts[frame + 1]):
            row[pairs[2 * entry]] = _FLOOR
    return found
