"""Finding words in a phone lattice, under one n-gram model or several side by side."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sayspell.decoding._beam import Frames, beam_search
from sayspell.decoding._transducer import Arc, build_transducer
from sayspell.errors import InputError
from sayspell.ngram import NgramModel
from sayspell.ngram._walk import NODE, START, Nodes
from sayspell.recognizer import PHONE_TOKENS, WORD_GAP, Lattice
from sayspell.text.phones import PHONES

Pronunciations = Mapping[str, Sequence[Sequence[str]]]

# Chosen on synthetic speech through noisy channels. Costs and margins are in nats.
_LM_WEIGHT, _WORD_BONUS = 1.5, 2.5
_UNKNOWN_PHONE_COST, _CUT_OFF_COST = 4.0, 12.0
_FLOOR = -10.0  # the recognizer is never as sure as it says
_MISPLACED_GAP = -3.0
_BEAM, _BEAM_FOR_A_MODEL, _MARGIN = 200, 10, 30.0
_SURELY_BLANK = np.log(0.999)

_OPENING, _BETWEEN_WORDS, _IN_UNKNOWN = "opening", (), "unknown"


@dataclass(frozen=True)
class Sentence:
    """Words, the number of the model that found them, and their natural log score.

    `misfit` is how far, in nats for each phone heard, they fall behind the likeliest phones.
    """

    words: tuple[str, ...]
    model: int
    score: float
    misfit: float


class WordDecoder:
    """Searches n-gram models over the same words in parallel, each entered with its log prior.

    `pronunciations` has unstressed phones. The word `unknown` may sound like anything, at a cost.
    """

    def __init__(
        self,
        pronunciations: Pronunciations,
        models: Sequence[NgramModel],
        log_priors: ArrayLike,
        unknown: str,
    ) -> None:
        priors = np.asarray(log_priors, np.float64)
        self._words = models[0].symbols
        if priors.shape != (len(models),) or any(each.symbols != self._words for each in models):
            raise InputError("each model needs a prior, and the same words as the others")
        entrances = [f"<model {number}>" for number in range(len(models))]
        symbols = [*self._words, *entrances]
        self._tables = NgramModel(symbols, _side_by_side(models, priors)).tables
        self._beam = _BEAM + _BEAM_FOR_A_MODEL * len(models)

        unigrams = np.array([each.nodes["log_prob"][2 : 2 + len(self._words)] for each in models])
        costs = -_LM_WEIGHT * np.logaddexp.reduce(unigrams + priors[:, None])
        arcs = [
            *(Arc(_OPENING, WORD_GAP, _BETWEEN_WORDS, [entrance]) for entrance in entrances),
            *_word_arcs(pronunciations, dict(zip(self._words, costs.tolist(), strict=True))),
            *_unknown_arcs(unknown),
        ]
        ends: dict[Hashable, float] = {_OPENING: np.inf}
        ends |= {arc.target: _CUT_OFF_COST for arc in arcs} | {_BETWEEN_WORDS: 0, _IN_UNKNOWN: 0}
        self._grammar = build_transducer(arcs, ends, PHONE_TOKENS, symbols)

    def nbest(self, lattice: Lattice, count: int) -> list[Sentence]:
        """Up to `count` sentences, best first. The empty one means that nothing was said."""
        if tuple(lattice.tokens) != PHONE_TOKENS:
            raise InputError("words are found in a lattice over PHONE_TOKENS")
        frames = _frames(lattice)
        settings = count, _LM_WEIGHT, _WORD_BONUS, self._beam, _MARGIN
        found = beam_search(Frames.of(frames), self._grammar, self._tables, *settings)
        phones = max(sum(token != WORD_GAP for token, _ in lattice.best_path()), 1)
        likeliest = float(frames.max(axis=1).sum())
        return [
            Sentence(
                tuple(self._words[number] for number in numbers),
                entrance - len(self._words),
                score,
                (likeliest - acoustic) / phones,
            )
            for (entrance, *numbers), score, acoustic, *_ in found
        ]


def _frames(lattice: Lattice) -> NDArray[np.float32]:
    """The frames worth searching, after a word gap on which the search enters the models."""
    blank = lattice.log_probs[:, 0] > _SURELY_BLANK
    frames = np.maximum(lattice.log_probs[~(blank & np.append(True, blank[:-1]))], _FLOOR)
    frames[:, 0] = np.logaddexp(frames[:, 0], frames[:, -1] + _MISPLACED_GAP)
    opening = np.full((1, frames.shape[1]), -np.inf)
    opening[0, -1] = 0
    return np.concatenate([opening, frames], dtype=np.float32)


def _word_arcs(pronunciations: Pronunciations, unigram_costs: Mapping[str, float]) -> Iterator[Arc]:
    """A tree of phones, whose last arcs write the words.

    The n-gram only scores a word at its end. Until then a path pays for the likeliest word that it
    can still become, or unfinished words would crowd out the finished ones.
    """
    yield Arc(_BETWEEN_WORDS, WORD_GAP, _BETWEEN_WORDS)
    paid: dict[tuple[str, ...], float] = {_BETWEEN_WORDS: 0.0}
    for word in sorted(pronunciations, key=unigram_costs.__getitem__):
        for phones in map(tuple, pronunciations[word]):
            for end in range(1, len(phones)):
                source, target = phones[: end - 1], phones[:end]
                if target not in paid:
                    paid[target] = unigram_costs[word]
                    yield Arc(source, target[-1], target, cost=paid[target] - paid[source])
            yield Arc(phones[:-1], phones[-1], _BETWEEN_WORDS, [word], -paid[phones[:-1]])


def _unknown_arcs(unknown: str) -> Iterator[Arc]:
    yield Arc(_IN_UNKNOWN, WORD_GAP, _BETWEEN_WORDS)
    for phone in PHONES:
        yield Arc(_BETWEEN_WORDS, phone, _IN_UNKNOWN, [unknown], _UNKNOWN_PHONE_COST)
        yield Arc(_IN_UNKNOWN, phone, _IN_UNKNOWN, cost=_UNKNOWN_PHONE_COST)


def _side_by_side(models: Sequence[NgramModel], log_priors: NDArray[np.float64]) -> Nodes:
    """One trie, in which a sentence's first symbol leads into one of the models for good."""
    first = START + 1
    head = np.zeros(first + len(models) + 1, NODE)
    offsets = len(head) + np.cumsum([0, *(len(model.nodes) for model in models[:-1])])
    head["first_child"] = [START, first, *[first + len(models)] * (len(models) + 1)]
    entrances = head[first:-1]
    entrances["symbol"] = len(models[0].symbols) + 1 + np.arange(len(models))
    entrances["log_prob"], entrances["suffix"] = log_priors, offsets + START
    parts = [head]
    for model, offset in zip(models, offsets, strict=True):
        nodes = model.nodes.copy()
        nodes["first_child"] += offset
        nodes["suffix"] += offset
        nodes["suffix"][0] = -1
        parts.append(nodes)
    return np.concatenate(parts)
