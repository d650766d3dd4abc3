"""N-gram models over any symbols: counting, smoothing, interpolation and scoring."""

from sayspell.ngram._estimate import closed_list, kneser_ney, witten_bell
from sayspell.ngram._model import BOUNDARY, LanguageModel, Mixture, NgramModel, interpolate
from sayspell.ngram._walk import Nodes, advance

__all__ = [
    "BOUNDARY", "LanguageModel", "Mixture", "NgramModel", "Nodes", "advance", "closed_list",
    "interpolate", "kneser_ney", "witten_bell",
]  # fmt: skip
