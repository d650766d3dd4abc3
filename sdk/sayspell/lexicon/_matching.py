"""Finding learned words in running text."""

import re
from collections.abc import Callable
from functools import lru_cache

from sayspell.lexicon._entry import Entry
from sayspell.lexicon._lexicon import Lexicon, _key
from sayspell.text.phones import with_s_ending

_Phones = tuple[str, ...]

_COMMON_LOG_PROB = -11.0  # about one word in 60,000
_ENDING = re.compile(r"(?i:['’](s|d|ll|ve))$|(?<=[^\W_])s$")
_ENDING_PHONES = {"d": ("D",), "ll": ("AH0", "L"), "ve": ("AH0", "V")}
_PIECE = re.compile(r"[^\W_](?:[^\W_]|[\u0300-\u036f]|['’](?=[^\W_]))*+|\S")
_SPACES = re.compile(r"\s+")


class LearnedWords:
    """A lexicon's words as a text writes them: in any case, with an ending, or as several tokens.

    Lookups are cached until `refresh` finds that the lexicon has changed.
    """

    def __init__(self, lexicon: Lexicon, stressed: Callable[[Entry], _Phones]) -> None:
        self._lexicon, self._stressed = lexicon, stressed
        self._revision: int | None = None
        self._entry = lru_cache(maxsize=2**15)(self._look_up)
        self._longer = lru_cache(maxsize=2**15)(self._list_longer)

    def refresh(self) -> None:
        if (revision := self._lexicon.revision) != self._revision:
            self._entry.cache_clear()
            self._longer.cache_clear()
            self._revision = revision

    def find(self, token: str, before: str = "", after: str = "") -> int | None:
        """How many characters of `after` the longest learned word that starts here takes."""
        ends = [0]
        if after and (longer := self._longer(token)):
            head = _key(token + after)
            if any(map(head.startswith, longer)):
                ends += [piece.end() for piece in _PIECE.finditer(after)]
        return next(
            (end for end in ends[::-1] if self._is_meant(token + after[:end], before)), None
        )

    def may_continue(self, token: str, after: str) -> bool:
        """Whether text that comes after `after` could make the token part of a longer entry."""
        if not (longer := self._longer(token)):
            return False
        head, gaps = _key(token + after), len(_SPACES.findall(after))
        return any(key.startswith(head[: len(key)]) and gaps <= key.count(" ") for key in longer)

    def phones(self, written: str) -> _Phones:
        """The first pronunciation of what `find` found."""
        if entry := self._entry(written):
            return self._stressed(entry)
        ending = _ENDING.search(written)
        if not ending or not (entry := self._entry(written[: ending.start()])):
            return ()
        added = _ENDING_PHONES.get((ending[1] or "").lower())
        return self._stressed(entry) + added if added else with_s_ending(self._stressed(entry))

    def _is_meant(self, written: str, before: str) -> bool:
        if entry := self._entry(written):
            return not _is_namesake(written, entry)
        if not (ending := _ENDING.search(written)):
            return False
        stem = written[: ending.start()]
        # Lucas is not the plural of Luca, but "the Nguyens" and "GIFs" are plurals.
        is_plural = (stem.isupper() and len(stem) > 1) or (
            stem[:1].isupper() and before.lower().endswith("the ")
        )
        entry = self._entry(stem) if stem and (ending[1] or is_plural) else None
        return entry is not None and not _is_namesake(stem, entry)

    def _look_up(self, written: str) -> Entry | None:
        return next(iter(self._lexicon.lookup(written)), None)

    def _list_longer(self, token: str) -> list[str]:
        """The keys that go on from the token with a space or a punctuation mark."""
        key = _key(token)
        if not key:
            return []
        last = "0" if key[-1].isalnum() else "\U0010ffff"
        query = "SELECT DISTINCT key FROM entries WHERE key > ? AND key < ?"
        return [row[0] for row in self._lexicon._database.rows(query, key, key + last)]


def _is_namesake(written: str, entry: Entry) -> bool:
    """Whether this is a common word that only shares its letters with a name: nice, it."""
    name = entry.written
    lacks_capitals = (written.islower() and not name.islower()) or (
        written.istitle() and name.isupper() and len(name) > 1
    )
    if not lacks_capitals or not written.isalpha():
        return False
    from sayspell.text.english import log_prob

    return log_prob(written.lower()) > _COMMON_LOG_PROB
