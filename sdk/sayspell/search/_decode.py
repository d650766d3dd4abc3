"""A word lattice from a phone lattice, a lexicon and a trigram model.

The lattice's nodes are the places where a word gap may have been heard.
"""

import heapq
import math
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sayspell.arrays import Floats
from sayspell.compiled import compiled
from sayspell.recognizer import Lattice, WordArc
from sayspell.search._english import LONGEST_WORD, Tree, lexicon, log_prob
from sayspell.search._phones import GAP, LEAD_SECONDS, TAIL_SECONDS, Ints

_ACOUSTIC_SCALE, _LANGUAGE_SCALE, _WORD_BONUS = 0.8, 0.6, 1.0
_FLOOR, _GAP_IN_WORD = 1e-4, 0.01
_UNKNOWN_WORD, _UNKNOWN_PHONE = -8.0, -1.2
_LEAST_GAP = 1e-3
_BEAM, _MOST_ARCS, _MOST_HISTORIES = 18.0, 20, 10
_SILENCE, _UNKNOWN = "", "<unk>"

_History = tuple[str, ...]


class _Arc(NamedTuple):
    target: int
    word: str
    acoustic: float


def decode_words(lattice: Lattice) -> list[WordArc]:
    """The words in a `thinned` lattice, with their posteriors."""
    relative = lattice.log_probs - lattice.log_probs.max(axis=1, keepdims=True)
    frames = np.maximum(np.exp(_ACOUSTIC_SCALE * relative.astype(np.float64)), _FLOOR)
    peaks, node_at = _nodes(frames[:, GAP])
    best = relative.argmax(axis=1)
    is_phone = (best > 0) & (best != GAP)
    onsets = np.flatnonzero(is_phone & (np.diff(best, prepend=0) != 0))
    leaving = _arcs(frames, peaks, node_at, np.searchsorted(onsets, peaks))
    phones = np.flatnonzero(is_phone)
    passed = np.searchsorted(phones, peaks)
    arcs = []
    for (source, target, word), posterior in forward_backward(leaving).items():
        if word not in (_SILENCE, _UNKNOWN):
            heard = phones[passed[source] : passed[target]]
            first, last = heard[[0, -1]] if len(heard) else (peaks[source] + 1, peaks[target])
            start, end = lattice.times[first] - LEAD_SECONDS, lattice.times[last] + TAIL_SECONDS
            arcs.append(WordArc(word, max(0.0, start), min(end, lattice.times[-1]), posterior))
    return arcs


def forward_backward(leaving: list[list[_Arc]]) -> dict[tuple[int, int, str], float]:
    """Each arc's posterior, α(source) · weight · β(target) / α(end), over its trigram histories."""
    alpha: list[dict[_History, float]] = [{} for _ in leaving]
    alpha[0][()] = 0.0
    steps = []
    for source, arcs in enumerate(leaving):
        for history in heapq.nlargest(_MOST_HISTORIES, alpha[source], alpha[source].__getitem__):
            before = alpha[source][history]
            for target, word, score in arcs:
                after = history if word == _SILENCE else ()
                if word not in (_SILENCE, _UNKNOWN):
                    score += _LANGUAGE_SCALE * log_prob(word, *history) + _WORD_BONUS
                    after = (word, *history[:1])
                known = alpha[target].get(after, -math.inf)
                alpha[target][after] = _log_add(known, before + score)
                steps.append((source, history, target, after, word, before + score))
    # β is kept as α · β / α(end), each state's own posterior, which cannot underflow.
    total = np.logaddexp.reduce(list(alpha[-1].values()))
    occupied: list[dict[_History, float]] = [defaultdict(float) for _ in leaving]
    occupied[-1].update({history: math.exp(a - total) for history, a in alpha[-1].items()})
    posteriors: dict[tuple[int, int, str], float] = defaultdict(float)
    for source, history, target, after, word, arriving in reversed(steps):
        if share := occupied[target].get(after):
            posterior = share * math.exp(arriving - alpha[target][after])
            occupied[source][history] += posterior
            posteriors[source, target, word] += posterior
    return posteriors


def _log_add(a: float, b: float) -> float:
    return max(a, b) + math.log1p(math.exp(-abs(a - b)))


def _nodes(gaps: Floats) -> tuple[Ints, Ints]:
    """Each node's likeliest frame, and each frame's node or 0. Node 0 is the start."""
    is_gap = gaps > _LEAST_GAP
    rises = np.diff(gaps, prepend=0) > 0
    is_first = is_gap & ~np.append(False, is_gap[:-1])
    is_first |= is_gap & rises & ~np.append(True, rises[:-1]) & (np.roll(gaps, 1) < 0.5)
    is_first[-1] = True
    firsts = [*np.flatnonzero(is_first), len(gaps)]
    peaks = [-1, *(a + gaps[a:b].argmax() for a, b in pairwise(firsts))]
    return np.array(peaks, np.int64), np.where(is_gap, np.cumsum(is_first, dtype=np.int64), 0)


