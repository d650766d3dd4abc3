"""N-best lists from Vosk under a grammar, over spoken tokens and over subwords."""

import json
import math
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sayspell import Audio, ModelError
from sayspell.decoding import Alternative, lattice_from_nbest
from sayspell.io.files import StrPath
from sayspell.recognizer import PHONE_TOKENS, Lattice
from sayspell.text import spoken
from sayspell_recognizers.vosk.vocabulary import english_phrases, english_subwords

_RATE = 16000
_LIST_LENGTH = 20
_UNKNOWN = "[unk]"
_SCORE_SCALE = 0.3


@dataclass(frozen=True)
class _Grammar:
    model: Any
    tokens: Sequence[str]
    meanings: Mapping[str, Sequence[str]]
    """The tokens that each phrase stands for."""

    def decode(self, audio: Audio) -> Lattice:
        import vosk

        engine = vosk.KaldiRecognizer(
            self.model, _RATE, json.dumps([*self.meanings], ensure_ascii=False)
        )
        engine.SetMaxAlternatives(_LIST_LENGTH)
        engine.SetWords(True)
        # In one piece, the engine doesn't stop at a pause between letters.
        engine.AcceptWaveform(audio.pcm16())
        entries = json.loads(engine.FinalResult()).get("alternatives", [])
        readings = [list(self._timed_tokens(entry.get("result", []))) for entry in entries]
        best = max((entry["confidence"] for entry in entries), default=0)
        alternatives = [
            Alternative(
                [token for token, _ in read], math.exp(_SCORE_SCALE * (entry["confidence"] - best))
            )
            for entry, read in zip(entries, readings, strict=True)
        ]
        times = [time for _, time in readings[0]] if readings else []
        return lattice_from_nbest(self.tokens, alternatives, times)

    def _timed_tokens(self, words: list[dict[str, Any]]) -> Iterator[tuple[str, float]]:
        while words:
            size = 2 if " ".join(word["word"] for word in words[:2]) in self.meanings else 1
            phrase, words = words[:size], words[size:]
            tokens = self.meanings.get(" ".join(word["word"] for word in phrase), ())
            start, end = phrase[0]["start"], phrase[-1]["end"]
            for place, token in enumerate(tokens):
                yield token, start + (end - start) * (place + 0.5) / len(tokens)


@dataclass(frozen=True)
class _Heard:
    audio: Audio
    letter_grammar: _Grammar
    subword_grammar: _Grammar

    def letters(self) -> Lattice:
        return self.letter_grammar.decode(self.audio)

    def phones(self) -> Lattice:
        return self.subword_grammar.decode(self.audio)


class VoskRecognizer:
    """`model` is a loaded `vosk.Model` or its folder. It must take grammars, as the small ones do.

    For a model of another language, `phrases` gives the token in `sayspell.text.spoken` of each
    phrase of one or two words, and `subwords` the ARPAbet phones of short words.
    """

    name = "vosk"

    def __init__(
        self,
        model: Any,
        phrases: Mapping[str, str] | None = None,
        subwords: Mapping[str, Sequence[str]] | None = None,
    ) -> None:
        is_folder = isinstance(model, str | os.PathLike)
        loaded = load_model(model) if is_folder else model

        def is_known(phrase: str) -> bool:
            return all(loaded.vosk_model_find_word(word) >= 0 for word in phrase.split())

        offered = {**(phrases or english_phrases()), _UNKNOWN: spoken.FILLER}
        letters = {phrase: [token] for phrase, token in offered.items() if is_known(phrase)}
        sounds = {w: p for w, p in (subwords or english_subwords(is_known)).items() if is_known(w)}
        missing = {*offered.values()} & {*spoken.LETTERS} - {token for (token,) in letters.values()}
        if missing or not sounds:
            lacking = f"the letters {' '.join(sorted(missing))}" if missing else "the subwords"
            name = model if is_folder else "the Vosk model"
            raise ModelError(f"{name}: it has no words for {lacking}; is it a model of English?")
        self._letters = _Grammar(loaded, spoken.TOKENS, letters)
        self._subwords = _Grammar(loaded, PHONE_TOKENS, sounds)

    def listen(self, audio: Audio) -> _Heard:
        return _Heard(audio.resampled(_RATE).leveled(), self._letters, self._subwords)


def load_model(path: StrPath) -> Any:
    """A `vosk.Model` that takes grammars, or a `ModelError` that says why not."""
    folder = Path(path)
    try:
        import vosk
    except ImportError:
        raise ModelError("the vosk recognizer needs its engine: pip install vosk") from None
    if not any((folder / name).is_file() for name in ("am/final.mdl", "final.mdl")):
        raise ModelError(f"{folder}: not a Vosk model folder")
    if not any((folder / name).is_file() for name in ("graph/HCLr.fst", "HCLr.fst")):
        raise ModelError(f"{folder}: this Vosk model takes no grammar; use a small or lgraph one")
    vosk.SetLogLevel(-1)
    try:
        return vosk.Model(str(folder))
    except Exception:  # all that vosk raises
        raise ModelError(f"{folder}: Vosk cannot load this model; it may be damaged") from None
