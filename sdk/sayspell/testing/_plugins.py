"""Calls one plugin's hooks, and checks the results against their contracts."""

import reprlib
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from sayspell._host.arguments import as_path, as_phones
from sayspell._host.manager import Host, name_key
from sayspell._host.validation import Arguments
from sayspell._host.wrapper import BrokenPromise
from sayspell.errors import InputError, PluginError
from sayspell.frontend import Frontend
from sayspell.hookspecs import Config
from sayspell.io.files import StrPath
from sayspell.testing._promises import PROMISES, require
from sayspell.testing._questions import QUESTIONS


def check_plugin(
    plugin: object, *, config: Config | None = None, model: StrPath | None = None
) -> None:
    """Call each of a plugin's hooks with usual and awkward input, and check the results.

    A hook may decline with None or `InputError`. `model` is passed to every hook that takes one.
    """
    examined = _Examined(plugin, config)
    require(examined.hooks, "a plugin has a function marked with @sayspell.hookimpl")
    for hook in examined.hooks:
        usual, *changes = QUESTIONS[hook]
        named = {"model": as_path(model)} if "model" in usual else {}
        for change in ({}, *changes):
            try:
                examined.ask(hook, usual | change | named)
            except InputError:
                continue


def check_hook(plugin: object, hook: str, *, config: Config | None = None, **arguments: Any) -> Any:
    """Call one hook of a plugin, check its result and return it. The hook may not decline.

    `arguments` are the hook's own; those left out get usual values.
    """
    examined = _Examined(plugin, config)
    require(hook in examined.hooks, f"the plugin has the hook {hook!r}")
    usual = QUESTIONS[hook][0]
    if unknown := arguments.keys() - usual.keys():
        raise TypeError(f"{hook} has no argument {min(unknown)!r}")
    if "model" in arguments:
        arguments["model"] = as_path(arguments["model"])
    if isinstance(arguments.get("phones"), str | list):
        arguments["phones"] = as_phones(arguments["phones"], str.split)
    answer = examined.ask(hook, usual | arguments)
    require(answer is not None, f"{hook} answers this question")
    return answer


class _Examined:
    """A plugin that answers alone, with all the others to ask through `frontend`, or to wrap."""

    def __init__(self, plugin: object, config: Config | None) -> None:
        with _as_failure("while loading"):
            name, *others = (info.name for info in Host([plugin]).plugins)
        configs = {name: config or {}}
        self._frontend = Frontend(plugins=[plugin], config=configs)
        off = [other for other in others if name_key(other) != name_key(name)]
        self._alone = Host([plugin], disable=off, config=configs)
        self.hooks = sorted({guard.hook for guard in self._alone.guards})

    def ask(self, hook: str, arguments: Arguments) -> Any:
        wraps = any(guard.hook == hook and guard.is_wrapper for guard in self._alone.guards)
        host = self._frontend._host if wraps else self._alone
        shown = ", ".join(f"{name}={reprlib.repr(value)}" for name, value in arguments.items())
        with _as_failure(f"in {hook}({shown})"):
            answer = host.ask(hook, {**arguments, "frontend": self._frontend})
            if answer is not None:
                PROMISES[hook](answer, arguments)
        return answer


@contextmanager
def _as_failure(place: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="error", category=BrokenPromise):
            yield
    except (AssertionError, BrokenPromise, PluginError) as error:
        raise AssertionError(f"{error}, {place}") from error
