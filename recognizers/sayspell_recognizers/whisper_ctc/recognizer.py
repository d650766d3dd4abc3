"""The encoder and both heads, run once for each recording."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from sayspell import Audio
from sayspell.recognizer import PHONE_TOKENS, Lattice
from sayspell.text import spoken
from sayspell_recognizers.whisper_ctc.encoder import Encoder, new_session
from sayspell_recognizers.whisper_ctc.shape import FRAME_SAMPLES, SHIPPED_HEADS
from sayspell_recognizers.whisper_ctc.spectrum import RATE
from sayspell_recognizers.whisper_ctc.weights import converted_heads


@dataclass(frozen=True)
class _Heard:
    letter_lattice: Lattice
    phone_lattice: Lattice

    def letters(self) -> Lattice:
        return self.letter_lattice

    def phones(self) -> Lattice:
        return self.phone_lattice


class WhisperCtcRecognizer:
    """CTC heads for spoken tokens and for phones, on a frozen Whisper encoder."""

    name = "whisper_ctc"

    def __init__(self, folder: Path | None = None, heads: Path = SHIPPED_HEADS) -> None:
        self._encoder = Encoder(folder)
        self._heads = new_session(converted_heads(Path(heads)))

    def listen(self, audio: Audio) -> _Heard:
        letters, phones = self._heads.run(None, {"input": self._encoder.encode(audio)[None]})
        times = np.arange(letters.shape[1]) * FRAME_SAMPLES / RATE
        return _Heard(
            Lattice(spoken.TOKENS, letters[0], times), Lattice(PHONE_TOKENS, phones[0], times)
        )
