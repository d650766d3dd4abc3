"""Letters to sounds and back, by a dictionary and a joint graphone model."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING

from sayspell import Pronunciation, Spelling, hookimpl

if TYPE_CHECKING:
    from sayspell_plugins.graphones.pronouncer import Pronouncer


@cache
def _pronouncer() -> Pronouncer:
    from sayspell_plugins.graphones.pronouncer import SHIPPED_MODEL, Pronouncer

    return Pronouncer.load(SHIPPED_MODEL)


@hookimpl
def letters_to_sounds(spelling: str, count: int, use_lexicon: bool) -> list[Pronunciation]:
    return _pronouncer().pronounce(spelling, count, use_lexicon)


@hookimpl
def sounds_to_letters(phones: tuple[str, ...], count: int, use_lexicon: bool) -> list[Spelling]:
    return _pronouncer().spell(phones, count, use_lexicon)


@hookimpl
def score_pronunciation(spelling: str, phones: tuple[str, ...]) -> Pronunciation:
    return _pronouncer().score(spelling, phones)
