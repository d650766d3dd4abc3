"""The `sayspell` command: a module for each subcommand."""

from sayspell.cli._main import main

__all__ = ["main"]
