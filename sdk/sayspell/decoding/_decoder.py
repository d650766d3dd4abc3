"""One lattice, ready to be decoded under any number of language models."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from sayspell.decoding._beam import Frames, beam_search
from sayspell.decoding._forward import ctc_forward
from sayspell.decoding._grammar import phone_grammar, spelling_grammar
from sayspell.errors import InputError
from sayspell.ngram import LanguageModel
from sayspell.ngram._model import encode
from sayspell.recognizer import PHONE_TOKENS, Hypothesis, Lattice
from sayspell.text import spoken
from sayspell.text.phones import PHONES

_SURELY_BLANK = np.log1p(-1e-4)


class Decoder:
    """Finds spellings in a letter lattice, or phone sequences in a phone lattice."""

    def __init__(self, lattice: Lattice) -> None:
        if tuple(lattice.tokens) == spoken.TOKENS:
            self._grammar, self._symbols = spelling_grammar(), spoken.ALPHABET
        elif tuple(lattice.tokens) == PHONE_TOKENS:
            self._grammar, self._symbols = phone_grammar(), PHONES
        else:
            raise InputError("a lattice's tokens must be spoken.TOKENS or PHONE_TOKENS")
        # Most frames are surely blank, and one of each run is enough.
        blank = lattice.log_probs[:, 0] > _SURELY_BLANK
        kept = ~(blank & np.concatenate([[True], blank[:-1]]))
        self._frames = Frames.of(lattice.log_probs[kept])
        self._times: list[float] = lattice.times[kept].tolist()

    def nbest(
        self,
        model: LanguageModel,
        count: int,
        lm_weight: float = 0.5,
        symbol_bonus: float = 1.0,
        margin: float = 16.0,
    ) -> list[Hypothesis]:
        """Up to `count` sequences, best first. The empty one means that none was said.

        A score is acoustic + `lm_weight` * language + `symbol_bonus` * length. The search drops
        what falls `margin` nats behind the best.
        """
        if model.symbols != self._symbols:
            raise InputError("the language model's symbols don't fit this lattice")
        # A narrower beam loses words in a flat lattice, such as one made of an n-best list.
        settings = count, lm_weight, symbol_bonus, 48 + 3 * max(count, 0), margin
        found = beam_search(self._frames, self._grammar, model.tables, *settings)
        written, times = self._symbols.__getitem__, self._times
        return [
            Hypothesis(
                tuple(map(written, symbols)), score, acoustic, language,
                *((times[start], times[end - 1]) if end else ()),
            )
            for symbols, score, acoustic, language, start, end in found
        ]  # fmt: skip


def phone_log_likelihoods(
    lattice: Lattice, sequences: Sequence[Sequence[str]]
) -> NDArray[np.float64]:
    """The log probability that a phone lattice gives each sequence of unstressed phones."""
    probs = np.exp(lattice.log_probs.astype(np.float64))
    probs[:, 0] += probs[:, -1]  # a gap between words is as good as a blank
    return ctc_forward(probs, encode(PHONES, sequences), len(sequences))
