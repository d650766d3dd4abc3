"""Beam search through slots, under a kind's grammar and pattern."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import Any, NamedTuple

from sayspell.decoding._slots import Slot
from sayspell.decoding._value_grammar import (
    ACCENTS,
    CASES,
    EDITS,
    WORD_BREAKS,
    Cue,
    value_grammar,
)
from sayspell.kinds import Automaton

_STRUCTURE = frozenset(EDITS + WORD_BREAKS)
_WRITING = frozenset(CASES + ACCENTS)
_ACOUSTIC_SCALE = 0.8  # a recognizer is never as sure as it says
_PARSE_BEAM, _PARSE_MARGIN = 24, 8.0
_VALUE_BEAM, _VALUE_MARGIN = 100, 11.0


class Step(NamedTuple):
    """A slot, the token that was read in it, what that wrote, and the grammar's cost for it."""

    slot: Slot
    token: str
    text: str
    cue: Cue | None
    cost: float


@dataclass(frozen=True)
class Parse:
    """A way to read slots, with a step for each. `cost` is in nats."""

    steps: tuple[Step, ...]
    cost: float

    @property
    def text(self) -> str:
        """The characters, in lower case."""
        return "".join(step.text for step in self.steps)


class _Path(NamedTuple):
    cost: float
    pattern_state: int
    trail: Any  # (the trail before, slot, token, move), or None


def parse_edits(slots: Sequence[Slot], base: str) -> list[Parse]:
    """The best parse for each likely set of slips and word breaks, best first."""
    return _search(slots, base, None, _PARSE_BEAM, _PARSE_MARGIN)


def parse_values(slots: Sequence[Slot], base: str, automaton: Automaton) -> list[Parse]:
    """The values that a pattern allows, and the empty one, best first. No slip is considered."""
    return _search(slots, base, automaton, _VALUE_BEAM, _VALUE_MARGIN)


def _search(
    slots: Sequence[Slot], base: str, automaton: Automaton | None, beam: int, margin: float
) -> list[Parse]:
    """Paths merge when they share a grammar state and a label: their value, or else their edits."""
    grammar = value_grammar(base)
    start = 1 if automaton is None else automaton.start
    paths: list[tuple[tuple[Hashable, str], _Path]] = [((grammar.start, ""), _Path(0, start, None))]
    for place, slot in enumerate(slots):
        grown: dict[tuple[Hashable, str], _Path] = {}
        limit = math.inf
        for (state, label), path in paths:
            for token, token_cost in slot.costs.items():
                token_cost *= _ACOUSTIC_SCALE
                if path.cost + token_cost > limit:
                    break
                for move in grammar.moves(state, token):
                    cost, pattern_state = path.cost + token_cost + move.cost, path.pattern_state
                    if cost > limit:
                        continue
                    if automaton is None:
                        added = f"{place}{move.cue}" if move.cue in _STRUCTURE else ""
                    else:
                        for character in move.text:
                            pattern_state = automaton.step(pattern_state, character)
                        if not pattern_state or move.cue in _STRUCTURE:
                            continue
                        added = f"<{move.cue}>" if move.cue in _WRITING else move.text
                    new = _Path(cost, pattern_state, (path.trail, slot, token, move))
                    _keep(grown, (move.target, label + added), new, automaton is not None)
                    limit = min(limit, cost + margin)
        paths = sorted(grown.items(), key=lambda item: item[1].cost)[:beam]

    ended: dict[str, _Path] = {}
    for (state, label), path in paths:
        may_end = automaton is None or not label or automaton.can_end(path.pattern_state)
        if may_end and (final_cost := grammar.final_cost(state)) is not None:
            _keep(ended, label, path._replace(cost=path.cost + final_cost), automaton is not None)
    ranked = sorted(ended.values(), key=itemgetter(0))
    return [Parse(_steps(path.trail), path.cost) for path in ranked]


def _keep(paths: dict[Any, _Path], key: Hashable, path: _Path, is_summed: bool) -> None:
    """Keep the better of two paths that merge, with the probability of both if `is_summed`."""
    if (other := paths.get(key)) is not None:
        gain = math.log1p(math.exp(-abs(path.cost - other.cost))) * is_summed
        path = path if path.cost < other.cost else other
        path = _Path(path.cost - gain, path.pattern_state, path.trail)
    paths[key] = path


def _steps(trail: Any) -> tuple[Step, ...]:
    steps = []
    while trail:
        trail, slot, token, move = trail
        steps.append(Step(slot, token, move.text, move.cue, move.cost))
    return tuple(reversed(steps))
