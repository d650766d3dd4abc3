"""The phone lattice as a second witness to each slot.

The token head knows few words in few contexts, so it splits a word in two, or takes "Holt" for
"hotmail". The phone head has heard far more words.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from sayspell.decoding import NOTHING, Slot, phone_log_likelihoods
from sayspell.recognizer import WORD_GAP, Lattice
from sayspell.text import spoken
from sayspell_plugins.turbo.values.vocabulary import shipped_vocabulary
from sayspell_plugins.turbo.values.whole_words import LEAD_SECONDS

Phones = tuple[str, ...]

_TOKEN_WEIGHT, _PHONE_WEIGHT = 0.7, 0.35
_MOST_MISFIT, _ANY_WORD_COST = 12.0, 4.0
_LONGEST_WORD_SECONDS, _GAP_SECONDS = 1.5, 0.12
_OWN_SOUNDS = {
    "a": "EY", "b": "B IY", "c": "S IY", "d": "D IY", "e": "IY", "f": "EH F", "g": "JH IY",
    "h": "EY CH|HH EY CH", "i": "AY", "j": "JH EY", "k": "K EY", "l": "EH L", "m": "EH M",
    "n": "EH N", "o": "OW", "p": "P IY", "q": "K Y UW", "r": "AA R", "s": "EH S", "t": "T IY",
    "u": "Y UW", "v": "V IY", "w": "D AH B AH L Y UW", "x": "EH K S", "y": "W AY", "z": "Z IY",
    "zed": "Z EH D", "zee": "Z IY", "'s": "Z|S|IH Z", "x-ray": "EH K S R EY",
    "quebec": "K W IH B EH K|K EH B EH K", "lima": "L IY M AH|L AY M AH",
    "papa": "P AA P AH|P AH P AA", "edu": "EH D Y UW|IY D IY Y UW", "gov": "G AH V",
    "gmail": "JH IY M EY L", "hotmail": "HH AA T M EY L", "icloud": "AY K L AW D",
    "backspace": "B AE K S P EY S", "umlaut": "UH M L AW T|UW M L AW T",
    "tilde": "T IH L D AH|T IH L D", "cedilla": "S AH D IH L AH",
    "circumflex": "S ER K AH M F L EH K S", "grave": "G R AA V|G R EY V", "delta": "D EH L T AH",
    "echo": "EH K OW", "foxtrot": "F AA K S T R AA T", "kilo": "K IY L OW", "tango": "T AE NG G OW",
    "whiskey": "W IH S K IY", "yankee": "Y AE NG K IY", "zulu": "Z UW L UW",
    "apostrophe": "AH P AA S T R AH F IY", "hyphen": "HH AY F AH N", "treble": "T R EH B AH L",
}  # fmt: skip
_OTHER_PHRASES = {
    "capital": spoken.UPPER, "upper case": spoken.UPPER, "big": spoken.UPPER,
    "lower case": spoken.LOWER, "small": spoken.LOWER, "'s": spoken.PLURAL,
    "point": ".", "minus": "-", "nope": spoken.keyword("no"),
}  # fmt: skip


def with_second_opinion(slots: list[Slot], phones: Lattice) -> list[Slot]:
    """The slots, with each token weighed by how its sound fits between the words around it."""
    path = [(phone, time) for phone, time in phones.best_path() if phone != WORD_GAP]
    path_times = [time for _, time in path]
    gaps = [time for phone, time in phones.best_path() if phone == WORD_GAP]

    def heard(start: float, end: float) -> Phones:
        return tuple(phone for phone, _ in path[slice(*np.searchsorted(path_times, [start, end]))])

    def said(slot: Slot | None, start: float, end: float) -> Phones:
        choices = _sounds().get(slot.best, [heard(start, end)]) if slot else [()]
        if len(choices) == 1:
            return choices[0]
        return choices[phone_log_likelihoods(phones.between(start, end), choices).argmax()]

    weighed = []
    for slot, before, after, (start, own, following, end) in _contexts(slots):
        head, tail = said(before, start, own), said(after, following, end)
        any_word = heard(own, following)
        choices = {token: _sounds().get(token, [any_word]) for token in slot.costs}
        choices[NOTHING] = [()]
        is_after_gap = any(abs(gap - own) < _GAP_SECONDS for gap in gaps)
        if before and before.best not in _sounds() and not is_after_gap:
            choices[NOTHING].append(any_word)  # that word may go on through this slot
        sounds = list({each for listed in choices.values() for each in listed})
        sequences = [head + each + tail for each in sounds]
        fits = phone_log_likelihoods(phones.between(start, end), sequences).tolist()
        fit_of = dict(zip(sounds, fits, strict=True))
        token_fits = {
            token: max(map(fit_of.__getitem__, listed))
            - _ANY_WORD_COST * (token != NOTHING and token not in _sounds())
            for token, listed in choices.items()
        }
        weighed.append(_weighed(slot, token_fits))
    return weighed


def _contexts(slots: list[Slot]) -> Iterator[tuple[Slot, Slot | None, Slot | None, list[float]]]:
    """Each slot, the words before and after it, and the four times that bound the three."""
    words = [slot for slot in slots if slot.best != NOTHING]
    times = [slot.time for slot in words]
    for slot in slots:
        before = words[: np.searchsorted(times, slot.time)][-1:]
        after = words[np.searchsorted(times, slot.time, "right") :][:2]
        starts = [each.time - LEAD_SECONDS for each in [slot, *after]]
        starts += [starts[-1] + _LONGEST_WORD_SECONDS] * (3 - len(starts))
        start = before[0].time - LEAD_SECONDS if before else starts[0] - _LONGEST_WORD_SECONDS
        yield slot, next(iter(before), None), next(iter(after), None), [start, *starts]


def _weighed(slot: Slot, fits: dict[str, float]) -> Slot:
    best = max(fits.values())
    costs = {
        token: _TOKEN_WEIGHT * cost + _PHONE_WEIGHT * min(best - fits[token], _MOST_MISFIT)
        for token, cost in slot.costs.items()
    }
    total = math.log(sum(math.exp(-cost) for cost in costs.values()))
    order = sorted(costs, key=costs.__getitem__)
    return replace(slot, costs={token: costs[token] + total for token in order})


@cache
def _sounds() -> dict[str, list[Phones]]:
    """The pronunciations of each token that stands for known words."""
    phrases = spoken.PHRASES | {word: spoken.keyword(word) for word in spoken.KEYWORDS}
    sounds: dict[str, list[Phones]] = {}
    for phrase, token in (phrases | _OTHER_PHRASES).items():
        found: list[Phones] = [()]
        for word in phrase.split():
            own = [tuple(each.split()) for each in _OWN_SOUNDS.get(word, "").split("|") if each]
            found = [
                start + end for start in found for end in own or shipped_vocabulary().phones(word)
            ]
        sounds.setdefault(token, []).extend(found)
    return sounds
