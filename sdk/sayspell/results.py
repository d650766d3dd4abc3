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
    """A token's spoken form, with letters as capitals (`U S A`), and its class, such as "money".

    `takes` is how many characters after the token the reading also replaces, such as the period of
    `Dr.` or the rest of a phrase.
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
    """A possible occurrence of a query, with times in seconds. `raw` is the engine's posterior.

    `confidence` is the calibrated probability that the hit is right. Hits from an `Index` also have
    a posterior for each lattice, `phone_raw` and `word_raw`, and `raw` is their mean. Leave those
    two out for another engine's hits.
    """

    query: str
    file: str
    start: float
    end: float
    raw: float
    confidence: float | None = None
    phone_raw: float | None = None
    word_raw: float | None = None
