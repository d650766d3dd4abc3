"""How people give names, addresses, numbers and codes: the spelling grammar, with keywords.

A move writes characters, or a cue for what a later step must do, such as undo a slip. Costs are in
nats. Besides `spoken.KEYWORD_TOKENS`, a slot may hold whole words, as "name:mary" or "common:info".
"name:darlene:2" also covers the next two slots, which read `REST_OF_WORD`.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from enum import StrEnum, auto
from functools import cache
from typing import NamedTuple

from sayspell import kinds
from sayspell.decoding._grammar import (
    _AFTER,
    _BEFORE,
    _DIGIT,
    _FINAL_COSTS,
    _INSIDE,
    _LETTER_DONE,
    _MARK,
    _NEXT_GROUP,
    _characters,
    _examples,
    _numbers,
    _repeats,
)
from sayspell.decoding._slots import NOTHING
from sayspell.decoding._transducer import Arc
from sayspell.text import spoken
from sayspell.text.spoken import AS_IN, DIGITS, FILLER, LETTERS, code_word, keyword, other_word


class Cue(StrEnum):
    """What a spoken token does, other than write characters."""

    PREFIX = auto()  # belongs to the next character, as "double" does
    COUNT = auto()  # the "two" of "two L's"
    ASIDE = auto()
    UNKNOWN = auto()  # a word inside the value that was not understood
    WHOLE_WORD = auto()  # the characters were said as a word

    UPPER, LOWER, ALL_UPPER, ALL_LOWER = auto(), auto(), auto(), auto()
    ACCENT, ACUTE, GRAVE, UMLAUT, TILDE = auto(), auto(), auto(), auto(), auto()
    CEDILLA, CIRCUMFLEX, CARON, RING, SLASH = auto(), auto(), auto(), auto(), auto()
    ON_LETTER = auto()  # the letter that an accent is said to be on

    SLIP, ERASE, SCRATCH, RESTART, AGAIN = auto(), auto(), auto(), auto(), auto()
    FIRST_NAME, LAST_NAME, NEW_WORD = auto(), auto(), auto()
    SAID_NEXT = auto()  # the next word of a name, said before it is spelled


EDITS = (Cue.RESTART, Cue.SCRATCH, Cue.ERASE, Cue.SLIP, Cue.AGAIN)
"""In a phrase with several, such as "no, let me start again", the first of these counts."""
WORD_BREAKS = (Cue.FIRST_NAME, Cue.LAST_NAME, Cue.NEW_WORD, Cue.SAID_NEXT)
CASES = (Cue.UPPER, Cue.LOWER, Cue.ALL_UPPER, Cue.ALL_LOWER)
ACCENTS = (Cue.ACCENT, Cue.SLASH, *map(Cue, kinds.ACCENTS))
REST_OF_WORD = "rest of word"


class Move(NamedTuple):
    """What reading a token does."""

    target: Hashable
    text: str = ""
    cue: Cue | None = None
    cost: float = 0.0


_Rule = tuple[Hashable, str | Iterable[str], Move]

_BETWEEN = "any state between two characters"
_IN_PHRASE = "after a phrase's keyword, where more words may follow"
_TO_KEYWORD = "in the words that lead to a phrase's keyword"
_IN_UNKNOWN, _AFTER_AT, _AFTER_WORD, _ACCENTED = "unknown", "at", "whole word", "accented"
_RESTING = frozenset([*_INSIDE, _IN_PHRASE, _IN_UNKNOWN, _AFTER_AT, _AFTER_WORD, _ACCENTED])

_WORDS = tuple(map(other_word, LETTERS))
_SMALL_WORDS = (FILLER, *_WORDS)
_UPPER = (spoken.UPPER, spoken.CASE)
_EDIT_KEYWORDS = {
    **dict.fromkeys(("no", "sorry", "wait", "mean", "oops", "actually"), Cue.SLIP),
    "backspace": Cue.ERASE, "delete": Cue.ERASE, "scratch": Cue.SCRATCH, "start": Cue.RESTART,
    "again": Cue.AGAIN, "repeat": Cue.AGAIN,
}  # fmt: skip
_DOMAIN_KEYWORDS = "com net org edu gov co gmail outlook yahoo hotmail icloud".split()
_MARK_KEYWORDS = tuple(map(keyword, ("underscore", "plus", "slash")))
_NAMES_AMONG_CODE_WORDS = "cjmorv"
_DIGITS_HEARD_AS = {"a": "8", "h": "8", "i": "5", "u": "2", other_word("t"): "2", "key:no": "0"}
_UNHEARD_PLURAL_COSTS = {"name": 1.0, "email": 3.0}
_SPLIT_ZERO_COSTS = {"phone": -1.5, "code": -0.3, "email": -0.3}

_UNKNOWN_COST, _KEYWORD_AS_WORD_COST, _COMMON_WORD_COST = 2.5, 3.0, 3.0
_NEXT_WORD_COST, _MOST_COVERED = 1.0, 6


class ValueGrammar:
    """The moves for a kind's `base`, or for "word": a name that may hold digits."""

    start = _BEFORE

    def __init__(self, base: str) -> None:
        self._base = base
        self._moves: dict[tuple[Hashable, str], list[Move]] = defaultdict(list)
        self._found: dict[tuple[Hashable, str], list[Move]] = {}
        for source, tokens, move in _rules(base):
            for token in [tokens] if isinstance(tokens, str) else tokens:
                self._moves[source, token].append(move)

    def moves(self, state: Hashable, token: str) -> list[Move]:
        """The ways to read a token in a state."""
        if token == NOTHING:
            return [] if isinstance(state, tuple) and state[0] == "rest" else [Move(state)]
        if token.startswith(("name:", "common:")):
            return self._whole_word(state, *token.split(":"))
        if (found := self._found.get((state, token))) is None:
            found = self._own_moves(state, token)
            if token.startswith("key:"):  # it may also be an example, or part of a lead-in
                is_mark = token in _MARK_KEYWORDS and state != ("example", token[4])
                is_idle = is_mark or (state in _RESTING and bool(found))
                found += [
                    move._replace(cost=move.cost + _KEYWORD_AS_WORD_COST * is_idle)
                    for move in self._own_moves(state, other_word(token[4]))
                ]
            self._found[state, token] = found
        return found

    def final_cost(self, state: Hashable) -> float | None:
        """The cost of ending in a state, or None if that can't be."""
        return _FINAL_COSTS.get(state, 0.0 if state in _RESTING - {_IN_UNKNOWN} else None)

    def _own_moves(self, state: Hashable, token: str) -> list[Move]:
        shared = self._moves.get((_BETWEEN, token), []) if state in _RESTING else []
        return self._moves.get((state, token), []) + shared

    def _whole_word(self, state: Hashable, group: str, word: str, covered: str = "") -> list[Move]:
        if self._base != "email" or state not in (*_RESTING, _BEFORE, "code word as a name"):
            return []
        is_needed = state in (_MARK, _AFTER_AT) or (word == "mail" and state != _BEFORE)
        cost = _COMMON_WORD_COST * (group == "common" and not is_needed)
        cost += _NEXT_WORD_COST * (state == _AFTER_WORD)
        return [
            Move(("rest", int(covered)) if covered else _AFTER_WORD, word, Cue.WHOLE_WORD, cost)
        ]


