"""The words for a string of digits, out of context."""

from functools import cache, lru_cache

from unicode_rbnf import RbnfEngine

_MOST_DIGITS = 15
_DENOMINATORS = {2: ("half", "halves"), 4: ("quarter", "quarters")}


@cache
def _engine(lang: str) -> RbnfEngine:
    return RbnfEngine.for_language(lang)


@lru_cache(maxsize=4096)
def _spell(number: int, lang: str = "en", rules: str = "spellout-numbering") -> str:
    spelled: str = _engine(lang).format_number(number, ruleset_names=[rules]).text
    return spelled.replace("-", " ") if lang == "en" else spelled


def digits(written: str, lang: str = "en") -> str:
    """Digit by digit, passing over separators."""
    return " ".join(_spell(int(digit), lang) for digit in written if digit.isdecimal())


def cardinal(written: str, lang: str = "en") -> str:
    """A whole number. One with a leading zero, or too long to follow, is read as digits."""
    if not 0 < len(written) <= _MOST_DIGITS or written.startswith("0"):
        return digits(written, lang)
    return _spell(int(written), lang)


def number(written: str) -> str:
    """An English number, perhaps with commas and a decimal point."""
    whole, point, decimals = written.replace(",", "").partition(".")
    return f"{cardinal(whole)} point {digits(decimals)}".lstrip() if point else cardinal(whole)


def ordinal(value: int) -> str:
    return _spell(value, rules="spellout-ordinal")


def pairs(written: str) -> str:
    """Three or four digits as years and house numbers are said: `nineteen oh seven`."""
    head, tail = written[:-2], written[-2:]
    is_thousands = len(written) == 4 and written[1:3] == "00"
    if len(written) not in (3, 4) or written.startswith("0") or is_thousands:
        return cardinal(written)
    return f"{cardinal(head)} {'hundred' if tail == '00' else two_digits(tail)}"


def two_digits(written: str) -> str:
    """The minutes of a time or the end of a year: `oh five`."""
    return (
        f"oh {digits(written[1])}".replace("zero", "oh") if written[0] == "0" else cardinal(written)
    )


def fraction(numerator: int, denominator: int) -> str:
    one, many = _DENOMINATORS.get(denominator) or (ordinal(denominator), f"{ordinal(denominator)}s")
    return f"{_spell(numerator)} {(one if numerator == 1 else many).removeprefix('one ')}"


def plural(spoken: str) -> str:
    if spoken.endswith("y"):
        return f"{spoken[:-1]}ies"
    return f"{spoken}es" if spoken.endswith("x") else f"{spoken}s"
