"""sayspell: an offline speech front end that learns a word from hearing it said and spelled."""

from importlib import import_module
from typing import TYPE_CHECKING

from sayspell import _compat
from sayspell.acquisition import Candidate, Iteration, TurboSettings, Word, WordRequest
from sayspell.audio import Audio
from sayspell.commands import Command, Trainer
from sayspell.errors import InputError, ModelError, PluginError, SayspellError, SayspellWarning
from sayspell.frontend import Frontend
from sayspell.hookspecs import hookimpl
from sayspell.kinds import Kind
from sayspell.lexicon import Lexicon
from sayspell.results import Classification, Hit, Pronunciation, Reading, Spelling, Stress
from sayspell.text.names import Names
from sayspell.text.normalization import NormalizedText, TextStream, Token

if TYPE_CHECKING:
    from sayspell.dialogue import Dialogue

__version__ = "0.1.0"

__all__ = [
    "Audio", "Candidate", "Classification", "Command", "Dialogue", "Frontend", "Hit", "InputError",
    "Iteration", "Kind", "Lexicon", "ModelError", "Names", "NormalizedText", "PluginError",
    "Pronunciation", "Reading", "SayspellError", "SayspellWarning", "Spelling", "Stress",
    "TextStream", "Token", "Trainer", "TurboSettings", "Word", "WordRequest", "hookimpl",
]  # fmt: skip

_compat.install_aliases()

if not TYPE_CHECKING:  # or a type checker would accept any name

    def __getattr__(name: str) -> object:
        if (path := f"sayspell.{name}") in _compat.ALIASES:
            return import_module(path)
        if name != "Dialogue":
            raise AttributeError(f"module 'sayspell' has no attribute {name!r}")
        from sayspell.dialogue import Dialogue  # with NumPy and asyncio

        return Dialogue

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
