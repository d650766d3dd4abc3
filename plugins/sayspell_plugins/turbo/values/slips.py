"""The rival readings of a spelling with slips in it, or of one that is given twice.

A marker says that something was wrong, but not how much. What follows tells: people go back to a
point and say the same again but for the mistake. Costs are in nats.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import median

from rapidfuzz.distance import Levenshtein

from sayspell.decoding import EDITS, NOTHING, Cue
from sayspell.text.spoken import DOUBLE
from sayspell_plugins.turbo.values.units import Unit, Utterance

# The cost of going back by no unit, by one, by several, to the start of the word, and to the start.
_GOING_BACK = {
    Cue.SLIP: (4.0, 0.0, 2.6, 1.8, 1.8),
    Cue.ERASE: (7.0, 0.0, 5.0, 4.0, 3.5),
    Cue.SCRATCH: (6.0, 0.5, 2.0, 0.5, 0.0),
    Cue.RESTART: (8.0, 6.0, 5.0, 2.0, 0.0),
    Cue.AGAIN: (5.0, 2.0, 2.0, 1.0, 0.0),
}
_WHOLE_GROUP, _PAUSE_RATIO = 0.7, 1.35  # a group of digits is often replaced by another
_RETRACED, _CHANGED, _SAME_LENGTH = -2.2, 1.5, -0.7
# A second giving is unlikely in itself, and likelier with each character that agrees.
_TWICE, _AGREEING_LETTER, _AGREEING_DIGIT, _DISAGREEING = 5.4, -1.6, -1.2, 1.8
_AFTER_PAUSE, _AFTER_WORDS, _IN_OTHER_STYLE, _ANNOUNCED = -1.2, -2.5, -3.0, -8.0
_LONGEST_REPEATED = 40
_MARGIN, _MOST_READINGS = 5.0, 5


@dataclass(frozen=True)
class Reading:
    """The units that stand, and the same with their second giving if there is one."""

    first: tuple[Unit, ...]
    second: tuple[Unit, ...] | None = None
    cost: float = 0.0

    @property
    def witnesses(self) -> list[tuple[Unit, ...]]:
        """Each whole giving of the value."""
        return [self.first] if self.second is None else [self.first, self.second]


def readings(utterance: Utterance) -> list[Reading]:
    """The likely readings, cheapest first."""
    found = [Reading((), cost=utterance.phrase_cost)]
    units = utterance.units
    starts = [place for place, unit in enumerate(units) if unit.edits or not place]
    for start, end in pairwise([*starts, len(units)]):
        run = tuple(units[start:end])
        found = _best([each for reading in found for each in _continued(reading, run)])
    if count := sum(cue in (Cue.ERASE, Cue.SCRATCH) for cue in utterance.tail.edits):
        found = [replace(reading, first=reading.first[:-count]) for reading in found]
    found = [replace(reading, first=_without_comments(reading.first)) for reading in found]
    found = _best([each for reading in found for each in _with_repeats(reading)])
    return [
        Reading(_in_order(each.first), each.second and _in_order(each.second), each.cost)
        for each in found
    ]


def _in_order(units: tuple[Unit, ...]) -> tuple[Unit, ...]:
    """What came before the words "first name" is the surname."""
    for place, unit in enumerate(units):
        if place and Cue.FIRST_NAME in unit.cues:
            return (*units[place + 1 :], unit, *units[:place])
    return units


def _best(found: list[Reading]) -> list[Reading]:
    ranked = sorted(found, key=lambda reading: reading.cost)[:_MOST_READINGS]
    return [reading for reading in ranked if reading.cost < ranked[0].cost + _MARGIN]


def _continued(reading: Reading, run: tuple[Unit, ...]) -> Iterator[Reading]:
    """Each way to go on with the units that follow a marker."""
    kept, edits = reading.first, run[0].edits
    cue = next((cue for cue in EDITS if cue in edits), None)
    if cue == Cue.SLIP and Cue.AGAIN in edits:  # "sorry, once again"
        cue = Cue.RESTART
    if cue is None or (cue == Cue.AGAIN and abs(len(_text(run)) - len(_text(kept))) <= 1):
        yield replace(reading, first=kept + run)
        return
    none, one, several, word, whole = _GOING_BACK[cue]
    usual = max(edits.count(Cue.ERASE), 1)
    for count in range(len(kept) + 1):
        rest, erased = kept[: len(kept) - count], kept[len(kept) - count :]
        costs = [none if not count else one if count == usual else several]
        if count:
            costs += [whole] * (not rest) + [word] * bool(rest and rest[-1].is_mark)
        cost = min(costs) + (_retracing(erased, run) if count != usual or cue == Cue.AGAIN else 0)
        if cue == Cue.SLIP and count == _last_group(kept) == _last_group(run[::-1]) > 1:
            cost = min(cost, _WHOLE_GROUP)
        if cue == Cue.ERASE and count == usual == 1 and erased[0].steps[0].token == DOUBLE:
            rest += (replace(erased[0], text=erased[0].text[0], steps=erased[0].steps[1:]),)
        cost += sum(unit.cost for unit in erased if not unit.is_break)  # no later search reads them
        yield Reading(rest + run[not rest and run[0].is_break :], None, reading.cost + cost)


def _last_group(units: tuple[Unit, ...]) -> int:
    """How many units follow the last clear pause, or 0 if they are evenly spaced."""
    gaps = [abs(after.time - before.time) for before, after in pairwise(units)]
    pauses = [gap > _PAUSE_RATIO * median(gaps) for gap in reversed(gaps)]
    return pauses.index(True) + 1 if any(pauses) else 0


def _retracing(erased: tuple[Unit, ...], run: tuple[Unit, ...]) -> float:
    """How well the new units go over the erased ones. One change is expected."""
    if not erased:
        return 0.0
    old, new = [unit.text for unit in erased], [unit.text for unit in run]
    same = sum(one == other for one, other in zip(old, new, strict=False))
    for length in (len(old) - 1, len(old) + 1):  # a letter too many or too few
        if len(old) > 3 and length <= len(new):
            same = max(same, len(old) - 1 - Levenshtein.distance(old, new[:length]))
    cost = _RETRACED * same + _CHANGED * min(max(len(old) - same - 1, 0), 3)
    return cost + _SAME_LENGTH * (len(old) == len(new))


def _without_comments(units: tuple[Unit, ...]) -> tuple[Unit, ...]:
    """In "L, two L's" and "W, E, L, L, S, two L's", the count is about letters already given."""
    kept: list[Unit] = []
    for unit in units:
        if Cue.COUNT in unit.cues:
            if unit is units[-1] and unit.text in _text(tuple(kept)):
                continue
            while kept and kept[-1].text == unit.text[0] and unit.text.isalpha():
                kept.pop()
        kept.append(unit)
    return tuple(kept)


def _with_repeats(reading: Reading) -> Iterator[Reading]:
    """The reading itself, then as a whole that is given twice, then word by word."""
    yield reading
    units = reading.first
    for cost, first, second in _halves(units):
        yield Reading(first, second, reading.cost + cost)
    marks = [place for place, unit in enumerate(units) if unit.is_mark]
    first, second, total = (), (), reading.cost
    for start, end in pairwise([-1, *marks, len(units)]) if marks else ():
        word, mark = units[start + 1 : end], units[end : end + 1]
        cost, once, again = next(iter(_halves(word)), (0.0, word, word))
        first, second, total = first + once + mark, second + again + mark, total + cost
    if first != second:
        yield Reading(first, second, total)


def _halves(units: tuple[Unit, ...]) -> list[tuple[float, tuple[Unit, ...], tuple[Unit, ...]]]:
    """The likeliest ways to split units into two givings."""
    found = []
    gaps = [after.time - before.time for before, after in pairwise(units)]
    for place in range(1, min(len(units), _LONGEST_REPEATED + 1)):
        first, start = units[:place], units[place]
        second = units[place + (Cue.SAID_NEXT in start.cues) :]
        one, other = _text(first), _text(second)
        if not second or first[-1].is_mark or second[0].is_mark or abs(len(one) - len(other)) > 1:
            continue
        differences = Levenshtein.distance(one, other)
        agreeing = _AGREEING_DIGIT if one.isdigit() else _AGREEING_LETTER
        cost = _TWICE + _DISAGREEING * differences
        cost += agreeing * (max(len(one), len(other)) - differences)
        has_words = start is not second[0] or any(step.token != NOTHING for step in start.asides)
        if Cue.AGAIN in start.edits:
            cost += _ANNOUNCED
        elif has_words and not start.edits:
            cost += _AFTER_WORDS
        elif not start.edits:
            pause = gaps[place - 1] - median(gaps)
            cost += _AFTER_PAUSE * min(max(pause / 0.3, 0.0), 1.5)
        cost += _IN_OTHER_STYLE * abs(_style(first) - _style(second))
        if cost < _MARGIN and (len(one) > 1 or Cue.AGAIN in start.edits):
            found.append((cost, first, second))
    return sorted(found, key=lambda split: split[0])[:2]


def _style(units: tuple[Unit, ...]) -> float:
    """The share of letters that came as code words or with examples."""
    letters = [unit for unit in units if unit.text.isalpha()]
    worded = sum(any(":" in step.token for step in unit.steps) for unit in letters)
    return worded / max(len(letters), 1)


def _text(units: tuple[Unit, ...]) -> str:
    return "".join(unit.text for unit in units)
