"""The encoder and both heads, run once for each recording."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from sayspell import Audio
from sayspell.recognizer import PHONE_TOKENS, Lattice
from sayspell.text import spoken
from sayspell_recognizers.whisper_ctc.encoder import Encoder, new_session
from sayspell_recognizers.whisper_ctc.shape import FRAME_SAMPLES, SHIPPED_HEADS
from sayspell_recognizers.whisper_ctc.spectrum import RATE
from sayspell_recognizers.whisper_ctc.weights import converted_heads

_LOG_PROB_IN_A_PAUSE = -30.0


@dataclass(frozen=True)
class _Heard:
    token_lattice: Lattice
    phone_lattice: Lattice

    def letters(self) -> Lattice:
        return self.token_lattice

    def phones(self) -> Lattice:
        return self.phone_lattice


class _HeardKeywords(_Heard):
    def keywords(self) -> Lattice:
        return self.token_lattice

    def letters(self) -> Lattice:
        return self._without_keywords

    @cached_property
    def _without_keywords(self) -> Lattice:
        """Each keyword's probability goes to the token that stands for it."""
        fine, width = self.token_lattice.log_probs, len(spoken.TOKENS) + 1
        coarse = fine[:, :width].copy()
        for column, token in enumerate(spoken.COARSE_TOKEN.values(), width):
            target = 0 if token is None else spoken.TOKENS.index(token) + 1
            coarse[:, target] = np.logaddexp(coarse[:, target], fine[:, column])
        return Lattice(spoken.TOKENS, coarse, self.token_lattice.times)


class WhisperCtcRecognizer:
    """CTC heads for spoken tokens and for phones, on a frozen Whisper encoder."""

    name = "whisper_ctc"

    def __init__(self, folder: Path | None = None, heads: Path = SHIPPED_HEADS) -> None:
        self._encoder = Encoder(folder)
        self._heads = new_session(converted_heads(Path(heads)))

    def listen(self, audio: Audio) -> _Heard:
        features, kept = self._encoder.encode(audio)
        outputs = self._heads.run(None, {"input": features[None]})
        tokens, phones = (_with_pauses(output[0], kept) for output in outputs)
        times = np.arange(len(kept)) * FRAME_SAMPLES / RATE
        phone_lattice = Lattice(PHONE_TOKENS, phones, times)
        if tokens.shape[1] == len(spoken.TOKENS) + 1:
            return _Heard(Lattice(spoken.TOKENS, tokens, times), phone_lattice)
        return _HeardKeywords(Lattice(spoken.KEYWORD_TOKENS, tokens, times), phone_lattice)


def _with_pauses(log_probs: NDArray[np.float32], kept: NDArray[np.bool_]) -> NDArray[np.float32]:
    """Put blanks where the encoder skipped a pause."""
    whole = np.full((len(kept), log_probs.shape[1]), _LOG_PROB_IN_A_PAUSE, np.float32)
    whole[:, 0] = 0
    whole[kept] = log_probs
    return whole
