"""The evidence of a phone lattice: whether the learned word was said, or the words as written."""

import math
from dataclasses import replace
from itertools import accumulate
from typing import Self

import numpy as np
from rapidfuzz.distance import Levenshtein

from sayspell.correction._sounds import Phones, distance
from sayspell.correction._transcript import Transcript
from sayspell.decoding import phone_log_likelihoods
from sayspell.recognizer import WORD_GAP, Lattice

_UNRELATED = 0.6  # edits for each phone
# CTC is too sure of itself, so its frames are flattened, and no phone is ruled out.
_ACOUSTIC_SCALE, _LEAST_LOG_PROB = 0.7, -8.0
_PLAIN_NATS, _CLEAR_NATS = 4, 16
_CONTEXT_PHONES = 6


class Alignment:
    """A transcript's words, placed in the phone lattice of its speech."""

    def __init__(self, transcript: Transcript, lattice: Lattice) -> None:
        path = [(token, time) for token, time in lattice.best_path() if token != WORD_GAP]
        self._heard, self._written = tuple(token for token, _ in path), transcript.phones()
        flat = np.maximum(lattice.log_probs * _ACOUSTIC_SCALE, _LEAST_LOG_PROB)
        self._lattice = replace(lattice, log_probs=flat)
        self._places = _aligned_places(self._written, self._heard)
        self._times = [0.0, *(time for _, time in path[1:]), math.inf, math.inf]
        lengths = (len(word.ways[0]) if word.ways else 0 for word in transcript.words)
        self._starts = [0, *accumulate(lengths)]

    @classmethod
    def of(cls, transcript: Transcript, lattice: Lattice) -> Self | None:
        """None if the lattice has other speech, as in heavy noise."""
        found = cls(transcript, lattice)
        heard, written = found._heard, found._written
        is_related = distance(heard, written) < _UNRELATED * max(len(heard), len(written))
        return found if is_related else None

    def heard(self, start: int, stop: int) -> Phones:
        """The likeliest phones where a span of words stands."""
        return self._heard[self._places[self._starts[start]] : self._places[self._starts[stop]]]

    def features(self, start: int, stop: int, phones: Phones) -> dict[str, float]:
        """The evidence that `phones` were said in place of a span."""
        there, written, times = self.heard(start, stop), self._written, self._times
        start, stop = self._starts[start], self._starts[stop]
        first, last = max(0, start - _CONTEXT_PHONES), min(stop + _CONTEXT_PHONES, len(written))
        begin, end = self._places[first] if first else 0, self._places[last]
        corrected = (*written[first:start], *phones, *written[stop:last])
        as_written, as_corrected, as_heard = phone_log_likelihoods(
            self._lattice.between(times[begin], times[end]),
            [written[first:last], corrected, self._heard[begin:end]],
        )
        gain = max(-_CLEAR_NATS, min(as_corrected - as_written, _CLEAR_NATS))
        return {
            "gain": gain / 4,
            "loss": min(gain, 0) / 4,
            "small gain": max(-2, min(gain, 2)) / 2,
            "unexplained": max(0, min(as_heard - as_corrected, 2 * _CLEAR_NATS)) / 8,
            "heard share": 5 * distance(there, phones) / max(len(there), len(phones)),
            "heard exactly": there == phones,
            "heard as written": there == written[start:stop] and gain < -_PLAIN_NATS,
            "heard length": min(len(phones), 12) / 3,
        }


def _aligned_places(written: Phones, heard: Phones) -> list[int]:
    """For each place between the written phones, the place between the heard ones."""
    places = [len(heard)] * (len(written) + 1)
    for block in Levenshtein.opcodes(written, heard):
        for place in range(block.src_start, block.src_end):
            places[place] = min(block.dest_start + place - block.src_start, block.dest_end)
    return places
