"""The phones of one spoken word, from the plugins."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from sayspell.results import Pronunciation
from sayspell.text._alphabets import espeak_ipa
from sayspell.text.names import as_spelled
from sayspell.text.phones import with_s_ending

Phones = tuple[str, ...]

_LONGEST_PIECE = 40
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{3})(?=[A-Z][a-z]{2})")
_SPELLED_VERB = re.compile(r"([A-Z])'(ed|ing)")  # the end of "D M'ed"
_VERB_ENDINGS = {"ed": ("D",), "ing": ("IH0", "NG")}
_POSSESSIVES = ("'s", "’s", "'S", "’S")
# A dictionary stresses these as if said alone. Voices were trained on them without stress.
_WEAK = frozenset(
    """am are as at be been but by can could for from had has have he her him his i'd i'll
    i'm i've if in is it it's its me my of on or our she should than that their them there they this
    us we were will with would you""".split()
)
_WEAK_FORMS = {"a": " ɐ", "an": " ɐn", "and": " ænd", "to": " tə", "was": " wʌz", "your": " jʊɹ"}


class Item(NamedTuple):
    """A spoken word or a punctuation mark. A word's phones are None while its context decides them.

    `ipa` is what the item adds to a line of IPA: a word comes with the space before it.
    """

    text: str
    phones: Phones | None
    ipa: str = ""


def said(text: str, phones: Phones) -> Item:
    """A word with its phones, which may be none."""
    return Item(text, phones, f" {espeak_ipa(phones)}" if phones else "")


class WordPronouncer:
    """`ask(hook, arguments)` asks the plugins. Answers that need no context are cached."""

    def __init__(self, ask: Callable[[str, dict[str, Any]], Any], frontend: object) -> None:
        self._ask, self._frontend = ask, frontend
        self.alone = lru_cache(maxsize=2**16)(self._alone)

    def in_context(self, word: str, before: Sequence[str], after: Sequence[str]) -> Item:
        """A word between the words before and after it in its sentence."""
        stem = word[:-2] if word.endswith(_POSSESSIVES) else word
        found = self._homograph(stem, before, after if stem == word else ("'s", *after))
        phones = tuple(found[0].phones) if found else self._look_up(stem)
        return said(word, with_s_ending(phones) if phones and stem != word else phones)

    def _alone(self, word: str) -> Item:
        """A word in any context. A homograph and "the" get no phones."""
        lower = word.lower()
        if lower == "a":
            return Item(word, ("AH0",), _WEAK_FORMS[lower])
        stem = word[:-2] if word.endswith(_POSSESSIVES) else word
        if lower == "the" or self._homograph(stem, (), ()):
            return Item(word, None)
        if stem[1:] == lower[1 : len(stem)] and stem[1:2] != "'":
            phones = self._look_up(stem)
        elif verb := _SPELLED_VERB.fullmatch(word):
            phones = self._look_up(verb[1]) + _VERB_ENDINGS[verb[2]]
        else:
            phones = tuple(p for part in _CAMEL_HUMP.split(stem) for p in self._look_up(part))
        item = said(word, with_s_ending(phones) if phones and stem != word else phones)
        if lower in _WEAK_FORMS:
            return item._replace(ipa=_WEAK_FORMS[lower])
        return item._replace(ipa=item.ipa.replace("ˈ", "")) if lower in _WEAK else item

    def _homograph(
        self, word: str, before: Sequence[str], after: Sequence[str]
    ) -> Sequence[Pronunciation] | None:
        asked = {"word": word, "before": before, "after": after, "frontend": self._frontend}
        return self._ask("pronounce_homograph", asked)

    def _look_up(self, word: str) -> Phones:
        if word.isascii() and word.isalpha() and len(word) <= _LONGEST_PIECE:
            return self._first(word.lower())
        spelling = as_spelled(word)
        starts = range(0, len(spelling), _LONGEST_PIECE)
        pieces = (spelling[start : start + _LONGEST_PIECE] for start in starts)
        return tuple(p for each in pieces if any(map(str.isalnum, each)) for p in self._first(each))

    def _first(self, spelling: str) -> Phones:
        asked = {
            "spelling": spelling, "count": 1, "use_lexicon": True, "model": None, "scored": False,
            "frontend": self._frontend,
        }  # fmt: skip
        found = self._ask("letters_to_sounds", asked)
        return tuple(found[0].phones) if found else ()
