"""Signs that are spoken, some of them only between numbers."""

import re
import unicodedata

from sayspell import Reading
from sayspell_plugins.verbalize import measures
from sayspell_plugins.verbalize.dates import MONTH
from sayspell_plugins.verbalize.numerals import cardinal
from sayspell_plugins.verbalize.site import DASH, Ending, Site, shaped, table, words

_SIGNS = table(
    """&=and; @=at; +=plus; ±=plus or minus; ÷=divided by; −=minus; ≈=approximately; ≠=is not equal
    to; ≤=less than or equal to; ≥=greater than or equal to; √=the square root of; ∞=infinity;
    §=section; ¶=paragraph; ©=copyright; №=number; ²=squared; ³=cubed; π=pi; Δ=delta; α=alpha;
    β=beta; γ=gamma; δ=delta; θ=theta; λ=lambda; μ=mu; σ=sigma; ω=omega"""
) | {"=": "equals", "==": "equals", "™": "", "®": ""}
_COMPARISONS = {"<": "less than", ">": "greater than"}
_NUMBERED = words(
    """account apartment apt booking case claim confirmation flight id invoice item model order part
    policy receipt ref reference reservation room serial suite ticket tracking unit"""
)
_DAYS = r"(?:Mon|Tues?|Wed(?:nes)?|Thu(?:rs)?|Fri|Sat(?:ur)?|Sun)(?:day)?\b"

_AFTER_NUMBER = Ending(r"[0-9½¼¾)] ?", 2)
_BEFORE_NUMBER = re.compile(r" ?[-−$€£(]?\.?[0-9]")
_AFTER_TERM = Ending(r"(?:[0-9)²]|\b[a-z]) ?", 3)
_RANGE_START = Ending(
    r"(?<![\w.-])(?:[0-9][0-9,.:/]*(?:%|°[CF]?|s|st|nd|rd|th|[kKMB]|k?[gm]| ?[AaPp]\.?[Mm]\.?)?"
    rf"|Q[1-4]|(?P<name>{MONTH}|{_DAYS})\.?|[0-9-]{{10}})(?P<gap> ?)"
)
_RANGE_END = re.compile(rf" ?(?:[$€£]?[0-9]|Q[1-4]|(?P<name>{MONTH}|{_DAYS})|(?:present|noon)\b)")
_AFTER_CHAPTER = Ending(
    r"\b(?:Genesis|Exodus|Psalms?|Proverbs|Isaiah|Matthew|Mark|Luke|John|Acts|Romans|Corinthians"
    r"|Revelation|Quran) [0-9]+"
)
_BEFORE_SUM = re.compile(r" ?[0-9.]+(?: ?[-+*×/] ?[0-9.]+)* ?(?:=|\?$|equals)")


def sign(site: Site) -> Reading | None:
    spoken = _SIGNS.get(site.token) if site.token in _SIGNS else _in_context(site)
    is_greek = unicodedata.name(site.token[0], "").startswith("GREEK")
    if spoken is None or (is_greek and re.search("[ά-ώ]", site.before[-8:] + site.after[:8])):
        return None
    return Reading(spoken, "symbol")


