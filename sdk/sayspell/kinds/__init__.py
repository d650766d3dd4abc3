"""Kinds of value that people spell: names, email addresses, phone numbers, codes, and your own."""

from sayspell.kinds._kind import CODE, EMAIL, NAME, PHONE, Kind
from sayspell.kinds._pattern import Automaton
from sayspell.kinds._read_back import ACCENTS, USUAL_DOMAINS

__all__ = ["ACCENTS", "CODE", "EMAIL", "NAME", "PHONE", "USUAL_DOMAINS", "Automaton", "Kind"]
