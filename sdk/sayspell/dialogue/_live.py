"""The letters of a spelling while it is being spoken."""

from functools import cache

import numpy as np

from sayspell.decoding import Decoder
from sayspell.dialogue._turns import Turn, frames_in
from sayspell.ngram import NgramModel, witten_bell
from sayspell.recognizer import Lattice, Recognizer
from sayspell.text import spoken

_PAUSE_FRAMES, _SPEECH_FRAMES = frames_in(0.1), frames_in(0.6)
# Older audio is not heard again, so that a long spelling costs no more for each letter.
_SETTLED_FRAMES = frames_in(2.5)


@cache
def _any_characters() -> NgramModel:
    return witten_bell(spoken.ALPHABET, [spoken.ALPHABET], 1)


def letters_heard(lattice: Lattice) -> str:
    """What a lattice spells, by its sound alone."""
    found = Decoder(lattice).nbest(_any_characters(), 1, lm_weight=0.0, symbol_bonus=0.0)
    return "".join(found[0].symbols) if found else ""


class LiveLetters:
    """Listens at each pause, and now and then in unbroken speech."""

    def __init__(self) -> None:
        self._settled: list[Lattice] = []
        self._settled_frames = self._heard_frames = 0
        self._shown = ""

    def update(self, turn: Turn, recognizer: Recognizer) -> str | None:
        """The letters so far, if the turn's last frame changed them."""
        unheard, unsettled = len(turn) - self._heard_frames, len(turn) - self._settled_frames
        at_pause = turn.quiet == _PAUSE_FRAMES
        if not at_pause and (turn.quiet or unheard < _SPEECH_FRAMES):
            return None
        self._heard_frames = len(turn)
        pieces = [*self._settled, recognizer.listen(turn.audio(self._settled_frames)).letters()]
        if unsettled > _SETTLED_FRAMES * (1 if at_pause else 2):
            self._settled, self._settled_frames = pieces, len(turn)
        log_probs = np.concatenate([piece.log_probs for piece in pieces])
        letters = letters_heard(Lattice(spoken.TOKENS, log_probs, np.zeros(len(log_probs))))
        if letters == self._shown:
            return None
        self._shown = letters
        return letters
