"""The weights of the searches for letters and for phones, chosen on development speakers."""

from typing import NamedTuple


class SearchWeights(NamedTuple):
    """The last three arguments of `Decoder.nbest`."""

    lm_weight: float
    symbol_bonus: float
    margin: float


LETTER_SEARCH = SearchWeights(lm_weight=0.7, symbol_bonus=1.5, margin=20.0)
PHONE_SEARCH = SearchWeights(lm_weight=0.5, symbol_bonus=1.0, margin=12.0)
SOUND_ALONE = SearchWeights(lm_weight=0.0, symbol_bonus=0.0, margin=30.0)
"""For scoring a closed list by its sound."""
