"""What the text commands share: a line out for each line in."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator, Mapping

from sayspell import InputError
from sayspell.cli._mistakes import names_a_file
from sayspell.cli._output import emit, report
from sayspell.io.files import input_name
from sayspell.io.textfiles import LONGEST_LINE, read_lines, split_lines, stream_lines

Answer = tuple[str, Mapping[str, object]]
"""A line's result for people, and its fields for --json."""


def add_text_arguments(parser: ArgumentParser, what: str) -> None:
    """Take text as arguments, from a file or from standard input."""
    parser.add_argument("text", nargs="*", help=f"{what}; each argument is a line")
    parser.add_argument("--file", metavar="F", help="read lines from a file, not standard input")


def answer_lines(arguments: Namespace, answer: Callable[[str], Answer]) -> int:
    """Answer each line. One that fails is reported, gives an empty line, and makes the status 1."""
    status = 0
    for number, line in enumerate(_lines(arguments), 1):
        try:
            if len(line) > LONGEST_LINE:
                raise InputError(f"over {LONGEST_LINE:,} characters")
            emit(arguments, *answer(line))
        except InputError as error:
            source = "argument" if arguments.text else f"{input_name(arguments.file or '-')}: line"
            report(f"{source} {number}: {error}")
            emit(arguments, "", {"error": str(error)})
            status = 1
    return status


def _lines(arguments: Namespace) -> Iterator[str]:
    if arguments.text and arguments.file:
        raise InputError("give text as arguments or with --file, not both")
    for name in filter(names_a_file, arguments.text):
        report(f"warning: {name} is taken as text; to read that file, use --file {name}")
    if arguments.text:
        yield from (line for text in arguments.text for line in split_lines(text) or [""])
    elif arguments.file in (None, "-"):
        yield from stream_lines("-")  # so that a program can wait for each answer
    else:
        yield from read_lines(arguments.file)
