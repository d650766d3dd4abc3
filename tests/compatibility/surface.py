"""The public surface as facts by name, and what it means for a later release to keep them."""

import argparse
import dis
import importlib
import inspect
import itertools
import re
import sys
import tomllib
from pathlib import Path

import sayspell
from sayspell.cli._main import all_commands, new_parser
from sayspell.extras import MissingExtra

API_PAGE = Path(__file__).parents[2] / "docs/reference/api.md"
UNTELLING_BASES = {"ABC", "Generic", "Protocol", "object"}
PROTOCOLS = {
    *("__aenter__", "__aiter__", "__call__", "__contains__"),
    *("__enter__", "__getitem__", "__iter__", "__len__"),
}


def documented_names():
    """The public API: what `sayspell` exports, and what the manual's page lists."""
    rows = re.findall(r"^\| `(sayspell[\w.]*)` \|([^|]*)", API_PAGE.read_text("utf-8"), flags=re.M)
    listed = [f"{module}.{name}" for module, cell in rows for name in re.findall(r"`(\w+)`", cell)]
    return [*(f"sayspell.{name}" for name in sayspell.__all__), *listed]


def python_facts(names):
    """What importing each dotted name finds. A module whose extra is not installed is "unread"."""
    facts = {}
    for name in sorted(names):  # a class comes before its members, and brings their facts
        module, _, member = name.rpartition(".")
        if name in facts or isinstance(facts.get(module), dict) or facts.get(module) == "unread":
            continue
        try:
            if module and hasattr(importlib.import_module(module), member):
                facts |= member_facts(name, getattr(sys.modules[module], member))
            else:
                importlib.import_module(name)
                facts[name] = "exists"
        except MissingExtra:
            facts[name] = "unread"
        except ModuleNotFoundError:
            pass  # `breaks` says that it is gone
    return facts


def command_facts(root=None):
    """Every command and flag, and which of them must be given."""
    facts = {}
    for words, parser in parsers(parser=root).items():
        places = [action for action in parser._actions if not action.option_strings]
        required = [a for a in parser._actions if a.required and a.nargs != "*"]
        names = {a: a.option_strings or [f"#{places.index(a) + 1}"] for a in parser._actions}
        facts[words] = {"requires": sorted(names[action][-1] for action in required)}
        for action, own in names.items():
            if not isinstance(action, argparse._HelpAction):
                facts |= {f"{words} {name}": _flag(action) for name in own}
    return facts


def parsers(words="sayspell", parser=None):
    """The parser of each command and subcommand, by its words."""
    if parser is None:
        commands = all_commands(sayspell.Frontend())
        parser = new_parser(commands.values(), wanted=commands)
    found = {words: parser}
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for word, subparser in action.choices.items():
                found |= parsers(f"{words} {word}", subparser)
    return found


def package_facts():
    """What an installation offers by name: extras, programs and entry points."""
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
    groups = {"extra": project["optional-dependencies"], "script": project["scripts"]}
    groups |= project["entry-points"]
    return {f"{group} {name}": "exists" for group, names in groups.items() for name in names}


def breaks(pinned, current):
    """A line for each pinned fact that is gone, or has changed by more than an addition."""
    return [
        f"{name}: was {was}, is {current.get(name, 'gone')}"
        for name, was in pinned.items()
        if name not in current or not _keeps(was, current[name])
    ]


def _keeps(was, now):
    if was == "exists" or type(was) is not type(now) or isinstance(was, str):
        return was in ("exists", now)
    if isinstance(was, list):
        return _takes_the_same_calls(was, now)
    return all(_keeps_field(field, value, now.get(field)) for field, value in was.items())


def _keeps_field(field, was, now):
    if field == "requires":
        return set(now) <= set(was)
    if field in ("choices", "bases", "offers"):
        return set(was) <= set(now) if now is not None else field == "choices"
    if field == "signature":
        return now is not None and _takes_the_same_calls(was, now)
    return was == now


