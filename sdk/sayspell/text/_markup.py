"""Finding the markup that a text already has for its voice, so that it passes through untouched."""

import re
from contextlib import suppress
from functools import cache

from sayspell.errors import InputError
from sayspell.text._ipa import read_ipa

OPENERS = "<[/"
"""The characters that markup starts with."""

LONGEST = 2000
"""Markup is looked for within this many characters, so that a stream never waits for longer."""

_SSML = frozenset(
    """audio bookmark break desc emphasis lang lexicon lookup mark media meta metadata p par phoneme
    prosody s say-as seq speak sub token voice w""".split()
)
# Those of LiveKit and Cartesia. In SSML, any other tag is text.
_FRAMEWORKS = frozenset("emotion expr expression sound speed spell volume whisper".split())
# These are layout, which `verbalize` silences.
_HTML = frozenset(
    "a b br code div em h1 h2 h3 h4 h5 h6 i li ol p pre span strong sub sup u ul".split()
)

_NAME = r"[A-Za-z][\w:.-]*+"
_ATTRIBUTE = rf"""\s++{_NAME}\s*+=\s*+(?:"[^"<]*+"|'[^'<]*+'|[\w.%+-]++)"""
TAG = rf"</?(?P<name>{_NAME})(?P<attributes>(?:{_ATTRIBUTE})*+)\s*+/?>"
_OTHER = (
    r"<!--.*?-->|<\?xml[^<>]*+>|<!\[CDATA\[.*?\]\]>"
    r"|<<(?=\S)[^<>\n]++>>|\[\[[^\[\]\n]++\]\]|/[^\s/]*?[ˈˌ][^\s/]*+/"
)
LINK = r"\[(?P<label>[^\[\]\n]++)\]\((?P<target>/[^()/\n]++/|#[^()\n#]++#|[-+]?[0-9.]{1,3})\)"
_UNFINISHED = (
    rf"""</?(?:{_NAME}(?:{_ATTRIBUTE})*(?:\s++{_NAME}\s*+(?:=\s*+(?:"[^"<]*+|'[^'<]*+)?)?|\s*+/?))?"""
    r"|<!--.*|<\?xml[^<>]*|<!\[CDATA\[.*|<<(?=\S)[^<>\n]*+>?|\[\[[^\[\]\n]*+\]?"
)
_UNFINISHED_LINK = r"\[[^\[\]\n]*+(?:\](?:\((?:[/#][^()\n]*+)?)?)?"
_LONGEST_LINK = 200
_SPELLS = r"^<spell|^<[^>]*(?:spell|characters|letters|verbatim|digits)"
_FROM_MISAKI = str.maketrans(
    {"A": "eɪ", "I": "aɪ", "O": "oʊ", "Q": "oʊ", "W": "aʊ", "Y": "ɔɪ", "T": "t", "ᵊ": "ə", "|": ""}
)


class MarkupFinder:
    """Follows one text from its start. `in_ssml` says whether it has opened a `<speak>`."""

    def __init__(self, voice: str | None) -> None:
        self._voice = voice
        self.in_ssml = voice == "ssml"

    def end(self, text: str, start: int, is_final: bool) -> int | None:
        """Where the markup at `start` ends: `start` if there is none, or None if unsure."""
        limit = start + LONGEST
        may_grow = not is_final and len(text) < limit
        if tag := _compiled(TAG).match(text, start, limit):
            return self._end_of_tag(text, tag, may_grow)
        if other := _compiled(_OTHER).match(text, start, limit):
            return other.end()
        if may_grow and _compiled(_UNFINISHED).fullmatch(text, start):
            return None
        limit = start + _LONGEST_LINK
        if link := _compiled(LINK).match(text, start, limit):
            # Kokoro's phonemes look like a Markdown link to a folder.
            is_sound = self._voice == "kokoro" or not link["target"].isascii()
            return link.end() if is_sound else start
        may_grow = not is_final and len(text) < limit
        return None if may_grow and _compiled(_UNFINISHED_LINK).fullmatch(text, start) else start

    def _end_of_tag(self, text: str, tag: re.Match[str], may_grow: bool) -> int | None:
        name, attributes = tag["name"], tag["attributes"]
        is_opening = tag[0][1] != "/" and tag[0][-2] != "/"
        is_opaque = is_opening and (
            name in ("say-as", "phoneme", "spell")
            or (name == "sub" and "alias" in attributes)
            or (name == "expr" and "spell" in attributes)
        )
        if is_opaque:  # the voice is told how to read what is inside
            closing = _compiled(rf"</{name}\s*>").search(text, tag.end(), tag.start() + LONGEST)
            return closing.end() if closing else None if may_grow else tag.end()
        self.in_ssml |= name == "speak"
        if name in _HTML:
            is_markup = self.in_ssml and name == "p"
        else:
            is_known = name in _SSML or name in _FRAMEWORKS or ":" in name
            is_markup = is_known or (self._voice != "ssml" and name.islower() and "." not in name)
        return tag.end() if is_markup else tag.start()


def content(markup: str) -> tuple[str, tuple[str, ...]]:
    """The text that a piece of markup has a voice say, and its phones if it gives them in IPA."""
    text, ipa = "", ""
    if link := _compiled(LINK).fullmatch(markup):
        text, ipa = link["label"], link["target"].translate(_FROM_MISAKI)
    elif tag := _compiled(TAG).match(markup):
        values = dict(re.findall(r"""(\w+)\s*=\s*["']([^"']*)""", tag["attributes"]))
        text = values.get("alias", markup[tag.end() :].rpartition("<")[0])
        if tag["name"] == "break":
            text = ","
        elif _compiled(_SPELLS).match(markup):
            text = " ".join(f"{sign}," for sign in text.upper() if sign.isalnum()).rstrip(",")
        ipa = values.get("ph", "") if values.get("alphabet", "ipa") == "ipa" else ""
    elif markup.startswith("<<") and ": " in markup:
        text = markup[:-2].partition(": ")[2]
    elif not markup.isascii() and not markup.startswith(("<!", "<?")):
        ipa = markup.strip("<>[]/.,;:!?").translate(_FROM_MISAKI)
    with suppress(InputError):
        return text, read_ipa(ipa) if ipa else ()
    return text, ()


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.DOTALL)
