"""What the text and search hooks take and give."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Pronunciation:
    """ARPAbet phones with stress, and their natural log probability given the spelling."""

    phones: tuple[str, ...]
    log_prob: float


@dataclass(frozen=True)
class Spelling:
    """Letters, and their natural log probability given the phones."""

    letters: str
    log_prob: float


@dataclass(frozen=True)
class Reading:
    """How a token is spoken, with letters as capitals (`U S A`), and what kind of token it is.

    The reading also stands for the first `takes` characters after the token, such as the period
    of `Dr.` or the rest of a phrase.
    """

    spoken: str
    kind: str
    takes: int = 0


@dataclass(frozen=True)
class Stress:
    """A word with its stress marked, and the probability of that reading."""

    marked: str
    probability: float
    phones: tuple[str, ...] = ()


@dataclass(frozen=True)
class Classification:
    """An utterance's class, or None when it is out of scope, and the probability of being right.

    With no label, `confidence` is that of the likeliest one. `text` is what was read or heard.
    """

    label: str | None
    confidence: float
    text: str = ""


@dataclass(frozen=True)
class Hit:
    """A place where a query may have been said. `raw` is the engine's own posterior.

    Hits from an index also have the posterior in each lattice that was searched, and `raw` is the
    mean of those. Leave the two out for the hits of another engine.
    """

    query: str
    file: str
    start: float
    end: float
    raw: float
    confidence: float | None = None
    phone_raw: float | None = None
    word_raw: float | None = None