def _in_context(site: Site) -> str | None:
    token, before, after = site.token, site.before, site.after
    leads_number = _BEFORE_NUMBER.match(after)
    is_between = bool(leads_number and site.follows(_AFTER_NUMBER))
    is_balanced = before.endswith(" ") == after.startswith(" ")
    if token in _COMPARISONS:
        is_spaced = before.strip() and before.endswith(" ") and after.startswith(" ")
        is_arrow = before.endswith(("-", "="))
        return _COMPARISONS[token] if (leads_number or is_spaced) and not is_arrow else None
    if token in ("x", "×", "*"):
        is_between |= bool(leads_number and re.search(r"[0-9] ?(?:[cm]?m|ft|in) $", before))
        is_hexadecimal = re.search(r"(?<![0-9.])0$", before)
        is_size = token == "x" and not _BEFORE_SUM.match(after)
        if token == "×" or (is_between and is_balanced and not is_hexadecimal):
            return "by" if is_size else "times"
        return "times" if token == "x" and before[-1:].isdecimal() and site.next else None
    if token == "#":
        if re.search(r"\b[A-G]$", before):
            return "sharp"
        if site.previous.lower() in ("number", "no") and re.match(r" ?[A-Z0-9]", after):
            return ""
        is_named = site.previous.lower() in _NUMBERED and re.match(r" ?[A-Z]|\w*[0-9]", after)
        if not is_named and re.match(r"(?=[0-9]*[A-Fa-f])[0-9A-Fa-f]{6}\b", after):
            return "hash"  # a colour
        if is_named or re.match(r"[A-Z]{1,4}-?[0-9]{3}", after):
            return "number"
        return "number" if leads_number else "hashtag" if after[:1].isalpha() else "hash"
    if token == "~":
        return "to" if is_between else "about" if leads_number else None
    if token == "^" and site.follows(_AFTER_TERM) and (leads_number or after[:1].isalpha()):
        return "to the power of"
    if token == ":" and is_between and is_balanced:
        is_ratio = not (site.follows(_AFTER_CHAPTER) or re.match(r"[0-9]{2}\.[0-9]", after))
        return "to" if is_ratio else ""
    if token in ("/", ".") and before[-1:] in ("", " ", "`") and re.match("[a-z]{2}|NET", after):
        return "slash" if token == "/" else "dot"
    if token == "\\" and re.search(r"\b[A-Z]:$", before):
        return "backslash"
    if token == "/":
        if measures.is_rate(site):
            return "per"
        return "divided by" if is_between and _BEFORE_SUM.match(after) else None
    if token == "→" and before.strip() and after.strip():
        return "to"
    if token == "." and before[-1:].isalnum() and after[:1].isdecimal():
        return "point" if before[-1].isdecimal() else None
    if token in ("′", "″") and before[-1:].isdecimal():
        is_angle = "°" in before[-10:]
        return (("feet", "inches"), ("minutes", "seconds"))[is_angle][token == "″"]
    if token in ('"', "”") and re.fullmatch(r'[^"“”]* [0-9./]{1,4}', before) and site.next:
        return "inch" if measures.describes_next(site) else "inches"
    return None


@shaped(DASH)
def dash(site: Site, found: re.Match[str]) -> Reading | None:
    """A minus sign or a range."""
    leads_number = _BEFORE_NUMBER.match(site.after) and site.after[0] not in " ("
    if leads_number and re.search(r"(?:^|[\s(\[=:~*^/≈])$", site.before[-1:]):
        return Reading("minus", "symbol")
    if site.follows(_AFTER_TERM) and _BEFORE_SUM.match(site.after):
        return Reading("minus", "symbol")
    start, end = site.follows(_RANGE_START), _RANGE_END.match(site.after)
    if start and end and site.token != "−" and (end["name"] or not start["name"]):
        is_toll_free = re.match(r"8[0-9]{2}-[A-Z]", site.after)
        return None if is_toll_free else Reading("to", "range")
    return None


@shaped("[-=<>]")
def digraph(site: Site, found: re.Match[str]) -> Reading | None:
    """`->` and `>=`."""
    if site.token in "-=":
        return Reading("to", "symbol", 1) if site.after.startswith("> ") else None
    if site.after.startswith("=") and not site.after.startswith("=="):
        return Reading(f"{_COMPARISONS[site.token]} or equal to", "symbol", 1)
    return None


@shaped("(⁻)?([⁰¹²³⁴-⁹]{1,3})")
def exponent(site: Site, found: re.Match[str]) -> Reading | None:
    if site.token in _SIGNS or not site.follows(_AFTER_TERM):
        return None
    power = cardinal(unicodedata.normalize("NFKC", found[2]))
    return Reading(f"to the power of {'minus ' if found[1] else ''}{power}", "symbol")


NAMES = frozenset([*_SIGNS, *_COMPARISONS, *'\\x×*#~^:/→.′″"”'])
