"""Which rules a token meets, and in what order."""

import re

from sayspell import Reading
from sayspell_plugins.verbalize import (
    abbreviations,
    codes,
    dates,
    foreign,
    markup,
    measures,
    money,
    numbers,
    places,
    roman,
    symbols,
    web,
)  # fmt: skip
from sayspell_plugins.verbalize.compounds import read_parts
from sayspell_plugins.verbalize.lookahead import horizon, may_follow_quantity
from sayspell_plugins.verbalize.site import CONTEXT, Rule, Site, words

# Longer tokens skip most rules, whose patterns backtrack.
_LONGEST = 64
_DIGIT = re.compile("[0-9]")
_SPACE = re.compile(r"[^\S ]")
_MARK_RUN = re.compile(r"([\W_])\1*+")
_PLAIN_FORMS = str.maketrans("’０１２３４５６７８９", "'0123456789", "\u00ad")
_CONTRACTIONS = frozenset(
    form
    for word in words(
        """i'm i'd i'll i've you're you'd you'll you've we're we'll we've they're it's he's she's
        that's there's here's what's where's who's how's let's can't don't doesn't didn't isn't
        aren't wasn't won't wouldn't couldn't haven't hasn't"""
    )
    for form in (word, word.capitalize())
)

_NUMERIC: tuple[Rule, ...] = (
    numbers.saying, places.postcode, money.amount, dates.year_first, dates.year_last, dates.dashed,
    dates.day, dates.time, dates.decade, web.ip_address, codes.telephone, codes.passcode,
    codes.version, codes.code, numbers.plain, numbers.ranked, numbers.slashed, numbers.mixed,
    numbers.scientific, numbers.height, money.large_count,
)  # fmt: skip
_SHAPED: tuple[Rule, ...] = (
    roman.numeral,
    abbreviations.initials,
    abbreviations.slashed,
    abbreviations.letter_a,
    codes.airline,
)
_MARKS: tuple[Rule, ...] = (symbols.dash, symbols.exponent, numbers.vulgar)
_NAMED: dict[str, list[Rule]] = {}
for _names, _rule in (
    (money.NAMES, money.name),
    (dates.NAMES, dates.name),
    (places.NAMES, places.name),
    (measures.NAMES, measures.unit),
    (abbreviations.NAMES, abbreviations.name),
    (symbols.NAMES, symbols.sign),
):
    for _name in _names:
        _NAMED.setdefault(_name, []).append(_rule)


def needs_context(token: str, before: str, after: str, lang: str) -> bool:
    if is_ordinary(token, lang):
        return False
    return horizon(token, *_with_plain_spaces(before, after))[0] is None


def read(site: Site, lang: str) -> Reading | None:
    if is_ordinary(site.token, lang):
        return None
    before, after = _with_plain_spaces(site.before, site.after)
    seen, covers_parts = horizon(site.token, before, after)
    beyond = after[seen:] if seen and covers_parts else ""
    site = Site(site.token, before, after[:seen], site.ask, beyond)
    if site.token.startswith("\x1b["):
        return Reading("", "markup")  # a terminal's colour code
    if _MARK_RUN.fullmatch(site.token):
        return _mark(site, lang)
    # Emphasis must not hide the `5` from the `km` of `**5** km`.
    bare = markup.as_shown(site)
    reading = _word(bare, lang)
    if reading and not site.after.startswith(bare.after[: reading.takes]):
        return Reading(reading.spoken, reading.kind)
    return reading


def is_ordinary(token: str, lang: str) -> bool:
    """Whether no rule reads this token, whatever its context."""
    if not (token.isascii() and token.isalpha()):
        return token in (",", ";", "?") or (lang == "en" and token in _CONTRACTIONS)
    return lang != "en" or (token not in _NAMED and (token.islower() or token[1:].islower()))


def is_ordinary_here(token: str, before: str, after: str) -> bool:
    """A shortcut for the two commonest tokens that some rule can read: a full stop, and "in"."""
    if token == ".":
        return after[:1] in ("", " ")
    return token == "in" and not may_follow_quantity(before)


def _with_plain_spaces(before: str, after: str) -> tuple[str, str]:
    if before.isascii() and after.isascii():
        return before, after
    return _SPACE.sub(" ", before), _SPACE.sub(" ", after)


def _word(site: Site, lang: str) -> Reading | None:
    token = site.token
    if token.isascii() and token.isalpha():
        return _first(site, *_NAMED.get(token, ()), *_SHAPED) if lang == "en" else None
    if lang == "en" and (sign := markup.escaped_bracket(token)):
        return sign
    if (plain := markup.decoded(token).translate(_PLAIN_FORMS)) != token:
        if not plain.strip():
            return Reading(plain, "markup")
        reading = site.ask(plain, site.before, (site.after + site.beyond)[:CONTEXT])
        return reading or Reading(plain, "plain" if any(map(str.isalnum, plain)) else "punctuation")
    reading = markup.link_target(site) or (
        _english(site) if lang == "en" else foreign.read(site, lang)
    )
    return reading or read_parts(site)


def _mark(site: Site, lang: str) -> Reading | None:
    if lang != "en":
        return markup.mark(site) or foreign.read(site, lang)
    # At the start of a line, `#`, `+` and `>` are Markdown before they are signs.
    if not site.before.strip(" \t>") and (reading := markup.mark(site)):
        return reading
    return _first(site, symbols.digraph, *_NAMED.get(site.token, ()), *_MARKS, markup.mark)


def _english(site: Site) -> Reading | None:
    if len(site.token) > _LONGEST:
        return numbers.plain(site) or web.address(site)
    rules = _NUMERIC if _DIGIT.search(site.token) else _SHAPED + _MARKS
    return _first(site, *_NAMED.get(site.token, ()), *rules, web.address)


def _first(site: Site, *rules: Rule) -> Reading | None:
    for rule in rules:
        if reading := rule(site):
            return reading
    return None
