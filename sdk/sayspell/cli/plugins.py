"""`sayspell plugins`."""

from argparse import Namespace
from dataclasses import asdict

from sayspell import Command, Frontend
from sayspell.cli._output import emit


def _run(arguments: Namespace, frontend: Frontend) -> int:
    for plugin in frontend.plugins:
        state = f"error: {plugin.error}" if plugin.error else ", ".join(plugin.hooks)
        emit(arguments, f"{plugin.name:14} {plugin.version or '':8} {state}", asdict(plugin))
    return 0


COMMAND = Command("plugins", "list the installed plugins, in the order they are asked", _run)
