"""Discovers, validates, orders and calls plugins."""

import warnings
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple

import pluggy

from sayspell import hookspecs
from sayspell._host.attribution import described
from sayspell._host.validation import SHAPES, Arguments
from sayspell._host.wrapper import Guard, GuardManager
from sayspell.errors import InputError, PluginError, SayspellWarning
from sayspell.hookspecs import Config

if TYPE_CHECKING:
    from importlib.metadata import Distribution, EntryPoint

_GROUP = "sayspell"


@dataclass(frozen=True)
class PluginInfo:
    """A plugin that was found. One that failed to load has an `error` and no hooks."""

    name: str
    version: str | None
    hooks: tuple[str, ...]
    error: str | None = None


class _Found(NamedTuple):
    info: PluginInfo
    plugin: object = None
    is_built_in: bool = False
    alias: str = ""  # what it would be called if it were not installed too

    def among(self, keys: Iterable[str]) -> str | None:
        names = name_key(self.info.name), name_key(self.alias)
        return next((key for key in keys if key in names), None)


class Host:
    """One front end's plugins. `manager` finds and checks their hooks, and guards call them.

    `choices` are the arguments that would make the same host again.
    """

    def __init__(
        self,
        plugins: Iterable[object] = (),
        order: Iterable[str] = (),
        disable: Iterable[str] = (),
        config: Mapping[str, Config] | None = None,
    ) -> None:
        given, first, off = list(plugins), _keys("order", order), _keys("disable", disable)
        configs = _configs(config)
        self.choices = {"plugins": given, "order": first, "disable": off, "config": configs}
        self.manager = pluggy.PluginManager(_GROUP)
        self.manager.add_hookspecs(hookspecs)
        found = self._find(given, off, named=[*first, *off, *configs])
        found.sort(key=lambda each: [*first, None].index(each.among(first)))
        self.plugins = tuple(each.info for each in found)

        self.guards: list[Guard] = []
        self._guarded = GuardManager(_GROUP)
        self._guarded.add_hookspecs(type("Specs", (), dict.fromkeys(SHAPES, _guarded_hook)))
        for each in reversed(found):  # pluggy asks the last one first
            if not each.info.error:
                own = configs.get(each.among(configs) or "", {})
                self._guard(each, own, is_ordered=bool(each.among(first)))
        self._in_turn = {hook: self._unwrapped(hook) for hook in SHAPES}

    def ask(self, hook: str, arguments: Arguments) -> Any:
        """The first answer that is not None, if there is one."""
        if (guards := self._in_turn[hook]) is None:
            return getattr(self._guarded.hook, hook)(arguments=arguments)
        for guard in guards:
            if (answer := guard.ask(arguments)) is not None:
                return answer
        return None

    def offers(self, kind: str) -> Iterator[tuple[Guard, Any]]:
        """What each plugin registers, the first to be asked last. A failure stops nothing."""
        for impl in getattr(self._guarded.hook, f"register_{kind}").get_hookimpls():
            guard = impl.plugin
            try:
                offer = guard.ask({})
            except Exception as error:  # a stranger's code can raise anything
                name = f"the plugin {guard.plugin!r} "
                cause = repr(error.__cause__) if error.__cause__ else str(error).removeprefix(name)
                message = f"{name}failed to offer {kind}: {cause}"
                warnings.warn(message, SayspellWarning, stacklevel=3)
            else:
                if offer:
                    yield guard, offer

    def _unwrapped(self, hook: str) -> list[Guard] | None:
        """A hook's guards in pluggy's order, or None if it has a wrapper, which pluggy must run.

        Some hooks are asked for every word of a text, and a plain loop takes half the time.
        """
        guards = [impl.plugin for impl in getattr(self._guarded.hook, hook).get_hookimpls()]
        return None if any(guard.is_wrapper for guard in guards) else guards[::-1]

    def _find(self, given: list[object], off: list[str], named: list[str]) -> list[_Found]:
        """The plugins in their usual order. One that is `off` is not even imported."""
        from importlib.metadata import entry_points

        entries = sorted(entry_points(group=_GROUP), key=lambda entry: entry.name, reverse=True)
        names = [getattr(plugin, "__name__", type(plugin).__name__) for plugin in given]
        known = {*names, *(entry.name for entry in entries)}
        if unknown := set(named) - set(map(name_key, known)):
            choices = ", ".join(sorted(known))
            raise InputError(f"no plugin is named {min(unknown)!r}; choose from {choices}")
        loaded = [self._load(entry) for entry in entries if name_key(entry.name) not in off]
        found = sorted(loaded, key=lambda each: each.is_built_in)
        for plugin, name in reversed(list(zip(given, names, strict=True))):
            if name_key(name) not in off:
                each = _same(plugin, found) or self._register(plugin, name, None)
                found.insert(0, each._replace(alias=name))
        # A plugin that is both given and installed is asked once, in its first place.
        return [each for place, each in enumerate(found) if not _same(each.plugin, found[:place])]

    def _load(self, entry: "EntryPoint") -> _Found:
        project, version = _project(entry.dist) if entry.dist else (None, None)
        try:
            found = self._register(entry.load(), entry.name, version)
        except (Exception, SystemExit) as error:  # a stranger's import can raise anything
            cause = str(error) if isinstance(error, PluginError) else described(error)
            found = _Found(PluginInfo(entry.name, version, (), " ".join(cause.split())))
            message = f"the plugin {entry.name!r} did not load: {found.info.error}"
            warnings.warn(message, SayspellWarning, stacklevel=6)
        return found._replace(is_built_in=project == "sayspell")

    def _register(self, plugin: object, name: str, version: str | None) -> _Found:
        """Register a plugin whole or not at all."""
        if not self.manager.is_registered(plugin):
            unique = f"{name}-{id(plugin)}" if self.manager.has_plugin(name) else name
            try:
                self.manager.register(plugin, unique)
                self.manager.check_pending()
            except Exception as error:
                self.manager.unregister(plugin, unique)
                if not isinstance(error, pluggy.PluginValidationError):
                    raise
                raise PluginError(f"{name}: {' '.join(str(error).split())}") from None
        hooks = {hook.name for hook in self.manager.get_hookcallers(plugin) or ()}
        return _Found(PluginInfo(name, version, tuple(sorted(hooks))), plugin)

    def _guard(self, found: _Found, config: Config, is_ordered: bool) -> None:
        name, frozen = found.info.name, MappingProxyType(config)
        guards = [
            Guard(name, hook, impl, frozen, found.is_built_in, is_ordered)
            for hook in found.info.hooks
            for impl in getattr(self.manager.hook, hook).get_hookimpls()
            if impl.plugin is found.plugin and hook in SHAPES
        ]
        if config and not any(guard.takes_config for guard in guards):
            raise InputError(f"the plugin {name!r} takes no config")
        for guard in guards:
            self._guarded.register(guard)
        self.guards += guards


