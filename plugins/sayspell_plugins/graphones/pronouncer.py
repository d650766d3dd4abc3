"""Pronouncing whole spellings: dictionary words, new words, names in parts, and codes."""

import math
import operator
import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np
from rapidfuzz.distance import Levenshtein

from sayspell import Pronunciation, Spelling, Stress
from sayspell.io.files import StrPath
from sayspell.models.diskcache import kept_arrays, named_after
from sayspell.models.modelfile import Arrays, ModelFile, open_model
from sayspell.ngram import NgramModel
from sayspell.text import spoken
from sayspell.text.phones import VOWELS, without_stress
from sayspell_plugins.graphones.dictionary import Dictionary
from sayspell_plugins.graphones.model import GraphoneModel, Phones

Key = TypeVar("Key")
Stresses = Callable[[str, Phones], Sequence[Stress]]
"""From letters and unstressed phones to the ways to stress them."""

SHIPPED_MODEL = Path(__file__).with_name("english.npz")
_KIND, _VERSION = "graphones", 1
_UNPACKED = "graphones-1"  # the number goes up when the file is unpacked differently

_DICTIONARY_SHARE = 0.9
_USUAL_COUNT = 12
_FAR_FETCHED = -10.0  # the stress of so unlikely an alignment means nothing
# Long lists are searched for their sounds, so only the first few are worth a second opinion.
_RESTRESSED = 3
_AGREEMENT_ODDS = 4.0  # in favour of the graphones' own stress; chosen on cmudict-dev
_PIECES = re.compile(r"[a-z']*[a-z][a-z']*|[0-9]")
_CHARACTER_NAMES = {
    character: tuple(phones.split())
    for character, phones in zip(
        spoken.LETTERS + spoken.DIGITS,
        """EY1, B IY1, S IY1, D IY1, IY1, EH1 F, JH IY1, EY1 CH, AY1, JH EY1, K EY1, EH1 L, EH1 M,
        EH1 N, OW1, P IY1, K Y UW1, AA1 R, EH1 S, T IY1, Y UW1, V IY1, D AH1 B AH0 L Y UW0, EH1 K S,
        W AY1, Z IY1, Z IH1 R OW0, W AH1 N, T UW1, TH R IY1, F AO1 R, F AY1 V, S IH1 K S,
        S EH1 V AH0 N, EY1 T, N AY1 N""".split(","),
        strict=True,
    )
}


class _Way(NamedTuple):
    """A way to say a spelling, before any second opinion on its stress."""

    parts: tuple[tuple[str, Phones, float], ...]
    """Each piece with its phones, and their rank among the model's guesses; infinite if known."""
    sounds: Phones
    log_prob: float


