"""How people spell: which spoken tokens stand for which characters.

Costs are in nats. The usual reading of a token is free, and a rarer one costs what the sound or
the language model must pay to choose it.
"""

from collections.abc import Hashable, Iterator
from functools import cache

from sayspell.decoding._transducer import Arc, Transducer, build_transducer
from sayspell.recognizer import PHONE_TOKENS, WORD_GAP
from sayspell.text import spoken
from sayspell.text.phones import PHONES
from sayspell.text.spoken import AS_IN, CASE, DIGITS, FILLER, LETTERS, code_word, other_word

_BEFORE, _AFTER = "before the spelling", "after the spelling"
_LETTER_DONE, _DIGIT, _MARK = "after a letter's example", "after a digit", "after a mark"
_OH, _ROUND = "after oh as zero", "after a round number"
_ONE_MORE, _TWO_MORE = "one digit to come", "two digits to come"
# "Eight hundred five" is 805, but "eight hundred, five five five" starts with 800.
_HUNDREDS, _NEXT_GROUP = "after round hundreds", "a digit after round hundreds"
_UNITS, _UNITS_DONE = "the units of hundreds to come", "after the units of hundreds"
_IN_NUMBER = (_DIGIT, _OH, _ROUND, _HUNDREDS, _NEXT_GROUP, _UNITS_DONE)
_INSIDE = [_LETTER_DONE, _MARK, *_IN_NUMBER, *(("letter", letter) for letter in LETTERS)]
_FINAL_COSTS: dict[Hashable, float] = {
    **dict.fromkeys([_BEFORE, _AFTER, *_INSIDE], 0.0),
    **dict.fromkeys([_MARK, _NEXT_GROUP], 3.0),
    **{("example", letter): 4.0 for letter in LETTERS},
}

# What a token that has a meaning of its own can start with, as the example of a letter.
_INITIALS = {(token, phrase[0]) for phrase, token in spoken.PHRASES.items() if len(phrase) > 2}


@cache
def spelling_grammar() -> Transducer:
    """From `spoken.TOKENS` to `spoken.ALPHABET`. No output means that nothing was spelled."""
    arcs = [*_asides(), *_examples(), *_repeats(), *_numbers()]
    for state in [_BEFORE, *_INSIDE]:
        arcs += _characters(state)
    return build_transducer(arcs, _FINAL_COSTS, spoken.TOKENS, spoken.ALPHABET)


@cache
def phone_grammar() -> Transducer:
    """From `PHONE_TOKENS` to `PHONES`."""
    arcs = [Arc(0, WORD_GAP, 0), *(Arc(0, phone, 0, [phone]) for phone in PHONES)]
    return build_transducer(arcs, {0: 0.0}, PHONE_TOKENS, PHONES)


def _characters(state: Hashable) -> Iterator[Arc]:
    """Everything that can start the next character."""
    in_number = state in _IN_NUMBER
    letter_cost = 2.5 if state == _OH else 3.0 if state == _NEXT_GROUP else 0.0
    digit_cost = 4.5 if state == _UNITS_DONE else 1.0 if state == ("letter", "o") else 0.0
    for letter in LETTERS:
        target = ("letter", letter)
        yield Arc(state, letter, target, letter, letter_cost + (in_number and letter == "o") * 1.5)
        yield Arc(state, code_word(letter), target, letter, letter_cost)
        # A code word that was heard as any word, or an example whose letter was missed.
        yield Arc(state, other_word(letter), target, letter, 6.0 if state == _BEFORE else 3.5)
    yield Arc(state, "w", _LETTER_DONE, "uu", 4.0)
    yield Arc(state, "o", _OH, "0", 0.0 if in_number else 1.0 if state == _BEFORE else 3.5)
    yield Arc(state, AS_IN, _DIGIT, "4", 2.5)
    # "Twenty, three" is rarer than "twenty-three", and an O before a number is often a zero.
    for number in DIGITS + spoken.TEENS:
        is_unit = number in DIGITS[1:]
        after = _NEXT_GROUP if is_unit and state == _HUNDREDS else _DIGIT
        yield Arc(state, number, after, number, digit_cost + 3.0 * (is_unit and state == _ROUND))
    yield from _tens(state)
    for mark in spoken.MARKS:
        if state != _BEFORE or mark != " ":
            yield Arc(state, mark, _MARK, mark, 3.0 if state in (_BEFORE, _MARK) else 0.0)
    yield Arc(state, spoken.DOUBLE, ("times", 2))
    yield Arc(state, spoken.TRIPLE, ("times", 3))
    yield Arc(state, CASE, state)


