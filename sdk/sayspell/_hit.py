"""What a search finds."""

from dataclasses import dataclass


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
