"""Searching a recognizer's lattices under a language model."""

from sayspell.decoding._decoder import Decoder, phone_log_likelihoods
from sayspell.decoding._nbest import Alternative, lattice_from_nbest
from sayspell.decoding._slots import NOTHING, Slot, slots_of
from sayspell.decoding._value_grammar import EDITS, REST_OF_WORD, WORD_BREAKS, Cue
from sayspell.decoding._values import Parse, Step, parse_edits, parse_values
from sayspell.decoding._weights import LETTER_SEARCH, PHONE_SEARCH, SOUND_ALONE
from sayspell.decoding._words import Sentence, WordDecoder

__all__ = [
    "EDITS", "LETTER_SEARCH", "NOTHING", "PHONE_SEARCH", "REST_OF_WORD", "SOUND_ALONE",
    "WORD_BREAKS", "Alternative", "Cue", "Decoder", "Parse", "Sentence", "Slot", "Step",
    "WordDecoder", "lattice_from_nbest", "parse_edits", "parse_values", "phone_log_likelihoods",
    "slots_of",
]  # fmt: skip
