"""Learned words: where they are kept, and how they reach other programs."""

from sayspell.lexicon._entry import Entry, Refusal
from sayspell.lexicon._lexicon import Lexicon, default_path
from sayspell.lexicon._notations import read_pronunciation
from sayspell.lexicon._transfer import FORMATS, BadLines, Export, export, read_entries

__all__ = [
    "FORMATS", "BadLines", "Entry", "Export", "Lexicon", "Refusal", "default_path", "export",
    "read_entries", "read_pronunciation",
]  # fmt: skip
