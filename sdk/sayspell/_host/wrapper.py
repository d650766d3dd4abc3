"""Wraps a hook implementation to pass its config and validate its result."""

import reprlib
import warnings
from collections.abc import Callable, Generator
from typing import Any

import pluggy

from sayspell._host.attribution import blamed
from sayspell._host.validation import SHAPES, Arguments, listed
from sayspell.errors import PluginError, SayspellWarning
from sayspell.hookspecs import Config

_BRIEF = reprlib.Repr()
_BRIEF.maxother, _BRIEF.maxlist, _BRIEF.maxtuple = 80, 2, 2


class BrokenPromise(SayspellWarning):
    """A hook's result is usable, but violates the hook's contract."""


class Guard:
    """Gives the function its arguments, checks its answer, and names the plugin in any failure.

    Pluggy calls `ask`, or for a wrapper `wrap`, with all the hook's arguments as one. A check can
    then read those that the function leaves out.
    """

    def __init__(
        self,
        plugin: str,
        hook: str,
        impl: pluggy.HookImpl,
        config: Config,
        is_built_in: bool,
        is_ordered: bool,
    ) -> None:
        self.plugin, self.hook = plugin, hook
        self.is_wrapper = impl.wrapper or impl.hookwrapper
        self.takes = frozenset([*impl.argnames, *impl.kwargnames])
        self.takes_config = "config" in self.takes
        # The user's order counts for more than the plugin's own wish.
        self.options = {
            "specname": hook,
            "wrapper": self.is_wrapper,
            "tryfirst": impl.tryfirst or is_ordered,
            "trylast": impl.trylast and not is_ordered,
        }
        self._impl, self._shape, self._is_built_in = impl, SHAPES[hook], is_built_in
        self._function: Callable[..., Any] = impl.function
        # A `config` with a default keeps it until the user gives one.
        self._extra = {"config": config} if config or "config" in impl.argnames else None

    def ask(self, arguments: Arguments) -> Any:
        try:
            answer = self._call(arguments)
            return None if answer is None else self._checked(answer, arguments)
        except Exception as error:
            raise self.blamed(error, self.hook)  # noqa: B904 - it has its cause

    def wrap(self, arguments: Arguments) -> Generator[None, Any, Any]:
        try:
            steps = self._call(arguments)
            if next(steps, steps) is steps:
                raise RuntimeError("the wrapper did not yield")
            try:
                outcome = pluggy.Result((yield), None)
            except BaseException as error:
                outcome = pluggy.Result(None, error)
            answer = self._resume(steps, outcome)
            return None if answer is None else self._checked(answer, arguments)
        except Exception as error:
            raise self.blamed(error, self.hook)  # noqa: B904

    def blamed(self, error: Exception, task: str) -> Exception:
        """The error, with this plugin's name on it."""
        return blamed(error, self.plugin, task, self._is_built_in)

    def _call(self, arguments: Arguments) -> Any:
        if self._extra:
            arguments = {**arguments, **self._extra}
        values = map(arguments.__getitem__, self._impl.argnames)
        if not self._impl.kwargnames:
            return self._function(*values)
        optional = {name: arguments[name] for name in self._impl.kwargnames if name in arguments}
        return self._function(*values, **optional)

    def _resume(self, steps: Generator[None, Any, Any], outcome: pluggy.Result[Any]) -> Any:
        """Run the rest of a wrapper, of either of pluggy's styles, and give its answer."""
        try:
            if self._impl.hookwrapper:
                steps.send(outcome)
            elif outcome.exception is None:
                steps.send(outcome.get_result())
            else:
                steps.throw(outcome.exception)
        except StopIteration as end:
            return outcome.get_result() if self._impl.hookwrapper else end.value
        raise RuntimeError("the wrapper has a second yield")

    def _checked(self, answer: object, arguments: Arguments) -> Any:
        _, fits, is_list, promise, keeps = self._shape
        if is_list:
            if (items := listed(answer, arguments)) is None:
                raise self._wrong(_BRIEF.repr(answer))
            for item in items:
                if not fits(item, arguments):
                    raise self._wrong(f"a list with {_BRIEF.repr(item)}")
            answer = items
        elif not fits(answer, arguments):
            raise self._wrong(_BRIEF.repr(answer))
        if keeps and not keeps(answer, arguments):
            message = f"the plugin {self.plugin!r} broke a promise of {self.hook}: {promise}"
            warnings.warn(message, BrokenPromise, stacklevel=1)
        return answer

    def _wrong(self, given: str) -> PluginError:
        error = PluginError(
            f"the plugin {self.plugin!r} answered {self.hook} with {' '.join(given.split())}; it "
            f"must give None or {self._shape.wanted}"
        )
        error.plugin = self.plugin
        return error


class GuardManager(pluggy.PluginManager):
    """A manager whose plugins are guards."""

    def parse_hookimpl_opts(self, plugin: Any, name: str) -> Any:
        return plugin.options if name == ("wrap" if plugin.is_wrapper else "ask") else None
