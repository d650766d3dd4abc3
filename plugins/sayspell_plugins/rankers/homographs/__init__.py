"""Homographs: which reading of "read", "live" or "record" a sentence means."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import TYPE_CHECKING

from sayspell import Pronunciation, hookimpl

if TYPE_CHECKING:
    from sayspell_plugins.rankers.homographs.model import HomographModel


@hookimpl
def pronounce_homograph(
    word: str, before: Sequence[str], after: Sequence[str]
) -> list[Pronunciation] | None:
    return _shipped().rank(word, before, after) or None


@cache
def _shipped() -> HomographModel:
    from sayspell_plugins.rankers.homographs.model import SHIPPED_MODEL, HomographModel

    return HomographModel.load(SHIPPED_MODEL)
