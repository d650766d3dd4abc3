"""`sayspell normalize`."""

from argparse import ArgumentParser, Namespace
from functools import partial

from sayspell import Command, Frontend, TextStream
from sayspell.cli._lexicon import USE_HELP, lexicon_to_use
from sayspell.cli._text import Answer, add_text_arguments, answer_lines
from sayspell.text.voices import VOICES


def _add_arguments(parser: ArgumentParser) -> None:
    add_text_arguments(parser, "written text")
    parser.add_argument("--lang", default="en", help="the language of the text (default: en)")
    parser.add_argument("--model", help="a model from `sayspell train letters`")
    parser.add_argument("--lexicon", metavar="DB", help=USE_HELP)
    parser.add_argument(
        "--voice", choices=VOICES, help="write each learned word's sound in this voice's markup"
    )


def _run(arguments: Namespace, frontend: Frontend) -> int:
    frontend = frontend.with_lexicon(lexicon_to_use(arguments.lexicon))
    stream = frontend.normalize_stream(arguments.lang, arguments.model, voice=arguments.voice)
    return answer_lines(arguments, partial(_answer, stream))


def _answer(stream: TextStream, line: str) -> Answer:
    spoken = stream.finish(line)
    return spoken.text, {"text": spoken.text, "tokens": [vars(token) for token in spoken.tokens]}


COMMAND = Command("normalize", "write text out as it is spoken", _run, _add_arguments)
