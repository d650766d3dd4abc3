"""The errors and the warning that sayspell raises on purpose."""


class SayspellError(Exception):
    """A problem that the user can fix. Its message is one line that names the cause.

    `plugin` is the name of the plugin whose hook it came out of, if any.
    """

    plugin: str | None = None


class InputError(SayspellError, ValueError):
    """A recording, a table, a text or a setting cannot be used."""


class ModelError(SayspellError):
    """A model is missing, damaged, of another kind or newer than this release."""


class PluginError(SayspellError):
    """A plugin breaks its contract, or no plugin does what was asked.

    For a crash in a hook, it is of the crash's own class too, and has it as its `__cause__`.
    """


class SayspellWarning(UserWarning):
    """Work goes on, but not as asked: a plugin did not load, or a fallback is in use."""