def _arcs(frames: Floats, peaks: Ints, node_at: Ints, phones_before: Ints) -> list[list[_Arc]]:
    """The likeliest arcs that leave each node. Unknown words keep the nodes connected."""
    tree, ending = lexicon()
    gaps = np.log(frames[peaks, GAP]).tolist()
    leaving: list[list[_Arc]] = []
    for source in range(len(peaks)):
        ahead = slice(peaks[source] + 1, None)
        matches = _matches(frames[ahead], node_at[ahead], source, tree)
        arcs = [_Arc(target, _SILENCE, score) for target, node, score in matches if not node]
        ranked = (
            (score + _LANGUAGE_SCALE * unigram, _Arc(target, word, score))
            for target, node, score in matches
            for word, unigram in ending[node]
        )
        arcs += _best_for_each_target(sorted(ranked, reverse=True))
        for target in range(source + 1, len(peaks))[:_MOST_ARCS]:
            length = int(phones_before[target] - phones_before[source])
            score = _UNKNOWN_WORD + _UNKNOWN_PHONE * length + gaps[target]
            arcs.append(_Arc(target, _UNKNOWN, score))
            if gaps[target] == 0:
                break
        leaving.append(arcs)
    return leaving


def _best_for_each_target(ranked: list[tuple[float, _Arc]]) -> list[_Arc]:
    """The best arcs, and the best two to each node, since long words score below short ones."""
    counts: dict[int, int] = defaultdict(int)
    kept = []
    for rank, (_, arc) in enumerate(ranked):
        counts[arc.target] += 1
        if rank < _MOST_ARCS or counts[arc.target] <= 2:
            kept.append(arc)
    return kept


@compiled
def _matches(
    frames: Floats, node_at: Ints, source: int, tree: Tree
) -> list[tuple[int, int, float]]:
    """Walk the tree with CTC's forward pass. Give the target, tree node and log score of each word.

    For the prefix at each depth, `inside[depth, t]` is the probability that the first t frames read
    it and end in its last phone, and `past[depth, t]` that they end after that phone.
    """
    found = [(0, 0, 0.0) for _ in range(0)]
    size = (LONGEST_WORD + 1, len(frames) + 1)
    inside, past = np.zeros(size), np.zeros(size)
    low, high = np.zeros(size[0], np.int64), np.zeros(size[0], np.int64)
    columns = np.zeros(size[0], np.int64)
    past[0, 0] = 1.0
    for t in range(len(frames)):
        past[0, t + 1] = past[0, t] * (
            frames[t, 0] + (frames[t, GAP] if node_at[t] == source else 0)
        )
        if past[0, t + 1] < math.exp(-_BEAM):
            break
        high[0] = t + 1
    node = 0
    while node < len(tree.after):
        depth, column = tree.depths[node], tree.columns[node]
        if depth:
            least = math.exp(-_BEAM) / tree.below[node] ** _LANGUAGE_SCALE
            columns[depth], low[depth], high[depth] = column, -1, -1
            in_phone = after_phone = 0.0
            for t in range(low[depth - 1], len(frames)):
                entering = 0.0
                if t <= high[depth - 1]:
                    entering = past[depth - 1, t]
                    entering += inside[depth - 1, t] if column != columns[depth - 1] else 0.0
                elif in_phone + after_phone < least:
                    break
                after_phone = (after_phone + in_phone) * (
                    frames[t, 0] + _GAP_IN_WORD * frames[t, GAP]
                )
                in_phone = (in_phone + entering) * frames[t, column]
                inside[depth, t + 1], past[depth, t + 1] = in_phone, after_phone
                if in_phone + after_phone >= least:
                    high[depth] = t + 1
                    low[depth] = t + 1 if low[depth] < 0 else low[depth]
            if low[depth] < 0:
                node = tree.after[node]
                continue
        if not depth or tree.own[node]:
            least = math.exp(-_BEAM) / (tree.own[node] ** _LANGUAGE_SCALE if depth else 1.0)
            for t in range(low[depth], min(high[depth] + 1, len(frames))):
                probability = (inside[depth, t] + past[depth, t]) * frames[t, GAP]
                if node_at[t] > source and probability > least:
                    if found and found[-1][0] == node_at[t] and found[-1][1] == node:
                        probability += math.exp(found.pop()[2])
                    found.append((node_at[t], node, math.log(probability)))
        node += 1
    return found
