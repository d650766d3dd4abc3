"""From what was heard to a word: Turbo, then the ranking of spellings and of phones."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from sayspell import Audio, Candidate, Frontend, Iteration, TurboSettings, Word, WordRequest
from sayspell.recognizer import Heard, Lattice
from sayspell_plugins.turbo.candidates import candidate_pairs
from sayspell_plugins.turbo.evidence import Evidence, listen, listen_to_said
from sayspell_plugins.turbo.pronunciations import Phones, SaidWord
from sayspell_plugins.turbo.ranker import Ranker, shipped_ranker
from sayspell_plugins.turbo.sounds import ignoring_stress
from sayspell_plugins.turbo.word_models import shipped_word_models

_MOST_CANDIDATES = 20
# A remote alternative keeps the stress that came with its phones, without a second opinion.
_REMOTE, _FEWEST_RESTRESSED = 1e-3, 5
# How often the letters' own guess is what the bearer of a name says, at most.
_BEST_GUESS = 0.9

_ranker = cache(Ranker.load)


def learn_word(
    request: WordRequest, frontend: Frontend, heard: Heard, witnesses: Sequence[Lattice]
) -> Word:
    """Each of the `witnesses` is a letter lattice of one whole giving of the same spelling."""
    models = shipped_word_models()
    evidence = listen(request, frontend, models, heard, witnesses)
    if isinstance(evidence, str):
        return Word(None, reason=evidence)
    if request.settings.rank:
        pairs = candidate_pairs(evidence, request.names, frontend, models)
        is_name = request.kind is not None and request.kind.base == "name"
        ranked = _ranker_for(frontend).rank(pairs, splits_names=is_name)
    else:
        ranked = _as_listed(evidence.iterations[-1])
    candidates, quicker = [], ignoring_stress(frontend)
    for rank, (spelling, sounds, confidence) in enumerate(ranked[:_MOST_CANDIDATES]):
        is_remote = rank >= _FEWEST_RESTRESSED and confidence < _REMOTE
        candidates.append(
            _candidate(spelling, sounds, confidence, quicker if is_remote else frontend)
        )
    best, *others = candidates
    word = Word(
        best.spelling, best.phones, best.confidence, tuple(others), None, evidence.iterations,
        phones_confidence=best.phones_confidence,
    )  # fmt: skip
    return _with_said_phones(word, evidence, frontend) if request.settings.rank else word


def hear_pronunciation(spelling: str, said: Audio, frontend: Frontend) -> Word:
    """The phones of a word whose spelling is known."""
    evidence = listen_to_said(spelling, said, frontend, shipped_word_models(), TurboSettings())
    if isinstance(evidence, str):
        return Word(None, reason=evidence)
    return _with_said_phones(Word(spelling, (), 1.0), evidence, frontend)


def _ranker_for(frontend: Frontend) -> Ranker:
    return _ranker(shipped_ranker(frontend.recognizer.name))


def _with_said_phones(word: Word, evidence: Evidence, frontend: Frontend) -> Word:
    spelling = word.spelling or ""
    if evidence.said is None or not evidence.iterations[0].pronunciations:
        return word
    said = SaidWord(evidence.said, evidence.iterations, frontend, shipped_word_models())
    best, second, confidence = _ranker_for(frontend).choose_phones(
        said.pronunciations_of_winner(spelling)
    )
    return replace(
        word,
        phones=frontend.score_pronunciation(spelling, best).phones,
        phones_confidence=confidence,
        other_phones=second and frontend.score_pronunciation(spelling, second).phones,
    )


def _as_listed(last: Iteration) -> list[tuple[str, Phones, float]]:
    """The paper's answer. Its confidence is a share of the list's scores, and is not calibrated."""
    scores = np.array([entry.score for entry in last.spellings])
    shares = np.exp(scores - np.logaddexp.reduce(scores)).tolist()
    sounds = last.pronunciations[0].symbols if last.pronunciations else ()
    return [
        ("".join(entry.symbols), sounds, share)
        for entry, share in zip(last.spellings, shares, strict=True)
    ]


def _candidate(spelling: str, sounds: Phones, confidence: float, frontend: Frontend) -> Candidate:
    """Without `sounds`, the phones are the letters' guess."""
    if sounds:
        found = [frontend.score_pronunciation(spelling, sounds)]
    else:
        found = frontend.letters_to_sounds(spelling)
    if not found:
        return Candidate(spelling, (), confidence)
    share = _BEST_GUESS * float(np.exp(min(found[0].log_prob, 0)))
    return Candidate(spelling, found[0].phones, confidence, phones_confidence=share)
