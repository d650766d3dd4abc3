"""Dates, decades and times of day."""

import re

from sayspell import Reading
from sayspell_plugins.verbalize import measures
from sayspell_plugins.verbalize.numerals import cardinal, ordinal, pairs, plural, two_digits
from sayspell_plugins.verbalize.site import DASH, Ending, Site, shaped, table, words

_MONTHS = """January February March April May June July August September October November
    December""".split()
_SHORT_MONTHS = {month[:3]: month for month in _MONTHS if month != "May"} | {"Sept": "September"}
_SHORT_DAYS = table(
    """Mon=Monday; Tue Tues=Tuesday; Wed Weds=Wednesday; Thu Thur Thurs=Thursday; Fri=Friday;
    Sat=Saturday; Sun=Sunday"""
)
_NAMES = [*_MONTHS, *_SHORT_MONTHS]
_LOWER_CASE = [name.lower() for name in _NAMES if name not in ("March", "Mar", "May")]
MONTH = rf"\b(?:{'|'.join([*_NAMES, *map(str.upper, _NAMES), *_LOWER_CASE])})\b"
_WEEKDAY = rf"\b(?:{'|'.join(_SHORT_DAYS)})\b"
_DAY = r"[0-3]?[0-9](?:st|nd|rd|th)?"
_TO = rf"(?: ?{DASH} ?| (?:to|through|and|or|&) )"
_MERIDIEM = r"\s?[AaPp]\.?[Mm]\b"

_AFTER_MONTH = Ending(rf"{MONTH}(?: ?\.)?\s(?:the )?({_DAY}{_TO})?", 32)
_BEFORE_MONTH = re.compile(rf"({_TO}{_DAY})?\s(of )?{MONTH}(?!\.? {_DAY}\b(?!:))")
_AFTER_THE = Ending(r"\b[Tt]he\s+", 8)
_AFTER_DAY = Ending(rf"\b{_DAY}(?: of)?[ -]|{MONTH}\.?{_TO}")
_BEFORE_DATE = re.compile(rf" ?\.?[ -]'?[0-9]|\.?{_TO}{MONTH}")
_AFTER_WEEKDAY = Ending(rf"{_WEEKDAY}\.?(?:{_TO}|, |/)")
_WEEKDAY_LEADS = re.compile(
    rf"\.?(?:,? (?:{MONTH}|{_DAY} {MONTH}|[0-9]+(?:[:/][0-9]|{_MERIDIEM}))"
    rf"|(?:{_TO}|, |/){_WEEKDAY})"
)
_BEFORE_MERIDIEM = re.compile(rf"(?:{_TO}[0-9:]+)?{_MERIDIEM}")
_AFTER_HOUR = Ending(r"(?<![0-9,.])[012]?[0-9](?:[:.][0-5][0-9]){0,2}\s?", 10)
_MORE_NUMBER = re.compile(r"[:/][0-9]|\s?%")
_DATE_CUES = words(
    "on due until till dated monday tuesday wednesday thursday friday saturday sunday"
)


@shaped(r"([0-9]{1,2})(st|nd|rd|th)?")
def day(site: Site, found: re.Match[str]) -> Reading | None:
    """A number beside the name of a month."""
    if not 1 <= int(found[1]) <= 31 or _MORE_NUMBER.match(site.after):
        return None
    spoken = ordinal(int(found[1]))
    if month := _BEFORE_MONTH.match(site.after):
        if month[2] and not found[2]:
            return None
        the = "" if site.follows(_AFTER_THE) else "the "
        return Reading(f"{the}{spoken}{'' if month[1] or month[2] else ' of'}", "date")
    if month := site.follows(_AFTER_MONTH):
        is_count = measures.is_counted(site) if month[1] else measures.has_unit(site)
        if not is_count and not re.match(_MERIDIEM, site.after):
            return Reading(spoken, "date")
    return None


@shaped(r"([12][0-9]{3})([-/.])([01]?[0-9])\2([0-3]?[0-9])(?:T([0-9:]{5,8})(Z)?)?")
def year_first(site: Site, found: re.Match[str]) -> Reading | None:
    date = _date(int(found[4]), int(found[3]), found[1], day_first=True)
    if date and found[5]:
        clock = site.ask(found[5].removesuffix(":00") if found[5][5:] else found[5], "", "")
        date += f" at {clock.spoken if clock else found[5]}{' U T C' if found[6] else ''}"
    return Reading(date, "date") if date else None


