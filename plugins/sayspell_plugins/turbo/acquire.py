"""From a request to a word."""

from functools import cache

import numpy as np

from sayspell import Candidate, Frontend, Iteration, Word, WordRequest
from sayspell_plugins.turbo.candidates import Phones, candidate_pairs
from sayspell_plugins.turbo.evidence import listen
from sayspell_plugins.turbo.ranker import Ranker, shipped_ranker
from sayspell_plugins.turbo.sounds import ignoring_stress
from sayspell_plugins.turbo.word_models import shipped_word_models

_MOST_CANDIDATES = 20
# A remote alternative keeps the stress that came with its phones, without a second opinion.
_REMOTE, _FEWEST_RESTRESSED = 1e-3, 5

_ranker = cache(Ranker.load)


def acquire(request: WordRequest, frontend: Frontend) -> Word:
    """Listen, run Turbo, and rank what it found."""
    models = shipped_word_models()
    evidence = listen(request, frontend, models)
    if isinstance(evidence, str):
        return Word(None, reason=evidence)
    if request.settings.rank:
        pairs = candidate_pairs(evidence, request.names, frontend, models)
        ranker = _ranker(shipped_ranker(frontend.recognizer.name))
        ranked = [(pair.spelling, pair.sounds, share) for pair, share in ranker.rank(pairs)]
    else:
        ranked = _as_listed(evidence.iterations[-1])
    candidates, quicker = [], ignoring_stress(frontend)
    for rank, (spelling, sounds, confidence) in enumerate(ranked[:_MOST_CANDIDATES]):
        is_remote = rank >= _FEWEST_RESTRESSED and confidence < _REMOTE
        phones = _stressed(spelling, sounds, quicker if is_remote else frontend)
        candidates.append(Candidate(spelling, phones, confidence))
    best, *others = candidates
    return Word(
        best.spelling, best.phones, best.confidence, tuple(others), None, evidence.iterations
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


def _stressed(spelling: str, sounds: Phones, frontend: Frontend) -> Phones:
    if sounds:
        return frontend.score_pronunciation(spelling, sounds).phones
    return next((entry.phones for entry in frontend.letters_to_sounds(spelling)), ())
