"""Phones as English spelling, for a voice that reads no markup."""

import re
from collections.abc import Sequence
from itertools import pairwise

from sayspell.text.phones import VOWELS, _is_onset, without_stress

# Each vowel's spelling in an open syllable, and in a closed one.
_VOWELS = {
    "AA": ("ah", "ah"), "AE": ("a", "a"), "AH": ("uh", "u"), "AO": ("aw", "aw"),
    "AW": ("ow", "ou"), "AY": ("ye", "igh"), "EH": ("eh", "e"), "ER": ("ur", "ur"),
    "EY": ("ay", "ay"), "IH": ("ih", "i"), "IY": ("ee", "ee"), "OW": ("oh", "oh"),
    "OY": ("oy", "oy"), "UH": ("oo", "oo"), "UW": ("oo", "oo"),
}  # fmt: skip
_BEFORE_R = {"AA": "a", "AO": "o", "OW": "o", "EH": "ai", "EY": "ai", "AE": "ai", "IH": "ee"}
_WITH_SILENT_E = {"AY": "i", "OW": "o", "EY": "a"}
_ENDINGS = {"S": "s", "Z": "s", "T": "d", "D": "d"}
_CHECKED = frozenset(("AE", "AH", "EH", "IH", "UH"))
_CONSONANTS = {"HH": "h", "JH": "j", "DH": "th"}


def respell(phones: Sequence[str]) -> str:
    """Lower-case syllables with hyphens between them: voices spell out capitals."""
    return "-".join(_spell(*syllable) for syllable in _syllables(phones))


def _syllables(phones: Sequence[str]) -> list[tuple[Sequence[str], str, Sequence[str]]]:
    """Each onset, vowel and coda. A checked vowel keeps a consonant, or it would be read long."""
    sounds = without_stress(phones)
    vowels = [place for place, sound in enumerate(sounds) if sound in VOWELS]
    if not vowels:
        return [(sounds, "", ())]
    cuts = [0]
    for vowel, following in pairwise(vowels):
        cut = vowel + 1
        is_closed = sounds[vowel] in _CHECKED and phones[vowel] != "AH0"
        if cut < following and sounds[cut] not in ("HH", "W", "Y") and is_closed:
            cut += 1
        while cut < following and not _is_onset(sounds[cut:following]):
            cut += 1
        cuts.append(cut)
    return [
        (sounds[start:vowel], sounds[vowel], sounds[vowel + 1 : end])
        for start, vowel, end in zip(cuts, vowels, [*cuts[1:], len(sounds)], strict=True)
    ]


def _spell(onset: Sequence[str], vowel: str, coda: Sequence[str]) -> str:
    start, end = _consonants(onset), _consonants(coda)
    if not vowel:
        return start
    middle = _VOWELS[vowel][bool(coda)]
    if end.startswith("r") and vowel in _BEFORE_R:
        middle = _BEFORE_R[vowel]
    elif vowel in _WITH_SILENT_E and (silent := _with_silent_e(coda)):
        middle, end = _WITH_SILENT_E[vowel], silent
    elif not onset and not coda:
        middle = {"AY": "eye", "EY": "eigh"}.get(vowel, middle)
    elif vowel == "UW" and len(onset) == 2 and onset[1] == "Y":
        start, middle = start[:-1], "ew"
    elif vowel == "ER" and start == "d" and not coda:
        middle = "urr"  # and "dur" as in "during"
    elif vowel in _CHECKED - {"UH"} and (vowel, start, end) != ("IH", "", "k"):  # not "ick"
        end = {"k": "ck", "ch": "tch", "j": "dge", "f": "ff", "v": "vv", "z": "zz"}.get(end, end)
    if start.endswith("g") and middle[0] in "eiy":
        start += "h"
    # A final s is a plural's, and voiced, unless it is doubled. A final "nz" is read as German.
    end = re.sub("(?<![ptkfe])s$", "ss", end)
    return start + middle + re.sub("(?<=[bdglmnrv])z$", "s", end)


def _with_silent_e(coda: Sequence[str]) -> str:
    """A coda as in "ride", "rides" and "roped", or nothing if a silent e would not be read so."""
    if not coda or len(first := _consonants(coda[:1])) > 1:
        return ""
    stem = "ce" if first == "s" else f"{first}e"
    if len(coda) == 1:
        return stem
    has_ending = len(coda) == 2 and coda[1] in _ENDINGS and first not in ("s", "l", "n")
    return stem + _ENDINGS[coda[1]] if has_ending else ""


def _consonants(sounds: Sequence[str]) -> str:
    letters = "".join(_CONSONANTS.get(sound, sound.lower()) for sound in sounds)
    return letters.replace("ngk", "nk").replace("ngg", "ng")
