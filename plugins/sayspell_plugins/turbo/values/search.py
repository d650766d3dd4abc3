"""The likeliest values of a kind, over all readings of a recording, and how sure each is."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np
from rapidfuzz.distance import Levenshtein

from sayspell import Candidate, Kind, Names
from sayspell.decoding import EDITS, NOTHING, Cue, Parse, Slot, Step, parse_edits, parse_values
from sayspell.kinds import NAME
from sayspell.text.names import folded
from sayspell.text.spoken import keyword
from sayspell_plugins.turbo.values.priors import prior_costs
from sayspell_plugins.turbo.values.slips import Reading, readings
from sayspell_plugins.turbo.values.units import Unit, Utterance, utterance_of
from sayspell_plugins.turbo.values.writing import spoken_cues, written_code, written_name

_MOST_PARSES, _PARSE_MARGIN, _FAINT_COST = 3, 4.0, 1.5
_MOST_CANDIDATES, _MOST_CHECKED = 20, 50
_UNLISTED_COST = 9.0  # behind the best of a witness's list, for a value that it lacks
_NO_FIT_COST = 6.5  # when the best value is this far from what was heard, it is wrong half the time
_FIT_SOFTNESS, _HOPELESS = 1.25, 0.2
_SUREST, _UNKNOWN_WORD, _WHOLE_WORD, _LOOSE_END = 0.995, 0.55, 0.88, 0.5
_NEVER_IDLE = set(
    map(keyword, "underscore plus slash backspace extension accent acute umlaut tilde".split())
)


@dataclass(frozen=True)
class Value:
    """A value under one reading. `cost` has the prior in it; `misfit` is of the sound alone."""

    utterance: Utterance
    reading: Reading
    parse: Parse
    cost: float
    misfit: float


def rival_readings(slots: list[Slot], base: str) -> list[tuple[Utterance, Reading]]:
    """The readings of each likely parse."""
    parses = parse_edits(slots, base)
    if base == "word":  # with no kind, the name prior would invent a slip to shorten a code
        parses = [parse for parse in parses if not _has_faint_slip(parse)] or parses
    parses = parses[:_MOST_PARSES]
    utterances = [
        utterance_of(each, base in ("name", "word"))
        for each in parses
        if each.cost < parses[0].cost + _PARSE_MARGIN
    ]
    return [(utterance, reading) for utterance in utterances for reading in readings(utterance)]


def _has_faint_slip(parse: Parse) -> bool:
    costs = [step.slot.costs[step.token] for step in parse.steps if step.cue in EDITS]
    return bool(costs) and min(costs) > _FAINT_COST


def standing_steps(utterance: Utterance, units: tuple[Unit, ...]) -> list[Step]:
    """The steps of one giving, without the slips and their markers."""
    steps = list(utterance.lead) if utterance.units else []
    for place, unit in enumerate(units):
        steps += unit.asides if place and not unit.edits else []
        if unit.is_break:
            said = next(step.slot for step in unit.steps if step.token != NOTHING)
            steps.append(Step(replace(said, costs={" ": 0.0}), " ", " ", None, 0.0))
        else:
            steps += unit.steps
    return steps + ([] if utterance.tail.edits else utterance.tail.asides)


def values(
    utterance: Utterance, reading: Reading, kind: Kind | None, names: Names | None
) -> list[Value]:
    """A reading's values, best first. Each witness adds its evidence."""
    base, automaton = (kind.base, kind.automaton) if kind else ("word", NAME.part().automaton)
    lists = []
    for units in reading.witnesses:
        slots = [step.slot for step in standing_steps(utterance, units)]
        parses = [_without_said_twice(parse) for parse in parse_values(slots, base, automaton)]
        if parses:
            lists.append({_label(parse): parse for parse in reversed(parses)})
    unlisted = [min(parse.cost for parse in each.values()) + _UNLISTED_COST for each in lists]
    costs: dict[str, tuple[Parse, float, float]] = {}
    for label in {label: None for listed in lists for label in listed}:
        parses = [listed[label] for listed in lists if label in listed]
        cost = sum(parse.cost for parse in parses)
        cost += sum(floor for each, floor in zip(lists, unlisted, strict=True) if label not in each)
        cost += _UNLISTED_COST * (len(reading.witnesses) - len(lists))
        costs[label] = parses[0], cost, min(map(_misfit, parses))
    priors = prior_costs([parse for parse, *_ in costs.values()], kind, names)
    found = [
        Value(utterance, reading, parse, reading.cost + cost + prior, misfit)
        for (parse, cost, misfit), prior in zip(costs.values(), priors, strict=True)
    ]
    return sorted(found, key=lambda value: value.cost)


