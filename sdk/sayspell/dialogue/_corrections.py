"""What a correction says about the right spelling."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

Letters = Mapping[str, float]
"""The probability of each letter that the person may have named."""


@dataclass(frozen=True)
class Correction:
    """`holds` tests a spelling, and `edits` makes one pass, if the person named a given letter."""

    letters: Letters
    holds: Callable[[str, str], bool]
    edits: Callable[[str, str], Iterator[str]]

    def probability(self, spelling: str) -> float:
        """How likely it is that the spelling agrees with what was said."""
        return sum(share for letter, share in self.letters.items() if self.holds(spelling, letter))


def letter_at(place: int, letters: Letters) -> Correction:
    """As in "the third letter is M". A negative place counts from the end."""

    def holds(spelling: str, letter: str) -> bool:
        places = _letter_places(spelling)
        return -len(places) <= place < len(places) and spelling[places[place]] == letter

    def edits(spelling: str, letter: str) -> Iterator[str]:
        places = _letter_places(spelling)
        if place == len(places):
            yield spelling + letter
        elif -len(places) <= place < len(places):
            yield spelling[: places[place]] + letter + spelling[places[place] + 1 :]

    return Correction(letters, holds, edits)


def letter_count(count: int, letters: Letters, offered: str) -> Correction:
    """As in "with two Ls", "only one L" and "there's no E", said of the offered spelling."""

    def holds(spelling: str, letter: str) -> bool:
        change = spelling.count(letter) - offered.count(letter)
        if count == 2:  # "two Ls" may count a pair, or all of them
            return letter * 2 in spelling or spelling.count(letter) == 2 != offered.count(letter)
        if count == 1:
            return letter in spelling and (letter * 2 not in spelling or change < 0)
        return letter not in spelling or change < 0

    def edits(spelling: str, letter: str) -> Iterator[str]:
        runs = list(re.finditer(f"{letter}+", spelling))
        # A word seldom starts with a pair.
        for run in runs[1:] if count == 2 and runs[1:] and not runs[0].start() else runs:
            yield spelling[: run.start()] + letter * count + spelling[run.end() :]

    return Correction(letters, holds, edits)


def letter_instead(letters: Letters, unwanted: Letters, offered: str) -> Correction:
    """As in "M, not N". "With a K" names no `unwanted` letter, and one like K is meant."""
    present = {letter: share for letter, share in unwanted.items() if letter in offered}
    named = max(present, key=present.__getitem__, default="")

    def holds(spelling: str, letter: str) -> bool:
        return spelling.count(letter) > offered.count(letter)

    def edits(spelling: str, letter: str) -> Iterator[str]:
        replaceable = named or "".join(group for group in _ALIKE if letter in group)
        for place, old in enumerate(spelling):
            if old in replaceable and old != letter:
                yield spelling[:place] + letter + spelling[place + 1 :]

    return Correction(letters, holds, edits)


# Letters whose names or whose sounds are mistaken for each other.
_ALIKE = "bcdegptvz mn fsx ajk iry qu lo ck sz iy gj".split()


def _letter_places(spelling: str) -> list[int]:
    return [place for place, character in enumerate(spelling) if character.isalnum()]
