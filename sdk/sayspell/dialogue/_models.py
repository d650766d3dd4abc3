"""What a dialogue asks of a front end. `Frontend` makes dialogues, so it is not imported here."""

from collections.abc import Sequence
from pathlib import Path
from typing import Protocol

from sayspell.acquisition import Word
from sayspell.audio import Audio
from sayspell.lexicon import Lexicon
from sayspell.recognizer import Lattice, Recognizer
from sayspell.results import Classification, Pronunciation
from sayspell.text.names import Names


class Models(Protocol):
    """The part of `Frontend` that a dialogue uses, where each member is described."""

    @property
    def recognizer(self) -> Recognizer: ...

    @property
    def lexicon(self) -> Lexicon | None: ...

    def acquire_word(
        self, spelled: Audio, said: Audio | None = None, *, names: Names | None = None
    ) -> Word: ...

    def letters_to_sounds(self, spelling: str, count: int = 1) -> list[Pronunciation]: ...

    def score_pronunciation(self, spelling: str, phones: Sequence[str]) -> Pronunciation: ...

    def classify_utterance(self, text: str, *, model: Path) -> Classification: ...

    def classify_speech(
        self, speech: Lattice, *, model: Path, min_confidence: float
    ) -> Classification: ...
