"""What spellings and pronunciations are likely before anything is heard."""

from dataclasses import dataclass, fields
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sayspell.io.files import StrPath
from sayspell.models.diskcache import kept_arrays, named_after
from sayspell.models.modelfile import Arrays, ModelFile, open_model
from sayspell.ngram import LanguageModel, NgramModel, interpolate

SHIPPED_WORD_MODELS = Path(__file__).with_name("word_models.npz")
_KIND, _VERSION = "word-models", 1
_UNPACKED = "word-models-1"  # the number goes up when the file is unpacked differently


@dataclass(frozen=True)
class WordModels:
    """N-grams of the letters of words, of codes and of phones, and a closed list of known words."""

    letters: NgramModel
    known: NgramModel
    codes: NgramModel
    phones: NgramModel

    @cached_property
    def base_letters(self) -> LanguageModel:
        """The letter recognizer's own model, which must let a code through."""
        return interpolate(self.letters, self.codes, 0.1)

    def save(self, path: StrPath) -> None:
        """Write a model file."""
        parts = {field.name: getattr(self, field.name).to_arrays() for field in fields(self)}
        ModelFile.of_parts(_KIND, _VERSION, {}, **parts).save(path)

    @classmethod
    def load(cls, path: StrPath) -> "WordModels":
        """Read a model file."""
        with open_model(path, _KIND, _VERSION) as file:
            return cls(*(NgramModel.from_arrays(file.part(field.name)) for field in fields(cls)))


@cache
def shipped_word_models() -> WordModels:
    """The shipped models, which are unpacked only once, into the user's cache."""

    def unpacked() -> Arrays:
        arrays: dict[str, NDArray[Any]] = {}
        for name, model in vars(WordModels.load(SHIPPED_WORD_MODELS)).items():
            arrays |= {name: model.nodes, f"{name} symbols": np.array(model.symbols)}
        return arrays

    kept = kept_arrays(named_after(_UNPACKED, SHIPPED_WORD_MODELS), unpacked)
    names = [field.name for field in fields(WordModels)]
    return WordModels(*(NgramModel(kept[f"{name} symbols"].tolist(), kept[name]) for name in names))