@cache
def value_grammar(base: str) -> ValueGrammar:
    """The grammar of a base, built once."""
    return ValueGrammar(base)


def _rules(base: str) -> Iterator[_Rule]:
    arcs = [*_examples(), *_repeats(), *_numbers()]
    for state in [_BEFORE, *_RESTING]:
        arcs += _characters(state)
    yield from filter(None, (_adapted(arc, base) for arc in arcs))
    yield from _asides(base)
    yield from _edits(base)
    yield from _counts(base)
    if base == "phone":
        yield from _phone_numbers()
    else:
        yield from _cases(base)
        yield from _letter_or_number()
    if base in ("name", "word"):
        yield from _word_breaks()
        yield from _accents()
    if base == "email":
        yield from _addresses()
    if base in ("email", "code", "word"):
        for word, mark in (("slash", "/"), ("underscore", "_"), ("plus", "+")):
            yield _BETWEEN, keyword(word), Move(_MARK, mark)
            yield _BEFORE, keyword(word), Move(_MARK, mark, cost=-1.0)
        yield _BETWEEN, other_word("f"), Move("forward", cue=Cue.PREFIX)
        yield _BETWEEN, ("4", AS_IN), Move("for-ward", cue=Cue.PREFIX)
        yield "for-ward", (keyword("word"), other_word("w")), Move("forward")
        yield "forward", keyword("slash"), Move(_MARK, "/", cost=-1.0)
    if base in _SPLIT_ZERO_COSTS:  # a slow "zero" is heard as "zero, oh", which few people say
        yield from ((state, "0", Move("ze-ro", "0")) for state in (_BEFORE, _BETWEEN))
        yield "ze-ro", "o", Move(_DIGIT, cost=_SPLIT_ZERO_COSTS[base])


