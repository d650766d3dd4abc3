"""What the parsers of commands and of trainers share."""

from __future__ import annotations

from argparse import ArgumentParser, _SubParsersAction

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


def add_own_arguments(parser: ArgumentParser, offer: Command | Trainer) -> None:
    """Let a command or a trainer add its arguments. Its failure stops no other."""
    try:
        offer.add_arguments(parser)
    except Exception as error:  # a stranger's code can raise anything
        what = type(offer).__name__.lower()
        report(f"warning: the {what} {offer.name!r} failed to add its arguments: {error!r}")
