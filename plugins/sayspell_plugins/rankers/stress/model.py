"""A language's stress model: a list in front of a ranker of letters, and perhaps one of phones."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from sayspell import ModelError, Stress
from sayspell.io.files import StrPath
from sayspell.models.modelfile import ModelFile, open_model
from sayspell.text.phones import VOWELS
from sayspell_plugins.rankers.stress.align import letter_places, stressed_at
from sayspell_plugins.rankers.stress.listing import Listing
from sayspell_plugins.rankers.stress.marks import (
    ACUTE,
    GRAVE,
    PRIMARY,
    VOWEL,
    as_reading,
    plain,
    reading_of,
    shown,
)  # fmt: skip
from sayspell_plugins.rankers.stress.ranker import StressRanker, Word

LONGEST_WORD = 100

_KIND, _VERSION = "stress", 1
_FLOOR = 0.01  # a reading this much less likely than the best is not worth giving
_HYPHEN = re.compile("([-\u2010\u2011])")
_RUSSIAN_PROCLITICS = frozenset("по во из".split())
_RUSSIAN_ENCLITICS = frozenset("то либо нибудь таки ка тка де".split())
_RUSSIAN_NUMERAL = re.compile("^(тр|четыр)е(?=х.{4})")  # its ё stays, wherever the stress is
_AFTER_NUMBER = re.compile(r"\d[-\u2010\u2011]")


def shipped_model(lang: str) -> Path:
    """Where a language's model is."""
    return Path(__file__).with_name(f"{lang}.npz")


@dataclass(eq=False)
class StressModel:
    """A word with a letter outside `alphabet`, or with a mark of its own, is left as it is."""

    lang: str
    alphabet: frozenset[str]
    letters: StressRanker
    listing: Listing
    phones: StressRanker | None = None

    def __post_init__(self) -> None:
        self._remembered = lru_cache(maxsize=2**14)(self._in_any_context)

    def save(self, path: StrPath) -> None:
        """Write a model file."""
        alphabet = "".join(sorted(self.alphabet))
        settings = {"lang": self.lang, "alphabet": alphabet, "cues": self.listing.cues}
        parts = {"letters": self.letters.to_arrays(), "listing": self.listing.to_arrays()}
        parts["phones"] = self.phones.to_arrays() if self.phones else {}
        ModelFile.of_parts(_KIND, _VERSION, settings, **parts).save(path)

    @classmethod
    def load(cls, path: StrPath) -> "StressModel":
        """Read a model file."""
        with open_model(path, _KIND, _VERSION) as file:
            return cls(
                file.settings["lang"],
                frozenset(file.settings["alphabet"]),
                StressRanker.from_arrays(file.part("letters")),
                Listing.from_arrays(file.part("listing"), file.settings["cues"]),
                StressRanker.from_arrays(file.part("phones")) if file.part("phones") else None,
            )

    def stress(self, written: str, before: str = "", after: str = "") -> list[Stress]:
        """The readings of a written word, likeliest first."""
        is_ending = len(written) <= 3 and _AFTER_NUMBER.match(before[-2:])  # 5-ого
        if is_ending or len(written) > LONGEST_WORD:
            return [Stress(written, 1.0)]
        if found := self._remembered(written):
            return list(found)
        typed = as_reading(written)
        if "-" in typed and typed.replace("ё", "е") not in self.listing:
            return self._stress_compound(written, before, after)
        return self._stress_part(written, typed, before, after)

    def stress_phones(self, written: str, phones: Sequence[str]) -> list[Stress]:
        """The ways to stress unstressed phones, likeliest first, each with one primary stress."""
        if self.phones is None:
            raise ModelError(f"this model of {self.lang!r} was not trained on phones")
        vowels = [place for place, phone in enumerate(phones) if phone in VOWELS]
        if not vowels:
            return [Stress(written, 1.0, tuple(phones))]
        typed = as_reading(written[:LONGEST_WORD])
        word = plain(typed)
        places = letter_places(word, phones)
        can_mark = len(vowels) > 1 and len(written) <= LONGEST_WORD and self._can_mark(typed)
        found = []
        for share, pattern in self.phones.rank(Word.of_phones(word, phones, places), _FLOOR):
            stressed = list(phones)
            for place, level in zip(vowels, pattern, strict=True):
                stressed[place] += level
            reading = stressed_at(word, places, vowels[pattern.index(PRIMARY)])
            marked = shown(written, reading) if can_mark else written
            found.append(Stress(marked, share, tuple(stressed)))
        return found

    def _in_any_context(self, written: str) -> list[Stress]:
        """The readings of a word that only the ranker speaks for; none for any other."""
        typed = as_reading(written)
        is_special = "-" in typed or typed.replace("ё", "е") in self.listing
        return [] if is_special else self._stress_part(written, typed, "", "")

    def _can_mark(self, typed: str) -> bool:
        is_marked = ACUTE in typed or GRAVE in typed
        return not is_marked and self.alphabet.issuperset(typed) and bool(VOWEL.search(typed))

    def _stress_part(
        self, written: str, typed: str, before: str, after: str, in_compound: bool = False
    ) -> list[Stress]:
        if not self._can_mark(typed):
            return [Stress(written, 1.0)]
        word = typed.replace("ё", "е")
        listed = self.listing.readings(word, written, before, after) if word in self.listing else []
        if word == typed:
            found = listed or self._ranked(word, _FLOOR)
        else:
            found = _with_yo(typed, listed) or _with_yo(typed, self._ranked(word, 0.0))
        return [
            Stress(shown(written, reading, in_compound=in_compound), share)
            for share, reading in found or [(1.0, typed)]
        ]

    def _ranked(self, word: str, floor: float) -> list[tuple[float, str]]:
        ranked = self.letters.rank(Word.of_letters(word), floor)
        found = [(share, reading_of(word, pattern)) for share, pattern in ranked]
        if _RUSSIAN_NUMERAL.match(word):
            return [(share, _RUSSIAN_NUMERAL.sub(r"\1ё", reading)) for share, reading in found]
        return found

    def _stress_compound(self, written: str, before: str, after: str) -> list[Stress]:
        """Each part has its own stress. An alternative differs from the best in one part."""
        parts, choices = _HYPHEN.split(written), []
        in_compound = len(VOWEL.findall(as_reading(written))) > 1
        for place, part in enumerate(parts):
            typed = as_reading(part)
            if typed in (_RUSSIAN_ENCLITICS if place else _RUSSIAN_PROCLITICS):
                choices.append([Stress(part, 1.0)])
            else:
                choices.append(self._stress_part(part, typed, before, after, in_compound))
        best = [choice[0].marked for choice in choices]
        share = math.prod(choice[0].probability for choice in choices)
        others = [
            Stress(
                "".join([*best[:place], other.marked, *best[place + 1 :]]),
                share * other.probability / first.probability,
            )
            for place, (first, *rest) in enumerate(choices)
            for other in rest
        ]
        return [Stress("".join(best), share), *sorted(others, key=lambda s: -s.probability)]


def _with_yo(typed: str, found: Sequence[tuple[float, str]]) -> list[tuple[float, str]]:
    """The readings that have ё where it was typed, with the probability shared among them."""
    places = [place for place, letter in enumerate(typed) if letter == "ё"]
    kept = [
        (share, reading)
        for share, reading in found
        if share and all(reading.replace(ACUTE, "").replace(GRAVE, "")[p] == "ё" for p in places)
    ]
    total = sum(share for share, _ in kept)
    return [(share / total, reading) for share, reading in kept]