def _adapted(arc: Arc, base: str) -> _Rule | None:
    """An arc of the spelling grammar, as a base reads it."""
    text, cost, cue = "".join(arc.output), arc.cost, None
    if arc.token == spoken.CASE:
        return None
    if arc.token in (spoken.DOUBLE, spoken.TRIPLE):
        cue = Cue.PREFIX
    elif text == "uu" and arc.token == "w":
        cost = 6.0
    elif text and arc.token in _WORDS:
        cue, cost = Cue.UNKNOWN, cost + 1.0
    elif text and arc.token in spoken.MARKS and arc.source == _BEFORE:
        cost = 0.0  # a part may start with a mark, and the pattern refuses a whole that does
    elif not text and arc.source == ("letter", arc.token.removeprefix("code:")):
        cost = -1.5 if base in ("code", "email") else cost  # "K, kilo" is one letter
    if text and arc.token.startswith("code:") and base in ("code", "email"):
        arc = arc._replace(target=_LETTER_DONE)  # but "kilo, kilo" is two
    if base == "phone":
        if text and not text.isdigit():
            return None
        if arc.token in ("o", AS_IN) or arc.source == _BEFORE:
            cost = 0.5 * (arc.token == AS_IN)
    elif base == "name" and text.isdigit():
        cost += 5.0
    return arc.source, arc.token, Move(arc.target, text, cue, cost)


def _asides(base: str) -> Iterator[_Rule]:
    """Words around the value and inside it. In an address, a word may be a part of it."""
    state: Hashable
    word_cost = 2.5 if base == "email" else 0.0
    for state in (_BEFORE, _IN_PHRASE, _AFTER):
        yield state, FILLER, Move(state, cue=Cue.ASIDE)
        yield state, _WORDS, Move(state, cue=Cue.ASIDE, cost=word_cost * (state != _AFTER))
        yield state, (AS_IN, *_UPPER, spoken.LOWER), Move(state, cue=Cue.ASIDE, cost=2.0)
    # Whatever a filler follows is a lead-in, even "I" or "a".
    for state in (_BEFORE, "lead-in"):
        yield state, _WORDS, Move("lead-in", cue=Cue.ASIDE, cost=0.1)
    yield "lead-in", FILLER, Move(_BEFORE, cue=Cue.ASIDE)
    yield _BEFORE, ("i", "a", "u", "2"), Move("a word to come", cue=Cue.ASIDE, cost=2.0)
    yield "a word to come", _SMALL_WORDS, Move(_BEFORE, cue=Cue.ASIDE)
    if base in ("name", "word"):
        yield _BEFORE, map(code_word, LETTERS), Move(_BEFORE, cue=Cue.ASIDE, cost=5.0)
    for state in _RESTING - {_IN_PHRASE}:
        is_by_word = state in (_AFTER_WORD, _AFTER_AT)
        yield state, FILLER, Move(state, cue=Cue.ASIDE, cost=2.0 if is_by_word else 0.3)
        ending = 3.0 if state == _NEXT_GROUP else word_cost / 2
        yield state, _WORDS, Move(_AFTER, cue=Cue.ASIDE, cost=ending)
        cost = 0.5 if state == _IN_UNKNOWN else _UNKNOWN_COST
        yield state, _WORDS, Move(_IN_UNKNOWN, cue=Cue.UNKNOWN, cost=cost + word_cost)
        # A mark that the pattern has no place for.
        yield state, spoken.MARKS, Move(state, cost=0.0 if base == "phone" else 6.0)
    yield _LETTER_DONE, _WORDS, Move(_LETTER_DONE, cost=2.4)  # "N as in New York"
    yield _BETWEEN, spoken.PLURAL, Move(_LETTER_DONE, cost=2.0)
    # "All one word", "no spaces"
    for state in (_BEFORE, _BETWEEN):
        yield state, keyword("all"), Move("all", cue=Cue.ASIDE)
        yield state, keyword("no"), Move("no", cue=Cue.ASIDE)
    for state in (_BEFORE, _BETWEEN, "all"):
        yield state, "1", Move("one word", cue=Cue.ASIDE)
    yield "one word", keyword("word"), Move(_IN_PHRASE, cue=Cue.ASIDE, cost=-1.0)
    yield "no", " ", Move(_IN_PHRASE, cue=Cue.ASIDE, cost=-2.0)


