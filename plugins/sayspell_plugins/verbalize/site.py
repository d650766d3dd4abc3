"""A token in its place in the text, and the form of the rules that read it."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from sayspell import Reading

CONTEXT = 64
DASH = "[-‐‑–−]"
NUMBER = r"(?:(?:[1-9][0-9]{0,2}(?:,[0-9]{3})+|[0-9]+)(?:\.[0-9]+)?|\.[0-9]+)"


def words(text: str) -> frozenset[str]:
    return frozenset(text.split())


def table(text: str) -> dict[str, str]:
    """Entries of the form `written written=spoken`, separated by semicolons."""
    entries = (entry.split("=") for entry in text.split(";"))
    return {key: " ".join(spoken.split()) for keys, spoken in entries for key in keys.split()}


FUNCTION_WORDS = words(
    """a about after all also although an and any are as at be because before between both but by
    can could did do does during each for from had has have he her here his how however i if in
    into is it its let may more most my no not now of off on once or our over per please said she
    should since so some than thanks that the their then there these they this those through to
    today tomorrow turn under until us was we were what when where which while who why will with
    would yes yesterday yet you your"""
)

_WORD = re.compile(r"[^\W\d_]+")
_NEXT_WORD = re.compile(r"\s+([^\W\d_]+)")
_NEXT_SENTENCE = re.compile(r"""\.["'”’)\]*_]*(?:\s*$|\s+["'“‘(*_]*([A-Z][a-z]*)\b(?!\.))""")


@dataclass(slots=True)
class Site:
    """`ask(token, before, after)` puts a question to all the plugins.

    `beyond` follows `after`. No rule sees it, but other plugins do when they are offered a part.
    """

    token: str
    before: str
    after: str
    ask: Callable[[str, str, str], Reading | None]
    beyond: str = ""

    @property
    def previous(self) -> str:
        """The word before the token, if no more than a period and spaces lie between."""
        found = _WORD.match(self.before.rstrip().removesuffix(".").rstrip()[::-1])
        return found[0][::-1] if found else ""

    @property
    def next(self) -> str:
        """The word after the token, if only spaces lie between."""
        found = _NEXT_WORD.match(self.after)
        return found[1] if found else ""

    def follows(self, ending: "Ending") -> re.Match[str] | None:
        return ending.pattern.search(self.before, max(0, len(self.before) - ending.reach))

    def read_part(self, start: int, end: int) -> Reading | None:
        """What the plugins make of a part of the token."""
        before = (self.before + self.token[max(0, start - CONTEXT) : start])[-CONTEXT:]
        after = (self.token[end : end + CONTEXT] + self.after + self.beyond)[:CONTEXT]
        return self.ask(self.token[start:end], before, after)

    def abbreviation(self, spoken: str, kind: str = "abbreviation", leads: bool = False) -> Reading:
        """A reading that takes its period, unless that ends the sentence too.

        An abbreviation that `leads` to a name or a number never ends one.
        """
        end = None if leads else _NEXT_SENTENCE.match(self.after)
        ends_sentence = end and (not end[1] or end[1].lower() in FUNCTION_WORDS)
        return Reading(spoken, kind, int(self.after.startswith(".") and not ends_sentence))


class Ending:
    """A pattern for the end of the text before a token, within `reach` characters."""

    def __init__(self, pattern: str, reach: int = 24) -> None:
        self.pattern = re.compile(f"(?:{pattern})$")
        self.reach = reach


Rule: TypeAlias = Callable[[Site], Reading | None]
_MatchRule: TypeAlias = Callable[[Site, re.Match[str]], Reading | None]


def shaped(pattern: str) -> Callable[[_MatchRule], Rule]:
    """Make a rule that is tried on the tokens that match `pattern` in full."""
    fullmatch = re.compile(pattern).fullmatch

    def decorate(read: _MatchRule) -> Rule:
        return lambda site: read(site, found) if (found := fullmatch(site.token)) else None

    return decorate
