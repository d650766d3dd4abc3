"""What the parsers of commands and of trainers share."""

from __future__ import annotations

from argparse import SUPPRESS, ArgumentError, ArgumentParser, _SubParsersAction
from contextlib import suppress

from sayspell import Command, Trainer
from sayspell.cli._output import report


def add_subcommand(
    subparsers: _SubParsersAction[ArgumentParser],
    offer: Command | Trainer,
    json_default: object = False,
) -> ArgumentParser:
    """A parser that takes --json."""
    # No abbreviations: a new flag would break the scripts that use one.
    parser = subparsers.add_parser(
        offer.name, help=offer.help.replace("%", "%%"), description=offer.help, allow_abbrev=False
    )
    parser.add_argument(
        "--json", action="store_true", default=json_default, help="print one JSON object a line"
    )
    return parser


def add_encoding_argument(parser: ArgumentParser) -> None:
    """Add --encoding, which `main` applies. A plugin that already has the flag keeps its own."""
    about = "of text files, such as cp1257 or shift-jis; the default is to guess"
    with suppress(ArgumentError):
        parser.add_argument(
            "--encoding", dest="_encoding", default=SUPPRESS, metavar="NAME", help=about
        )


def add_own_arguments(parser: ArgumentParser, offer: Command | Trainer) -> None:
    """Let a command or a trainer add its arguments. Its failure stops no other."""
    try:
        offer.add_arguments(parser)
    except Exception as error:  # a stranger's code can raise anything
        what = type(offer).__name__.lower()
        report(f"warning: the {what} {offer.name!r} failed to add its arguments: {error!r}")
