"""The compiled searches through a lattice."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from sayspell.compiled import compiled
from sayspell.decoding._transducer import Transducer
from sayspell.ngram._walk import START, Tables, advance_mixture

Floats = NDArray[np.float64]

# A prefix is a sequence written so far; it points to the one that is a symbol shorter.
_PREFIX = np.dtype(
    [
        ("parent", np.int64),
        ("symbol", np.int64),
        ("last_child", np.int64),
        ("sibling", np.int64),
        ("path", np.int64),  # its newest path in the frame that is being built
        ("language", np.float64),
        ("bonus", np.float64),  # the weighted language score and the bonus for its length
    ]
)
# A path sums all alignments that share a prefix, a grammar state and a last token.
_PATH = np.dtype(
    [
        ("prefix", np.int64),
        ("state", np.int64),
        ("token", np.int64),
        ("start", np.int64),
        ("end", np.int64),
        ("sibling", np.int64),
        ("acoustic", np.float64),
    ]
)


@compiled
def beam_search(
    frames: NDArray[np.float32],
    grammar: Transducer,
    tables: Tables,
    lm_weight: float,
    symbol_bonus: float,
    beam: int,
    margin: float,
) -> tuple[NDArray[Any], NDArray[Any], Floats]:
    """CTC prefix search through a grammar, keeping `beam` paths within `margin` of the best.

    Gives the prefixes, the last paths, and the language score of each with the sequence's end.
    """
    width = frames.shape[1]
    most_paths = 64 * beam
    most_new = most_paths * grammar.outputs.shape[1]
    prefixes = np.zeros(2 * most_new, _PREFIX)
    lm_states = np.full((2 * most_new, len(tables[3])), START, np.int32)
    prefix_count = 1
    paths = np.zeros(1, _PATH)
    grown = np.zeros(most_paths, _PATH)
    totals = np.zeros(most_paths)

    reach = margin
    for frame in range(len(frames)):
        if prefix_count + most_new >= len(prefixes):
            prefixes = np.concatenate((prefixes, np.zeros(len(prefixes), _PREFIX)))
            lm_states = np.concatenate((lm_states, lm_states))
        count = 1  # path 0 stands for none
        best = -np.inf
        tokens = _ranked(frames[frame].astype(np.float64))
        for path in paths:
            so_far = path["acoustic"] + prefixes[path["prefix"]]["bonus"]
            for token in tokens:
                if so_far + frames[frame, token] + symbol_bonus < best - reach:
                    break
                stays = token == 0 or token == path["token"]
                key = path["state"] * width + token
                arcs = (-1, 0) if stays else (grammar.first_arc[key], grammar.first_arc[key + 1])
                for arc in range(arcs[0], arcs[1]):
                    if (
                        count == most_paths
                        or prefix_count + most_new // most_paths >= len(prefixes) - 1
                    ):
                        break
                    prefix, state = path["prefix"], path["state"]
                    acoustic = path["acoustic"] + frames[frame, token]
                    if not stays:
                        state = grammar.targets[arc]
                        acoustic -= grammar.costs[arc]
                        for symbol in grammar.outputs[arc]:
                            if symbol == 0:
                                break
                            child = prefixes[prefix]["last_child"]
                            while child and prefixes[child]["symbol"] != symbol:
                                child = prefixes[child]["sibling"]
                            if not child:
                                child, prefix_count = prefix_count, prefix_count + 1
                                step = advance_mixture(tables, lm_states, prefix, child, symbol)
                                bonus = lm_weight * step + symbol_bonus if step > -np.inf else step
                                _attach(prefixes, prefix, child, symbol, step, bonus)
                            prefix = child
                    total = acoustic + prefixes[prefix]["bonus"]
                    if total == -np.inf or total < best - reach:
                        continue
                    same = prefixes[prefix]["path"]
                    while same and (grown[same]["state"] != state or grown[same]["token"] != token):
                        same = grown[same]["sibling"]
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
                    merged["acoustic"] = np.logaddexp(merged["acoustic"], acoustic)
                    totals[same] = merged["acoustic"] + prefixes[prefix]["bonus"]
                    best = max(best, totals[same])
        for path in grown[:count]:
            prefixes[path["prefix"]]["path"] = 0
        kept = _ranked(totals[1:count])[:beam]
        # While the beam is full, what lies far behind its last path is not worth building.
        reach = min(margin, best - totals[kept[-1] + 1] + 1.0) if len(kept) == beam else margin
        paths = np.zeros(len(kept), _PATH)
        for place in range(len(kept)):
            paths[place] = grown[kept[place] + 1]

    languages = np.zeros(len(paths))
    for place in range(len(paths)):
        prefix = paths[place]["prefix"]
        ending = advance_mixture(tables, lm_states, prefix, prefix_count, np.int64(0))
        languages[place] = prefixes[prefix]["language"] + ending
        paths[place]["acoustic"] -= grammar.final_costs[paths[place]["state"]]
    return prefixes[:prefix_count], paths, languages


@compiled
def _ranked(scores: Floats) -> NDArray[np.int64]:
    return np.argsort(-scores)


@compiled
def _attach(
    prefixes: NDArray[Any], parent: int, child: int, symbol: int, language: float, bonus: float
) -> None:
    new, old = prefixes[child], prefixes[parent]
    new["parent"], new["symbol"], new["sibling"] = parent, symbol, old["last_child"]
    new["language"], new["bonus"] = old["language"] + language, old["bonus"] + bonus
    old["last_child"] = child


@compiled
def ctc_forward(probs: Floats, text: NDArray[np.int32], count: int) -> Floats:
    """The log probability of each of `count` sequences, summed over its alignments.

    `text` has a 0 before, between and after the sequences.
    """
    results = np.zeros(count)
    start = 1
    for sequence in range(count):
        length = 0
        while text[start + length]:
            length += 1
        # in_token[i]: the frame reads token i; in_gap[i]: it is blank, after i tokens.
        in_token, in_gap = np.zeros(length + 1), np.zeros(length + 1)
        in_gap[0] = 1.0
        for frame in range(len(probs)):
            total = 1e-300
            for place in range(length, -1, -1):
                in_gap[place] = (in_gap[place] + in_token[place]) * probs[frame, 0]
                if place:
                    token = text[start + place - 1]
                    direct = in_token[place - 1] if token != text[start + place - 2] else 0.0
                    arriving = in_token[place] + in_gap[place - 1] + direct
                    in_token[place] = arriving * probs[frame, token]
                total += in_gap[place] + in_token[place]
            for place in range(length + 1):  # rescaled, or a long lattice underflows
                in_gap[place] /= total
                in_token[place] /= total
            results[sequence] += np.log(total)
        results[sequence] += np.log(in_gap[length] + in_token[length] + 1e-300)
        start += length + 1
    return results
