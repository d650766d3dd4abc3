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
from sayspell_plugins.verbalize.site import Rule, Site

# Longer tokens skip most rules, whose patterns backtrack.
_LONGEST = 64
_DIGIT = re.compile("[0-9]")
_SPACE = re.compile(r"[^\S ]")
_MARK_RUN = re.compile(r"([\W_])\1*+")
_PLAIN_FORMS = str.maketrans("’０１２３４５６７８９", "'0123456789", "\u00ad")

_NUMERIC: tuple[Rule, ...] = (
    numbers.saying, money.amount, dates.year_first, dates.year_last, dates.dashed, dates.day,
    dates.time, dates.decade, web.ip_address, codes.telephone, codes.version, codes.code,
    numbers.plain, numbers.ranked, numbers.slashed, numbers.mixed, numbers.scientific,
    numbers.height, money.large_count,
)  # fmt: skip
_SHAPED: tuple[Rule, ...] = (roman.numeral, abbreviations.initials)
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


def read(site: Site, lang: str) -> Reading | None:
    if not (site.before.isascii() and site.after.isascii()):
        site = Site(site.token, _SPACE.sub(" ", site.before), _SPACE.sub(" ", site.after), site.ask)
    if site.token.startswith("\x1b["):
        return Reading("", "markup")  # a terminal's colour code
    if _MARK_RUN.fullmatch(site.token):
        return _mark(site, lang)
    # Emphasis must not hide the `5` from the `km` of `**5** km`.
    bare = markup.without_emphasis(site)
    reading = _word(bare, lang)
    if reading and not site.after.startswith(bare.after[: reading.takes]):
        return Reading(reading.spoken, reading.kind)
    return reading


def _word(site: Site, lang: str) -> Reading | None:
    token = site.token
    if token.isascii() and token.isalpha():
        return _first(site, *_NAMED.get(token, ()), *_SHAPED) if lang == "en" else None
    if (plain := token.translate(_PLAIN_FORMS)) != token:
        return site.ask(plain, site.before, site.after) or Reading(plain, "plain")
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
