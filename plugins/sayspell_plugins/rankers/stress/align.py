"""Which letters spell each phone: a rough alignment that never fails, however odd the spelling."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from sayspell.compiled import compiled
from sayspell.text.phones import PHONES, VOWELS
from sayspell_plugins.rankers.stress.marks import ACUTE, VOWEL

_USUAL_LETTERS = dict(
    entry.split(":")
    for entry in """AA:ao AE:a AH:aeiou AO:oa AW:oa AY:iy CH:ct DH:t EH:ea ER:eiuoa EY:ae F:fp HH:hj
    IH:iey IY:eiy JH:jg K:ckqx NG:n OW:o OY:o S:scz SH:sct TH:t UH:uo UW:uoe V:vw W:wu Y:yije Z:zsx
    ZH:sgj""".split()
)
_NUMBERS = {phone: number for number, phone in enumerate(PHONES)}
_SKIP = 3


def _cost(phone: str, letter: str) -> int:
    if letter in _USUAL_LETTERS.get(phone, phone.lower()):
        return 0
    return 2 if (phone in VOWELS) == (letter in "aeiouy") else 3 * _SKIP


_COSTS = np.array([[_cost(phone, chr(code)) for code in range(128)] for phone in PHONES])


def letter_places(word: str, phones: Sequence[str]) -> list[int]:
    """For each unstressed phone, where its letters start in a plain word; -1 if it has none."""
    letters = np.frombuffer(word.encode("ascii", "replace"), np.uint8)
    return _cheapest(_COSTS[[_NUMBERS[phone] for phone in phones]], letters).tolist()


def stressed_at(word: str, places: Sequence[int], phone: int) -> str:
    """The word with a mark on the vowel letter that is nearest to a phone's place."""
    wanted = places[phone] if places[phone] >= 0 else max(places[: phone + 1]) + 1
    vowels = [vowel.end() for vowel in VOWEL.finditer(word)]
    end = min(vowels, key=lambda end: abs(end - 1 - wanted), default=0)
    return word[:end] + ACUTE + word[end:] if end else word


@compiled
def _cheapest(costs: NDArray[np.int64], letters: NDArray[np.uint8]) -> NDArray[np.int64]:
    phones = len(costs)
    totals = np.empty((phones + 1, len(letters) + 1), np.int64)
    for phone in range(phones + 1):
        for letter in range(len(letters) + 1):
            totals[phone, letter] = _SKIP * (phone + letter)
            if phone and letter:
                paired = totals[phone - 1, letter - 1] + costs[phone - 1, letters[letter - 1]]
                skipped = min(totals[phone - 1, letter], totals[phone, letter - 1]) + _SKIP
                totals[phone, letter] = min(paired, skipped)
    places = np.full(phones, -1)
    phone, letter = phones, len(letters)
    while phone and letter:  # from the end, so that silent letters follow their phone
        if totals[phone, letter] == totals[phone, letter - 1] + _SKIP:
            letter -= 1
        elif totals[phone, letter] == totals[phone - 1, letter] + _SKIP:
            phone -= 1
        else:
            phone, letter = phone - 1, letter - 1
            places[phone] = letter
    return places
