"""Regular expressions as position automata (Glushkov's), which a search can step through.

A set of states is a bit mask, so no pattern causes backtracking or an exponential table.
"""

import re
import string
import warnings
from collections.abc import Callable, Iterator
from functools import lru_cache, reduce
from operator import or_
from re import _parser  # type: ignore[attr-defined]
from typing import Any, NamedTuple

from sayspell.errors import InputError

_LONGEST_PATTERN, _MOST_POSITIONS, _MOST_STEPS = 4000, 2000, 20000
_ALNUM = string.ascii_letters + string.digits
_MARKS = " -./" + string.punctuation  # in order of preference, where a pattern offers several
_CATEGORIES = {
    "DIGIT": re.compile(r"\d"), "SPACE": re.compile(r"\s"), "WORD": re.compile(r"\w"),
}  # fmt: skip
_UNSUPPORTED = {
    "GROUPREF": "a backreference", "GROUPREF_EXISTS": "a conditional group",
    "ASSERT": "a lookahead or lookbehind", "ASSERT_NOT": "a lookahead or lookbehind",
    "FAILURE": "a lookahead or lookbehind", "ATOMIC_GROUP": "an atomic group",
    "POSSESSIVE_REPEAT": "a possessive repeat", "AT": "an anchor that is not at one end",
}  # fmt: skip
_OPENING = ("AT_BEGINNING", "AT_BEGINNING_STRING", "AT_BOUNDARY")
_CLOSING = ("AT_END", "AT_END_STRING", "AT_BOUNDARY")
_OTHER_CASE_COST, _MARK_COST = 1, 1000


class _Fragment(NamedTuple):
    """The positions at which a subexpression can start and end."""

    first: int = 0
    last: int = 0
    may_be_empty: bool = True


class _Builder:
    """Numbers a pattern's characters from 1, and finds which can follow which."""

    def __init__(self) -> None:
        self.tests: list[Callable[[str], bool]] = [lambda _: False]
        self.follow = [0]
        self._steps = 0

    def sequence(self, items: Any, flags: int, at_start: bool, at_end: bool) -> _Fragment:
        self._steps += 1
        if self._steps > _MOST_STEPS or len(self.tests) > _MOST_POSITIONS:
            raise OverflowError
        whole = _Fragment()
        for place, (operation, value) in enumerate(items):
            ends = at_start and place == 0, at_end and place == len(items) - 1
            whole = self.joined(whole, self._item(operation.name, value, flags, *ends))
        return whole

    def joined(self, left: _Fragment, right: _Fragment) -> _Fragment:
        for position in _positions(left.last):
            self.follow[position] |= right.first
        return _Fragment(
            left.first | right.first * left.may_be_empty,
            right.last | left.last * right.may_be_empty,
            left.may_be_empty and right.may_be_empty,
        )

    def _item(self, name: str, value: Any, flags: int, at_start: bool, at_end: bool) -> _Fragment:
        if name in ("LITERAL", "NOT_LITERAL", "ANY", "IN"):
            cases = (str, str.swapcase) if flags & re.IGNORECASE else (str,)
            self.tests.append(lambda text: _matches(name, value, [case(text) for case in cases]))
            self.follow.append(0)
            bit = 1 << len(self.follow) - 1
            return _Fragment(bit, bit, False)
        if name == "SUBPATTERN":
            _, added, removed, items = value
            return self.sequence(items, (flags | added) & ~removed, at_start, at_end)
        if name == "BRANCH":
            options = [self.sequence(items, flags, at_start, at_end) for items in value[1]]
            return _Fragment(*(reduce(or_, field) for field in zip(*options, strict=True)))
        if name in ("MAX_REPEAT", "MIN_REPEAT"):
            fewest, most, items = value
            return self._repeated(fewest, most, items, flags)
        if name == "AT" and value.name in _OPENING * at_start + _CLOSING * at_end:
            return _Fragment()
        raise NotImplementedError(_UNSUPPORTED.get(name, name.lower()))

    def _repeated(self, fewest: int, most: int, items: Any, flags: int) -> _Fragment:
        is_endless = most == _parser.MAXREPEAT
        count = max(fewest, 1) if is_endless else most
        copies = [self.sequence(items, flags, False, False) for _ in range(count)]
        if is_endless:
            self.joined(copies[-1], copies[-1])
        whole = _Fragment()
        for number in reversed(range(count)):  # x{1,3} is x(x(x)?)?
            whole = self.joined(copies[number], whole)
            whole = whole._replace(may_be_empty=whole.may_be_empty or number >= fewest)
        return whole


def _matches(name: str, value: Any, cases: list[str]) -> bool:
    if name == "IN":
        is_negated = value[0][0].name == "NEGATE"
        found = any(_matches(kind.name, item, cases) for kind, item in value[is_negated:])
        return found != is_negated
    if name == "CATEGORY":
        is_member = _CATEGORIES[value.name.rpartition("_")[2]].match(cases[0]) is not None
        return is_member != ("NOT" in value.name)
    if name == "RANGE":
        return any(len(case) == 1 and value[0] <= ord(case) <= value[1] for case in cases)
    return name == "ANY" or (chr(value) in cases) == (name == "LITERAL")


