"""Learned words for another recognizer: as key terms before it listens, and in its text after."""

from sayspell.correction._corrector import Corrector
from sayspell.correction._vocabulary import key_terms

__all__ = ["Corrector", "key_terms"]
