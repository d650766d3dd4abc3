"""The compiled beam search through a lattice."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sayspell.arrays import Floats
from sayspell.compiled import Index, compiled, compiled_inner
from sayspell.decoding._transducer import Transducer
from sayspell.decoding.sorting import best_first
from sayspell.ngram._walk import START, Tables, advance_mixture

Records = NDArray[Any]

# A prefix is a sequence written so far; it points to the one that is a symbol shorter.
_PREFIX = np.dtype(
    [
        ("parent", np.int32),
        ("symbol", np.int32),
        ("last_child", np.int32),
        ("sibling", np.int32),
        ("length", np.int32),
        ("path", np.int32),  # its newest path in the frame that is being built
        ("language", np.float64),
        ("bonus", np.float64),  # the weighted language score and the bonus for its length
    ]
)
# A path sums all alignments that share a prefix, a grammar state and a last token.
_PATH = np.dtype(
    [
        ("prefix", np.int32),
        ("state", np.int32),
        ("token", np.int32),
        ("start", np.int32),
        ("end", np.int32),
        ("sibling", np.int32),
        ("acoustic", np.float64),
    ]
)
_PATHS_FOR_EACH_KEPT = 64


class Frames(NamedTuple):
    """A lattice's log probabilities, and each frame's columns from the likeliest down."""

    log_probs: NDArray[np.float32]
    ranked: NDArray[np.int64]

    @classmethod
    def of(cls, log_probs: NDArray[np.float32]) -> "Frames":
        """Rank the columns once, for any number of searches."""
        rows = np.ascontiguousarray(log_probs, np.float32)
        return cls(rows, np.argsort(-rows, axis=1).astype(np.int64, copy=False))


class Found(NamedTuple):
    """A sequence of symbols, numbered from 0, and the frames from its `start` up to its `end`."""

    symbols: list[int]
    score: float
    acoustic: float
    language: float
    start: int
    end: int


def beam_search(
    frames: Frames, grammar: Transducer, tables: Tables, count: int,
    lm_weight: float, symbol_bonus: float, beam: int, margin: float,
) -> list[Found]:  # fmt: skip
    """CTC prefix search through a grammar, keeping `beam` paths within `margin` of the best.

    Gives up to `count` sequences, best first.
    """
    weights = float(lm_weight), float(symbol_bonus)
    symbols, figures = _search(*frames, grammar, tables, count, weights, beam, float(margin))
    return [
        Found(row[: int(length)], score, acoustic, language, int(start), int(end))
        for row, (length, score, acoustic, language, start, end) in zip(
            symbols.tolist(), figures.tolist(), strict=True
        )
    ]


@compiled
def _search(
    log_probs: NDArray[np.float32], ranked: NDArray[np.int64], grammar: Transducer, tables: Tables,
    count: int, weights: tuple[float, float], beam: int, margin: float,
) -> tuple[NDArray[np.int64], Floats]:  # fmt: skip
    most_paths = _PATHS_FOR_EACH_KEPT * beam
    most_new = most_paths * grammar.outputs.shape[1]
    prefixes = np.empty(2 * most_new, _PREFIX)
    lm_states = np.empty((len(prefixes), len(tables[3])), np.int32)
    paths, grown = np.empty(beam, _PATH), np.empty(most_paths, _PATH)
    totals = np.empty(most_paths, np.float64)
    _start(paths[0], prefixes[0], lm_states[0])

    path_count: Index = np.int64(1)
    prefix_count: Index = np.int64(1)
    reach = margin
    for frame in range(len(log_probs)):
        if prefix_count + most_new >= len(prefixes):
            prefixes, lm_states = _doubled(prefixes, lm_states)
        grown_count, prefix_count = _grow(
            paths[:path_count], frame, log_probs[frame], ranked[frame], grammar, tables, weights,
            reach, prefixes, prefix_count, lm_states, grown, totals,
        )  # fmt: skip
        order = best_first(totals[1:grown_count])
        path_count = min(len(order), beam)
        for place in range(path_count):
            paths[place] = grown[order[place] + 1]
        # While the beam is full, what lies far behind its last path is not worth building.
        reach = margin
        if path_count == beam:
            reach = min(margin, totals[order[0] + 1] - totals[order[beam - 1] + 1] + 1.0)

    endings = np.empty(path_count, np.float64)
    found = _end(paths[:path_count], grammar, tables, prefixes, lm_states, totals, endings)
    scores = np.empty(found, np.float64)
    for row in range(found):
        scores[row] = totals[row] + prefixes[paths[row]["prefix"]]["bonus"]
        scores[row] += weights[0] * endings[row]
    return _listed(best_first(scores)[:count], paths, prefixes, scores, totals, endings)


@compiled_inner
def _start(path: Any, prefix: Any, lm_states: NDArray[np.int32]) -> None:
    path["prefix"] = path["state"] = path["token"] = path["start"] = path["end"] = 0
    prefix["last_child"] = prefix["length"] = prefix["path"] = 0
    path["acoustic"] = prefix["language"] = prefix["bonus"] = 0.0
    for model in range(len(lm_states)):
        lm_states[model] = START


@compiled_inner
def _grow(
    paths: Records, frame: int, log_probs: NDArray[np.float32], ranked: NDArray[np.int64],
    grammar: Transducer, tables: Tables, weights: tuple[float, float], reach: float,
    prefixes: Records, prefix_count: Index, lm_states: NDArray[np.int32], grown: Records,
    totals: Floats,
) -> tuple[Index, Index]:  # fmt: skip
    """Take the paths through a frame into `grown`; give its new count and that of the prefixes."""
    lm_weight, symbol_bonus = weights
    count, best = 1, -np.inf  # path 0 stands for none
    longest = grammar.outputs.shape[1]
    for path in paths:
        so_far = path["acoustic"] + prefixes[path["prefix"]]["bonus"]
        for token in ranked:
            if so_far + log_probs[token] + symbol_bonus < best - reach:
                break
            stays = token == 0 or token == path["token"]
            key = path["state"] * len(log_probs) + token
            arcs = (-1, 0) if stays else (grammar.first_arc[key], grammar.first_arc[key + 1])
            for arc in range(arcs[0], arcs[1]):
                if count == len(grown) or prefix_count + longest >= len(prefixes) - 1:
                    break
                prefix: Index = np.int64(path["prefix"])
                state, acoustic = np.int64(path["state"]), path["acoustic"] + log_probs[token]
                written = 0
                if not stays:
                    state, acoustic = grammar.targets[arc], acoustic - grammar.costs[arc]
                    while written < longest and grammar.outputs[arc, written]:
                        written += 1
                # The language model can only take away, so it needn't be asked about a lost cause.
                if acoustic + prefixes[prefix]["bonus"] + written * symbol_bonus < best - reach:
                    continue
                for place in range(written):
                    symbol = grammar.outputs[arc, place]
                    child: Index = np.int64(prefixes[prefix]["last_child"])
                    while child and prefixes[child]["symbol"] != symbol:
                        child = np.int64(prefixes[child]["sibling"])
                    if not child:
                        child, prefix_count = prefix_count, prefix_count + 1
                        step = advance_mixture(tables, lm_states, prefix, child, symbol)
                        bonus = lm_weight * step + symbol_bonus if step > -np.inf else step
                        _attach(prefixes, prefix, child, symbol, step, bonus)
                    prefix = child
                total = acoustic + prefixes[prefix]["bonus"]
                if not total > -np.inf or total < best - reach:
                    continue
                same: Index = np.int64(prefixes[prefix]["path"])
                while same and (grown[same]["state"] != state or grown[same]["token"] != token):
                    same = np.int64(grown[same]["sibling"])
                if not same:
                    same, count = count, count + 1
                    new = grown[same]
                    new["prefix"], new["state"], new["token"] = prefix, state, token
                    new["acoustic"], new["sibling"] = -np.inf, prefixes[prefix]["path"]
                    prefixes[prefix]["path"] = same
                merged = grown[same]
                if acoustic > merged["acoustic"]:
                    spells = not stays and not grammar.is_aside[arc]
                    merged["end"] = frame + 1 if spells else path["end"]
                    merged["start"] = path["start"] if path["end"] else frame
                merged["acoustic"] = _log_sum(merged["acoustic"], acoustic)
                totals[same] = merged["acoustic"] + prefixes[prefix]["bonus"]
                best = max(best, totals[same])
    for place in range(1, count):
        prefixes[grown[place]["prefix"]]["path"] = 0
    return count, prefix_count


@compiled_inner
def _log_sum(one: float, other: float) -> float:
    high, low = max(one, other), min(one, other)
    return high + math.log(1 + math.exp(low - high)) if low > -np.inf else high


@compiled_inner
def _attach(
    prefixes: Records, parent: Index, child: Index, symbol: int, language: float, bonus: float
) -> None:
    new, old = prefixes[child], prefixes[parent]
    new["parent"], new["symbol"], new["sibling"] = parent, symbol, old["last_child"]
    new["last_child"], new["length"], new["path"] = 0, old["length"] + 1, 0
    new["language"], new["bonus"] = old["language"] + language, old["bonus"] + bonus
    old["last_child"] = child


@compiled
def _doubled(prefixes: Records, lm_states: NDArray[np.int32]) -> tuple[Records, NDArray[np.int32]]:
    more = np.empty(2 * len(prefixes), _PREFIX)
    more_states = np.empty((len(more), lm_states.shape[1]), np.int32)
    for prefix in range(len(prefixes)):
        more[prefix] = prefixes[prefix]
        for model in range(lm_states.shape[1]):
            more_states[prefix, model] = lm_states[prefix, model]
    return more, more_states


@compiled_inner
def _end(
    paths: Records, grammar: Transducer, tables: Tables, prefixes: Records,
    lm_states: NDArray[np.int32], totals: Floats, endings: Floats,
) -> int:  # fmt: skip
    """Move each prefix's likeliest path to the front, and give how many prefixes can end here.

    `totals` gets the sum of each one's paths, and `endings` the language score of its end.
    """
    found, spare = 0, len(lm_states) - 1
    for path in paths:
        prefix = prefixes[path["prefix"]]
        path["acoustic"] -= grammar.final_costs[path["state"]]
        ending = advance_mixture(tables, lm_states, np.int64(path["prefix"]), spare, np.int64(0))
        if not path["acoustic"] + ending > -np.inf:
            continue
        if prefix["path"]:
            row = prefix["path"] - 1
            totals[row] = _log_sum(totals[row], path["acoustic"])
            if path["acoustic"] > paths[row]["acoustic"]:
                paths[row] = path
        else:
            paths[found], totals[found], endings[found] = path, path["acoustic"], ending
            prefix["path"] = found = found + 1
    return found


@compiled
def _listed(
    order: NDArray[np.int64], paths: Records, prefixes: Records, scores: Floats, totals: Floats,
    endings: Floats,
) -> tuple[NDArray[np.int64], Floats]:  # fmt: skip
    longest = 0
    for row in order:
        longest = max(longest, prefixes[paths[row]["prefix"]]["length"])
    symbols = np.empty((len(order), longest), np.int64)
    figures = np.empty((len(order), 6), np.float64)
    for rank in range(len(order)):
        row, out = order[rank], figures[rank]
        prefix = prefixes[paths[row]["prefix"]]
        out[0], out[1], out[2] = prefix["length"], scores[row], totals[row]
        out[3] = prefix["language"] + endings[row]
        out[4], out[5] = paths[row]["start"], paths[row]["end"]
        while prefix["length"]:
            symbols[rank, prefix["length"] - 1] = prefix["symbol"] - 1
            prefix = prefixes[prefix["parent"]]
    return symbols, figures
