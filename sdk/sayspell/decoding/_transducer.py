"""Weighted transducers from the tokens that were heard to the symbols that they stand for."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Arc(NamedTuple):
    """Reading `token` in state `source` writes `output`, at a cost in nats."""

    source: Hashable
    token: str
    target: Hashable
    output: Sequence[str] = ()
    cost: float = 0.0
    is_aside: bool = False
    """The token is speech around the spelling, and no part of it."""


class Transducer(NamedTuple):
    """Arcs as arrays, sorted by state and token. State 0 is the start."""

    first_arc: NDArray[np.int64]
    targets: NDArray[np.int64]
    outputs: NDArray[np.int64]
    costs: NDArray[np.float64]
    is_aside: NDArray[np.bool_]
    final_costs: NDArray[np.float64]


def build_transducer(
    arcs: Iterable[Arc],
    final_costs: Mapping[Hashable, float],
    tokens: Sequence[str],
    symbols: Sequence[str],
) -> Transducer:
    """Number everything. The first final state is the start; 0 stands for no token or symbol."""
    arcs = list(arcs)
    names = dict.fromkeys([*final_costs, *(arc.source for arc in arcs)])
    states = {name: number for number, name in enumerate(names)}
    columns = {token: number for number, token in enumerate(tokens, 1)}
    numbers = {symbol: number for number, symbol in enumerate(symbols, 1)}
    width = len(tokens) + 1
    keys = np.array([states[arc.source] * width + columns[arc.token] for arc in arcs])
    order = np.argsort(keys, kind="stable")
    outputs = np.zeros((len(arcs), max(len(arc.output) for arc in arcs)), np.int64)
    for row, arc in enumerate(arcs):
        if arc.output:
            outputs[row, : len(arc.output)] = [numbers[symbol] for symbol in arc.output]
    return Transducer(
        np.searchsorted(keys[order], np.arange(len(states) * width + 1)),
        np.array([states[arc.target] for arc in arcs])[order],
        outputs[order],
        np.array([arc.cost for arc in arcs], np.float64)[order],
        np.array([arc.is_aside for arc in arcs])[order],
        np.array([final_costs.get(name, np.inf) for name in states], np.float64),
    )
