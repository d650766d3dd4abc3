"""How much of the text after a token the rules see.

The rules are given no more than this, in a whole text as in a stream. So a stream can release a
token as soon as this much has arrived.
"""

import re

from sayspell_plugins.verbalize import dates, money, roman
from sayspell_plugins.verbalize.site import words

# Some rule reads across each of these: `3 to 5 May`, `2 sq ft`, `Mr. and Mrs. Cole`.
_BRIDGES = words("and or to through of de van von sq cu fl") | money.NAMES | dates.NAMES
_CHUNK = re.compile(r"(?:<[/A-Za-z][^<>]*+>?|\S)++\s")
_ORDINARY = re.compile(r"([a-z]{2,}+)(?:['’][a-z]++)?[.,;:]?\s|.*[!?]\s")
_CONTRACTION = re.compile(r"(?:[A-Z]?[a-z]++|I)['’][a-z]++")
_FIGURE = re.compile(r"[$€£]?[0-9][0-9.,:]*+%?")
_ENDS_CLAUSE = re.compile(r"[.,;!?]\s")
_FIRST_SPACE = re.compile(r"\S*+\s")
_QUANTITY = re.compile(r"[0-9½¼¾⅓⅔⅛°º/]|deg|\bper ")
_AFTER_FIGURE_OR_RULE = re.compile(r"[0-9]\)? ?$|[|-] ?$")
_CODE = re.compile("[0-9]{3,8}")
_CODE_SENTENCE = re.compile(r"(?:[ -][0-9]{3,4})? is ")
_WORDS_TO_NAME_A_CODE = 7  # "is your Acme Bank one-time login code"


def horizon(token: str, before: str, after: str) -> tuple[int | None, bool]:
    """How many characters of `after` the rules see, or None for all that there are.

    Also whether the token's parts, when offered to the plugins, need no more than that.
    """
    if _is_read_at_once(token, before, after):
        space = _FIRST_SPACE.match(after)
        return (space.end() if space else None), False
    if token == "|" or (token == "[" and "]" not in after) or token == "<":
        return None, True  # a table's rule, a link or a tag
    if token != "[" and not (before + token).strip(" \t|:->") and "--" in before + token:
        return None, True
    wanted = _WORDS_TO_NAME_A_CODE if _CODE.search(token) and _CODE_SENTENCE.match(after) else 1
    start = after.index("]") if token == "[" else 0
    for chunk in _CHUNK.finditer(after, start):
        ordinary = _ORDINARY.fullmatch(chunk[0]) if chunk.start() else None
        if ordinary and ordinary[1] not in _BRIDGES:
            wanted -= 1
            if not wanted or not ordinary[1] or chunk[0][-2] == ".":
                return chunk.end(), True
    return None, True


def may_follow_quantity(before: str) -> bool:
    return bool(_QUANTITY.search(before[-32:]))


def _is_read_at_once(token: str, before: str, after: str) -> bool:
    """Whether the rules need nothing beyond the next white space."""
    if token[0] in ".,;!?…—":
        return token[0] == token[-1]
    if token[0] in "\"“”‘’')]*_`":
        return not (_AFTER_FIGURE_OR_RULE.search(before[-3:]) or after[:1].isdecimal())
    if token == ":":
        return before[-1:].isalpha()
    if token == "I":
        return after.startswith(" ") and not roman.may_follow(before)
    if token in ("in", "am"):
        return not may_follow_quantity(before)
    if _FIGURE.fullmatch(token):
        return bool(_ENDS_CLAUSE.match(after))
    return bool(_CONTRACTION.fullmatch(token))
