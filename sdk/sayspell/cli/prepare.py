"""`sayspell prepare`: all the downloading, converting and compiling that a first run would do."""

import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from importlib.resources import files
from pathlib import Path

from sayspell import Command, Frontend, InputError
from sayspell.cli._output import emit
from sayspell.cli._recognizer import add_recognizer_arguments
from sayspell.io.files import cache_folder

_REQUESTS = "label\ttext\n" + "".join(
    f"{label}\t{start} the {label}\n"
    for label in ("light", "radio")
    for start in ("start", "stop", "check", "show", "find")
)


def _run(arguments: Namespace, frontend: Frontend) -> int:
    from tempfile import TemporaryDirectory, TemporaryFile

    from sayspell._host.recognizers import DEFAULT_RECOGNIZER
    from sayspell.io._progress import COMPILE_NOTICE

    cache = cache_folder()
    try:
        cache.mkdir(parents=True, exist_ok=True)
        TemporaryFile(dir=cache).close()
    except OSError as error:
        cause = str(error.strerror).lower()
        raise InputError(f"{cache}: cannot write: {cause}; set SAYSPELL_CACHE") from None
    # A named recognizer has no fallback, so a failed download fails the build of an image.
    name = arguments.recognizer or DEFAULT_RECOGNIZER
    frontend = frontend.with_recognizer(name, model=arguments.recognizer_model)
    COMPILE_NOTICE.is_expected = True
    with TemporaryDirectory() as scratch:
        for number, (what, step) in enumerate(_STEPS.items(), 1):
            print(f"sayspell: preparing {what} ({number} of {len(_STEPS)})", file=sys.stderr)
            step(frontend, Path(scratch))
    text = f"ready, with the recognizer {name}; its models are in {cache}"
    emit(arguments, text, {"recognizer": name, "cache": os.fspath(cache)})
    return 0


def _learning(frontend: Frontend, scratch: Path) -> None:
    frontend.dialogue().warm_up()
    for kind in frontend.kinds():
        frontend.acquire_word(_recording(), kind=kind)


def _text(frontend: Frontend, scratch: Path) -> None:
    (guess,) = frontend.letters_to_sounds("zabrinka")
    frontend.sounds_to_letters(guess.phones)
    frontend.score_pronunciation("zabrinka", guess.phones)
    frontend.segment_spelling("zabrinka")
    frontend.phonemize("NATO paid GMail a record $3.50")
    for lang, word in {"en": "zabrinka", "nl": "zabrinka", "ru": "забринка"}.items():
        frontend.stress(word, lang=lang)


def _search(frontend: Frontend, scratch: Path) -> None:
    from sayspell.search import Index

    index = Index(scratch / "index", frontend, create=True)
    index.add(_recording())
    index.search("zabrinka")


def _classifying(frontend: Frontend, scratch: Path) -> None:
    if (trainer := frontend.trainers().get("classifier")) is None:
        return
    parser, table, model = ArgumentParser(), scratch / "requests.tsv", scratch / "model"
    trainer.add_arguments(parser)
    table.write_text(_REQUESTS)
    for method in ("maxent", "cml"):
        given = Namespace(data=table, output=model, executor=None)
        trainer.train(parser.parse_args(["--method", method], given), frontend)
        frontend.classify_utterance("stop the light", model=model)
        frontend.classify_speech(_recording(), model=model)


def _recording() -> str:
    return str(files("sayspell.dialogue") / "warm-up.ogg")


_STEPS: dict[str, Callable[[Frontend, Path], object]] = {
    "the recognizer": lambda frontend, _: frontend.recognizer,
    "to learn words": _learning,
    "to read text": _text,
    "to search": _search,
    "to classify": _classifying,
}

COMMAND = Command(
    "prepare", "download and compile now, for an image or to work offline", _run,
    add_recognizer_arguments,
)  # fmt: skip
