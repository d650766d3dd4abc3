"""What the lexicon needs of a front end."""

from collections.abc import Sequence
from typing import Protocol

from sayspell.results import Pronunciation


class Pronouncer(Protocol):
    """The G2P methods of `Frontend`."""

    def letters_to_sounds(self, spelling: str, count: int = 1) -> list[Pronunciation]: ...

    def score_pronunciation(self, spelling: str, phones: str | Sequence[str]) -> Pronunciation: ...


def predicted(pronouncer: Pronouncer, text: str) -> tuple[str, ...]:
    """The likeliest phones of a word."""
    return next((way.phones for way in pronouncer.letters_to_sounds(text)), ())


class DefaultPronouncer:
    """The installed plugins' front end, made at first use."""

    def __init__(self) -> None:
        self._frontend: Pronouncer | None = None

    def letters_to_sounds(self, spelling: str, count: int = 1) -> list[Pronunciation]:
        return self._loaded().letters_to_sounds(spelling, count)

    def score_pronunciation(self, spelling: str, phones: str | Sequence[str]) -> Pronunciation:
        return self._loaded().score_pronunciation(spelling, phones)

    def _loaded(self) -> Pronouncer:
        from sayspell.frontend import Frontend

        self._frontend = self._frontend or Frontend()
        return self._frontend
