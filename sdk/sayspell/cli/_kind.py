"""The flags --kind and --pattern."""

from argparse import ArgumentParser


def add_kind_arguments(parser: ArgumentParser) -> None:
    """Add both flags. `Frontend.kind(arguments.kind, arguments.pattern)` checks them."""
    choices = "what is spelled: name, email, phone, code, or a plugin's kind"
    parser.add_argument("--kind", help=choices)
    parser.add_argument("--pattern", metavar="REGEX", help="a pattern that the value must match")