@shaped(r"([0-3]?[0-9])(?:([-/.])([0-3]?[0-9])\2([12][0-9]{3})|/([0-3]?[0-9])(?:/([0-9]{2}))?)")
def year_last(site: Site, found: re.Match[str]) -> Reading | None:
    """The month comes first, as in America, unless it cannot or periods separate the numbers."""
    first, second, year = int(found[1]), int(found[3] or found[5]), found[4] or found[6]
    is_padded = len(site.token) == 5 and "0" in (site.token[0], site.token[3])
    if not year and not is_padded:
        is_mark = site.previous in ("got", "scored")
        is_share = is_mark or site.next == "of" or measures.is_counted(site)
        is_odd_fraction = 2 <= first <= 12 < second and second not in (16, 20, 24, 30)
        if is_share or not (is_odd_fraction or site.previous.lower() in _DATE_CUES):
            return None
    day_first = first > 12 or (found[2] == "." and second <= 12)
    date = _date(*((first, second) if day_first else (second, first)), year, day_first=day_first)
    return Reading(date, "date") if date else None


@shaped(rf"([0-3]?[0-9])-({MONTH})-([0-9]{{2}}|[0-9]{{4}})")
def dashed(site: Site, found: re.Match[str]) -> Reading | None:
    month = [name[:3] for name in _MONTHS].index(found[2][:3].title()) + 1
    date = _date(int(found[1]), month, found[3], day_first=True)
    return Reading(date, "date") if date else None


def _date(day: int, month: int, year: str | None, *, day_first: bool) -> str | None:
    if not (1 <= day <= 31 and 1 <= month <= 12):
        return None
    name = _MONTHS[month - 1]
    date = f"the {ordinal(day)} of {name}" if day_first else f"{name} {ordinal(day)}"
    return f"{date} {two_digits(year) if len(year) == 2 else pairs(year)}" if year else date


@shaped(r"([1-9][0-9]{1,3})('?)s")
def decade(site: Site, found: re.Match[str]) -> Reading | None:
    """`the 1990s` and `her 20s`, but not `wait 30s`."""
    if len(found[1]) < 4 and not found[2] and measures.is_duration(site):
        return None
    spoken = plural(pairs(found[1]))
    return Reading(spoken.removeprefix("one ") if found[1] in ("100", "1000") else spoken, "date")


@shaped(r"([012]?[0-9])([:.])([0-5][0-9])(?::([0-5][0-9]))?")
def time(site: Site, found: re.Match[str]) -> Reading | None:
    hour, minutes, seconds = int(found[1]), found[3], found[4]
    has_meridiem = hour <= 12 and _BEFORE_MERIDIEM.match(site.after)
    if hour > 24 or (found[2] == "." and not has_meridiem):
        return None
    if seconds and not has_meridiem and site.previous != "at":
        counts = (
            _count(hour, "hour"),
            _count(int(minutes), "minute"),
            _count(int(seconds), "second"),
        )
        return Reading("{} {} and {}".format(*counts), "time")
    spoken = cardinal(str(hour))
    if minutes != "00":
        spoken += f" {two_digits(minutes)}"
    elif hour in (0, 24):
        spoken = "midnight"
    elif not has_meridiem and site.next != "o":
        spoken += " o'clock" if hour <= 12 else " hundred"
    if seconds and int(seconds):
        spoken += f" and {_count(int(seconds), 'second')}"
    return Reading(spoken, "time")


def _count(value: int, unit: str) -> str:
    return f"{cardinal(str(value))} {unit}{'' if value == 1 else 's'}"


def name(site: Site) -> Reading | None:
    """`Feb`, `Tue` and `pm`, where they stand in a date or a time."""
    token = site.token.title()
    if token in _SHORT_MONTHS and (_BEFORE_DATE.match(site.after) or site.follows(_AFTER_DAY)):
        if site.token != "mar":
            return site.abbreviation(_SHORT_MONTHS[token], "date")
    elif site.token in _SHORT_DAYS:
        is_a_word = token in ("Sun", "Sat", "Wed", "Mon")
        if site.follows(_AFTER_THE):
            return None
        if not is_a_word or _WEEKDAY_LEADS.match(site.after) or site.follows(_AFTER_WEEKDAY):
            return site.abbreviation(_SHORT_DAYS[token], "date")
    elif token in ("Am", "Pm") and site.follows(_AFTER_HOUR):
        return Reading(" ".join(token.upper()), "time")
    return None


NAMES = frozenset(
    form
    for key in (*_SHORT_MONTHS, *_SHORT_DAYS, "Am", "Pm")
    for form in (key, key.lower(), key.upper())
)
