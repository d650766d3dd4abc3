"""The trie that holds an n-gram model, and the compiled steps through it.

Nodes are n-grams in breadth-first order, so a node's children are contiguous and sorted by symbol.
Node 0 is the empty n-gram. A last, extra node only marks where the children of the one before end.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from sayspell.compiled import Index, compiled, compiled_inner

NODE = np.dtype(
    [
        ("symbol", np.int32),
        ("first_child", np.int32),
        ("suffix", np.int32),  # the n-gram without its oldest symbol
        ("log_prob", np.float32),
        ("log_backoff", np.float32),
    ]
)
Nodes = NDArray[Any]
"""An array of `NODE` records."""

START = 1
"""The node of the boundary symbol, where every sequence starts."""

Tables = tuple[Nodes, Nodes, NDArray[np.int64], NDArray[np.float64]]
"""A mixture: its first model, the others end to end, where each starts, and the weights."""


@compiled
def advance(nodes: Nodes, node: Index, symbol: Index) -> tuple[int, float]:
    """The node after `symbol`, and the symbol's log probability. Node -1 allows nothing more."""
    backed_off = 0.0
    while node >= 0 and backed_off > -np.inf:
        low, end = nodes[node]["first_child"], nodes[node + 1]["first_child"]
        high = end
        while low < high:
            middle = (low + high) // 2
            if nodes[middle]["symbol"] < symbol:
                low = middle + 1
            else:
                high = middle
        if low < end and nodes[low]["symbol"] == symbol:
            return low, backed_off + nodes[low]["log_prob"]
        backed_off += nodes[node]["log_backoff"]
        node = nodes[node]["suffix"] if node else -1
    return -1, -np.inf


@compiled_inner
def advance_mixture(
    tables: Tables, states: NDArray[np.int32], source: Index, target: Index, symbol: Index
) -> float:
    """Step each model from row `source` of `states` into row `target`; give the log probability."""
    first, others, starts, weights = tables
    states[target, 0], log_prob = advance(first, np.int64(states[source, 0]), symbol)
    if len(weights) == 1:
        return log_prob
    probability = weights[0] * np.exp(log_prob)
    for model in range(1, len(weights)):
        nodes = others[starts[model - 1] :]
        states[target, model], log_prob = advance(nodes, np.int64(states[source, model]), symbol)
        probability += weights[model] * np.exp(log_prob)
    return float(np.log(probability)) if probability > 0 else -np.inf


@compiled
def score_sequences(tables: Tables, text: NDArray[np.int32], count: int) -> NDArray[np.float64]:
    """The log probability of each of `count` sequences, laid out as `encode` does."""
    totals = np.zeros(count, np.float64)
    states = np.empty((1, len(tables[3])), np.int32)
    sequence = -1
    row = np.int64(0)
    for position in range(1, len(text)):
        if text[position - 1] == 0:
            sequence += 1
            for model in range(states.shape[1]):
                states[row, model] = START
        totals[sequence] += advance_mixture(tables, states, row, row, np.int64(text[position]))
    return totals