class Pronouncer:
    """A graphone model with a dictionary in front of it."""

    def __init__(self, model: GraphoneModel, dictionary: Dictionary) -> None:
        self._model = model
        self._dictionary = dictionary
        # Turbo asks about the same few spellings in every iteration.
        self._modelled = lru_cache(maxsize=512)(model.pronunciations)
        self._ways = lru_cache(maxsize=512)(self._list_ways)

    def save(self, path: StrPath) -> None:
        """Write a model file."""
        parts = {"model": self._model.to_arrays(), "dictionary": self._dictionary.to_arrays()}
        ModelFile.of_parts(_KIND, _VERSION, {}, **parts).save(path)

    @classmethod
    def load(cls, path: StrPath) -> "Pronouncer":
        """Read a model file."""
        with open_model(path, _KIND, _VERSION) as file:
            model = GraphoneModel.from_arrays(file.part("model"))
            return cls(model, Dictionary.from_arrays(file.part("dictionary")))

    @classmethod
    def shipped(cls) -> "Pronouncer":
        """The English model, which is unpacked only once, into the user's cache."""

        def unpacked() -> Arrays:
            loaded = cls.load(SHIPPED_MODEL)
            ngrams, text = loaded._model.ngrams, loaded._dictionary.to_arrays()
            return {"symbols": np.array(ngrams.symbols), "nodes": ngrams.nodes, **text}

        kept = kept_arrays(named_after(_UNPACKED, SHIPPED_MODEL), unpacked)
        model = GraphoneModel(NgramModel(kept["symbols"].tolist(), kept["nodes"]))
        return cls(model, Dictionary.from_arrays(kept))

    def pronounce(
        self, spelling: str, count: int, use_lexicon: bool, stresses: Stresses | None = None
    ) -> list[Pronunciation]:
        """The `count` likeliest pronunciations. `stresses` has a say where none is listed."""
        return [
            Pronunciation(_phones(way, stresses, _RESTRESSED), way.log_prob)
            for way in self._ways(spelling, count, use_lexicon)
        ]

    def listed(self, spelling: str) -> list[Phones]:
        """A word's pronunciations in the dictionary. A lone letter is a name, and has none."""
        return self._dictionary.pronunciations(spelling) if len(spelling) > 1 else []

    def spell(self, phones: Phones, count: int, use_lexicon: bool) -> list[Spelling]:
        """The `count` likeliest spellings."""
        sounds = without_stress(phones)
        shares = self._model.spellings(sounds, count)
        listed = self._dictionary.words(sounds) if use_lexicon else []
        ranked = _favouring(sorted(listed, key=lambda word: -shares.get(word, 0)), shares)
        return [Spelling(letters, math.log(share)) for letters, share in ranked[:count]]

    def score(
        self, spelling: str, sounds: Phones, stresses: Stresses | None = None
    ) -> Pronunciation:
        """Unstressed phones with stress added, and their log probability given the spelling."""
        usual = self._ways(spelling, _USUAL_COUNT, True)
        for way in usual:
            if way.sounds == sounds:
                return Pronunciation(_phones(way, stresses, _USUAL_COUNT), way.log_prob)
        letters = "".join(_PIECES.findall(spelling))
        model, log_prob, odds = _phones(usual[0], None, 0), -math.inf, 1.0
        if joint := self._model.joint(letters, sounds):
            rivals = self._modelled(letters, _USUAL_COUNT)
            log_rivals = rivals[0].log_prob - math.log(rivals[0].share) if rivals else -math.inf
            log_prob = min(-float(np.logaddexp(0, log_rivals - joint.log_prob)), usual[-1].log_prob)
            if log_prob > _FAR_FETCHED:
                model, odds = joint.phones, _AGREEMENT_ODDS
        phones = _restressed(stresses, letters, _stressed_like(sounds, model), odds)
        return Pronunciation(phones, log_prob)

    def _list_ways(self, spelling: str, count: int, use_lexicon: bool) -> list[_Way]:
        is_listed = use_lexicon and self._dictionary.pronunciations(spelling)
        in_code = any(character.isdigit() for character in spelling)
        first, *others = [
            self._piece_ways(piece, count, use_lexicon, in_code)
            for piece in ([spelling] if is_listed else _PIECES.findall(spelling))
        ] or [[_Way((), (), 0.0)]]
        combined = first[:count]
        for ways in others:
            longer = (
                _Way(*map(operator.add, start, end))
                for start in combined
                for end in ways[: max(1, 4 * count // len(combined))]
            )
            combined = sorted(longer, key=lambda way: -way.log_prob)[:count]
        return combined

    def _piece_ways(self, piece: str, count: int, use_lexicon: bool, in_code: bool) -> list[_Way]:
        listed = self._dictionary.pronunciations(piece) if use_lexicon else []
        is_sayable = listed or re.search("[aeiouy]", piece)
        is_word = len(piece) > 1 and is_sayable and not (in_code and (len(piece) < 4 or not listed))
        joints = self._modelled(piece, max(count, _USUAL_COUNT))[:count] if is_word else []
        if not is_word or not (joints or listed):
            names = sum((_CHARACTER_NAMES.get(character, ()) for character in piece), ())
            return [_Way(((piece, names, math.inf),), without_stress(names), 0.0)]
        listed_as = {without_stress(phones): phones for phones in reversed(listed)}
        shares, ranks = {}, dict.fromkeys(listed, math.inf)
        for rank, (guess, _, share) in enumerate(joints):
            phones = listed_as.get(without_stress(guess), guess) if listed else guess
            shares[phones] = share
            ranks.setdefault(phones, rank)
        return [
            _Way(((piece, phones, ranks[phones]),), without_stress(phones), math.log(share))
            for phones, share in _favouring(listed, shares)
        ]


def _phones(way: _Way, stresses: Stresses | None, restressed: int) -> Phones:
    """A way's phones. `stresses` has a say in the model's first `restressed` guesses at a piece."""
    joined: Phones = ()
    for piece, phones, rank in way.parts:
        joined += _restressed(stresses, piece, phones) if rank < restressed else phones
    return joined


def _favouring(listed: Sequence[Key], shares: dict[Key, float]) -> list[tuple[Key, float]]:
    """Mix a dictionary's answers, each half as likely as the one before, with the model's."""
    if not listed:
        return list(shares.items())
    mixed = dict.fromkeys(listed, 0.0)
    mixed |= {key: share * (1 - _DICTIONARY_SHARE) for key, share in shares.items()}
    total = 2 - 0.5 ** (len(listed) - 1)
    for rank, key in enumerate(listed):
        mixed[key] += _DICTIONARY_SHARE * 0.5**rank / total
    return sorted(mixed.items(), key=lambda pair: -pair[1])


def _restressed(
    stresses: Stresses | None, letters: str, phones: Phones, odds: float = _AGREEMENT_ODDS
) -> Phones:
    """The likeliest stress for the phones, where the one that they have counts `odds` times."""
    sounds = without_stress(phones)
    if not (answers := stresses(letters, sounds) if stresses and letters else ()):
        return phones
    shares = {a.phones: a.probability for a in answers if without_stress(a.phones) == sounds}
    return max(shares, key=lambda p: shares[p] * (odds if p == phones else 1), default=phones)


def _stressed_like(sounds: Phones, model: Phones) -> Phones:
    """Give phones one primary stress, and otherwise the stress of the vowels they line up with."""
    vowels = [place for place, sound in enumerate(sounds) if sound in VOWELS]
    stresses = dict.fromkeys(vowels, "0")
    shapes = [["" if p in VOWELS else p for p in without_stress(side)] for side in (sounds, model)]
    for block in Levenshtein.opcodes(*shapes):
        for offset in range(block.src_end - block.src_start) if block.tag == "equal" else ():
            if block.src_start + offset in stresses:
                stresses[block.src_start + offset] = model[block.dest_start + offset][-1]
    if vowels:
        primary = max(
            vowels, key=lambda v: ("021".find(stresses[v]), sounds[v] not in ("AH", "ER"))
        )
        stresses = {v: stress.replace("1", "2") for v, stress in stresses.items()} | {primary: "1"}
    return tuple(sound + stresses.get(place, "") for place, sound in enumerate(sounds))
