"""Learned words: where they are kept, and how they reach other programs."""

from sayspell.lexicon._entry import Entry
from sayspell.lexicon._lexicon import Lexicon, default_path

__all__ = ["Entry", "Lexicon", "default_path"]