@pluggy.HookspecMarker(_GROUP)(firstresult=True)
def _guarded_hook(arguments: Arguments) -> Any:
    """Every hook, as a guard takes it."""


def name_key(name: str) -> str:
    """A project, its module and its entry point may differ in case and in `-` or `_`."""
    return name.lower().replace("-", "_")


@lru_cache(maxsize=8)  # a project's metadata is parsed once, and not for each of its plugins
def _project(distribution: "Distribution") -> tuple[str, str]:
    metadata = distribution.metadata
    return metadata["Name"], metadata["Version"]


def _same(plugin: object, found: list[_Found]) -> _Found | None:
    return next((each for each in found if each.plugin == plugin and not each.info.error), None)


def _keys(argument: str, names: Iterable[str]) -> list[str]:
    listed = [names] if isinstance(names, str) else list(names)
    if not all(isinstance(name, str) for name in listed):
        raise InputError(f"{argument} takes the names of plugins, as `sayspell plugins` lists them")
    return list(map(name_key, listed))


def _configs(config: Mapping[str, Config] | None) -> dict[str, Config]:
    config = config or {}
    if not isinstance(config, Mapping) or not all(isinstance(c, Mapping) for c in config.values()):
        raise InputError('config has a mapping for each plugin, as in {"name": {"setting": 1}}')
    return dict(zip(_keys("config", config), map(dict, config.values()), strict=True))
