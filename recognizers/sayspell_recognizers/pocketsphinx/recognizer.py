"""N-best lists from pocketsphinx, over spoken tokens and over phones."""

import tempfile
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np
import pocketsphinx

from sayspell import Audio, ModelError
from sayspell.decoding import Alternative, lattice_from_nbest
from sayspell.recognizer import PHONE_TOKENS, Lattice, WordArc
from sayspell.text import spoken
from sayspell_recognizers.pocketsphinx.vocabulary import (
    Entry,
    arpa_model,
    phone_vocabulary,
    spelling_vocabulary,
)
from sayspell_recognizers.pocketsphinx.words import WordEngine

_RATE, _FRAMES_PER_SECOND = 16000, 100
_SEARCH = {"wip": "1e-3", "silprob": "0.1", "beam": "1e-70", "wbeam": "1e-50"}
_LIST_LENGTH = 40
_LONGEST_LISTED_SECONDS = 20  # on longer audio the n-best search takes too long


def _dithered(audio: Audio) -> bytes:
    """Digital silence is unlike anything that the model was trained on."""
    dither = np.random.default_rng(0).normal(0, 1e-4, len(audio.samples))
    return Audio(audio.samples + dither, _RATE).pcm16()


class _Engine:
    """A decoder for one vocabulary, in which word i is named "w{i}"."""

    def __init__(
        self, folder: Path | None, tokens: Sequence[str], vocabulary: list[Entry], lm_weight: float
    ) -> None:
        self._tokens = tokens
        self._token_of = {f"w{number}": entry.token for number, entry in enumerate(vocabulary)}
        self._lock = threading.Lock()
        named = dict(zip(self._token_of, vocabulary, strict=True))
        with tempfile.TemporaryDirectory() as scratch:
            words, model = Path(scratch, "words.dict"), Path(scratch, "words.lm")
            words.write_text("".join(f"{name} {entry.phones}\n" for name, entry in named.items()))
            model.write_text(arpa_model(named))
            options = _SEARCH | ({"hmm": str(folder)} if folder else {})
            options |= dict.fromkeys(("lw", "fwdflatlw", "bestpathlw"), str(lm_weight))
            try:
                self._decoder = pocketsphinx.Decoder(
                    dict=str(words), lm=str(model), loglevel="FATAL", **options
                )
            except RuntimeError:
                raise ModelError(
                    f"{folder}: not a pocketsphinx acoustic model for English"
                ) from None

    def decode(self, audio: Audio) -> Lattice:
        if not audio.samples.any():
            return lattice_from_nbest(self._tokens, [], [])
        with self._lock:
            self._decoder.reinit_feat()  # forgets the last recording's noise
            self._decoder.start_utt()
            self._decoder.process_raw(_dithered(audio), full_utt=True)
            self._decoder.end_utt()
            best = [
                segment for segment in self._decoder.seg() or () if segment.word in self._token_of
            ]
            lists = [[segment.word for segment in best]]
            if best and audio.seconds < _LONGEST_LISTED_SECONDS:
                entries = islice(self._decoder.nbest() or (), _LIST_LENGTH)
                lists += [entry.hypstr.split() for entry in entries if entry]
        alternatives = [
            Alternative([self._token_of[word] for word in words], 1 / (rank + 2))
            for rank, words in enumerate(lists)
        ]
        times = [(word.start_frame + word.end_frame) / 2 / _FRAMES_PER_SECOND for word in best]
        return lattice_from_nbest(self._tokens, alternatives, times)


@dataclass(frozen=True)
class _Heard:
    audio: Audio
    letter_engine: _Engine
    phone_engine: _Engine
    word_engine: WordEngine

    def letters(self) -> Lattice:
        return self.letter_engine.decode(self.audio)

    def phones(self) -> Lattice:
        return self.phone_engine.decode(self.audio)

    def words(self) -> list[WordArc]:
        return self.word_engine.decode(_dithered(self.audio)) if self.audio.samples.any() else []


class PocketsphinxRecognizer:
    """Pocketsphinx with its own English acoustic model, or the one in `folder`."""

    name = "pocketsphinx"

    def __init__(self, folder: Path | None = None) -> None:
        self._letters = _Engine(folder, spoken.TOKENS, spelling_vocabulary(), lm_weight=14.0)
        self._phones = _Engine(folder, PHONE_TOKENS, phone_vocabulary(), lm_weight=3.0)
        self._words = WordEngine(folder)

    def listen(self, audio: Audio) -> _Heard:
        return _Heard(audio.resampled(_RATE).leveled(), self._letters, self._phones, self._words)
