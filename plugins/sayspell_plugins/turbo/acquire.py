"""From a request to a word: which search a recording goes to."""

import math
from dataclasses import replace

from sayspell import Frontend, Kind, Word, WordRequest
from sayspell.decoding import NOTHING, Slot, slots_of
from sayspell.kinds import CODE, EMAIL, PHONE
from sayspell.recognizer import Heard, HeardKeywords
from sayspell.text import spoken
from sayspell_plugins.turbo.values.names import Rival, acquire_name
from sayspell_plugins.turbo.values.search import candidates, rival_readings
from sayspell_plugins.turbo.values.second_opinion import with_second_opinion
from sayspell_plugins.turbo.values.whole_words import Speller, with_whole_words
from sayspell_plugins.turbo.word import learn_word

_MOST_WORDS = 250
_SHORTEST_NUMBER = 7
_CLEAR_EMAIL, _AUDIBLE_COST = 0.2, -math.log(0.1)


def acquire(request: WordRequest, frontend: Frontend) -> Word:
    """Listen, and search for a value of the kind that was asked for, or that it clearly is."""
    heard, kind = frontend.recognizer.listen(request.spelled), request.kind
    has_keywords = isinstance(heard, HeardKeywords)
    slots = slots_of(heard.keywords() if isinstance(heard, HeardKeywords) else heard.letters())
    tokens = [slot.best for slot in slots if slot.best != NOTHING]
    if not tokens:
        return Word(None, reason="no speech was heard")
    if len(tokens) > _MOST_WORDS:
        if kind is None:
            return learn_word(request, frontend, heard, [heard.letters()])
        return Word(None, reason=f"the {kind.noun} is longer than {_MOST_WORDS} words")
    weighed, is_numeric = slots, False
    if has_keywords and (kind is not None or not all(token in spoken.LETTERS for token in tokens)):
        weighed = with_second_opinion(slots, heard.phones())
        is_numeric = kind is None and _is_numeric([slot.best for slot in weighed])
        slots = slots if kind is None and not is_numeric else weighed
    if kind is not None and (kind.base != "name" or kind.pattern is not None):
        return _value(request, frontend, heard, slots, kind)

    named = slots
    if _has_words_inside(tokens) or (kind is not None and not has_keywords):
        named = with_whole_words(slots, heard.phones(), has_keywords)
    if kind is None and _may_be_email(named):
        word = _value(request, frontend, heard, weighed, EMAIL)
        if word.confidence > _CLEAR_EMAIL:
            return word
    rivals = rival_readings(named, "word" if kind is None else "name")
    if kind is None and (clear_kind := _clear_kind(rivals)):
        word = _value(request, frontend, heard, slots, clear_kind)
        if word.spelling is not None:
            return _pronounced(word, frontend)
    if is_numeric and request.said is None and not request.names and request.settings.rank:
        # The word search has a bonus for each character, and so reads "thirty eight" as 308.
        word = _value(request, frontend, heard, slots, CODE)
        if word.spelling is not None:
            return replace(_pronounced(word, frontend), kind=None)
    word = acquire_name(request, frontend, heard, named, rivals)
    return word if kind is None or kind.check else replace(word, kind=kind.base)


def _value(
    request: WordRequest, frontend: Frontend, heard: Heard, slots: list[Slot], kind: Kind
) -> Word:
    speller = Speller(frontend, request.names) if kind.base == "email" else None
    slots = with_whole_words(slots, heard.phones(), isinstance(heard, HeardKeywords), speller)
    found = candidates(slots, kind, request.names)
    if not found:
        what = kind.noun if kind.pattern is None else f"{kind.noun} that matches the pattern"
        return Word(None, reason=f"speech was heard, but no valid {what}")
    word = Word(**vars(found[0]), alternatives=tuple(found[1:]), kind=kind.base)
    return _pronounced(word, frontend) if kind.is_stored else word


def _pronounced(word: Word, frontend: Frontend) -> Word:
    def phones(spelling: str | None) -> tuple[str, ...]:
        return next((each.phones for each in frontend.letters_to_sounds(spelling or "")), ())

    others = tuple(replace(each, phones=phones(each.spelling)) for each in word.alternatives[:5])
    return replace(word, phones=phones(word.spelling), alternatives=others)


def _has_words_inside(tokens: list[str]) -> bool:
    """Whether an ordinary word follows a character, other than as its example or as a last word."""
    are_characters = [token in spoken.ALPHABET or token.startswith("code:") for token in tokens]
    first = [*are_characters, True].index(True)
    return any(
        token.startswith("word:") and before != spoken.AS_IN
        for before, token in zip(tokens[first:], tokens[first + 1 : -1], strict=False)
    )


def _is_numeric(tokens: list[str]) -> bool:
    """Whether it is a spelling, and not a sentence, with a number in it of several digits."""
    digits = sum(len(token) for token in tokens if token.isdigit())
    words = sum(token.startswith(("word:", "key:")) for token in tokens)
    letters = sum(token in spoken.LETTERS or token.startswith("code:") for token in tokens)
    has_long_number = any(token in spoken.TEENS + spoken.TENS for token in tokens)
    return words <= 1 and (has_long_number or digits > max(letters, 2))


def _may_be_email(slots: list[Slot]) -> bool:
    marks = "".join(
        mark
        for slot in slots
        for token, mark in ((spoken.keyword("at"), "@"), (".", "."))
        if slot.costs.get(token, math.inf) < _AUDIBLE_COST
    )
    return "@." in marks


def _clear_kind(rivals: list[Rival]) -> Kind | None:
    """A long number, or a code that is given in words that a plain spelling doesn't have."""
    units = min((reading for _, reading in rivals), key=lambda r: r.cost).first if rivals else ()
    text = "".join(unit.text for unit in units)
    digits = text.removeprefix("+").replace("o", "0")
    if digits.isdigit() and len(digits) >= _SHORTEST_NUMBER:
        return PHONE
    tokens = {step.token for unit in units for step in unit.steps}
    is_named = bool(tokens & {spoken.keyword("letter"), spoken.keyword("number")})
    return CODE if set(text) & set("/_+") or (is_named and not text.isalpha()) else None
