"""`sayspell stress`."""

from argparse import ArgumentParser, Namespace
from functools import partial

from sayspell import Command, Frontend
from sayspell.cli._text import Answer, add_text_arguments, answer_lines
from sayspell.text.stress import StressedWord


def _add_arguments(parser: ArgumentParser) -> None:
    add_text_arguments(parser, "the text to mark")
    parser.add_argument("--lang", required=True, help="ru, en, nl, or the language of MODEL")
    parser.add_argument("--model", help="a model from `sayspell train stress`")


def _run(arguments: Namespace, frontend: Frontend) -> int:
    # An unknown language is then one error, and not one for each line.
    frontend.stress("", lang=arguments.lang, model=arguments.model)
    return answer_lines(arguments, partial(_answer, arguments, frontend))


def _answer(arguments: Namespace, frontend: Frontend, line: str) -> Answer:
    stressed = frontend.stress(line, lang=arguments.lang, model=arguments.model)
    words = [_fields(word) for word in stressed.words] if arguments.json else []
    return stressed.text, {"text": stressed.text, "words": words}


def _fields(word: StressedWord) -> dict[str, object]:
    best, *others = (
        {"marked": reading.marked, "probability": round(reading.probability, 6)}
        for reading in word.readings
    )
    place = {"written": word.written, "start": word.start, "end": word.end}
    return {**place, **best, "alternatives": others}


COMMAND = Command("stress", "mark the stressed vowels of a text", _run, _add_arguments)
