"""Cardinals, years, decimals, ordinals and fractions."""

import re
import unicodedata

from sayspell import Reading
from sayspell_plugins.verbalize import measures
from sayspell_plugins.verbalize.dates import MONTH
from sayspell_plugins.verbalize.numerals import (
    cardinal,
    fraction,
    number,
    ordinal,
    pairs,
    two_digits,
)
from sayspell_plugins.verbalize.site import DASH, NUMBER, Ending, Site, shaped, words

_YEAR_CUES = words(
    "in since until till by from during year the a an his her its their circa early mid late of"
)
_COUNT_CUES = words(
    """approximately roughly nearly almost than over only exactly totaling equals plus minus
    times page pages port scored costs cost"""
)
_AFTER_DATE = Ending(rf"{MONTH}\.?(?: [0-9]{{1,2}}(?:st|nd|rd|th)?)? ?,? ")
_AFTER_COUNT = Ending(
    r"\b(?:population|total|sum|score|answer|result|count|capacity) (?:of|is|was) "
    r"|[#=+×*÷<>] ?|(?:^|[ (])[-−]|[0-9] ?x ?|\b(?:pp?|[Nn]o) ?\. ?|\b(?:divided|multiplied) by "
)
_BEFORE_COUNT = re.compile(r" ?[=×÷+]| [*x] [0-9]|x[0-9]| (?:million|billion|times)\b")
_RANGE_END = re.compile(rf"(?: ?{DASH} ?| to | or )[0-9,]+")
_BEFORE_ERA = re.compile(r" ?(?:B\.?C|A\.?D|C\.?E)")
_AFTER_YEAR = Ending(rf"\b[12][0-9]{{3}} ?(?:{DASH}|/) ?|(?<!\w)['’‘]", 8)
_AFTER_WHOLE = Ending(r"(?<![\w/.,])[0-9]{1,3}[ -]?", 6)
_AFTER_RATING = Ending(
    r"(?i:\b(?:rat(?:ed|ing)|scored?|give it|gave it|got|page|step)\b[^.]{0,16})"
)
_SAYINGS = {
    "24/7": "twenty four seven",
    "50/50": "fifty fifty",
    "50-50": "fifty fifty",
    "9/11": "nine eleven",
    "20/20": "twenty twenty",
}


def saying(site: Site) -> Reading | None:
    return Reading(_SAYINGS[site.token], "cardinal") if site.token in _SAYINGS else None


@shaped(NUMBER)
def plain(site: Site, found: re.Match[str]) -> Reading:
    token = site.token
    if len(token) == 4 and token.isdecimal() and _is_year(site):
        return Reading(pairs(token), "date")
    if len(token) == 2 and token[0] == "0" and site.follows(_AFTER_YEAR):
        return Reading(two_digits(token), "date")
    return Reading(number(token), "decimal" if "." in token else "cardinal")


def _is_year(site: Site) -> bool:
    """Four digits without a comma are most often a year, unless something near them counts."""
    if _BEFORE_ERA.match(site.after) or site.follows(_AFTER_DATE):
        return True
    if not "1010" <= site.token <= "2100" or site.follows(_AFTER_COUNT):
        return False
    if end := _RANGE_END.match(site.after):
        site = Site(site.token, site.before, site.after[end.end() :], site.ask)
    if measures.has_unit(site) or _BEFORE_COUNT.match(site.after):
        return False
    previous = site.previous.lower()
    if previous in _COUNT_CUES and (site.token < "1900" or measures.is_counted(site)):
        return False
    is_recent = "1900" < site.token < "2040" and site.token[-2:] != "00"
    if measures.is_counted(site):
        return previous in _YEAR_CUES or (is_recent and not site.previous.islower())
    return site.token >= "1100" or previous not in ("is", "to", "was")


@shaped(r"([0-9]{1,12}|[0-9]{1,3}(?:,[0-9]{3}){1,3})(?:st|nd|rd|th|ST|ND|RD|TH|ᵗʰ)(s?)")
def ranked(site: Site, found: re.Match[str]) -> Reading:
    return Reading(ordinal(int(found[1].replace(",", ""))) + found[2], "ordinal")


@shaped(rf"({NUMBER})[/⁄]([0-9]{{1,4}})(?:(?:rd|th)s?)?")
def slashed(site: Site, found: re.Match[str]) -> Reading | None:
    """A fraction, a mark out of ten, or a blood pressure."""
    top, bottom = found[1], int(found[2])
    if len(top) > 3 or top.startswith("0") or found[2].startswith("0"):
        return None
    is_proper = top.isdecimal() and int(top) < bottom
    is_mark = not is_proper or site.follows(_AFTER_RATING) or site.next == "stars"
    if bottom in (10, 100) and site.token[-1] == "0" and site.next != "of" and top != "1":
        is_mark = is_mark or not measures.has_unit(site)
    if is_mark and float(top) <= bottom and (bottom in (5, 10, 100) or is_proper):
        return Reading(f"{number(top)} out of {cardinal(found[2])}", "fraction")
    if is_proper and (bottom <= 20 or top == "1" or bottom in (32, 64, 100, 1000)):
        return _fraction(site, int(top), bottom)
    return Reading(f"{number(top)} over {cardinal(found[2])}", "fraction")


@shaped("([0-9]{1,3})-([1-9])/([2-9]|16|32)")
def mixed(site: Site, found: re.Match[str]) -> Reading:
    whole = Site(site.token, found[1], site.after, site.ask)
    part = _fraction(whole, int(found[2]), int(found[3]))
    return Reading(f"{cardinal(found[1])} {part.spoken}", "fraction")


@shaped("[¼-¾⅐-⅞]")
def vulgar(site: Site, found: re.Match[str]) -> Reading:
    top, bottom = unicodedata.normalize("NFKC", site.token).split("⁄")
    return _fraction(site, int(top), int(bottom))


def _fraction(site: Site, top: int, bottom: int) -> Reading:
    spoken = fraction(top, bottom)
    if site.follows(_AFTER_WHOLE):
        article = "an " if spoken.startswith("one e") else "a "
        spoken = f"and {article + spoken[4:] if top == 1 else spoken}"
    elif top > 1 and measures.has_unit(site):
        spoken += " of an" if site.next in ("oz", "h", "hr") else " of a"
    return Reading(spoken, "fraction")


@shaped(rf"({NUMBER})[eE]([-+−]?)([0-9]{{1,3}})")
def scientific(site: Site, found: re.Match[str]) -> Reading:
    power = cardinal(str(int(found[3])))
    sign = "minus " if found[2] in ("-", "−") else ""
    return Reading(f"{number(found[1])} times ten to the power of {sign}{power}", "decimal")


@shaped(r"([3-7])['′](1[01]|[0-9])″?")
def height(site: Site, found: re.Match[str]) -> Reading:
    spoken = f"{cardinal(found[1])} foot {cardinal(found[2])}"
    return Reading(spoken, "measure", int(site.after.startswith(('"', "”"))))
