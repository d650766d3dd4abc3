"""Adds a plugin's name to an exception that it raises.

A crash must be caught both as a `PluginError` and as its own class, such as `OSError`. A note can't
do that, so it is copied into a class that inherits from both.
"""

from contextlib import suppress
from functools import lru_cache
from types import MemberDescriptorType
from typing import Any

from sayspell.errors import PluginError, SayspellError


def blamed(error: Exception, plugin: str, task: str, is_built_in: bool) -> Exception:
    """What to raise for an error that came out of a plugin. The first plugin named stays so."""
    if isinstance(error, Warning):  # the program asked for warnings to be raised
        return error
    if isinstance(error, SayspellError):
        if error.plugin is None:
            error.plugin = plugin
            if not is_built_in:
                error.add_note(f"(from the plugin {plugin!r})")
        return error
    message = f"the plugin {plugin!r} failed in {task}: {described(error)}{_place(error)}"
    try:
        return _as_plugin_error(error, plugin, message)
    except Exception:  # its class takes no subclasses, or builds them in some way of its own
        error.add_note(message)
        return error


def described(error: BaseException) -> str:
    """An error's kind and message, in one line."""
    return " ".join(f"{type(error).__name__}: {error}".split()).removesuffix(":")


def _as_plugin_error(error: Exception, plugin: str, message: str) -> PluginError:
    """A copy of the error that is a `PluginError` too."""
    kind: Any = type(error)
    both: PluginError = kind.__new__(_joined_with(kind), *error.args)
    both.args = error.args
    vars(both).update(vars(error), plugin=plugin, _message=message, _original=error)
    for base in kind.__mro__:
        for name, member in vars(base).items():
            if isinstance(member, MemberDescriptorType):  # `errno` and the like
                with suppress(AttributeError):
                    setattr(both, name, getattr(error, name))
    both.__cause__ = error
    return both


class _Failure(PluginError):
    _message: str
    _original: Exception

    def __str__(self) -> str:
        return self._message

    def __repr__(self) -> str:
        return f"PluginError({self._message!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return _as_plugin_error, (self._original, self.plugin, self._message)


@lru_cache(maxsize=64)
def _joined_with(kind: type[Exception]) -> type:
    bases = (_Failure,) if kind is Exception else (_Failure, kind)
    return type("PluginError", bases, {"__module__": PluginError.__module__})


def _place(error: Exception) -> str:
    """The last line that ran in the plugin's own package. A command shows no traceback."""
    from traceback import walk_tb

    walked = walk_tb(error.__traceback__)
    lines = [(frame.f_globals.get("__name__", ""), number) for frame, number in walked]
    packages = [module.partition(".")[0] for module, _ in lines]
    own = next((package for package in packages if package != "sayspell"), None)
    places = [line for line, package in zip(lines, packages, strict=True) if package == own]
    return " ({}, line {})".format(*places[-1]) if places else ""
