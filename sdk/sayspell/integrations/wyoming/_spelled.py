"""Telling a recording that is only a spelling from ordinary speech, which may hold letters too."""

from collections.abc import Callable
from itertools import pairwise

from sayspell.acquisition import Word
from sayspell.correction._transcript import WORD
from sayspell.recognizer import Lattice
from sayspell.text import spoken
from sayspell.text.english import log_prob
from sayspell.text.names import folded

_LETTERS = {*spoken.LETTERS, *map(spoken.code_word, spoken.LETTERS)}
OTHER_WORDS = {spoken.FILLER, *map(spoken.other_word, spoken.LETTERS)}
_FEWEST_LETTERS = 3
_SURELY_LETTERS = 5  # "are you okay" sounds like four, and "play BBC" ends in three
_ORDINARY_LOG_PROB = -13.7


def is_ordinary(word: str) -> bool:
    """Whether a word is among the commonest in English."""
    return log_prob(folded(word)) > _ORDINARY_LOG_PROB


def spelled_word(lattice: Lattice, text: str, acquire: Callable[[], Word]) -> Word | None:
    """The word, if the letter lattice holds its spelling, perhaps itself, and nothing else.

    `text` is what another recognizer made of the same speech.
    """
    tokens = [token for token, _ in lattice.best_path()]
    letters = sum(token in _LETTERS for token in tokens)
    others = sum(
        token in OTHER_WORDS and before != spoken.AS_IN for before, token in pairwise(["", *tokens])
    )
    if letters < _FEWEST_LETTERS or others > max(1, letters // _SURELY_LETTERS):
        return None
    if letters < _SURELY_LETTERS and (others or _is_sentence(text)):
        return None
    word = acquire()
    was_said = len(word.iterations) > 1 and others <= len((word.spelling or "").split())
    return word if word.spelling and (was_said or not others) else None


def _is_sentence(text: str) -> bool:
    words = [word["stem"].lower() for word in WORD.finditer(text)]
    is_word = [is_ordinary(word) and (len(word) > 1 or word in "ai") for word in words]
    return bool(words) and all(is_word)