def _phrases(tokens: str | Iterable[str], move: Move) -> Iterator[_Rule]:
    """A phrase's keyword, with any small words before it: "let me start", "and my last"."""
    for state in (_BETWEEN, _TO_KEYWORD):
        yield state, tokens, move


def _edits(base: str) -> Iterator[_Rule]:
    yield from _phrases(_SMALL_WORDS, Move(_TO_KEYWORD, cue=Cue.ASIDE, cost=0.2))
    yield from _phrases("o", Move("oh", cue=Cue.ASIDE, cost=-0.3 if base == "phone" else 1.2))
    yield "oh", map(keyword, ("no", "sorry", "wait")), Move(_IN_PHRASE, cue=Cue.SLIP)
    yield from _phrases("i", Move("I", cue=Cue.ASIDE))
    for word, cue in _EDIT_KEYWORDS.items():
        yield from _phrases(keyword(word), Move(_IN_PHRASE, cue=cue))
    for word in ("mean", "repeat"):
        yield "I", keyword(word), Move(_IN_PHRASE, cue=_EDIT_KEYWORDS[word], cost=-3.0)
    yield _IN_PHRASE, (keyword("over"), keyword("again")), Move(_IN_PHRASE, cue=Cue.ASIDE, cost=-1)
    # "P, not B"
    yield from _phrases(keyword("not"), Move("not", cue=Cue.ASIDE))
    yield "not", _SMALL_WORDS, Move("not", cue=Cue.ASIDE, cost=0.5)
    denied = (*LETTERS, *DIGITS, *spoken.TEENS, *spoken.TENS, *map(code_word, LETTERS))
    yield "not", denied, Move(_IN_PHRASE, cue=Cue.ASIDE)


def _counts(base: str) -> Iterator[_Rule]:
    """ "Two L's", "three zeros". In a name, "two L" can mean nothing else."""
    for times in (2, 3, 4):
        count = ("count", times)
        for state in (_BEFORE, _BETWEEN):
            yield state, str(times), Move(count, cue=Cue.COUNT)
        yield "with", str(times), Move("comment", cue=Cue.ASIDE)
        for character in DIGITS + LETTERS:
            text = "0" if (base, character) == ("phone", "o") else character
            if base != "phone" or text.isdigit():
                yield count, character, Move("plural to come", text * times)
            if base in _UNHEARD_PLURAL_COSTS and text.isalpha() and times == 2:
                cost = _UNHEARD_PLURAL_COSTS[base]
                yield count, character, Move(_LETTER_DONE, text * times, cost=cost)
    yield "plural to come", spoken.PLURAL, Move(_LETTER_DONE)
    # "Wells, with two L's" adds none.
    for state in (_BEFORE, _BETWEEN, _TO_KEYWORD):
        yield state, keyword("with"), Move("with", cue=Cue.ASIDE)
    yield "comment", LETTERS, Move("commented", cue=Cue.ASIDE)
    yield "commented", spoken.PLURAL, Move(_IN_PHRASE, cue=Cue.ASIDE, cost=-0.5)


