"""The (spelling, pronunciation) pairs that are ranked at the end, and their features."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from sayspell import Frontend, Names
from sayspell.decoding import LETTER_SEARCH, SOUND_ALONE, Decoder
from sayspell.ngram import LanguageModel, closed_list
from sayspell.recognizer import Hypothesis, Lattice
from sayspell.text import spoken
from sayspell_plugins.turbo.evidence import Evidence
from sayspell_plugins.turbo.loop import decode_letters
from sayspell_plugins.turbo.pauses import with_word_gaps
from sayspell_plugins.turbo.priors import spelling_priors
from sayspell_plugins.turbo.pronunciations import NamedFeatures, Phones, SaidWord
from sayspell_plugins.turbo.word_models import WordModels

_MOST_SPELLINGS = 24
_SPELLING_MARGIN = 16.0
# On development cases, no spelling this far behind ended with over a thousandth of the probability.
_OUTSIDER_MARGIN = 10.0
_LISTED, _LISTED_CODES, _LISTED_BY_TURBO = 20, 5, 4
_CROSSED = 4
# One giving of a spelling may have been misspoken, so it can only cost so much.
_WORST_WITNESS = 15.0


@dataclass(frozen=True)
class Pair:
    """A candidate. `sounds` are its phones without stress.

    `is_gap_heard` tells that its spaces were said or paused, and don't only come from the prior.
    """

    spelling: str
    sounds: Phones
    features: NamedFeatures
    is_gap_heard: bool = True


def candidate_pairs(
    evidence: Evidence, names: Names | None, frontend: Frontend, models: WordModels
) -> list[Pair]:
    """Each likely spelling with its usual pronunciations, and with those that were heard."""
    spellings, outsiders = _spellings(evidence, names, models)
    if evidence.said is None or not evidence.iterations[0].pronunciations:
        return spellings
    said = SaidWord(evidence.said, evidence.iterations, frontend, models)
    ways = said.pronunciations([each.spelling for each in spellings], outsiders)
    return [
        Pair(each.spelling, sounds, each.features | features, each.is_gap_heard)
        for each in spellings
        for sounds, features in ways[each.spelling].items()
    ]


def _spellings(
    evidence: Evidence, names: Names | None, models: WordModels
) -> tuple[list[Pair], set[str]]:
    """The spellings to rank with their features, and those of them that can't hope to win."""
    acoustic = _sound_scores(evidence, names, models)
    spellings, sound = list(acoustic), np.array(list(acoustic.values()))
    sources = spelling_priors(spellings, names, models)
    prior = np.logaddexp.reduce(sources)
    lengths = np.array([len(spelling) for spelling in spellings])
    rough = sound + LETTER_SEARCH.lm_weight * prior + LETTER_SEARCH.symbol_bonus * lengths
    # What Turbo found is kept in the running, since it owes its place to the said word.
    favoured = set(_written(evidence.iterations[-1].spellings[:_LISTED_BY_TURBO]))
    behind, deficits = (rough.max() - rough).tolist(), (sound.max() - sound).tolist()
    order = [
        place
        for rank, place in enumerate(np.argsort(-rough, kind="stable").tolist())
        if (rank < _MOST_SPELLINGS and behind[place] < _SPELLING_MARGIN)
        or spellings[place] in favoured
    ]
    pairs = []
    for place in order:
        spelling = spellings[place]
        features = {
            "letter sound": float(sound[place]),
            "letter sound, softened": math.sqrt(1 + deficits[place]),
            "prior": float(prior[place]),
            "known": math.exp(sources.known_word[place] - prior[place]),
            "code": math.exp(sources.code[place] - prior[place]),
            "full name": math.exp(sources.full_name[place] - prior[place]),
            "length": float(lengths[place]),
        }
        joined = acoustic.get(spelling.replace(" ", ""), -math.inf)
        bonus = LETTER_SEARCH.symbol_bonus * spelling.count(" ")
        pairs.append(Pair(spelling, (), features, bool(sound[place] + bonus >= joined)))
    outsiders = {spellings[place] for place in order if behind[place] > _OUTSIDER_MARGIN}
    return pairs, outsiders - favoured


def _sound_scores(evidence: Evidence, names: Names | None, models: WordModels) -> dict[str, float]:
    """The log probability of all witnesses, for each spelling that any model finds in any."""
    searches: list[tuple[LanguageModel, int]] = [
        (models.known, _LISTED), (models.names, _LISTED), (models.codes, _LISTED_CODES),
        *([(names.model, _LISTED)] if names else []),
    ]  # fmt: skip
    witnesses = [_Witness(lattice) for lattice in evidence.witnesses]
    for iteration in evidence.iterations:
        witnesses[0].note(iteration.spellings)
    spellings: dict[str, None] = {}
    for witness in witnesses:
        by_letters = witness.search(models.base_letters, _LISTED)
        found = [witness.search(*search) for search in searches]
        crossed = _crossed(by_letters, found[1])
        spellings |= dict.fromkeys([*witness.scores, *crossed])
    spellings |= {spelling.replace(" ", ""): None for spelling in spellings}
    for witness in witnesses:
        witness.score(list(spellings))
    best = [max(witness.scores.values(), default=0.0) for witness in witnesses]
    return {
        spelling: sum(
            max(witness.scores.get(spelling, -math.inf), floor - _WORST_WITNESS)
            if len(witnesses) > 1
            else witness.scores[spelling]
            for witness, floor in zip(witnesses, best, strict=True)
        )
        for spelling in spellings
        if any(spelling in witness.scores for witness in witnesses)
    }


class _Witness:
    """One giving of the spelling, and the sound of each spelling that was found in it so far."""

    def __init__(self, lattice: Lattice) -> None:
        gapped, self._cost_of_gaps = with_word_gaps(lattice)
        self._decoder = Decoder(gapped)
        self.scores: dict[str, float] = {}

    def note(self, found: Iterable[Hypothesis], offset: float = 0.0) -> None:
        for entry in found:
            spelling = "".join(entry.symbols)
            score = entry.acoustic + offset
            self.scores[spelling] = max(score, self.scores.get(spelling, -math.inf))

    def search(self, model: LanguageModel, count: int) -> list[str]:
        found = decode_letters(self._decoder, model, count)
        self.note(found, self._cost_of_gaps)
        return _written(found)

    def score(self, spellings: Sequence[str]) -> None:
        if new := [spelling for spelling in spellings if spelling not in self.scores]:
            found = self._decoder.nbest(closed_list(spoken.ALPHABET, new), len(new), *SOUND_ALONE)
            self.note(found, self._cost_of_gaps)


def _crossed(by_letters: list[str], by_names: list[str]) -> Iterable[str]:
    """A full name may have one word on the lists and one that is not, so swap their words."""
    for unlisted in by_letters[:_CROSSED]:
        letters = unlisted.replace(" ", "")
        for listed in [name for name in by_names if " " in name][:_CROSSED]:
            first, last = listed.partition(" ")[0], listed.rpartition(" ")[2]
            if len(letters) > max(len(first), len(last)) + 1:
                yield f"{first} {letters[len(first) :]}"
                yield f"{letters[: -len(last)]} {last}"
                yield f"{letters[: len(first)]} {letters[len(first) :]}"


def _written(found: Iterable[Hypothesis]) -> list[str]:
    return ["".join(entry.symbols) for entry in found]
