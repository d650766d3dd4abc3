"""Plain numbers in German, Spanish, French, Italian and Dutch."""

import re
from typing import NamedTuple

from sayspell import Reading
from sayspell_plugins.verbalize.numerals import cardinal, digits
from sayspell_plugins.verbalize.site import Site


class _Words(NamedTuple):
    minus: str
    comma: str
    point: str
    percent: str
    to: str


_WORDS = {
    "de": _Words("minus", "Komma", "Punkt", "Prozent", "bis"),
    "es": _Words("menos", "coma", "punto", "por ciento", "a"),
    "fr": _Words("moins", "virgule", "point", "pour cent", "à"),
    "it": _Words("meno", "virgola", "punto", "per cento", "a"),
    "nl": _Words("min", "komma", "punt", "procent", "tot"),
}
_NUMBER = re.compile(r"([-−])?([1-9][0-9]{0,2}(?:[.'\s][0-9]{3})+|[0-9]+)(?:,([0-9]+))?")
_DOTTED = re.compile(r"[0-9]+(?:\.[0-9]+)++")
_RANGE = re.compile(r"(?<![\w-])[1-9][0-9]*\n[1-9][0-9]*(?![0-9-])")
_FIRST_GROUP = re.compile(r"[-−]?[1-9][0-9]{0,2}")
_MORE_GROUPS = re.compile(r"(?: [0-9]{3}(?![0-9]))+(?:,[0-9]+)?")


def read(site: Site, lang: str) -> Reading | None:
    words = _WORDS[lang]
    if site.token == "%":
        return Reading(words.percent, "measure")
    if site.token in ("-", "–") and _RANGE.search(f"{site.before[-12:]}\n{site.after[:12]}"):
        return Reading(words.to, "range")
    more = _MORE_GROUPS.match(site.after) if _FIRST_GROUP.fullmatch(site.token) else None
    rest = more[0] if more else ""
    if found := _NUMBER.fullmatch(site.token + rest):
        sign, whole, decimals = found.groups()
        spoken = f"{words.minus} " * bool(sign) + cardinal(re.sub(r"\D", "", whole), lang)
        if decimals:
            # The Romance languages say two decimals as one number.
            say = cardinal if lang in ("es", "fr", "it") and len(decimals) == 2 else digits
            spoken += f" {words.comma} {say(decimals, lang)}"
        return Reading(spoken, "decimal" if decimals else "cardinal", len(rest))
    if _DOTTED.fullmatch(site.token):
        parts = (cardinal(part, lang) for part in site.token.split("."))
        return Reading(f" {words.point} ".join(parts), "decimal")
    return None
