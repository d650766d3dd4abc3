"""Words that people say whole while they spell, and how names are usually written."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from sayspell.io.files import StrPath
from sayspell.models.modelfile import ModelFile, open_model
from sayspell.text.names import folded
from sayspell.text.phones import PHONES

SHIPPED_VOCABULARY = Path(__file__).with_name("vocabulary.npz")
_KIND, _VERSION = "spoken-vocabulary", 1
_CHARACTERS = {phone: chr(ord("A") + number) for number, phone in enumerate(PHONES)}
_PHONES = {character: phone for phone, character in _CHARACTERS.items()}


def packed(phones: Sequence[str]) -> str:
    """Unstressed phones as one character each, for string distances."""
    return "".join(map(_CHARACTERS.__getitem__, phones))


def unpacked(sounds: str) -> tuple[str, ...]:
    """The inverse of `packed`."""
    return tuple(map(_PHONES.__getitem__, sounds))


@dataclass(frozen=True)
class Vocabulary:
    """A row for each pronunciation of each word, and the names with accents or inner capitals.

    Both are in the order of their plain spellings.
    """

    words: list[str]
    sounds: list[str]
    log_priors: NDArray[np.float32]
    is_name: NDArray[np.bool_]
    written_names: list[str]

    def is_ordinary(self, word: str) -> bool:
        """Whether a word is common, and seldom a name."""
        row = bisect_left(self.words, word)
        return self.words[row : row + 1] == [word] and not self.is_name[row]

    def phones(self, word: str) -> list[tuple[str, ...]]:
        """A word's pronunciations."""
        rows = slice(bisect_left(self.words, word), bisect_right(self.words, word))
        return list(map(unpacked, self.sounds[rows]))

    def written_forms(self, word: str) -> list[str]:
        """The ways to write a name, commonest first, unless all it has is a first capital."""
        start = bisect_left(self.written_names, word, key=folded)
        return self.written_names[start : bisect_right(self.written_names, word, key=folded)]

    def save(self, path: StrPath) -> None:
        """Write a model file."""
        arrays = {
            name: np.frombuffer("\n".join(getattr(self, name)).encode(), np.uint8)
            for name in ("words", "sounds", "written_names")
        }
        numbers = {"log_priors": self.log_priors.astype(np.float16), "is_name": self.is_name}
        ModelFile(_KIND, _VERSION, {}, arrays | numbers).save(path)

    @classmethod
    def load(cls, path: StrPath) -> "Vocabulary":
        """Read a model file."""
        with open_model(path, _KIND, _VERSION) as file:
            words, sounds, written = (
                file.arrays[name].tobytes().decode().split("\n")
                for name in ("words", "sounds", "written_names")
            )
            priors = file.arrays["log_priors"].astype(np.float32)
            return cls(words, sounds, priors, file.arrays["is_name"], written)


@cache
def shipped_vocabulary() -> Vocabulary:
    """The shipped vocabulary, read once."""
    return Vocabulary.load(SHIPPED_VOCABULARY)
