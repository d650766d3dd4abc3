"""What spellings and pronunciations are likely before anything is heard."""

from dataclasses import dataclass, fields, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sayspell.io.files import StrPath
from sayspell.models.diskcache import kept_arrays, named_after
from sayspell.models.modelfile import Arrays, ModelFile, open_model
from sayspell.ngram import BOUNDARY, LanguageModel, NgramModel, interpolate

SHIPPED_WORD_MODELS = Path(__file__).with_name("word_models.npz")
_KIND, _VERSION = "word-models", 2
_UNPACKED = "word-models-2"  # the number goes up when the file is unpacked differently
_STAND_INS_IN_VERSION_1 = {"names": "known", "known_phones": "phones"}
_CODE_SHARE = 0.1


@dataclass(frozen=True)
class WordModels:
    """N-grams of the letters of words, of codes and of phones, and three weighted closed lists.

    `known` lists words and names of every sort, `names` those of people, and `known_phones` the
    pronunciations of known words.
    """

    letters: NgramModel
    known: NgramModel
    codes: NgramModel
    phones: NgramModel
    names: NgramModel
    known_phones: NgramModel

    @cached_property
    def base_letters(self) -> LanguageModel:
        """The letter recognizer's own model, which must let a code through."""
        return interpolate(self.letters, self.codes, _CODE_SHARE)

    def save(self, path: StrPath) -> None:
        """Write a model file."""
        parts = {field.name: getattr(self, field.name).to_arrays() for field in fields(self)}
        ModelFile.of_parts(_KIND, _VERSION, {}, **parts).save(path)

    @classmethod
    def load(cls, path: StrPath) -> "WordModels":
        """Read a model file."""
        with open_model(path, _KIND, _VERSION) as file:
            stand_ins = _STAND_INS_IN_VERSION_1 if file.version == 1 else {}
            parts = (file.part(stand_ins.get(field.name, field.name)) for field in fields(cls))
            return cls(*map(NgramModel.from_arrays, parts))


@cache
def shipped_word_models() -> WordModels:
    """The shipped models, unpacked once into the user's cache. In `names` a space starts anew."""

    def unpacked() -> Arrays:
        stored = WordModels.load(SHIPPED_WORD_MODELS)
        arrays: dict[str, NDArray[Any]] = {}
        for name, model in vars(replace(stored, names=looped(stored.names))).items():
            arrays |= {name: model.nodes, f"{name} symbols": np.array(model.symbols)}
        return arrays

    kept = kept_arrays(named_after(_UNPACKED, SHIPPED_WORD_MODELS), unpacked)
    names = [field.name for field in fields(WordModels)]
    return WordModels(*(NgramModel(kept[f"{name} symbols"].tolist(), kept[name]) for name in names))


def looped(words: NgramModel) -> NgramModel:
    """A closed list in which any word can be followed by a space and another.

    Where a word can end, its node backs off, with the probability of that end, to a node whose only
    child is a space. That child backs off to the start.
    """
    nodes = np.concatenate([words.nodes, np.zeros(2, words.nodes.dtype)])
    space, word_end = len(nodes) - 3, len(nodes) - 2
    first_child = words.nodes["first_child"]
    parents = np.flatnonzero(np.diff(first_child))[1:]
    ending = parents[nodes["symbol"][first_child[parents]] == BOUNDARY]
    nodes["suffix"][ending] = word_end
    nodes["log_backoff"][ending] = nodes["log_prob"][first_child[ending]]
    nodes["first_child"][space:] = space, space, word_end
    nodes["symbol"][space], nodes["suffix"][space] = words.symbols.index(" ") + 1, first_child[0]
    nodes["log_backoff"][word_end] = -np.inf
    return NgramModel(words.symbols, nodes)
