"""`sayspell segment`."""

from argparse import ArgumentParser, Namespace
from functools import partial

from sayspell import Command, Frontend
from sayspell.cli._text import Answer, add_text_arguments, answer_lines


def _add_arguments(parser: ArgumentParser) -> None:
    add_text_arguments(parser, "a word")
    parser.add_argument(
        "--method", metavar="NAME", help="aligned (the default), profiles, or a plugin's"
    )
    parser.add_argument("--model", metavar="MODEL", help="a model from `sayspell train segmenter`")


def _run(arguments: Namespace, frontend: Frontend) -> int:
    segment = partial(frontend.segment_spelling, method=arguments.method, model=arguments.model)
    segment("a")  # a wrong method or model is one error, not one for each line

    def answer(line: str) -> Answer:
        spelling = line.strip()
        segments = segment(spelling) if spelling else []
        return " ".join(segments), {"spelling": spelling, "segments": segments}

    return answer_lines(arguments, answer)


COMMAND = Command("segment", "split words into the letters of each sound", _run, _add_arguments)
