"""Stress: which vowel of a word has it, from the word's letters or from its phones too."""

from __future__ import annotations

import warnings
from argparse import ArgumentParser, Namespace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from sayspell import Frontend, ModelError, SayspellWarning, Stress, Trainer, hookimpl
from sayspell.models.modelcache import cached_until_changed
from sayspell.text.languages import base_language

if TYPE_CHECKING:
    from sayspell_plugins.rankers.stress.model import StressModel

LANGUAGES = ("ru", "en", "nl")
FEATURE_GROUPS = ("local", "affixes", "abstract", "windows")


@hookimpl
def predict_stress(
    word: str,
    lang: str,
    phones: tuple[str, ...] | None,
    before: str,
    after: str,
    model: Path | None,
) -> list[Stress] | None:
    loaded = _shipped(lang) if model is None else _load(model)
    if loaded is None:
        return None
    if model and loaded.lang != base_language(lang):
        raise ModelError(f"{model}: this model is for the language {loaded.lang!r}, not {lang!r}")
    if phones:
        return list(_stress_phones(loaded, word, phones))
    return loaded.stress(word, before, after)


@lru_cache(maxsize=2048)
def _stress_phones(model: StressModel, word: str, phones: tuple[str, ...]) -> list[Stress]:
    """Learning a word asks about the same few pronunciations again and again."""
    return model.stress_phones(word, phones)


@lru_cache(maxsize=32)
def _shipped(lang: str) -> StressModel | None:
    if base_language(lang) not in LANGUAGES:
        return None
    from sayspell_plugins.rankers.stress.model import shipped_model

    return _load(shipped_model(base_language(lang)))


@cached_until_changed
def _load(path: Path) -> StressModel:
    from sayspell_plugins.rankers.stress.model import StressModel

    return StressModel.load(path)


def _add_arguments(parser: ArgumentParser) -> None:
    parser.epilog = (
        "DATA is a list of stressed words (за́мок or з+амок), a table with the column form, or a "
        "dictionary like CMUdict."
    )
    parser.add_argument("--lang", help="the words' language (default ru for Cyrillic, or else en)")
    parser.add_argument(
        "--features", nargs="+", choices=FEATURE_GROUPS, default=FEATURE_GROUPS, metavar="GROUP",
        help=f"the groups of features to use (default {' '.join(FEATURE_GROUPS)})",
    )  # fmt: skip


def _train(arguments: Namespace, frontend: Frontend) -> dict[str, float]:
    from concurrent.futures import ThreadPoolExecutor

    from sayspell_plugins.rankers.stress.data import read_entries
    from sayspell_plugins.rankers.stress.ranker import Settings
    from sayspell_plugins.rankers.stress.train import guess_language, train_and_score

    entries = read_entries(arguments.data)
    lang = base_language(arguments.lang or guess_language(entries))
    executor = getattr(arguments, "executor", None)
    with ThreadPoolExecutor() as threads:
        # A worker has one thread, and takes the descent's shards in turn.
        settings = Settings(arguments.features, executor=None if executor else threads)
        model, scores = train_and_score(entries, lang, settings, executor)
    model.save(arguments.output)
    if not scores:
        warnings.warn("too few words to hold any out for a score", SayspellWarning, stacklevel=2)
    return {"entries": len(entries), **scores}


TRAINER = Trainer("stress", "where words are stressed", _train, _add_arguments, model_kind="stress")
