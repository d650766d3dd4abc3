"""The phones of one spoken word, from the plugins."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

from sayspell.results import Pronunciation
from sayspell.text.names import as_spelled
from sayspell.text.phones import with_s_ending

Phones = tuple[str, ...]

_LONGEST_PIECE = 40
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{3})(?=[A-Z][a-z]{2})")
_SPELLED_VERB = re.compile(r"([A-Z])'(ed|ing)")  # the end of "D M'ed"
_VERB_ENDINGS = {"ed": ("D",), "ing": ("IH0", "NG")}


class WordPronouncer:
    """`ask(hook, **arguments)` asks the plugins. Answers that need no context are cached."""

    def __init__(self, ask: Callable[..., Any]) -> None:
        self._ask = ask
        self.in_any_context = lru_cache(maxsize=2**16)(self._in_any_context)

    def in_context(
        self, word: str, before: Sequence[str] = (), after: Sequence[str] = ()
    ) -> Phones:
        """The phones of a word between the words before and after it in its sentence."""
        stem = _without_possessive(word)
        found = self._homograph(stem, before, after if stem == word else ("'s", *after))
        phones = tuple(found[0].phones) if found else self._look_up(stem)
        return with_s_ending(phones) if phones and stem != word else phones

    def _in_any_context(self, word: str) -> Phones | None:
        """A word's phones, or None for a homograph."""
        stem = _without_possessive(word)
        if self._homograph(stem, (), ()):
            return None
        if verb := _SPELLED_VERB.fullmatch(word):
            return self._look_up(verb[1]) + _VERB_ENDINGS[verb[2]]
        phones = tuple(phone for part in _CAMEL_HUMP.split(stem) for phone in self._look_up(part))
        return with_s_ending(phones) if phones and stem != word else phones

    def _homograph(
        self, word: str, before: Sequence[str], after: Sequence[str]
    ) -> Sequence[Pronunciation] | None:
        return self._ask("pronounce_homograph", word=word, before=before, after=after)

    def _look_up(self, word: str) -> Phones:
        spelling = as_spelled(word)
        phones: list[str] = []
        for start in range(0, len(spelling), _LONGEST_PIECE):
            piece = spelling[start : start + _LONGEST_PIECE]
            if any(map(str.isalnum, piece)):
                asked = {"count": 1, "use_lexicon": True, "model": None, "scored": False}
                found = self._ask("letters_to_sounds", spelling=piece, **asked)
                phones += found[0].phones if found else ()
        return tuple(phones)


def _without_possessive(word: str) -> str:
    return word[:-2] if word.endswith(("'s", "’s", "'S", "’S")) else word
