"""Recognizes a section of a recording in pieces that are cut between words."""

import math

import numpy as np

from sayspell.audio import Audio
from sayspell.recognizer import WORD_GAP, Heard, HeardWords, Lattice, Recognizer
from sayspell.search import _phones, _words
from sayspell.search._decode import decode_words
from sayspell.search._store import Piece

_PIECE_SECONDS = 30
_EARLIEST_CUT, _LATEST_CUT = 24.0, 29.0


def pieces(recognizer: Recognizer, section: Audio, offset: float) -> list[Piece]:
    """Each piece's lattices. Audio after a cut is recognized again as part of the next piece."""
    found, start, rate = [], 0, section.rate
    while (end := (math.ceil(start / rate) + _PIECE_SECONDS) * rate) < len(section.samples):
        heard = recognizer.listen(Audio(section.samples[start:end], rate))
        phones = heard.phones()
        cut = round(_longest_pause(phones) * rate)
        found.append(_piece(heard, phones, offset + start / rate, cut / rate))
        start += cut
    rest = Audio(section.samples[start:], rate)
    heard = recognizer.listen(rest)
    return [*found, _piece(heard, heard.phones(), offset + start / rate, rest.seconds)]


def _longest_pause(phones: Lattice) -> float:
    """The middle of the longest time between two phones, favouring those around a word gap."""
    path = phones.between(_EARLIEST_CUT, _LATEST_CUT).best_path()
    times = [_EARLIEST_CUT, *(time for token, time in path if token != WORD_GAP), _LATEST_CUT]
    gaps = [time for token, time in path if token == WORD_GAP]
    lengths = np.diff(times) * np.where(np.diff(np.searchsorted(gaps, times)), 2, 1)
    longest = int(lengths.argmax())
    return (times[longest] + times[longest + 1]) / 2


def _piece(heard: Heard, phones: Lattice, offset: float, seconds: float) -> Piece:
    lattice = _phones.thinned(phones.between(0, seconds), seconds)
    arcs = heard.words() if isinstance(heard, HeardWords) else decode_words(lattice)
    words = _words.packed((arc for arc in arcs if arc.start + arc.end < 2 * seconds), offset)
    return Piece(*_phones.packed(lattice, offset), words)
