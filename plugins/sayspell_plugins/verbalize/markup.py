"""Markdown and typography, which are the same in every language."""

import re

from sayspell import Reading
from sayspell_plugins.verbalize.site import Ending, Site

_SILENT = Reading("", "markup")
_STRAIGHT = str.maketrans("‘’“”„", '\'\'"""')
_LINE_START = re.compile(r"[\s>]*")
_LIST_START = re.compile(r"\s*(?:[-*+]|[0-9]+\.) ")
_TAG = re.compile(r"/?(?:br|p|b|i|u|em|strong|code|pre|sub|sup|ul|ol|li|div|span|h[1-6]) ?/?>")
_LINK = re.compile(r"[^\]]*(?:\]\(|$)")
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
    if token == "<" and (tag := _TAG.match(after)):
        return Reading(" " if tag[0].startswith(("br", "/p", "/li")) else "", "markup", tag.end())
    if token == "|" and not is_silent:
        return Reading(",", "markup") if before.strip() and after.strip() else _SILENT
    return _SILENT if is_silent else None


def without_emphasis(site: Site) -> Site:
    context = site.before + site.after
    if "*" not in context and "\x1b" not in context:
        return site
    return Site(site.token, _EMPHASIS.sub("", site.before), _EMPHASIS.sub("", site.after), site.ask)


def _is_elision(site: Site) -> bool:
    """Whether this is the apostrophe of `'90s`."""
    is_year = re.match(r"[0-9]0s\b|[0-9]{2}\b(?!['’]|[ ,.:]\w)", site.after)
    return site.token in ("'", "‘", "’") and bool(is_year)


def link_target(site: Site) -> Reading | None:
    """The URL of `[label](URL)`, which a reader does not see."""
    is_target = site.before.endswith("](") and site.after.startswith(")")
    return _SILENT if is_target and re.search("[/.#]", site.token) else None
