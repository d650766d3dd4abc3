"""A segmenter of either method: applying it to any text, and its model file."""

import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from itertools import compress, groupby, pairwise, repeat

from sayspell.io.files import StrPath
from sayspell.linear import LinearModel
from sayspell.models.modelfile import ModelFile, open_model
from sayspell_plugins.segmentation.aligned import AlignedModel
from sayspell_plugins.segmentation.profiles import ProfileModel

_KIND, _VERSION = "segmenter", 1
# Files of the first release don't state these, and their weights have no prior.
_UNSTATED_SETTINGS = {"threshold": 0.8, "strict": True}
_JOINER = "\N{ZERO WIDTH JOINER}"


@dataclass(frozen=True)
class Segmenter:
    """A model, and the letters that it has learned from."""

    model: AlignedModel | ProfileModel
    alphabet: str

    @property
    def method(self) -> str:
        """The name by which users choose the model's method."""
        return "aligned" if isinstance(self.model, AlignedModel) else "profiles"

    def segments(self, text: str) -> list[str]:
        """The text in segments. A character that is no known letter is a segment of its own."""
        letters = [
            (place, _as_letter(character, self.alphabet))
            for place, character in enumerate(text)
            if not place or not _clings(text[place - 1], character)
        ]
        starts: list[int] = []
        for is_word, group in groupby(letters, key=lambda pair: bool(pair[1])):
            places, word = zip(*group, strict=True)
            found = [True, *self.model.boundaries("".join(word))] if is_word else repeat(True)
            starts += compress(places, found)
        return [text[start:end] for start, end in pairwise([*starts, len(text)])]

    def save(self, path: StrPath) -> None:
        """Write a model file."""
        settings: dict[str, object] = {"method": self.method, "alphabet": self.alphabet}
        if isinstance(self.model, AlignedModel):
            ModelFile(_KIND, _VERSION, settings, self.model.model.to_arrays()).save(path)
        else:
            model = self.model
            settings.update(weights=model.weights, threshold=model.threshold, strict=model.strict)
            ModelFile(_KIND, _VERSION, settings, {}).save(path)

    @classmethod
    def load(cls, path: StrPath) -> "Segmenter":
        """Read a model file."""
        with open_model(path, _KIND, _VERSION) as file:
            alphabet = str(file.settings["alphabet"])
            if file.settings["method"] == "aligned":
                return cls(AlignedModel(LinearModel.from_arrays(file.arrays)), alphabet)
            settings = {**_UNSTATED_SETTINGS, **file.settings}
            threshold, strict = float(settings["threshold"]), bool(settings["strict"])
            if not 0 < threshold < 1:
                raise ValueError("the threshold is not a probability")
            return cls(ProfileModel(dict(settings["weights"]), threshold, strict), alphabet)


def _clings(before: str, character: str) -> bool:
    """Whether a character continues a grapheme: a combining mark, or a part of an emoji."""
    is_skin_tone = "\U0001f3fb" <= character <= "\U0001f3ff"
    return (
        unicodedata.category(character)[0] == "M" or is_skin_tone or _JOINER in before + character
    )


@lru_cache(maxsize=4096)
def _as_letter(character: str, alphabet: str) -> str:
    """A character as a letter of `alphabet`, if need be without its accent; else empty."""
    lower = character.lower()[0]
    return next((c for c in (lower, unicodedata.normalize("NFD", lower)[0]) if c in alphabet), "")