def _positions(states: int) -> Iterator[int]:
    while states:
        lowest = states & -states
        yield lowest.bit_length() - 1
        states ^= lowest


def _built(pattern: str) -> tuple[_Builder, int]:
    """A pattern's positions, and those at which it can end. Position 0 is the start."""
    shown = repr(pattern if len(pattern) <= 60 else pattern[:57] + "...")
    builder = _Builder()
    try:
        if len(pattern) > _LONGEST_PATTERN:
            raise OverflowError
        with warnings.catch_warnings(action="error", category=FutureWarning):
            parsed = _parser.parse(pattern)
        body = builder.sequence(parsed, parsed.state.flags, True, True)
        if len(builder.tests) > _MOST_POSITIONS + 1:
            raise OverflowError
    except (re.error, FutureWarning, ValueError) as error:
        raise InputError(f"the pattern {shown} is not a regular expression: {error}") from None
    except (OverflowError, RecursionError):
        raise InputError(
            f"the pattern {shown} is too large: with its repeats written out, it may have "
            f"{_MOST_POSITIONS} characters"
        ) from None
    except NotImplementedError as error:
        raise InputError(f"the pattern {shown} has {error}, which is not supported") from None
    if not any(test(character) for test in builder.tests for character in _ALNUM):
        raise InputError(f"the pattern {shown} has no letter or digit that can be spelled")
    return builder, builder.joined(_Fragment(1, 1, False), body).last


class Automaton:
    """A regular expression that is matched whole, a character at a time. State 0 is dead.

    With `is_part` it matches any stretch of a value. With `fills_marks`, `step` and `fit` supply
    the marks that people leave unsaid, such as the space in a postcode.
    """

    def __init__(self, pattern: str, *, is_part: bool = False, fills_marks: bool = True) -> None:
        builder, self._final = _built(pattern)
        self._tests, self._follow = builder.tests, builder.follow
        self._fills_marks, self.start = fills_marks, 1
        if is_part:
            self.start = self._final = (1 << len(self._tests)) - 1
        self._marks = {
            position: mark
            for position, test in enumerate(self._tests)
            if fills_marks and not any(map(test, _ALNUM))
            if (mark := next(filter(test, _MARKS), None))
        }
        self._unsaid = sum(1 << position for position in self._marks)
        self._matching = lru_cache(512)(self._find_matching)
        self._next = lru_cache(4096)(self._find_next)
        self._past_marks = lru_cache(4096)(self._find_past_marks)

    def step(self, state: int, character: str) -> int:
        """The state after a character of either case."""
        either = self._matching(character) | self._matching(character.swapcase())
        return self._next(self._past_marks(state)) & either

    def can_end(self, state: int) -> bool:
        """Whether the characters that led to a state are a whole value."""
        return bool(self._past_marks(state) & self._final)

    def matches(self, text: str) -> bool:
        """Whether the text matches exactly as it is written."""
        state = self.start
        for character in text:
            state = self._next(state) & self._matching(character)
        return bool(state & self._final)

    def fit(self, text: str) -> str | None:
        """The nearest match that differs only in case and in marks, if there is one."""
        if self.matches(text):
            return text
        best = self._with_marks(dict.fromkeys(_positions(self.start), (0, "")))
        for character in text:
            is_droppable = self._fills_marks and not character.isalnum()
            reached = {
                position: (cost + _MARK_COST, written)
                for position, (cost, written) in (best.items() if is_droppable else ())
            }
            for form, extra in ((character, 0), (character.swapcase(), _OTHER_CASE_COST)):
                open_positions = self._matching(form)
                for source, (cost, written) in sorted(best.items(), key=lambda item: item[1]):
                    for position in _positions(self._follow[source] & open_positions):
                        option = cost + extra, written + form
                        reached[position] = min(option, reached.get(position, option))
                    open_positions &= ~self._follow[source]
            best = self._with_marks(reached)
        ends = [found for position, found in best.items() if self._final >> position & 1]
        return min(ends)[1] if ends else None

    def _with_marks(self, best: dict[int, tuple[int, str]]) -> dict[int, tuple[int, str]]:
        waiting = list(best)
        for source in waiting:
            cost, written = best[source]
            for position in _positions(self._follow[source] & self._unsaid):
                if position not in best or cost + _MARK_COST < best[position][0]:
                    best[position] = cost + _MARK_COST, written + self._marks[position]
                    waiting.append(position)
        return best

    def _find_matching(self, character: str) -> int:
        return sum(1 << position for position, test in enumerate(self._tests) if test(character))

    def _find_next(self, state: int) -> int:
        return reduce(or_, map(self._follow.__getitem__, _positions(state)), 0)

    def _find_past_marks(self, state: int) -> int:
        added = state
        while added := self._find_next(added) & self._unsaid & ~state:
            state |= added
        return state
