"""The compiled beam search for graphone sequences that fit given letters, phones or both."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from sayspell.compiled import compiled
from sayspell.ngram import BOUNDARY, Nodes, advance

Integers = NDArray[np.int64]

# A step is a graphone added to the sequence that ends in step `parent`.
_STEP = np.dtype(
    [
        ("parent", np.int64),
        ("graphone", np.int64),
        ("node", np.int64),
        ("checked", np.int64),  # how much of `also` has been matched
        ("score", np.float64),
    ]
)
_MOST_SILENT_LETTERS = 4
_ROOM = 40


@compiled
def search(
    nodes: Nodes,
    given: Integers,
    reads: Integers,
    also: Integers,
    also_reads: Integers,
    beam: int,
    margin: float,
) -> tuple[Integers, NDArray[np.float64]]:
    """The likeliest sequences, as rows padded in front with zeros, and their log probabilities.

    Graphone g reads the nonzero entries of `reads[g]`, and a sequence must read `given`. If `also`
    is not empty, it must read that too, by `also_reads`.
    """
    stacks = np.zeros((3, _ROOM * beam), _STEP)  # for this place in `given` and the next two
    sizes, bests = np.zeros(3, np.int64), np.full(3, -np.inf)
    kept = np.zeros((len(given) + 1) * (_MOST_SILENT_LETTERS + 1) * beam, _STEP)
    kept_count = first_whole = 0
    tried_from, lengths = np.full(len(reads), -1), np.full(len(reads), -1)
    stacks[0, 0]["node"], sizes[0], bests[0] = (
        advance(nodes, np.int64(0), np.int64(BOUNDARY))[0],
        1,
        0.0,
    )

    for place in range(len(given) + 1):
        here, first_whole = place % 3, kept_count
        _match_all(reads, given, place, lengths)
        # A graphone that reads nothing leads back to this stack, for another round.
        for _ in range(_MOST_SILENT_LETTERS + 1):
            first = kept_count
            kept_count = _keep_best(
                stacks[here, : sizes[here]], kept, first, beam, bests[here] - margin
            )
            sizes[here] = 0
            for parent in range(first, kept_count):
                node, score = kept[parent]["node"], kept[parent]["score"]
                while True:
                    for child in range(nodes[node]["first_child"], nodes[node + 1]["first_child"]):
                        graphone = nodes[child]["symbol"]
                        length = lengths[graphone]
                        if length < 0 or tried_from[graphone] == parent:
                            continue
                        tried_from[graphone] = parent
                        checked = kept[parent]["checked"]
                        more = _matched(also_reads, graphone, also, checked) if len(also) else 0
                        there, total = (place + length) % 3, score + nodes[child]["log_prob"]
                        if (
                            more < 0
                            or total < bests[there] - margin
                            or sizes[there] == _ROOM * beam
                        ):
                            continue
                        step = stacks[there, sizes[there]]
                        step["parent"], step["graphone"], step["node"] = parent, graphone, child
                        step["checked"], step["score"] = checked + more, total
                        sizes[there] += 1
                        bests[there] = max(bests[there], total)
                    if node == 0:
                        break
                    score += nodes[node]["log_backoff"]
                    node = nodes[node]["suffix"]
        sizes[here], bests[here] = 0, -np.inf
    return _finished(nodes, kept[:kept_count], first_whole, len(also))


@compiled
def _match_all(reads: Integers, given: Integers, place: int, lengths: Integers) -> None:
    for graphone in range(BOUNDARY + 1, len(reads)):
        lengths[graphone] = _matched(reads, graphone, given, place)


@compiled
def _matched(reads: Integers, graphone: int, given: Integers, place: int) -> int:
    """How much of `given` a graphone reads from `place`, or -1 if it doesn't fit there."""
    for offset in range(2):
        if reads[graphone, offset] == 0:
            return offset
        if place + offset >= len(given) or reads[graphone, offset] != given[place + offset]:
            return -1
    return 2


@compiled
def _keep_best(steps: NDArray[Any], kept: NDArray[Any], count: int, beam: int, floor: float) -> int:
    costs = np.zeros(len(steps))
    for place in range(len(steps)):
        costs[place] = -steps[place]["score"]
    for place in np.argsort(costs)[:beam]:
        if steps[place]["score"] >= floor:
            kept[count] = steps[place]
            count += 1
    return count


@compiled
def _finished(
    nodes: Nodes, kept: NDArray[Any], first: int, to_check: int
) -> tuple[Integers, NDArray[np.float64]]:
    scores = np.full(len(kept) - first, -np.inf)
    depths = np.zeros(len(kept), np.int64)
    longest = 0
    for step in range(1, len(kept)):
        depths[step] = depths[kept[step]["parent"]] + 1
        longest = max(longest, depths[step])
    sequences = np.zeros((len(scores), longest), np.int64)
    for row in range(len(scores)):
        step = first + row
        if kept[step]["checked"] == to_check:
            scores[row] = (
                kept[step]["score"] + advance(nodes, kept[step]["node"], np.int64(BOUNDARY))[1]
            )
        for back in range(depths[step]):
            sequences[row, longest - 1 - back] = kept[step]["graphone"]
            step = kept[step]["parent"]
    return sequences, scores
