"""Finding, checking and ordering plugins."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from importlib.metadata import EntryPoint, entry_points

import pluggy

from sayspell import hookspecs
from sayspell.errors import PluginError, SayspellWarning

_GROUP = "sayspell"


@dataclass(frozen=True)
class PluginInfo:
    """A plugin that was found. One that failed to load has an `error` and no hooks."""

    name: str
    version: str | None
    hooks: tuple[str, ...]
    error: str | None = None


class Host:
    """One plugin manager. Pluggy asks the last plugin first, so the built-in ones come first."""

    def __init__(self, plugins: Iterable[object]) -> None:
        self.manager = pluggy.PluginManager(_GROUP)
        self.manager.add_hookspecs(hookspecs)
        self.plugins: list[PluginInfo] = []
        for entry in sorted(entry_points(group=_GROUP), key=_load_order):
            self._load(entry)
        for plugin in reversed(list(plugins)):
            name = getattr(plugin, "__name__", type(plugin).__name__)
            self.plugins.insert(0, PluginInfo(name, None, self._register(plugin, name)))

    def _load(self, entry: EntryPoint) -> None:
        version = entry.dist.version if entry.dist else None
        try:
            info = PluginInfo(entry.name, version, self._register(entry.load(), entry.name))
        except (Exception, SystemExit) as error:  # a stranger's import can raise anything
            cause = error if isinstance(error, PluginError) else f"{type(error).__name__}: {error}"
            info = PluginInfo(entry.name, version, (), " ".join(str(cause).split()))
            message = f"the plugin {entry.name!r} did not load: {info.error}"
            warnings.warn(message, SayspellWarning, stacklevel=4)
        self.plugins.insert(0, info)

    def _register(self, plugin: object, name: str) -> tuple[str, ...]:
        """Register a plugin whole or not at all, and give the names of its hooks."""
        trial = pluggy.PluginManager(_GROUP)
        trial.add_hookspecs(hookspecs)
        try:
            trial.register(plugin, name)
            trial.check_pending()
        except pluggy.PluginValidationError as error:
            raise PluginError(f"{name}: {' '.join(str(error).split())}") from None
        if not self.manager.is_registered(plugin):
            taken = self.manager.has_plugin(name)
            self.manager.register(plugin, f"{name}-{len(self.plugins)}" if taken else name)
        return tuple(sorted(hook.name for hook in trial.get_hookcallers(plugin) or ()))


def _load_order(entry: EntryPoint) -> tuple[bool, str]:
    return entry.dist is None or entry.dist.name != "sayspell", entry.name
