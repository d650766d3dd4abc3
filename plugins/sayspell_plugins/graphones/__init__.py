"""Letters to sounds and back, by a dictionary and a joint graphone model."""

from __future__ import annotations

from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from sayspell import Frontend, Pronunciation, Spelling, Trainer, hookimpl
from sayspell.models.modelcache import cached_until_changed
from sayspell_plugins.graphones.trainer import TRAINER

if TYPE_CHECKING:
    from sayspell_plugins.graphones.pronouncer import Pronouncer, Stresses


@cached_until_changed
def _load(path: Path) -> Pronouncer:
    from sayspell_plugins.graphones.pronouncer import Pronouncer

    return Pronouncer.load(path)


@cache
def _pronouncer() -> Pronouncer:
    from sayspell_plugins.graphones.pronouncer import Pronouncer

    return Pronouncer.shipped()


def _stresses(frontend: Frontend) -> Stresses:
    return lambda letters, sounds: frontend.predict_stress(letters, lang="en", phones=sounds)


@hookimpl
def letters_to_sounds(
    spelling: str,
    count: int,
    use_lexicon: bool,
    model: Path | None,
    scored: bool,
    frontend: Frontend,
) -> list[Pronunciation]:
    # A listed word needs the search only for its probability.
    if use_lexicon and not (scored or model) and (listed := _pronouncer().listed(spelling)):
        return [Pronunciation(phones, 0.0) for phones in listed[:count]]
    if model:  # its words may not be English, so it keeps its own stress
        return _load(model).pronounce(spelling, count, use_lexicon)
    return _pronouncer().pronounce(spelling, count, use_lexicon, _stresses(frontend))


@hookimpl
def sounds_to_letters(
    phones: tuple[str, ...], count: int, use_lexicon: bool, model: Path | None
) -> list[Spelling]:
    return (_load(model) if model else _pronouncer()).spell(phones, count, use_lexicon)


@hookimpl
def score_pronunciation(
    spelling: str, phones: tuple[str, ...], frontend: Frontend
) -> Pronunciation:
    return _pronouncer().score(spelling, phones, _stresses(frontend))


@hookimpl
def register_trainers() -> list[Trainer]:
    return [TRAINER]
