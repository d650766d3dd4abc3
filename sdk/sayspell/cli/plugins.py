"""`sayspell plugins`."""

from argparse import SUPPRESS, ArgumentParser, Namespace
from dataclasses import asdict

from sayspell import Command, Frontend
from sayspell.cli._output import emit
from sayspell.cli._parsers import add_subcommand


def _add_arguments(parser: ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", metavar="[ACTION]")
    new = add_subcommand(actions, _NEW, json_default=SUPPRESS)
    new.add_argument("name", metavar="NAME", help="of the plugin and its folder, as in my-words")


def _run(arguments: Namespace, frontend: Frontend) -> int:
    if arguments.action:
        return _NEW.run(arguments, frontend)
    width = max([14, *(len(plugin.name) for plugin in frontend.plugins)])
    for plugin in frontend.plugins:
        state = f"error: {plugin.error}" if plugin.error else ", ".join(plugin.hooks)
        emit(arguments, f"{plugin.name:{width}} {plugin.version or '':8} {state}", asdict(plugin))
    return 0


def _new(arguments: Namespace, frontend: Frontend) -> int:
    from sayspell.cli._scaffold import write_project

    name = arguments.name
    files = list(map(str, write_project(name, (plugin.name for plugin in frontend.plugins))))
    steps = f'next: cd {name} && pip install --editable ".[test]" && pytest'
    text = "\n".join([*(f"wrote {file}" for file in files), steps])
    emit(arguments, text, {"name": name, "files": files})
    return 0


_NEW = Command("new", "write a new plugin project in the current folder", _new)
COMMAND = Command(
    "plugins", "list the plugins in the order they are asked, or start one", _run, _add_arguments
)
