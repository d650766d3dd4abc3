"""Segmentation: a word's letters in groups that each stand for a sound."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from sayspell import Frontend, ModelError, Trainer, hookimpl
from sayspell.io.dictionaries import DICTIONARY_HELP
from sayspell.models.modelcache import cached_until_changed

if TYPE_CHECKING:
    from sayspell_plugins.segmentation.segmenter import Segmenter

METHODS = ("aligned", "profiles")


def shipped_model(method: str) -> Path:
    """The English model of a method."""
    return Path(__file__).with_name(f"{method}.npz")


@hookimpl
def segment_spelling(spelling: str, method: str | None, model: Path | None) -> list[str] | None:
    if method not in (None, *METHODS):
        return None
    segmenter = _load(model or shipped_model(method or METHODS[0]))
    if method not in (None, segmenter.method):
        raise ModelError(f"{model}: this model's method is {segmenter.method!r}, not {method!r}")
    return segmenter.segments(spelling)


@hookimpl
def register_trainers() -> list[Trainer]:
    return [
        Trainer(
            "segmenter", "which letters go together", _train, _add_arguments, model_kind="segmenter"
        )
    ]


@cached_until_changed
def _load(path: Path) -> Segmenter:
    from sayspell_plugins.segmentation.segmenter import Segmenter

    return Segmenter.load(path)


def _add_arguments(parser: ArgumentParser) -> None:
    parser.epilog = DICTIONARY_HELP
    parser.add_argument(
        "--method",
        choices=METHODS,
        default=METHODS[0],
        help="learn from alignments (the default), or from the numbers of letters and phones alone",
    )


def _train(arguments: Namespace, frontend: Frontend) -> dict[str, float]:
    from sayspell_plugins.segmentation.train import train_from_dictionary

    executor = getattr(arguments, "executor", None)
    return train_from_dictionary(arguments.data, arguments.output, arguments.method, executor)
