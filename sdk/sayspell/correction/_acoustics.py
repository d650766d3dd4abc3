"""The evidence of a phone lattice: whether the learned word was said, or the words as written."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

import numpy as np
from rapidfuzz.distance import Levenshtein

from sayspell.correction._matches import Match
from sayspell.correction._sounds import Phones, distance
from sayspell.correction._transcript import Transcript
from sayspell.decoding import phone_log_likelihoods
from sayspell.recognizer import WORD_GAP, Lattice

_UNRELATED = 0.6  # edits for each phone
# CTC is too sure of itself, so its frames are flattened, and no phone is ruled out.
_ACOUSTIC_SCALE, _LEAST_LOG_PROB = 0.7, -8.0
_CLEAR_NATS = 16
_CONTEXT_PHONES = 6


def heard_features(
    transcript: Transcript, matches: Sequence[Match], lattice: Lattice
) -> list[dict[str, float]] | None:
    """Features for each match, or None if the lattice has other speech, as in heavy noise."""
    path = [(token, time) for token, time in lattice.best_path() if token != WORD_GAP]
    heard, written = tuple(token for token, _ in path), transcript.phones()
    if distance(heard, written) >= _UNRELATED * max(len(heard), len(written)):
        return None
    flat = np.maximum(lattice.log_probs * _ACOUSTIC_SCALE, _LEAST_LOG_PROB)
    lattice = replace(lattice, log_probs=flat)
    places = _aligned_places(written, heard)
    times = [0.0, *(time for _, time in path[1:]), math.inf]
    starts = [0, *accumulate(len(word.ways[0]) if word.ways else 0 for word in transcript.words)]
    features = []
    for match in matches:
        start, stop, phones = starts[match.start], starts[match.stop], match.term.phones
        first, last = max(0, start - _CONTEXT_PHONES), min(stop + _CONTEXT_PHONES, len(written))
        as_written, corrected = phone_log_likelihoods(
            lattice.between(times[places[first]] if first else 0, times[places[last]]),
            [written[first:last], (*written[first:start], *phones, *written[stop:last])],
        )
        gain = max(-_CLEAR_NATS, min(corrected - as_written, _CLEAR_NATS))
        there = heard[places[start] : places[stop]]
        features.append(
            {
                "gain": gain / 4,
                "loss": min(gain, 0) / 4,
                "heard share": 5 * distance(there, phones) / max(len(there), len(phones)),
                "heard length": min(len(phones), 12) / 3,
            }
        )
    return features


def _aligned_places(written: Phones, heard: Phones) -> list[int]:
    """For each place between the written phones, the place between the heard ones."""
    places = [len(heard)] * (len(written) + 1)
    for block in Levenshtein.opcodes(written, heard):
        for place in range(block.src_start, block.src_end):
            places[place] = min(block.dest_start + place - block.src_start, block.dest_end)
    return places
