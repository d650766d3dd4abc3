"""The compiled beam search for graphone sequences that fit given letters, phones or both."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from sayspell.arrays import Floats, Integers
from sayspell.compiled import Index, compiled, compiled_inner
from sayspell.decoding.sorting import best_first
from sayspell.ngram import BOUNDARY, Nodes, advance

Records = NDArray[Any]

# A step is a graphone added to the sequence that ends in step `parent`.
_STEP = np.dtype(
    [
        ("parent", np.int32),
        ("graphone", np.int32),
        ("node", np.int32),
        ("checked", np.int32),  # how much of `also` has been matched
        ("score", np.float64),
    ]
)
# The state of a stack of steps.
_LEVEL = np.dtype(
    [
        ("size", np.int64),
        ("best", np.float64),
        ("floor", np.float64),  # the score that a step must beat to get on it
        ("is_open", np.int64),  # whether any graphone leads to it from the current place
    ]
)
_MOST_SILENT_LETTERS = 4
# An n-gram can't count stresses across a whole word.
_ODD_STRESS_COST = 3.0
_HASH_MULTIPLIER = 0x2545F4914F6CDD1D


@compiled
def search(
    nodes: Nodes,
    given: Integers,
    reads: Integers,
    also: Integers,
    writes: Integers,
    primaries: Integers,
    beam: int,
    margin: float,
) -> tuple[Integers, Floats]:
    """The likeliest sequence for each output, best first, and the output's log probability.

    Graphone g reads the nonzero entries of `reads[g]`, writes those of `writes[g]` and has
    `primaries[g]` primary stresses. A sequence must read `given`, and write `also` unless that is
    empty. It comes as a row, its last graphone first, padded with zeros.
    """
    # A stack for this place in `given` and for the next two. One is cut when it holds two beams.
    stacks, levels = np.empty((3, 2 * beam + len(reads)), _STEP), np.empty(3, _LEVEL)
    kept = np.empty(((len(given) + 1) * (_MOST_SILENT_LETTERS + 1) + 1) * beam, _STEP)
    lengths, fitting = np.zeros(len(reads), np.int64), np.zeros(len(reads), np.int64)
    tried_from = np.zeros(len(reads), np.int64)
    for level in levels:
        level["size"], level["best"], level["floor"] = 0, -np.inf, -np.inf
    start = stacks[0, 0]
    start["node"] = advance(nodes, np.int64(0), np.int64(BOUNDARY))[0]
    start["checked"], start["score"], levels[0]["size"], levels[0]["best"] = 0, 0.0, 1, 0.0

    first_whole = end = np.int64(1)  # step 0 is unused, so that it stands for none
    for place in range(len(given) + 1):
        here, first_whole = levels[place % 3], end
        choices = fitting[: _find_fitting(reads, given, place, lengths, fitting)]
        for level in levels:
            level["is_open"] = False
        for graphone in choices:
            levels[(place + lengths[graphone]) % 3]["is_open"] = True
        # A graphone that reads nothing leads back to this stack, for another round.
        for _ in range(_MOST_SILENT_LETTERS + 1):
            if not here["size"]:
                break
            first = end
            end += _copy_best(stacks[place % 3], here, beam, margin, kept[first:])
            here["size"], here["floor"] = 0, here["best"] - margin
            for parent in range(first, end if len(choices) else first):
                _extend(
                    nodes, kept[parent], parent, place, choices, lengths, tried_from, also, writes,
                    stacks, levels, margin,
                )  # fmt: skip
                for there in range(3):
                    if levels[there]["size"] > 2 * beam:
                        _cut(stacks[there], levels[there], beam, margin, kept[end:])
        here["size"], here["best"], here["floor"] = 0, -np.inf, -np.inf
    return _by_output(nodes, kept[:end], first_whole, len(also), writes, primaries)


@compiled_inner
def _extend(
    nodes: Nodes, step: Any, parent: int, place: int, choices: Integers, lengths: Integers,
    tried_from: Integers, also: Integers, writes: Integers, stacks: Records, levels: Records,
    margin: float,
) -> None:  # fmt: skip
    """Stack each graphone that fits after a step, scored by its longest n-gram."""
    node, checked, score = np.int64(step["node"]), np.int64(step["checked"]), step["score"]
    while score > _lowest_floor(levels):
        first, end = nodes[node]["first_child"], nodes[node + 1]["first_child"]
        is_full = end - first == len(lengths)  # then a graphone's child is found without a search
        high = first if is_full else end
        while high - first > 4:  # a letter's graphones are neighbours: skip to them
            middle = (first + high) // 2
            first, high = (
                (middle, high) if nodes[middle]["symbol"] < choices[0] else (first, middle)
            )
        for turn in range(len(choices) if is_full else end - first):
            child = first + (choices[turn] if is_full else turn)
            graphone = nodes[child]["symbol"]
            if graphone > choices[-1]:
                break
            if lengths[graphone] < 0 or tried_from[graphone] == parent:
                continue
            tried_from[graphone] = parent
            there, total = (place + lengths[graphone]) % 3, score + nodes[child]["log_prob"]
            level = levels[there]
            more = _matched(writes, np.int64(graphone), also, checked) if len(also) else 0
            if more < 0 or not total > level["floor"]:
                continue
            new = stacks[there, level["size"]]
            new["parent"], new["graphone"], new["node"] = parent, graphone, child
            new["checked"], new["score"] = checked + more, total
            level["size"] += 1
            if total > level["best"]:
                level["best"], level["floor"] = total, max(level["floor"], total - margin)
        if node == 0:
            return
        score += nodes[node]["log_backoff"]
        node = np.int64(nodes[node]["suffix"])


@compiled_inner
def _lowest_floor(levels: Records) -> float:
    lowest = np.inf
    for level in levels:
        lowest = min(lowest, level["floor"]) if level["is_open"] else lowest
    return lowest


@compiled_inner
def _find_fitting(
    reads: Integers, given: Integers, place: int, lengths: Integers, fitting: Integers
) -> int:
    """Fill in what each graphone reads from `place`, and list those that fit; give their count."""
    count, lengths[BOUNDARY] = 0, -1
    for graphone in range(BOUNDARY + 1, len(reads)):
        lengths[graphone] = _matched(reads, graphone, given, place)
        if lengths[graphone] >= 0:
            fitting[count] = graphone
            count += 1
    return count


@compiled_inner
def _matched(reads: Integers, graphone: Index, given: Integers, place: Index) -> int:
    """How much of `given` a graphone reads from `place`, or -1 if it doesn't fit there."""
    for offset in range(2):
        if reads[graphone, offset] == 0:
            return offset
        if place + offset >= len(given) or reads[graphone, offset] != given[place + offset]:
            return -1
    return 2


