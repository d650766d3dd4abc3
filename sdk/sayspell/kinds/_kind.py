"""What a value looks like, how it is checked and typed, and how it is read back."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, replace
from functools import lru_cache

from sayspell.errors import InputError
from sayspell.kinds._pattern import Automaton
from sayspell.kinds._read_back import read_code, read_email, read_name, read_phone

_LONGEST_VALUE = 200
_LABEL = r"[a-z0-9]+(-+[a-z0-9]+)*"
_PATTERNS = {
    "name": r"[^\W_]([^\W_]|['. -])*",
    "email": rf"[a-z0-9_][a-z0-9_+'-]*(\.[a-z0-9_+'-]+)*@({_LABEL}\.)+[a-z][a-z]+",
    "phone": r"\+?[0-9]{3,15}( x[0-9]{1,6})?",
    "code": r"[A-Za-z0-9]([A-Za-z0-9/._+ -]*[A-Za-z0-9])?",
}
_READ_BACKS = {"name": read_name, "email": read_email, "phone": read_phone, "code": read_code}
_TYPED_MARKS = {"at": "@", "dot": ".", "underscore": "_", "dash": "-", "plus": "+"}

_automaton = lru_cache(64)(Automaton)


@dataclass(frozen=True)
class Kind:
    """A kind of value. `noun` is what a prompt calls it, and is the name unless given.

    The search only considers values that match `pattern`, a regular expression. `check` is then
    asked about the likeliest ones, best first: a check digit, or a look-up in a database.
    `read_back` gives the text in which a voice says a value. Both take the value as it is written.
    `base` says how people speak it: as a name, email, phone or code.
    """

    name: str
    noun: str = ""
    _: KW_ONLY
    pattern: str | None = None
    check: Callable[[str], bool] | None = None
    read_back: Callable[[str], str] | None = None
    base: str = "code"
    is_part: bool = False

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not isinstance(self.noun, str):
            raise InputError("a kind's name and noun are text")
        if self.base not in _PATTERNS:
            raise InputError(f"a kind's base is one of {', '.join(_PATTERNS)}, not {self.base!r}")
        if not all(each is None or callable(each) for each in (self.check, self.read_back)):
            raise InputError("a kind's check and read_back are functions of the written value")
        if not isinstance(self.pattern, str | None):
            raise InputError(f"a pattern is a regular expression as text, not {self.pattern!r}")
        if self.pattern is not None:
            _ = self.automaton  # a bad pattern fails now
        object.__setattr__(self, "noun", self.noun or re.sub("[-_]", " ", self.name))

    @property
    def is_stored(self) -> bool:
        """Whether values go into a lexicon. Addresses, numbers and codes never do."""
        return self.base == "name"

    @property
    def automaton(self) -> Automaton:
        """The pattern, or the usual one of the base, for a search to step through."""
        pattern = _PATTERNS[self.base] if self.pattern is None else self.pattern
        return _automaton(pattern, is_part=self.is_part, fills_marks=self.base != "email")

    def part(self) -> "Kind":
        """The kind of any stretch of a value, such as "555" or ".org". `parse` joins parts."""
        return replace(self, check=None, read_back=None, is_part=True)

    def accepts(self, written: str) -> bool:
        """Whether a written value matches the pattern and passes the check."""
        if not 0 < len(written) <= _LONGEST_VALUE or not self.automaton.matches(written):
            return False
        if self.base == "email":
            address = _automaton(_PATTERNS["email"], is_part=self.is_part, fills_marks=False)
            if not address.matches(written.lower()):
                return False
        return self.check is None or bool(self.check(written))

    def can_start(self, text: str) -> bool:
        """Whether some value that matches the pattern starts with this text."""
        automaton = self.automaton
        state = automaton.start
        for character in text:
            state = automaton.step(state, character)
        return bool(state)

    def parse(self, text: str) -> str | None:
        """The value that typed text stands for, as it is written, or None if it is not valid."""
        text = " ".join(unicodedata.normalize("NFKC", text).replace("’", "'").split())
        if len(text) > 4 * _LONGEST_VALUE or not any(map(str.isalnum, text)):
            return None
        if self.base == "email":
            text = "".join(_TYPED_MARKS.get(word, word) for word in text.lower().split())
            text = text.removeprefix("mailto:").strip("<>").rstrip(".,!")
        elif self.base == "phone":
            text = re.sub(r"(?i)[ ,;]*(extension|ext\.?|x|#) ?(?=\d+$)", " x", text)
            text = re.sub(r"^(\+\d+) ?\(0\)", r"\1", text)  # a trunk prefix is not dialled
        elif self.base == "code" and text.islower() and not self.is_part:
            text = text.upper()
        elif self.base == "name" and text.islower():
            text = text.title()
        written = self.automaton.fit(text)
        return written if written and self.accepts(written) else None

    def spoken(self, written: str) -> str:
        """A value in the words that read it back: "five five five, oh one four two"."""
        return (self.read_back or _READ_BACKS[self.base])(written)


NAME = Kind("name", base="name")
EMAIL = Kind("email", "email address", base="email")
PHONE = Kind("phone", "phone number", base="phone")
CODE = Kind("code")