def _cases(base: str) -> Iterator[_Rule]:
    for tokens, cue, for_all in (
        (_UPPER, Cue.UPPER, Cue.ALL_UPPER),
        ((spoken.LOWER,), Cue.LOWER, Cue.ALL_LOWER),
    ):
        for state in (_BEFORE, _BETWEEN, _TO_KEYWORD, "letter to come"):
            is_rare = cue == Cue.LOWER and base == "name" and state == _BEFORE
            yield state, tokens, Move("letter to come", cue=cue, cost=1.9 * is_rare)
        for times in (("times", 2), ("times", 3)):
            yield times, tokens, Move(times, cue=cue)
        yield "all", tokens, Move(_IN_PHRASE, cue=for_all, cost=-1.0)
        yield _BETWEEN, tokens, Move(_AFTER, cue=for_all, cost=1.0)
    yield "all", _SMALL_WORDS, Move("all", cue=Cue.ASIDE)
    yield "letter to come", spoken.DOUBLE, Move(("times", 2))
    yield "letter to come", (FILLER, other_word("c")), Move("letter to come", cost=0.5)


def _letter_or_number() -> Iterator[_Rule]:
    for state in (_BEFORE, _BETWEEN, _TO_KEYWORD, "letter to come"):
        yield state, keyword("letter"), Move("letter to come", cue=Cue.PREFIX, cost=-1.0)
        yield state, keyword("number"), Move("digit to come", cue=Cue.PREFIX, cost=-1.0)
    for letter in LETTERS:
        yield "letter to come", (letter, code_word(letter)), Move(("letter", letter), letter)
    for number in (*DIGITS, *spoken.TEENS):
        yield "digit to come", number, Move(_DIGIT, number)
    yield "digit to come", "o", Move(_DIGIT, "0")
    yield "digit to come", AS_IN, Move(_DIGIT, "4")
    yield from _phrases(keyword("number"), Move(_IN_PHRASE, cue=Cue.ASIDE, cost=1.5))


def _phone_numbers() -> Iterator[_Rule]:
    yield _BEFORE, keyword("plus"), Move(_MARK, "+", cost=-3.0)
    yield _IN_PHRASE, keyword("plus"), Move(_MARK, "+", cost=-3.0)
    yield _BEFORE, other_word("c"), Move("country", cue=Cue.ASIDE)
    yield "country", keyword("code"), Move(_MARK, "+", cost=-2.0)
    yield from _phrases(keyword("extension"), Move(_IN_PHRASE, " x"))
    yield _BEFORE, keyword("extension"), Move(_IN_PHRASE, " x", cost=-1.0)
    yield from _phrases((keyword("code"), keyword("number")), Move(_IN_PHRASE, cue=Cue.ASIDE))
    for token, digit in _DIGITS_HEARD_AS.items():
        for state in (_BEFORE, _BETWEEN):
            yield state, token, Move(_DIGIT, digit, cost=3.0)


def _word_breaks() -> Iterator[_Rule]:
    labels = {
        "first": Cue.FIRST_NAME, "middle": Cue.NEW_WORD, "last": Cue.LAST_NAME,
        "new": Cue.NEW_WORD, "next": Cue.NEW_WORD,
    }  # fmt: skip
    nouns = keyword("name"), keyword("word")
    for state in (_BEFORE, _BETWEEN, _TO_KEYWORD):
        for word, cue in labels.items():
            yield state, keyword(word), Move("label", cue=cue, cost=-1.0)
        yield state, keyword("surname"), Move(_IN_PHRASE, cue=Cue.LAST_NAME, cost=-1.0)
    yield "label", nouns, Move(_IN_PHRASE, cue=Cue.ASIDE)
    yield "label", _SMALL_WORDS, Move(_IN_PHRASE, cue=Cue.ASIDE, cost=2.0)
    yield _TO_KEYWORD, nouns, Move(_IN_PHRASE, cue=Cue.NEW_WORD, cost=0.5)  # "family name"
    for letter in LETTERS:
        said = ("said", letter)
        yield from _phrases(other_word(letter), Move(said, cue=Cue.SAID_NEXT, cost=1.0))
        if letter in _NAMES_AMONG_CODE_WORDS:
            yield _BETWEEN, code_word(letter), Move(("named", letter), cue=Cue.SAID_NEXT, cost=2.5)
            yield ("named", letter), letter, Move(("letter", letter), letter)
        yield said, _SMALL_WORDS, Move(said, cue=Cue.ASIDE, cost=0.3)
        yield said, _UPPER, Move(said, cue=Cue.UPPER)
        yield said, (letter, code_word(letter)), Move(("letter", letter), letter)


