"""The recognizer's contract: it listens once, and its lattices can be decoded many times."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Protocol, runtime_checkable

from sayspell.audio import Audio
from sayspell.errors import InputError, ModelError
from sayspell.text.phones import PHONES

if TYPE_CHECKING:  # `import sayspell` comes here, and must not wait for NumPy
    import numpy as np
    from numpy.typing import NDArray

WORD_GAP = "|"
"""The token that a phone lattice may put between words."""
PHONE_TOKENS = (*PHONES, WORD_GAP)


@dataclass(frozen=True)
class Lattice:
    """CTC posteriors: for each frame, the log probability of the blank (column 0) and each token.

    A token that lasts several frames is read once. `times` has each frame's time in seconds.
    `sayspell.decoding.lattice_from_nbest` makes one from an n-best list.
    """

    tokens: Sequence[str]
    log_probs: NDArray[np.float32]
    times: NDArray[np.float64]

    def __post_init__(self) -> None:
        if self.log_probs.shape != (len(self.times), len(self.tokens) + 1):
            raise InputError("a lattice has a row for each time, and a column more than its tokens")

    def between(self, start_seconds: float, end_seconds: float) -> Lattice:
        """The frames from the start (included) to the end (excluded)."""
        import numpy as np

        frames = slice(*np.searchsorted(self.times, [start_seconds, end_seconds]))
        return Lattice(self.tokens, self.log_probs[frames], self.times[frames])

    def best_path(self) -> list[tuple[str, float]]:
        """The tokens that are likeliest frame by frame, each with its time."""
        import numpy as np

        best = self.log_probs.argmax(axis=1)
        onsets = np.flatnonzero((best > 0) & (np.diff(best, prepend=0) != 0))
        return [(self.tokens[best[frame] - 1], float(self.times[frame])) for frame in onsets]


@dataclass(frozen=True)
class Hypothesis:
    """One entry of an n-best list: characters or phones, and natural log scores.

    The list is ordered by `score`, which weighs the other two. A spelling's first and last token
    were heard at `start` and `end`, in seconds.
    """

    symbols: tuple[str, ...]
    score: float
    acoustic: float
    language: float
    start: float = 0.0
    end: float = 0.0


class Heard(Protocol):
    """A recognizer's output for one recording. Lattices may be computed lazily."""

    def letters(self) -> Lattice:
        """The lattice over `sayspell.text.spoken.TOKENS`."""

    def phones(self) -> Lattice:
        """The lattice over `PHONE_TOKENS`."""


@runtime_checkable
class HeardKeywords(Protocol):
    """An optional method of `Heard`. Without it, keywords are known by their initials only."""

    def keywords(self) -> Lattice:
        """The lattice over `sayspell.text.spoken.KEYWORD_TOKENS`, on the frames of `letters()`."""


@dataclass(frozen=True)
class WordArc:
    """A word in lower case, and the probability that it was said between two times, in seconds."""

    word: str
    start: float
    end: float
    posterior: float


@runtime_checkable
class HeardWords(Protocol):
    """An optional method of `Heard`. Without it, an index decodes words from the phones."""

    def words(self) -> Sequence[WordArc]:
        """The arcs of a word lattice, in any order. Overlapping arcs of one word add up."""


@runtime_checkable
class Recognizer(Protocol):
    """Turns sound into lattices. `sayspell.testing.check_recognizer` tests these promises."""

    name: str

    def listen(self, audio: Audio) -> Heard:
        """Hear audio of any rate and length, silence too, from any thread.

        The result depends on this audio alone, and stays valid after later calls.
        """


RecognizerFactory = Callable[[Path | None], Recognizer]
"""Loads a recognizer, from the model folder that the user named if there is one."""


class RecognizerUnavailable(ModelError):
    """A recognizer's model is missing and cannot be fetched. Only this triggers the fallback."""
