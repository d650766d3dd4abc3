"""Contract tests for plugins and recognizers. A violation raises `AssertionError`."""

from sayspell.testing._plugins import check_hook, check_plugin
from sayspell.testing._recognizers import check_recognizer

__all__ = ["check_hook", "check_plugin", "check_recognizer"]
