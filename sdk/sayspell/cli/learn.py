"""`sayspell learn`."""

import sys
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import fields

from sayspell import Candidate, Command, Frontend, InputError, Lexicon, Names, TurboSettings, Word
from sayspell.cli._kind import add_kind_arguments
from sayspell.cli._lexicon import lexicon_to_use
from sayspell.cli._output import emit, progress_interval, report
from sayspell.cli._recognizer import add_recognizer_arguments, with_chosen_recognizer
from sayspell.cli._workers import add_worker_arguments, executor_of, wants_workers
from sayspell.io.manifest import read_manifest
from sayspell.lexicon._learned import store_word
from sayspell.recognizer import Hypothesis

_TURBO_HELP = {
    "iterations": "K, the number of iterations; 0 is the letter recognizer alone",
    "n1": "spellings that the letter recognizer lists",
    "m1": "pronunciations made from those",
    "w1": "their weight in the phone recognizer",
    "m2": "pronunciations that the phone recognizer lists",
    "n2": "spellings made from those",
    "w2": "their weight in the letter recognizer",
}


def _add_arguments(parser: ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument(
        "audio",
        nargs="?",
        help="a recording of the spelling, and perhaps the word; - is standard input",
    )
    source.add_argument("--spelled", metavar="F", help="a recording of the spelling")
    source.add_argument("--manifest", metavar="TSV", help="columns spelled and said, or audio")
    parser.add_argument("--said", metavar="F", help="a recording of the word")
    parser.add_argument("--names", metavar="F", help="names to favour, one a line")
    parser.add_argument("--lexicon", metavar="DB", help="use its words, and store a name or word")
    add_kind_arguments(parser)
    add_recognizer_arguments(parser)
    add_worker_arguments(parser)
    turbo = parser.add_argument_group("Turbo")
    for name, description in _TURBO_HELP.items():
        default = getattr(TurboSettings(), name)
        described = f"{description} (default {default})"
        turbo.add_argument(f"--{name}", type=type(default), default=default, help=described)
    turbo.add_argument(
        "--no-rank", dest="rank", action="store_false", help="stop where the paper does"
    )
    turbo.add_argument(
        "--no-weigh-said",
        dest="weigh_said",
        action="store_false",
        help="let w2 compound however the word was heard, as the paper does",
    )
    turbo.add_argument("--trace", action="store_true", help="show each iteration's lists")


def _run(arguments: Namespace, frontend: Frontend) -> int:
    if arguments.manifest and arguments.said:
        raise InputError("--said doesn't go with --manifest; give the manifest a column 'said'")
    if arguments.manifest is None and wants_workers(arguments):
        raise InputError("--workers and --scheduler share the rows of a --manifest")
    settings = TurboSettings(**{f.name: getattr(arguments, f.name) for f in fields(TurboSettings)})
    kind = frontend.kind(arguments.kind, arguments.pattern)
    names = None if arguments.names is None else Names.read(arguments.names)
    frontend = with_chosen_recognizer(arguments, frontend)
    store = None if arguments.lexicon is None else Lexicon(arguments.lexicon)
    frontend = frontend.with_lexicon(lexicon_to_use(None) if store is None else store)
    if arguments.manifest is not None:
        return _learn_manifest(arguments, frontend, names, settings, store)
    started, spelled = time.perf_counter(), arguments.spelled or arguments.audio or ""
    word = frontend.acquire_word(spelled, arguments.said, names=names, settings=settings, kind=kind)
    if store is not None:
        store_word(store, word)
    _show(arguments, word, time.perf_counter() - started)
    return 0


def _learn_manifest(
    arguments: Namespace,
    frontend: Frontend,
    names: Names | None,
    settings: TurboSettings,
    store: Lexicon | None,
) -> int:
    from tqdm import tqdm

    from sayspell.executor.batch import learn_rows

    rows, status = read_manifest(arguments.manifest), 0
    with executor_of(arguments, "the rows that were shown are done") as executor:
        learned = learn_rows(
            frontend, rows, names=names, settings=settings, store=store, executor=executor,
            kind=arguments.kind, pattern=arguments.pattern,
        )  # fmt: skip
        with tqdm(learned, total=len(rows), unit="word", mininterval=progress_interval()) as bar:
            for each in bar:
                is_in_the_way = each.error or sys.stdout.isatty()
                with tqdm.external_write_mode() if is_in_the_way else nullcontext():
                    if each.error:
                        status = 1
                        report(f"{arguments.manifest}: line {each.row.line}: {each.error}")
                    _show(arguments, each.word, each.seconds, each.error)
    return status


def _show(arguments: Namespace, word: Word, seconds: float, error: str | None = None) -> None:
    shown = _described(word) | {
        "alternatives": [_described(candidate) for candidate in word.alternatives],
        "seconds": round(seconds, 4),
    }
    if word.spelling is None:
        shown |= {"error": error} if error else {"reason": word.reason}
        text = f"(no word: {error or word.reason})"
    else:
        value = word.spelling if word.kind is None else word.written
        text = "   ".join(filter(None, [value, " ".join(word.phones), f"{word.confidence:.2f}"]))
    if arguments.trace:
        lists = [
            {
                "spellings": _listed(step.spellings, ""),
                "pronunciations": _listed(step.pronunciations, " "),
            }
            for step in word.iterations
        ]
        shown["iterations"] = lists
        for number, step in enumerate(lists):
            for name, entries in step.items():
                text += f"\n  {number} {name}: {', '.join(str(entry['text']) for entry in entries)}"
    emit(arguments, text, shown)


def _described(word: Word | Candidate) -> dict[str, object]:
    return {
        "spelling": word.spelling,
        "written": word.written,
        "phones": " ".join(word.phones),
        "confidence": round(word.confidence, 4),
        "phones_confidence": round(word.phones_confidence, 4),
    }


def _listed(hypotheses: Sequence[Hypothesis], separator: str) -> list[dict[str, object]]:
    return [{"text": separator.join(h.symbols), "score": round(h.score, 3)} for h in hypotheses]


COMMAND = Command("learn", "learn a word from its spoken spelling", _run, _add_arguments)
