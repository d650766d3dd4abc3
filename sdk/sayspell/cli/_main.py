"""Parsing the command line, and turning errors and warnings into single lines."""

import argparse
import io
import os
import sys
import warnings
from collections.abc import Sequence

from sayspell import Command, Frontend, SayspellError, __version__
from sayspell.cli import learn, plugins, pronounce
from sayspell.cli._output import report

_BUILT_IN = (learn.COMMAND, pronounce.COMMAND, plugins.COMMAND)
_INTERRUPTED, _PIPE_CLOSED = 130, 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and give its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: report(f"warning: {message}")
        try:
            frontend = Frontend()
            commands = {command.name: command for command in _BUILT_IN} | frontend.commands()
            arguments = _parser(list(commands.values())).parse_args(argv)
            return commands[arguments.command].run(arguments, frontend)
        except SayspellError as error:
            report(str(error))
            return 1
        except KeyboardInterrupt:
            return _INTERRUPTED
        except BrokenPipeError:
            # Python flushes again as it exits, and would complain.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return _PIPE_CLOSED


def _parser(commands: Sequence[Command]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="sayspell", description="An offline speech front end.")
    parser.add_argument("--version", action="version", version=f"sayspell {__version__}")
    subparsers = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for command in commands:
        # No abbreviations: a new flag would break the scripts that use one.
        subparser = subparsers.add_parser(
            command.name, help=command.help, description=command.help, allow_abbrev=False
        )
        subparser.add_argument("--json", action="store_true", help="print one JSON object a line")
        try:
            command.add_arguments(subparser)
        except Exception as error:  # a stranger's code can raise anything
            report(f"warning: the command {command.name!r} failed to add its arguments: {error!r}")
    return parser