def _asides() -> Iterator[Arc]:
    """Lead-ins, hesitations, and the word itself before or after its spelling."""
    words = dict.fromkeys([FILLER, *map(other_word, LETTERS)], 0.0)
    # "Victor, V I C T O R" starts with a name, but "Victor India" with a letter.
    words |= dict.fromkeys(map(code_word, LETTERS), 5.0) | {AS_IN: 2.0}
    for token, cost in words.items():
        yield Arc(_BEFORE, token, _BEFORE, cost=cost, is_aside=True)
        yield Arc(_AFTER, token, _AFTER, cost=cost, is_aside=True)
        for state in _INSIDE if token != AS_IN else ():
            yield Arc(state, token, _AFTER, cost=cost + 3 * (state == _NEXT_GROUP), is_aside=True)
            # An example can have several words, as New York has.
            skipping = 0.5 if token == FILLER else cost + (2 if state == _LETTER_DONE else 4)
            yield Arc(state, token, state, cost=skipping, is_aside=True)


def _examples() -> Iterator[Arc]:
    """In "B as in boy", the example's initial is a second witness to the letter."""
    for letter in LETTERS:
        said, awaiting = ("letter", letter), ("example", letter)
        yield Arc(said, AS_IN, awaiting)
        yield Arc(said, "4", awaiting, cost=1.0)
        yield Arc(said, other_word(letter), _LETTER_DONE, cost=1.5)
        yield Arc(said, code_word(letter), _LETTER_DONE, cost=4.0)
        yield Arc(awaiting, AS_IN, awaiting, cost=1.0)
        yield Arc(awaiting, FILLER, awaiting, cost=1.0)
        yield Arc(awaiting, FILLER, _LETTER_DONE, cost=4.0)
        for initial in LETTERS:
            cost = 0.0 if initial == letter else 5.0
            yield Arc(awaiting, other_word(initial), _LETTER_DONE, cost=cost)
            yield Arc(awaiting, code_word(initial), _LETTER_DONE, cost=cost * 1.5)
        for token, initial in sorted(_INITIALS):
            if initial == letter and token != code_word(letter):
                yield Arc(awaiting, token, _LETTER_DONE, cost=2.5)


def _repeats() -> Iterator[Arc]:
    for times in (2, 3):
        state = ("times", times)
        for letter in LETTERS:
            yield Arc(state, letter, ("letter", letter), letter * times, (letter == "u") * 1.0)
            yield Arc(state, code_word(letter), ("letter", letter), letter * times)
            yield Arc(state, other_word(letter), ("letter", letter), letter * times, 3.5)
        for character in DIGITS + spoken.MARKS:
            yield Arc(state, character, _DIGIT if character in DIGITS else _MARK, character * times)
        yield Arc(state, "o", _OH, "0" * times, 0.5)
        yield Arc(state, AS_IN, _DIGIT, "4" * times, 1.0)
        yield Arc(state, CASE, state)
    yield Arc(("times", 2), "u", ("letter", "w"), "w")


def _tens(state: Hashable) -> Iterator[Arc]:
    for number in spoken.TENS:
        yield Arc(state, number, _ROUND, number)
        yield Arc(state, number, _ONE_MORE, number[0])


def _numbers() -> Iterator[Arc]:
    """The zeros of "hundred" and "thousand" give way to the digits that follow."""
    for digit in DIGITS[1:]:
        yield Arc(_ONE_MORE, digit, _DIGIT, digit)
        yield Arc(_UNITS, digit, _UNITS_DONE, digit)
    for token in (FILLER, other_word("a")):  # the "and" of "two hundred and six"
        yield from (Arc(state, token, _ONE_MORE) for state in (_UNITS, _ONE_MORE))
        yield Arc(_TWO_MORE, token, _TWO_MORE)
    for number in spoken.TEENS:
        yield Arc(_TWO_MORE, number, _DIGIT, number)
    yield from _tens(_TWO_MORE)
    for state in (_DIGIT, _ROUND, _NEXT_GROUP):
        for token, zeros in ((spoken.HUNDRED, "00"), (spoken.THOUSAND, "000")):
            yield Arc(state, token, _HUNDREDS, zeros, 1.0)
            yield Arc(state, token, _UNITS, zeros[1:], 0.0 if zeros == "00" else 1.0)
            yield Arc(state, token, _TWO_MORE, zeros[2:])
        yield Arc(state, spoken.THOUSAND, "hundreds to come")
    for digit in DIGITS[1:]:
        yield Arc("hundreds to come", digit, "hundred to come", digit)
    yield Arc("hundred to come", spoken.HUNDRED, _HUNDREDS, "00", 1.0)
    yield Arc("hundred to come", spoken.HUNDRED, _UNITS, "0")
    yield Arc("hundred to come", spoken.HUNDRED, _TWO_MORE)
    yield from (arc._replace(source="hundred to come", cost=1.0) for arc in _tens(_TWO_MORE))
