"""Tokens that no rule reads whole: each part goes back to the plugins."""

import re

from sayspell import Reading
from sayspell_plugins.verbalize.site import Site

_JOINERS = r"\-‐‑–−/_=~^\\+×&@#"
_SIGNS = r"!-&(-/:-@\[-`{-~¢-©®°±²³¶¹¼-¾×÷‐-‘‰′″⁰-⁻₠-₿℃℉№™⅐-⅞∀-⋿"
_LETTERS = rf"[^\s0-9'{_SIGNS}]++"
# From the loosest bond to the tightest: `9:30am-5pm`, then `9:30am`, then `9:30`.
_SPLITS = (
    re.compile(rf"(?:[^\s{_JOINERS},:]|(?<=[0-9])[,:](?=[0-9]))++|\S"),
    re.compile(
        rf"[$€£]?(?:^\.)?[0-9]++(?:[.,:][0-9]++)*+(?:(?:st|nd|rd|th)(?![a-z]))?|°[CFNSEW](?![a-z])"
        rf"|(?<![a-z])(?:[ap]\.m|(?:[kc]?m|ft|mi)[23²³]$)|⁻?[⁰¹²³⁴-⁹]++|{_LETTERS}(?:'{_LETTERS})*+|\S"
    ),
    re.compile(r"[1-9][0-9]{0,2}(?:,[0-9]{3})++(?![0-9])|[0-9]++|[a-z]++|\S"),
)
_WORD = re.compile(rf"{_LETTERS}(?:'{_LETTERS})*+")
_SERIAL = re.compile(r"#?[A-Z]{2}-?[0-9]{3,}")
_SILENT_JOINERS = frozenset("-‐‑/_\\")
_WEAK_KINDS = ("symbol", "letters", "mixed", "cardinal", "decimal", "digits")


def read_parts(site: Site) -> Reading | None:
    """None for a single word or sign, which is left to the plugins that come later."""
    token = site.token
    if _WORD.fullmatch(token):
        return None
    if token.endswith("'s") and "'" not in token[:-2] and len(token) > 2:
        stem = site.read_part(0, len(token) - 2)
        return Reading(f"{stem.spoken}'s", stem.kind) if stem else None
    for split in _SPLITS:
        spans = [part.span() for part in split.finditer(token)]
        if len(spans) > 1:
            return _join(site, spans)
    return None


def _join(site: Site, spans: list[tuple[int, int]]) -> Reading:
    spoken, kinds, position = [], [], 0
    is_code = site.token.replace("&", "").isalnum() or bool(_SERIAL.fullmatch(site.token))
    for start, end in spans:
        if start < position:
            continue
        written = site.token[start:end]
        reading = site.read_part(start, end)
        position = end + (reading.takes if reading else 0)
        if reading and reading.kind not in ("plain", "learned"):
            kinds.append(reading.kind)
            spoken.append(reading.spoken)
        elif written not in _SILENT_JOINERS:
            spoken.append(reading.spoken if reading else _bare(written, is_code))
    text = re.sub(r" (?=[,.:'](?: |$))", "", " ".join(filter(None, spoken)))
    if not kinds and "_" not in site.token:
        is_word = any(map(str.isalnum, site.token))
        return Reading(site.token, "plain" if is_word else "punctuation")
    return Reading(text, _kind(site.token, kinds), max(0, position - len(site.token)))


def _bare(part: str, is_code: bool) -> str:
    """In a code, one letter or two capitals are no word: `2b`, `CO2`, `AT&T`."""
    is_letters = is_code and re.fullmatch("[a-z]|[A-Z]{2}", part)
    return " ".join(part.upper()) if is_letters else part


def _kind(token: str, kinds: list[str]) -> str:
    """The most telling kind among the parts."""
    if "range" in kinds:
        return "range"
    if strong := [kind for kind in kinds if kind not in _WEAK_KINDS]:
        return strong[-1]
    if not kinds:
        return "plain"
    return "mixed" if any(map(str.isalpha, token)) else max(kinds, key=_WEAK_KINDS.index)