@compiled
def _copy_best(stack: Records, level: Any, beam: int, margin: float, target: Records) -> int:
    scores, count = np.zeros(level["size"], np.float64), 0
    for place in range(len(scores)):
        scores[place] = stack[place]["score"]
    for place in best_first(scores):
        if count < beam and scores[place] >= level["best"] - margin:
            target[count] = stack[place]
            count += 1
    return count


@compiled
def _cut(stack: Records, level: Any, beam: int, margin: float, spare: Records) -> None:
    level["size"] = _copy_best(stack, level, beam, margin, spare)
    for place in range(level["size"]):
        stack[place] = spare[place]
    if level["size"] == beam:
        level["floor"] = stack[beam - 1]["score"]


@compiled
def _by_output(
    nodes: Nodes, kept: Records, first: Index, to_check: int, writes: Integers, primaries: Integers
) -> tuple[Integers, Floats]:
    """Sum the sequences that differ only in alignment or stress; the best stands for them all."""
    size = len(kept) - first
    slots = np.zeros(2 * size + 1, np.int64)  # a hash table of the outputs' numbers, from 1
    keys, lasts = np.zeros(size + 1, np.int64), np.zeros(size + 1, np.int64)
    bests, totals = np.zeros(size + 1, np.float64), np.zeros(size + 1, np.float64)
    count = longest = 0
    for last in range(first, len(kept)):
        key, stresses, depth = _summary(kept, last, writes, primaries)
        score = kept[last]["score"] - _ODD_STRESS_COST * (stresses != 1)
        score += advance(nodes, np.int64(kept[last]["node"]), np.int64(BOUNDARY))[1]
        if kept[last]["checked"] != to_check or not key or not score > -np.inf:
            continue
        slot, longest = key % len(slots), max(longest, depth)
        while slots[slot] and keys[slots[slot]] != key:
            slot = (slot + 1) % len(slots)
        if not slots[slot]:
            count += 1
            slots[slot], keys[count], bests[count], totals[count] = count, key, -np.inf, -np.inf
        output = slots[slot]
        totals[output] = np.logaddexp(totals[output], score)
        if score > bests[output]:
            bests[output], lasts[output] = score, last

    sequences, log_probs = np.zeros((count, longest), np.int64), np.zeros(count, np.float64)
    order = best_first(totals[1 : count + 1])
    for row in range(count):
        step, log_probs[row] = lasts[order[row] + 1], totals[order[row] + 1]
        for column in range(longest):
            if step > 1:
                sequences[row, column] = kept[step]["graphone"]
                step = np.int64(kept[step]["parent"])
    return sequences, log_probs


@compiled_inner
def _summary(
    kept: Records, step: Index, writes: Integers, primaries: Integers
) -> tuple[int, int, int]:
    """A hash of what a sequence writes (0 for nothing), its primary stresses and its length."""
    key = stresses = depth = 0
    while step > 1:
        graphone = kept[step]["graphone"]
        for offset in range(1, -1, -1):
            if writes[graphone, offset]:
                key = (key ^ (key >> 29) ^ writes[graphone, offset]) * _HASH_MULTIPLIER
        stresses, depth = stresses + primaries[graphone], depth + 1
        step = np.int64(kept[step]["parent"])
    return key, stresses, depth
