"""One language's model: a list of exceptions and a lexicon in front of the ranker."""

import re
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path

import numpy as np

from sayspell.io.files import StrPath
from sayspell.linear import LinearModel
from sayspell.models.modelfile import ModelFile, open_model
from sayspell_plugins.rankers.letters.ranker import (
    LONGEST_TOKEN,
    Lexicon,
    features,
    has_vowel,
    splits,
)

LANGUAGES = ("en", "de", "es", "fr", "it", "nl")

_KIND, _VERSION = "letters", 1
_DRAWN_OUT = re.compile(r"(.)\1+")


def shipped_model(lang: str) -> Path:
    """The file of one of `LANGUAGES`."""
    return Path(__file__).with_name(f"{lang}.npz")


def is_surely_a_word(lower: str, lexicon: Lexicon) -> bool:
    """Whether the lexicon overrules the ranker. Shorter words must be more frequent to do so."""
    return has_vowel(lower) and lexicon.get(lower, 0) >= {2: 5, 3: 3}.get(len(lower), 1)


class LetterModel:
    """Tags each letter of a token. `listed` holds exceptions to the lexicon and the ranker."""

    def __init__(
        self,
        lang: str,
        alphabet: str,
        ranker: LinearModel,
        lexicon: Lexicon,
        listed: Mapping[str, str],
    ) -> None:
        self.lang = lang
        self.alphabet = frozenset(alphabet)
        self.ranker = ranker
        self.lexicon = lexicon
        self.listed = listed
        self.ranked = lru_cache(maxsize=4096)(self._ranked)

    def tags(self, token: str) -> str:
        """The split of a run of letters."""
        if tags := self.listed.get(token):
            return tags
        return "A" * len(token) if self._is_plain_word(token) else self.ranked(token)

    def save(self, path: StrPath) -> None:
        """Write a model file."""
        alphabet, listed = "".join(sorted(self.alphabet)), dict(sorted(self.listed.items()))
        words = sorted(self.lexicon)
        lexicon = {
            "words": np.frombuffer("\n".join(words).encode(), np.uint8),
            "levels": np.array([self.lexicon[word] for word in words], np.uint8),
        }
        settings = {"lang": self.lang, "alphabet": alphabet, "listed": listed}
        parts = {"ranker": self.ranker.to_arrays(), "lexicon": lexicon}
        ModelFile.of_parts(_KIND, _VERSION, settings, **parts).save(path)

    @classmethod
    def load(cls, path: StrPath) -> "LetterModel":
        """Read a model file."""
        with open_model(path, _KIND, _VERSION) as file:
            words, levels = file.arrays["lexicon/words"], file.arrays["lexicon/levels"]
            lexicon = dict(zip(words.tobytes().decode().split(), levels.tolist(), strict=True))
            listed = dict(file.settings["listed"])
            if any(len(token) != len(tags) for token, tags in listed.items()):
                raise ValueError("a listed token lacks a tag for each letter")
            ranker = LinearModel.from_arrays(file.part("ranker"))
            return cls(file.settings["lang"], file.settings["alphabet"], ranker, lexicon, listed)

    def _is_plain_word(self, token: str) -> bool:
        lower = token.lower()
        if not 1 < len(token) <= LONGEST_TOKEN or not self.alphabet.issuperset(lower):
            return True
        if token[1:].islower():
            # "Hmmmm" is "hm" drawn out.
            forms = lower, _DRAWN_OUT.sub(r"\1", lower)
            return has_vowel(lower) or any(form in self.lexicon for form in forms)
        if is_surely_a_word(lower, self.lexicon):
            return True
        # McDonald, YouTube and iPhone have no capital that stands apart from a word.
        return not token.isupper() and not any(
            letter.isupper() and not following.islower()
            for letter, following in zip(token, token[1:] + " ", strict=True)
        )

    def _ranked(self, token: str) -> str:
        candidates = splits(token)
        scores = self.ranker.scores(features(token, tags, self.lexicon) for tags in candidates)
        return candidates[int(scores.argmax())]
