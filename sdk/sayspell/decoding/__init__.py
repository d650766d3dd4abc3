"""Searching a recognizer's lattices under a language model."""

from sayspell.decoding._decoder import Decoder, phone_log_likelihoods
from sayspell.decoding._nbest import Alternative, lattice_from_nbest
from sayspell.decoding._weights import LETTER_SEARCH, PHONE_SEARCH, SOUND_ALONE
from sayspell.decoding._words import Sentence, WordDecoder

__all__ = [
    "LETTER_SEARCH", "PHONE_SEARCH", "SOUND_ALONE",
    "Alternative", "Decoder", "Sentence", "WordDecoder", "lattice_from_nbest",
    "phone_log_likelihoods",
]  # fmt: skip
