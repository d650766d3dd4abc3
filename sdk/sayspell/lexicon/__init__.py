"""Learned words: where they are kept, and how they reach other programs."""

from sayspell.lexicon._entry import Entry, Refusal
from sayspell.lexicon._export import Export, export
from sayspell.lexicon._import import FORMATS, BadLines, read_entries
from sayspell.lexicon._lexicon import Lexicon, default_path
from sayspell.lexicon._notations import read_pronunciation

__all__ = [
    "FORMATS", "BadLines", "Entry", "Export", "Lexicon", "Refusal", "default_path", "export",
    "read_entries", "read_pronunciation",
]  # fmt: skip
