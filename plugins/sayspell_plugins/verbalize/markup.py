"""Markdown and typography, which are the same in every language."""

import re
from dataclasses import replace
from html import unescape
from html.entities import html5

from sayspell import Reading
from sayspell_plugins.verbalize.site import Ending, Site

_SILENT = Reading("", "markup")
_STRAIGHT = str.maketrans("‘’“”„", '\'\'"""')
_LINE_START = re.compile(r"[\s>]*")
_LIST_START = re.compile(r"\s*(?:[-*+]|[0-9]+\.) ")
_TAG = re.compile(
    r"/?(?:a|br|p|b|i|u|em|strong|code|pre|sub|sup|ul|ol|li|div|span|h[1-6])"
    r"""(?: [\w-]+=(?:"[^"]*"|'[^']*'))* ?/?>"""
)
_ANY_TAG = re.compile(r"""</?[a-z][\w:-]*(?: [\w:-]+=(?:"[^"]*"|'[^']*'))* ?/?>|<<\S[^<>]*>>""")
_ENTITY = re.compile(r"&(?:#[0-9]{1,7}|#[xX][0-9A-Fa-f]{1,6}|([A-Za-z0-9]{2,9}));")
_ESCAPED_BRACKETS = {"<": "less than", ">": "greater than"}
_LINK = re.compile(r"[^\]]*(?:\]\(|$)")
_LOCAL_TARGET = re.compile(r"(?:\.*/|#)[^\s()]*\)")
_AFTER_TARGET = Ending(r"\]\([^\s()]*|^[^\s()]{64}", 64)
_EMPHASIS = re.compile(r"\x1b\[[0-9;]*m|(?!(?<= )\* )\*++(?<![0-9]\*(?=[0-9]))")
_TABLE_RULE = re.compile(r"[\s|:-]*")


def mark(site: Site) -> Reading | None:
    """A token of punctuation: a run of one mark."""
    token, before, after = site.token, site.before, site.after
    first = token[0]
    if first in "‘’“”„" and not _is_elision(site):
        return Reading(token.translate(_STRAIGHT), "punctuation")
    starts_line = _LINE_START.fullmatch(before)
    is_silent = (
        first in "*_`•\ufeff"
        or (first == "~" and len(token) > 1)
        or (starts_line and first in "#-+>" and after[:1] in ("", " "))
        or (
            starts_line
            and first in "=>"
            and (first == ">" or not after.strip())
            and not after[:1].isdecimal()
        )
        or (token == "\\" and after[:1] in ("*", "_", "#", "[", "]", "(", ")", "$", "`"))
        or (token == "!" and after.startswith("[") and not before[-1:].isalnum())
        or (token == "[" and _LINK.match(after) and ("](" in after or len(after) >= 60))
        or _is_elision(site)
        or (token == "]" and after.startswith("("))
        or (token == "(" and before.endswith("]"))
        or (token == ")" and site.follows(_AFTER_TARGET))
        or (
            first in "|:-"
            and "--" in before + token + after
            and _TABLE_RULE.fullmatch(before + after)
        )
    )
    if token == "[" and after[:2] in (" ]", "x]", "X]") and _LIST_START.fullmatch(before):
        return Reading("", "markup", 2)
    if token == "(" and before.endswith("]") and (path := _LOCAL_TARGET.match(after)):
        return Reading("", "markup", path.end())
    if token == "<" and (tag := _TAG.match(after)):
        return Reading(" " if tag[0].startswith(("br", "/p", "/li")) else "", "markup", tag.end())
    if token == "|" and not is_silent:
        return Reading(",", "markup") if before.strip() and after.strip() else _SILENT
    return _SILENT if is_silent else None


def as_shown(site: Site) -> Site:
    """The token in a context without emphasis, tags or entities."""
    if not re.search("[*\x1b<&]", site.before + site.after):
        return site

    def shown(text: str) -> str:
        bare = _EMPHASIS.sub("", _ANY_TAG.sub(_in_place_of_tag, text))
        return decoded(bare).replace("\u00a0", " ")

    return replace(site, before=shown(site.before), after=shown(site.after))


def _in_place_of_tag(tag: re.Match[str]) -> str:
    """A tag that ends a block or makes a pause still keeps its two sides apart."""
    return tag[0] if re.match(r"</?(?:br|p|s|li|div|h[1-6]|break)\b", tag[0]) else ""


def decoded(text: str) -> str:
    """Text with a character for each HTML entity."""
    if "&" not in text:
        return text
    return _ENTITY.sub(lambda e: html5.get(f"{e[1]};", e[0]) if e[1] else unescape(e[0]), text)


def escaped_bracket(token: str) -> Reading | None:
    """`&lt;` is always said: as a character it could make a tag out of text."""
    spoken = _ESCAPED_BRACKETS.get(decoded(token)) if token[0] == "&" else None
    return Reading(spoken, "symbol") if spoken else None


def _is_elision(site: Site) -> bool:
    """Whether this is the apostrophe of `'90s`."""
    is_year = re.match(r"[0-9]0s\b|[0-9]{2}\b(?!['’]|[ ,.:]\w)", site.after)
    return site.token in ("'", "‘", "’") and bool(is_year)


def link_target(site: Site) -> Reading | None:
    """The URL of `[label](URL)`, which a reader does not see."""
    is_target = site.before.endswith("](") and site.after.startswith(")")
    return _SILENT if is_target and re.search("[/.#]", site.token) else None
