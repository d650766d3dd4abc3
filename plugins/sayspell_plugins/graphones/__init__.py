"""Letters to sounds and back, by a dictionary and a joint graphone model."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING

from sayspell import Frontend, Pronunciation, Spelling, Trainer, hookimpl
from sayspell_plugins.graphones.trainer import TRAINER

if TYPE_CHECKING:
    from sayspell_plugins.graphones.pronouncer import Pronouncer, Stresses


@cache
def _pronouncer() -> Pronouncer:
    from sayspell_plugins.graphones.pronouncer import SHIPPED_MODEL, Pronouncer

    return Pronouncer.load(SHIPPED_MODEL)


def _stresses(frontend: Frontend) -> Stresses:
    return lambda letters, sounds: frontend.predict_stress(letters, lang="en", phones=sounds)


@hookimpl
def letters_to_sounds(
    spelling: str, count: int, use_lexicon: bool, frontend: Frontend
) -> list[Pronunciation]:
    return _pronouncer().pronounce(spelling, count, use_lexicon, _stresses(frontend))


@hookimpl
def sounds_to_letters(phones: tuple[str, ...], count: int, use_lexicon: bool) -> list[Spelling]:
    return _pronouncer().spell(phones, count, use_lexicon)


@hookimpl
def score_pronunciation(
    spelling: str, phones: tuple[str, ...], frontend: Frontend
) -> Pronunciation:
    return _pronouncer().score(spelling, phones, _stresses(frontend))


@hookimpl
def register_trainers() -> list[Trainer]:
    return [TRAINER]
