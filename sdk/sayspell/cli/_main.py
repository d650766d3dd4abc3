"""Parsing the command line, and turning errors and warnings into single lines."""

import argparse
import atexit
import errno
import gc
import io
import os
import sys
import warnings
from collections.abc import Container, Iterable, Sequence
from importlib import import_module

from sayspell import Command, Frontend, SayspellError, __version__
from sayspell.cli import train
from sayspell.cli._output import report
from sayspell.cli._parsers import add_encoding_argument, add_own_arguments, add_subcommand
from sayspell.io._progress import COMPILE_NOTICE
from sayspell.io.textfiles import assuming_encoding

_BUILT_IN = """learn talk demo lexicon pronounce phonemize normalize stress segment classify
    index search serve prepare plugins""".split()
_READING_NO_TEXT = ("index", "plugins", "prepare")
_WRITE_ERRORS = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO, errno.EBADF)
_MISUSED, _INTERRUPTED, _PIPE_CLOSED = 2, 130, 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and give its exit status."""
    if argv is None:  # the process is ours, and collecting garbage is a fifth of a short run
        gc.set_threshold(20000)
        atexit.register(gc.freeze)
        COMPILE_NOTICE.is_logged = True
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: report(f"warning: {message}")
        try:
            try:
                return _run(sys.argv[1:] if argv is None else argv)
            finally:
                print(end="", flush=True)  # at exit, a failure could not be reported
        except SayspellError as error:
            report(" ".join([str(error), *getattr(error, "__notes__", ())]))
            return 1
        except KeyboardInterrupt:
            return _INTERRUPTED
        except BrokenPipeError:
            _drop_unwritten_output()
            return _PIPE_CLOSED
        except OSError as error:
            if error.errno not in _WRITE_ERRORS:
                raise
            cause = os.strerror(error.errno).lower()
            report(f"{error.filename or 'cannot write the output'}: {cause}")
            _drop_unwritten_output()
            return 1


def _run(words: Sequence[str]) -> int:
    frontend = Frontend()
    commands = all_commands(frontend)
    parser = new_parser(commands.values(), words)
    if not words:
        parser.print_help(sys.stderr)
        return _MISUSED
    arguments = parser.parse_args(words)
    with assuming_encoding(getattr(arguments, "_encoding", None)):
        return commands[arguments.command].run(arguments, frontend)


def _drop_unwritten_output() -> None:
    """Python flushes again as it exits, and would complain."""
    try:
        print(end="", flush=True)
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def all_commands(frontend: Frontend) -> dict[str, Command]:
    """The built-in commands and the plugins', by name."""
    commands = {name: import_module(f"sayspell.cli.{name}").COMMAND for name in _BUILT_IN}
    return commands | {"train": train.command(frontend)} | frontend.commands()


def new_parser(commands: Iterable[Command], wanted: Container[str]) -> argparse.ArgumentParser:
    """A parser of all the commands. To start sooner, only the `wanted` ones get their arguments."""
    parser = argparse.ArgumentParser(prog="sayspell", description="An offline speech front end.")
    parser.add_argument("--version", action="version", version=f"sayspell {__version__}")
    subparsers = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for command in commands:
        subparser = add_subcommand(subparsers, command)
        if command.name in wanted:
            add_own_arguments(subparser, command)
            if command.name not in _READING_NO_TEXT:
                add_encoding_argument(subparser)
    return parser
