"""Running text to spoken text: tokens with their spans, read one by one, whole or in pieces."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from sayspell.errors import PluginError
from sayspell.results import Reading

CONTEXT = 64
"""How many characters of its line a plugin sees on each side of a token."""

_LINE_END = re.compile(r"[\r\n]")
_SPACE = re.compile(r"\s")
_THROUGH_LAST_SPACE = re.compile(r".*\s", re.DOTALL)


@dataclass(frozen=True)
class Token:
    """`text[start:end]` as it is written and as it is spoken."""

    written: str
    spoken: str
    kind: str
    start: int
    end: int


@dataclass(frozen=True)
class NormalizedText:
    """Spoken text, and tokens that cover all of the written text but its white space."""

    text: str
    tokens: tuple[Token, ...]


class TextStream:
    """Normalizes text that arrives in pieces. `Frontend.normalize_stream` makes one.

    A token is read once its context has arrived, so the results, joined, are those of the whole
    text, wherever it was cut. Spans count from the start of the first piece.
    """

    def __init__(self, read: Callable[..., Reading | None]) -> None:
        self._read = read
        self._restart()

    def feed(self, piece: str) -> NormalizedText:
        """Add text, and get what can now be spoken: often nothing."""
        self._unread.append(piece)
        self._unread_length += len(piece)
        # A huge token is not scanned again for each of its pieces.
        if self._unread_length > 4 * CONTEXT and not _SPACE.search(piece):
            return NormalizedText("", ())
        text = self._before + "".join(self._unread)
        spaced = _THROUGH_LAST_SPACE.match(text, 0, max(0, len(text) - CONTEXT))
        settled = max(spaced.end() if spaced else 0, text.rfind("\n") + 1, text.rfind("\r") + 1)
        return self._speak(text, settled)

    def finish(self, piece: str = "") -> NormalizedText:
        """End the text, and get the rest of it. The stream is then ready for another text."""
        text = self._before + "".join(self._unread) + piece
        try:
            return self._speak(text, len(text))
        finally:
            self._restart()

    def _restart(self) -> None:
        self._before = ""
        self._unread: list[str] = []
        self._unread_length = 0
        self._read_length = 0
        self._joiner = _Joiner()

    def _speak(self, text: str, settled: int) -> NormalizedText:
        """Read the tokens that start before `settled`, and keep the rest for later."""
        position = len(self._before)
        offset = self._read_length - position
        next_token = _token_pattern().match
        spoken, tokens = [], []
        while position < settled:
            if found := next_token(text, position):
                token = self._token(text, position, found.end(), offset)
                tokens.append(token)
                spoken.append(self._joiner.token(token))
                position = token.end - offset
            else:
                spoken.append(self._joiner.space(text[position]))
                position += 1
        self._before = text[max(0, position - CONTEXT) : position]
        self._unread, self._unread_length = [text[position:]], len(text) - position
        self._read_length = offset + position
        return NormalizedText("".join(spoken), tuple(tokens))

    def _token(self, text: str, start: int, end: int, offset: int) -> Token:
        written = text[start:end]
        before = _LINE_END.split(text[max(0, start - CONTEXT) : start])[-1]
        after = _LINE_END.split(text[end : end + CONTEXT])[0]
        reading = self._read(token=written, before=before, after=after)
        if reading is None:
            kind = "plain" if any(map(str.isalnum, written)) else "punctuation"
            return Token(written, written, kind, offset + start, offset + end)
        if not isinstance(reading, Reading) or not 0 <= reading.takes <= len(after):
            raise PluginError(
                f"normalize_token gave {reading!r} for {written[:40]!r}; it must give None, or a"
                " Reading that takes no more than `after`"
            )
        end += reading.takes
        return Token(text[start:end], reading.spoken, reading.kind, offset + start, offset + end)


class _Joiner:
    """Keeps the written spacing, but lets no words run together and no silent token leave a gap."""

    def __init__(self) -> None:
        self._last = " "
        self._was_silent = False

    def token(self, token: Token) -> str:
        self._was_silent = not token.spoken
        if self._was_silent:
            return ""
        gap = " " if self._last.isalnum() and token.spoken[0].isalnum() else ""
        self._last = token.spoken[-1]
        return gap + token.spoken

    def space(self, character: str) -> str:
        if character in "\r\n":
            self._was_silent = False
        elif self._was_silent and self._last.isspace():
            return ""
        self._last = character
        return character


@cache
def _token_pattern() -> re.Pattern[str]:
    """A URL, a word, or a run of one mark. A word may hold digits, symbols and single joiners."""
    pictures = "\u2190-\u21ff\u2500-\u27bf\u2b00-\u2bff\U0001f000-\U0001faff"
    breaks = r"\s\x00-\x1f\x7f-\x9f\u200b\ufeff()\[\]{}<>\"“”„«»‹›‘*`|—―…•。、，！？" + pictures
    joiners = r".,:'’_\-–/~=^\\"
    body = rf"[^{breaks}{joiners};!?¡¿]++"
    url = rf"(?:[a-z]{{2,8}}://|www\.)[^{breaks}]*[^{breaks}.,:;!?'’_]"
    word = rf"(?:(?<![\w.)\]%])(?:-?\.(?=[0-9])|-(?=[0-9$€£])))?{body}(?:[{joiners}]{body})*+"
    emoji = f"[{pictures}][{pictures}\ufe0f\u200d]*+"
    colour_code = r"\x1b\[[0-9;]{0,20}m"
    return re.compile(rf"{url}|{word}|{emoji}|{colour_code}|(\S)\1*+")