def _accents() -> Iterator[_Rule]:
    letters = [_LETTER_DONE, *(("letter", letter) for letter in LETTERS)]
    for state in letters:
        yield state, keyword("with"), Move("with an", cue=Cue.ASIDE)
    yield "with an", (*_SMALL_WORDS, "a", "n"), Move("with a", cue=Cue.ASIDE)
    yield "with a", _SMALL_WORDS, Move("with a", cue=Cue.ASIDE, cost=2.0)
    yield "with a", _WORDS, Move(_ACCENTED, cue=Cue.ACCENT, cost=2.5)  # one that has no keyword
    yield "with an", "2", Move("two dots", cue=Cue.ASIDE)
    yield "two dots", (".", other_word("d")), Move(_ACCENTED, cue=Cue.UMLAUT)
    for cue in ACCENTS:
        for state in ("with an", "with a", _ACCENTED, *(() if cue == Cue.SLASH else letters)):
            yield state, keyword(cue), Move(_ACCENTED, cue=cue, cost=-0.5)
    for letter in "ol":
        yield ("letter", letter), keyword("slash"), Move(_ACCENTED, cue=Cue.SLASH, cost=1.0)
    yield _ACCENTED, _SMALL_WORDS, Move(_ACCENTED, cue=Cue.ASIDE, cost=1.5)  # "on top"
    yield _ACCENTED, (other_word("o"), keyword("over")), Move("on", cue=Cue.ASIDE)
    yield "on", keyword("the"), Move("on the", cue=Cue.ASIDE)
    yield "on the", LETTERS, Move(_LETTER_DONE, cue=Cue.ON_LETTER)


def _addresses() -> Iterator[_Rule]:
    yield _BETWEEN, keyword("at"), Move(_AFTER_AT, "@")
    yield _BEFORE, keyword("at"), Move(_AFTER_AT, "@", cost=1.0)
    yield _BEFORE, keyword("at"), Move(_BEFORE, cue=Cue.ASIDE, cost=1.5)  # "reach me at"
    for token in ("s", "f", "8", AS_IN, other_word("a")):  # what "at" is misheard as
        yield _BETWEEN, token, Move(_AFTER_AT, "@", Cue.UNKNOWN, 4.5)
    yield _BETWEEN, keyword("accent"), Move(_AFTER_AT, "x@", cost=2.0)  # "X at" sounds like it
    for count in range(_MOST_COVERED):
        yield ("rest", count + 1), REST_OF_WORD, Move(("rest", count) if count else _AFTER_WORD)
    yield _AFTER_AT, keyword("sign"), Move(_AFTER_AT)
    for word in _DOMAIN_KEYWORDS:
        for state in (_BEFORE, _BETWEEN):
            yield state, keyword(word), Move(_AFTER_WORD, word)
    # A lone "Mike" is a name, and not an M.
    named = "code word as a name"
    for letter in _NAMES_AMONG_CODE_WORDS:
        name = Move(named, spoken.CODE_WORDS[letter], Cue.WHOLE_WORD, -1.5)
        yield from ((state, code_word(letter), name) for state in (_BEFORE, _MARK))
    yield named, keyword("at"), Move(_AFTER_AT, "@")
    yield from ((named, digit, Move(_DIGIT, digit, cost=0.5)) for digit in DIGITS + spoken.TEENS)
    for token, mark in {".": ".", "-": "-", keyword("underscore"): "_"}.items():
        yield named, token, Move(_MARK, mark)
