"""Hearing a long recording in pieces that are cut between words."""

from collections.abc import Iterable, Iterator

import numpy as np

from sayspell.audio import Audio
from sayspell.recognizer import WORD_GAP, Heard, HeardWords, Lattice, Recognizer
from sayspell.search import _phones, _words
from sayspell.search._decode import decode_words
from sayspell.search._store import Piece

_PIECE_SECONDS = 30
_EARLIEST_CUT, _LATEST_CUT = 24.0, 29.0


def pieces(recognizer: Recognizer, blocks: Iterable[Audio]) -> Iterator[Piece]:
    """The lattices of each piece. What was heard after a cut is heard again, with the next."""
    held: list[Audio] = []
    offset = 0.0
    for block in blocks:
        if sum(audio.seconds for audio in held) >= _PIECE_SECONDS:
            audio = _joined(held)
            heard = recognizer.listen(audio)
            phones = heard.phones()
            cut = round(_longest_pause(phones) * audio.rate)
            yield _piece(heard, phones, offset, cut / audio.rate)
            held, offset = [Audio(audio.samples[cut:], audio.rate)], offset + cut / audio.rate
        held.append(block)
    audio = _joined(held)
    heard = recognizer.listen(audio)
    yield _piece(heard, heard.phones(), offset, audio.seconds)


def _joined(blocks: list[Audio]) -> Audio:
    return Audio(np.concatenate([block.samples for block in blocks]), blocks[0].rate)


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
