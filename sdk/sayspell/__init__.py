"""sayspell: an offline speech front end that learns a word from hearing it said and spelled."""

from sayspell.acquisition import Candidate, Iteration, TurboSettings, Word, WordRequest
from sayspell.audio import Audio
from sayspell.commands import Command, Trainer
from sayspell.errors import InputError, ModelError, PluginError, SayspellError, SayspellWarning
from sayspell.frontend import Frontend
from sayspell.hookspecs import hookimpl
from sayspell.lexicon import Lexicon
from sayspell.names import Names
from sayspell.normalization import NormalizedText, TextStream, Token
from sayspell.results import Classification, Hit, Pronunciation, Reading, Spelling, Stress

__version__ = "0.1.0"

__all__ = [
    "Audio", "Candidate", "Classification", "Command", "Frontend", "Hit", "InputError", "Iteration",
    "Lexicon", "ModelError", "Names", "NormalizedText", "PluginError", "Pronunciation", "Reading",
    "SayspellError", "SayspellWarning", "Spelling", "Stress", "TextStream", "Token", "Trainer",
    "TurboSettings", "Word", "WordRequest", "hookimpl",
]  # fmt: skip
