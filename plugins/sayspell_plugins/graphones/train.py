"""Training a graphone model from a pronouncing dictionary."""

from collections import Counter
from collections.abc import Sequence

from sayspell.ngram import kneser_ney
from sayspell.phones import without_stress
from sayspell_plugins.graphones.align import Entry, align
from sayspell_plugins.graphones.model import GraphoneModel, graphone_name

_ORDER = 8
_DISCOUNT_SCALE = 1.08
# A graphone this rare, in a large dictionary, comes from an abbreviation or a mistake.
_RARE_SHARE = 2e-5


def train(entries: Sequence[Entry]) -> GraphoneModel:
    """Align the entries, and estimate an n-gram model of their graphones."""
    aligned = [graphones for graphones in align(entries) if graphones]
    bare = [[(letter, without_stress(phones)) for letter, phones in word] for word in aligned]
    counts = Counter(graphone for word in bare for graphone in word)
    sequences = [
        [graphone_name(graphone) for graphone in reversed(word)]
        for word, unstressed in zip(aligned, bare, strict=True)
        if min(map(counts.__getitem__, unstressed)) > _RARE_SHARE * len(aligned)
    ]
    symbols = sorted({name for sequence in sequences for name in sequence})
    return GraphoneModel(kneser_ney(symbols, sequences, _ORDER, _DISCOUNT_SCALE))
