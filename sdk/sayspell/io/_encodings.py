"""From the bytes of a text file to its text."""

import codecs
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar

from sayspell.errors import InputError, SayspellWarning

_MARKED = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "a workbook that is not a whole .xlsx file, a document or a zip archive",
    b"\xd0\xcf\x11\xe0": "a workbook that is old or has a password, or a document",
    b"SQLite format 3\0": "a database",
    b"%PDF-1": "a PDF file",
    b"{\\rtf1": "rich text",
}
_START_BYTES = 1024
_FIX = "save it as UTF-8, or name its encoding with --encoding"
_named: ContextVar[str | None] = ContextVar("encoding", default=None)


@contextmanager
def assuming_encoding(encoding: str | None) -> Iterator[None]:
    """Within the block, read text files in this encoding and not by a guess. None changes nothing.

    A byte-order mark still wins. So does valid UTF-8 over a code page of one byte a character.
    """
    token = _named.set(_named.get() if encoding is None else _codec(encoding))
    try:
        yield
    finally:
        _named.reset(token)


def _codec(encoding: str) -> str:
    try:
        b"a".decode(encoding, "replace")  # also refuses codecs such as base64
        return codecs.lookup(encoding).name
    except (LookupError, ValueError):
        raise InputError(
            f"no encoding is named {encoding!r}; try cp1257, koi8-r, mac-roman or shift-jis"
        ) from None


def wide_encoding(start: bytes) -> str | None:
    """UTF-16 or UTF-32 if a file that starts like this is in one, with or without its mark."""
    for mark, encoding in _MARKED:
        if start.startswith(mark):
            return encoding
    if named := _named.get():
        return named if named.startswith(("utf-16", "utf-32")) else None
    # In Latin, Greek, Cyrillic, Hebrew and Arabic, each character's high byte is below a tab.
    even, odd = (sum(byte < 9 for byte in start[first:_START_BYTES:2]) for first in (0, 1))
    if max(even, odd) > max(len(start[:_START_BYTES]) / 4, 2 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


class Decoder:
    """Decodes one file, whole or in pieces that end with a line."""

    def __init__(self, name: str) -> None:
        self._name, self._named = name, _named.get()
        self._words: list[bytes] = []  # of the pieces that were not UTF-8
        self._has_warned = False

    def decode(self, content: bytes, first_line: int) -> str:
        """The text of a piece, without byte-order marks."""
        encoding = wide_encoding(content) if first_line == 1 else None
        if first_line == 1 and not encoding:
            self._check_is_text(content)
            if content.startswith(codecs.BOM_UTF8):
                self._named = None
        encoding = encoding or self._named_for(content)
        try:
            text = content.decode(encoding or "utf-8")
        except UnicodeDecodeError as error:
            before = content[: error.start].decode(encoding or "utf-8", "replace")
            place = f"{self._name}: line {first_line + count_line_ends(before)}"
            if encoding:
                cause = f"the {encoding[:6].upper()} text is cut or damaged"
                cause = f"not {encoding} text" if encoding == self._named else cause
                raise InputError(f"{place}: {cause}") from None
            text = self._in_code_page(content, place)
        # Files that were joined keep their marks, and DOS ends a file with Ctrl-Z.
        return text.lstrip("\ufeff").replace("\n\ufeff", "\n").removesuffix("\x1a")

    def _named_for(self, content: bytes) -> str | None:
        """One command may read files of both sorts, and a code page seldom passes for UTF-8."""
        upper_half = bytes(range(128, 256))
        if self._named and not content.isascii():
            with suppress(UnicodeDecodeError):
                if len(upper_half.decode(self._named, "replace")) == len(upper_half):
                    content.decode()
                    return "utf-8"
        return self._named

    def _check_is_text(self, content: bytes) -> None:
        for mark, kind in _NOT_TEXT.items():
            if content.startswith(mark):
                raise InputError(f"{self._name}: this is {kind}; save it as CSV or as plain text")
        if content[:200].count(0) > max(2, len(content[:200]) / 3):
            raise InputError(f"{self._name}: not text; save it as UTF-8")

    def _in_code_page(self, content: bytes, place: str) -> str:
        from sayspell.io._codepages import guess_code_page, telling_words

        self._words = telling_words(content, self._words)
        guess = guess_code_page(self._words)
        text = content.decode(f"cp{guess.page}", "replace") if guess else ""
        if not guess or "\ufffd" in text:
            raise InputError(
                f"{place} is not UTF-8, and the file is not all in Windows code page 1250, 1251, "
                f"1252 or 1254; {_FIX}"
            )
        if guess.word and not self._has_warned:
            taken = guess.word.decode(f"cp{guess.page}", "replace")
            other = guess.word.decode(f"cp{guess.rival or guess.page}", "replace")
            doubt = f"should be {other!r}" if guess.rival else "is wrong"
            message = (
                f"{place} is not UTF-8. It was read in Windows code page {guess.page}, with "
                f"{taken!r}; if that {doubt}, save the file as UTF-8, or name its "
                "encoding with --encoding"
            )
            warnings.warn(message, SayspellWarning, stacklevel=2)
            self._has_warned = True
        return text


def count_line_ends(text: str) -> int:
    """The line ends of any system."""
    return text.count("\n") + text.count("\r") - text.count("\r\n")
