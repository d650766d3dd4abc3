"""Asking the front end about sounds, where their stress doesn't matter."""

import copy

from sayspell import Frontend


def ignoring_stress(frontend: Frontend) -> Frontend:
    """The same front end, as if no plugin predicted stress.

    Pronunciations keep their sounds and their probabilities, in a fraction of the time.
    """
    other = copy.copy(frontend)
    vars(other)["predict_stress"] = lambda word, **asked: []
    return other