def _takes_the_same_calls(was, now):
    """Parameters are written `name` or `name=default`, with `*` before the keyword-only ones."""

    def parsed(parameters):
        end = next((n for n, p in enumerate(parameters) if p.startswith("*")), len(parameters))
        defaults = dict(p.partition("=")[::2] for p in parameters if p != "*")
        return list(defaults)[:end], defaults

    (old_places, old), (new_places, new) = parsed(was), parsed(now)
    return (
        new_places[: len(old_places)] == old_places
        and all(name in new and default in ("", new[name]) for name, default in old.items())
        and all(default or name in old or name[0] == "*" for name, default in new.items())
    )


def member_facts(name, value):
    if hasattr(value, "sayspell_spec"):  # a hook offers arguments, and nobody has to pass them
        offers = list(inspect.signature(value).parameters)
        return {name: {"offers": offers, "firstresult": value.sayspell_spec["firstresult"]}}
    if not getattr(value, "__module__", "").startswith("sayspell") or not callable(value):
        return {name: "exists"}
    if not inspect.isclass(value):
        return {name: _parameters(value)}
    facts = {name: {"bases": _bases(value)}}
    if inspect.isfunction(value.__init__) and not getattr(value, "_is_protocol", False):
        facts[name]["signature"] = _parameters(value.__init__)
    for owner in reversed(
        [base for base in value.__mro__ if base.__module__.startswith("sayspell")]
    ):
        for member in (*inspect.get_annotations(owner), *_assigned_attributes(owner), *vars(owner)):
            if not member.startswith("_") or member in PROTOCOLS:
                method = getattr(value, member, None)
                is_method = inspect.isroutine(vars(owner).get(member)) and callable(method)
                facts[f"{name}.{member}"] = _parameters(method) if is_method else "exists"
    return facts


def _assigned_attributes(kind):
    """What a class's methods set on `self`, which no instance is at hand to show."""
    for method in filter(inspect.isfunction, vars(kind).values()):
        for before, step in itertools.pairwise(dis.get_instructions(inspect.unwrap(method))):
            # Since Python 3.13, one instruction can load two names.
            loaded = (
                before.argval[-1]
                if isinstance(before.argval, tuple) and before.argval
                else before.argval
            )
            if step.opname == "STORE_ATTR" and loaded == "self":
                yield step.argval


def _bases(kind):
    """What a framework's own classes stand on is the framework's business."""
    packages = {"sayspell", *sys.stdlib_module_names}
    ours = [base for base in kind.__mro__[1:] if base.__module__.partition(".")[0] in packages]
    names = (base.__name__ for base in dict.fromkeys([*kind.__bases__, *ours]))
    return [name for name in names if name[0] != "_" and name not in UNTELLING_BASES]


def _parameters(function):
    written = []
    for parameter in inspect.signature(function).parameters.values():
        stars = {parameter.VAR_POSITIONAL: "*", parameter.VAR_KEYWORD: "**"}.get(parameter.kind, "")
        if parameter.kind == parameter.KEYWORD_ONLY and not any(p[0] == "*" for p in written):
            written.append("*")
        default = "" if parameter.default is parameter.empty else f"={_shown(parameter.default)}"
        slash = "/" if parameter.kind == parameter.POSITIONAL_ONLY else ""
        written.append(f"{stars}{parameter.name}{slash}{default}")
    return written[1:] if written[:1] in (["self"], ["self/"]) else written


def _flag(action):
    fact = {"values": action.nargs}
    if isinstance(action, argparse._SubParsersAction):
        return fact
    fact["default"] = _shown(action.default)
    return fact | ({"choices": list(map(str, action.choices))} if action.choices else {})


def _shown(default):
    """A default that is an object or a sentence may change; a plain value may not."""
    is_plain = isinstance(default, bool | int | float | str | tuple | None)
    return repr(default) if is_plain and not re.search(r"\w \w|0x", repr(default)) else "..."
