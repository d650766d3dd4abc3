"""Routing text and speech to classes: MaxEnt, and Chelba and Acero's n-gram classifiers."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from sayspell import Classification, Frontend, InputError, Trainer, hookimpl
from sayspell.models.modelcache import cached_until_changed

if TYPE_CHECKING:
    from sayspell.recognizer import Lattice
    from sayspell_plugins.routing.router import Router


@cached_until_changed
def _load(path: Path) -> Router:
    from sayspell_plugins.routing.router import Router

    return Router.load(path)


def _router(model: Path | None) -> Router:
    if model is None:
        raise InputError("name a model to classify with; `sayspell train classifier` makes one")
    return _load(model)


@hookimpl
def classify_utterance(
    text: str, model: Path | None, min_confidence: float | None
) -> Classification:
    return _router(model).classify(text, min_confidence)


@hookimpl
def classify_speech(
    phones: Lattice, model: Path | None, min_confidence: float | None, one_pass: bool
) -> Classification:
    return _router(model).classify_speech(phones, min_confidence, one_pass)


@hookimpl
def register_trainers() -> list[Trainer]:
    return [
        Trainer(
            "classifier",
            "sentences to their labels",
            _train,
            _add_arguments,
            model_kind="classifier",
        )
    ]


def _add_arguments(parser: ArgumentParser) -> None:
    parser.epilog = "DATA is a table with the columns label and text, five rows a label or more."
    parser.add_argument(
        "--method",
        choices=("maxent", "cml", "ml"),
        default="maxent",
        help="maxent (the default), or n-gram models by conditional or plain maximum likelihood",
    )
    parser.add_argument(
        "--order", type=int, choices=(1, 2, 3), help="of the n-gram models (default: 1)"
    )
    parser.add_argument(
        "--out-of-scope",
        default="oos",
        metavar="LABEL",
        help="the label of examples that should get no label (default: oos)",
    )


def _train(arguments: Namespace, frontend: Frontend) -> dict[str, float]:
    from sayspell_plugins.routing.train import read_examples, train_router

    if arguments.order and arguments.method == "maxent":
        raise InputError("--order is for --method cml or ml")
    examples = read_examples(arguments.data, arguments.out_of_scope)
    order, executor = arguments.order or 1, getattr(arguments, "executor", None)
    router, figures = train_router(*examples, arguments.method, order, frontend, executor)
    router.save(arguments.output)
    return figures
