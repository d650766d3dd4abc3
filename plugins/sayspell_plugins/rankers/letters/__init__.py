"""Letter sequences: whether a token is read as a word, as letters, or as some of each."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from sayspell import Frontend, ModelError, Reading, Trainer, hookimpl
from sayspell.models.modelcache import cached_until_changed
from sayspell.text.languages import base_language
from sayspell_plugins.rankers.letters.reading import is_never_spelled, read

if TYPE_CHECKING:
    from sayspell_plugins.rankers.letters.model import LetterModel


@hookimpl
def normalize_token(
    token: str, before: str, after: str, lang: str, model: Path | None
) -> Reading | None:
    loaded = _shipped(lang) if model is None else _load(model)
    if model and loaded and loaded.lang != base_language(lang):
        raise ModelError(f"{model}: this model is for the language {loaded.lang!r}, not {lang!r}")
    return read(loaded, token, before, after) if loaded else None


@hookimpl
def ignores_token(token: str, lang: str) -> bool:
    return not (loaded := _shipped(lang)) or is_never_spelled(loaded, token)


@lru_cache(maxsize=32)
def _shipped(lang: str) -> LetterModel | None:
    from sayspell_plugins.rankers.letters.model import LANGUAGES, shipped_model

    return _load(shipped_model(base_language(lang))) if base_language(lang) in LANGUAGES else None


@cached_until_changed
def _load(path: Path) -> LetterModel:
    from sayspell_plugins.rankers.letters.model import LetterModel

    return LetterModel.load(path)


def _add_arguments(parser: ArgumentParser) -> None:
    parser.epilog = "DATA has the columns token and label (word, letters, mixed, or tags: LAAAA)."
    parser.add_argument("--lang", default="en", help="the language of the tokens (default en)")


def _train(arguments: Namespace, frontend: Frontend) -> dict[str, float]:
    from sayspell_plugins.rankers.letters.train import train_from_table

    lang, executor = base_language(arguments.lang), getattr(arguments, "executor", None)
    return train_from_table(arguments.data, arguments.output, lang, executor)


TRAINER = Trainer(
    "letters", "which tokens are spelled out", _train, _add_arguments, model_kind="letters"
)
