"""Where segments start, according to an alignment of letters with phones."""

from collections.abc import Sequence
from itertools import pairwise

from sayspell.text.phones import VOWELS, without_stress
from sayspell.training.alignment import Graphone

_VOWEL_LETTERS = "aeiouy"
_DIGRAPHS = {"ch", "ck", "cq", "dg", "gh", "ng", "ph", "sc", "sh", "tc", "th"}
_HUSHING = {"CH", "JH", "SH", "ZH"}


def boundaries(graphones: Sequence[Graphone]) -> list[bool]:
    """For each gap between letters, whether a segment starts there.

    A silent letter joins the segment before it, or at the start of a word the one after it. The
    aligner may give a sound to either letter of "ck" or "ou", so it is first moved to where a
    reader would put it.
    """
    letters = "".join(letter for letter, _ in graphones)
    sounds = [without_stress(phones) for _, phones in graphones]
    for left in reversed(range(len(letters) - 1)):
        pair, (first, second) = letters[left : left + 2], sounds[left : left + 2]
        if not first and second and _belong_together(pair, second[0], letters[left - 1 : left]):
            sounds[left : left + 2] = second, ()
    for left, (before, letter) in enumerate(pairwise(letters[:-1])):
        here = left + 1
        if not sounds[here] or sounds[here][0] not in VOWELS:
            continue
        # In "nation" the i belongs to the t, and in "little" the second t is no vowel.
        softens = letter in "ei" and _HUSHING.intersection(sounds[left])
        if softens and letters[here + 1] in "aou" and not sounds[here + 1]:
            sounds[here : here + 2] = (), sounds[here]
        elif letter == before and letter not in _VOWEL_LETTERS + "r":
            sounds[here : here + 2] = (), sounds[here] + sounds[here + 1]
    first_sounded = next(place for place, sound in enumerate(sounds) if sound)
    return [bool(sounds[place]) and place > first_sounded for place in range(1, len(letters))]


def _belong_together(pair: str, sound: str, before: str) -> bool:
    if sound not in VOWELS:
        return pair in _DIGRAPHS or pair[0] == pair[1]
    is_hard_g = pair[0] == "u" and before in ("g", "q")
    return pair[0] in _VOWEL_LETTERS and pair[1] in _VOWEL_LETTERS + "w" and not is_hard_g