def candidates(slots: list[Slot], kind: Kind, names: Names | None) -> list[Candidate]:
    """The valid values, likeliest first; none if the recording holds no such value."""
    found = [
        value
        for utterance, reading in rival_readings(slots, kind.base)
        for value in values(utterance, reading, kind, names)
    ]
    found.sort(key=lambda value: value.cost)
    if not found or not found[0].parse.text:
        return []
    checked: dict[str, bool] = {}
    weights: dict[str, float] = {}
    best: dict[str, tuple[str, Value]] = {}
    for value in found:
        if len(checked) == _MOST_CHECKED or value.cost > found[0].cost + 16:
            break
        if written := _written(value.parse, kind):
            if written not in checked:
                checked[written] = kind.accepts(written)
            if checked[written]:
                weight = math.exp(found[0].cost - value.cost)
                weights[written] = weights.get(written, 0.0) + weight
                best.setdefault(folded(written), (written, value))
    total = sum(weights.values())
    ranked = [
        Candidate(spelling, (), weights[written] / total * trust(value), written=written)
        for spelling, (written, value) in best.items()
    ]
    ranked.sort(key=lambda candidate: -candidate.confidence)
    is_hopeless = all(_fit(value) < _HOPELESS for _, value in list(best.values())[:3])
    return [] if is_hopeless else ranked[:_MOST_CANDIDATES]


def understanding(utterance: Utterance, steps: list[Step] | tuple[Step, ...]) -> float:
    """The factor by which words that weren't understood lower a confidence."""
    are_unknown = (
        step.cue == Cue.UNKNOWN
        or (step.cue == Cue.ACCENT and step.token.startswith("word:"))
        or (step.cue == Cue.ASIDE and step.token in _NEVER_IDLE)
        for step in steps
        if step.token != NOTHING
    )
    runs = sum(is_unknown for is_unknown, _ in groupby(are_unknown))
    is_unfinished = any(cue in (Cue.SLIP, Cue.RESTART) for cue in utterance.tail.edits)
    return _UNKNOWN_WORD**runs * (_LOOSE_END if is_unfinished else 1.0)


def trust(value: Value) -> float:
    """The probability that a value is right, if no other on the list is."""
    steps = value.parse.steps
    said = sum(step.token.startswith(("name:", "common:")) for step in steps)
    # Any sentence may hold a number, or a word that sounds like a letter.
    words = sum(step.cue == Cue.ASIDE and step.token.startswith("word:") for step in steps)
    is_stray = len(value.parse.text) < min(words, 3)
    factor = _WHOLE_WORD**said * (_LOOSE_END if is_stray else 1.0)
    return _SUREST * _fit(value) * understanding(value.utterance, steps) * factor


def _fit(value: Value) -> float:
    return float(1 / (1 + np.exp(min((value.misfit - _NO_FIT_COST) / _FIT_SOFTNESS, 50))))


def _misfit(parse: Parse) -> float:
    """How far a parse had to depart from what was heard, and from the usual sense of it."""
    return sum(
        step.slot.costs[step.token] - step.slot.costs[step.slot.best] + max(step.cost - 3.5, 0)
        for step in parse.steps
    )


def _label(parse: Parse) -> str:
    """What two witnesses must agree on."""
    if any(step.cue in (Cue.LOWER, Cue.ALL_LOWER) for step in parse.steps):
        return written_code(parse.text, spoken_cues(parse.steps, parse.text))
    return parse.text.upper()


def _written(parse: Parse, kind: Kind) -> str | None:
    text = parse.text
    if not text.strip():
        return None
    if kind.base in ("code", "name"):
        write = written_code if kind.base == "code" else written_name
        text = write(text, spoken_cues(parse.steps, text))
    return kind.automaton.fit(text)


def _without_said_twice(parse: Parse) -> Parse:
    """In "Kathryn, K, A, T, H, R, Y, N" the letters spell the word before them, or after them."""
    if not any(step.cue == Cue.WHOLE_WORD for step in parse.steps):
        return parse
    steps, runs = list(parse.steps), list(_runs(parse.steps))
    for number, (place, word) in enumerate(runs):
        beside = [run for at, run in runs[max(number - 1, 0) : number + 2] if at is None]
        if place is not None and any(
            Levenshtein.normalized_similarity(word, run) >= 0.5 for run in beside
        ):
            steps[place] = steps[place]._replace(token=steps[place].slot.best, text="", cue=None)
    return Parse(tuple(steps), parse.cost)


def _runs(steps: tuple[Step, ...]) -> Iterator[tuple[int | None, str]]:
    """Each whole word with its place, and each run of letters or of other characters with None."""
    writing = [(place, step) for place, step in enumerate(steps) if step.text]
    for (place, _), run in groupby(
        writing,
        lambda item: (item[0] if item[1].cue == Cue.WHOLE_WORD else None, item[1].text.isalpha()),
    ):
        yield place, "".join(step.text for _, step in run)
