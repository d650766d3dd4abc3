"""Running text to spoken text: tokens with their spans, read one by one, whole or in pieces."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import starmap
from typing import Protocol

from sayspell.errors import PluginError
from sayspell.results import Reading
from sayspell.text import _markup, voices

CONTEXT = 64
"""How many characters of its line a plugin sees on each side of a token."""

_LONGEST_WORD = 32  # a longer token is not worth caching
_SPACE = re.compile(r"\s")
_THROUGH_LAST_SPACE = re.compile(r".*\s", re.DOTALL)
_SPOKEN_WORD = re.compile(r"[^\s/‐‑–-]*[^\s/‐‑–,.:-]")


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


class _Learned(Protocol):
    """The lexicon's words in running text."""

    def refresh(self) -> None: ...
    def find(self, token: str, before: str = "", after: str = "") -> int | None: ...
    def may_continue(self, token: str, after: str) -> bool: ...
    def phones(self, written: str) -> tuple[str, ...]: ...


_Fields = tuple[str, str, str, int, int]
"""Those of a `Token`, which is several times slower to make."""


class TextStream:
    """Normalizes text that arrives in pieces. `Frontend.normalize_stream` makes one.

    A token is read once its context has arrived, so the results, joined, are those of the whole
    text, wherever it was cut. Spans count from the start of the first piece.

    With `needs_context`, a token is read as soon as that function says that it needs no more.
    `read` is not asked about a token that `is_ignored`.
    """

    def __init__(
        self,
        read: Callable[..., Reading | None],
        *,
        needs_context: Callable[..., bool] | None = None,
        is_ignored: Callable[[str], bool] = lambda token: False,
        learned: _Learned | None = None,
        voice: str | None = None,
        marks_letters: bool = True,
    ) -> None:
        voices.check_voice(voice)
        self._read, self._needs_context, self._is_ignored = read, needs_context, is_ignored
        self._learned, self._voice, self._marks_letters = learned, voice, marks_letters
        self._restart()

    def feed(self, piece: str) -> NormalizedText:
        """Add text, and get what can now be spoken: often nothing."""
        return self._joined(*self._scan(piece, is_final=False))

    def finish(self, piece: str = "") -> NormalizedText:
        """End the text, and get the rest of it. The stream is then ready for another text."""
        try:
            return self._joined(*self._scan(piece, is_final=True))
        finally:
            self._restart()

    def _restart(self) -> None:
        self._before = ""
        self._unread: list[str] = []
        self._unread_length = 0
        self._read_length = 0
        self._joiner = _Joiner(spaces_blocks=self._voice in ("piper", "espeak"))
        self._markup = _markup.MarkupFinder(self._voice)

    def _joined(self, text: str, offset: int, found: list[_Fields]) -> NormalizedText:
        tokens, joiner = tuple(starmap(Token, found)), self._joiner
        spoken: list[str] = []
        done = 0
        for token in (*tokens, None):
            spaces = text[done : token.start - offset if token else None]
            spoken += map(joiner.space, voices.escape(spaces, self._voice))
            if token:
                spoken.append(joiner.token(token))
                done = token.end - offset
        return NormalizedText("".join(spoken), tokens)

    def _scan(self, piece: str, is_final: bool) -> tuple[str, int, list[_Fields]]:
        """The text that can now be read, its place in the whole, and its tokens."""
        self._unread.append(piece)
        self._unread_length += len(piece)
        # A huge token is not scanned again for each of its pieces.
        if not is_final and self._unread_length > 4 * CONTEXT and not _SPACE.search(piece):
            return "", self._read_length, []
        text = self._before + "".join(self._unread)
        first = len(self._before)
        offset = self._read_length - first
        tokens, end = self._tokens(text, first, offset, is_final)
        self._before = text[max(0, end - CONTEXT) : end]
        self._unread, self._unread_length = [text[end:]], len(text) - end
        self._read_length = offset + end
        return text[first:end], offset + first, tokens

    def _settled(self, text: str) -> int:
        """The place before which a token may be read, though more text is to come."""
        held = 0 if self._needs_context else CONTEXT
        spaced = _THROUGH_LAST_SPACE.match(text, 0, max(0, len(text) - held))
        return max(spaced.end() if spaced else 0, text.rfind("\n") + 1, text.rfind("\r") + 1)

    def _tokens(
        self, text: str, position: int, offset: int, is_final: bool
    ) -> tuple[list[_Fields], int]:
        """The tokens from `position` on that can be read, and where the rest of the text starts."""
        settled = len(text) if is_final else self._settled(text)
        if self._learned and position < settled:
            self._learned.refresh()
        next_token, is_ignored = _token_pattern().search, self._is_ignored
        keeps_words = not (self._learned or self._voice)
        tokens: list[_Fields] = []
        while position < settled and (found := next_token(text, position)):
            start, position = found.span()
            if start >= settled:
                return tokens, settled
            word = found[1]
            if word and keeps_words and is_ignored(word):
                tokens.append((word, word, "plain", offset + start, offset + position))
            elif token := self._token(text, start, position, offset, is_final):
                tokens.append(token)
                position = token[4] - offset
            else:
                return tokens, start
        return tokens, max(position, settled)

    def _token(
        self, text: str, start: int, end: int, offset: int, is_final: bool
    ) -> _Fields | None:
        """The token at `start`, or None if text that is still to come could change it."""
        if text[start] in _markup.OPENERS:
            markup_end = self._markup.end(text, start, is_final)
            if markup_end is None:
                return None
            if markup := text[start:markup_end]:
                return markup, markup, "tag", offset + start, offset + markup_end
        written = text[start:end]
        before = text[max(0, start - CONTEXT) : start].rpartition("\n")[2].rpartition("\r")[2]
        after = text[end : end + CONTEXT].partition("\n")[0].partition("\r")[0]
        may_grow = not is_final and len(after) < CONTEXT and end + len(after) == len(text)
        if may_grow and self._must_wait(written, before, after):
            return None
        if self._learned and (takes := self._learned.find(written, before, after)) is not None:
            spoken, kind = written + after[:takes], "learned"
        elif (len(written) <= _LONGEST_WORD and self._is_ignored(written)) or (
            reading := self._read(token=written, before=before, after=after)
        ) is None:
            spoken, takes = written, 0
            kind = "plain" if any(map(str.isalnum, written)) else "punctuation"
        elif isinstance(reading, Reading) and 0 <= reading.takes <= len(after):
            spoken, kind, takes = reading.spoken, reading.kind, reading.takes
        else:
            raise PluginError(
                f"normalize_token gave {reading!r} for {written[:40]!r}; it must give None, or a"
                " Reading that takes no more than `after`"
            )
        if self._voice:
            spoken, punctuation = self._voiced(spoken, kind, after[takes:])
            takes += punctuation
        elif self._markup.in_ssml:
            spoken = voices.escape(spoken, "ssml")
        end += takes
        return text[start:end], spoken, kind, offset + start, offset + end

    def _must_wait(self, token: str, before: str, after: str) -> bool:
        if self._needs_context is None:
            return True
        if self._learned and self._learned.may_continue(token, after):
            return True
        if self._learned and self._learned.find(token, before, after) is not None:
            return False
        return self._needs_context(token=token, before=before, after=after)

    def _voiced(self, spoken: str, kind: str, after: str) -> tuple[str, int]:
        """A reading in the voice's markup, and how much of `after` had to go inside that."""
        spans: list[tuple[int, int, tuple[str, ...] | None]] = []
        if self._learned and kind == "learned":
            spans.append((0, len(spoken), self._learned.phones(spoken)))
        else:
            for word in _SPOKEN_WORD.finditer(spoken):
                if word[0] in ("A", "A's") and kind != "plain" and self._marks_letters:
                    spans.append((*word.span(), None if word[0] == "A" else ("EY1", "Z")))
                elif self._learned and self._learned.find(word[0]) is not None:
                    spans.append((*word.span(), self._learned.phones(word[0])))
        ends_in_block = self._voice == "piper" and spans and spans[-1][1] == len(spoken)
        marks = voices.PUNCTUATION_AFTER_WORD.match(after) if ends_in_block else None
        taken = marks[0] if marks else ""
        return voices.mark_spans(spoken + taken, spans, self._voice), len(taken)


class _Joiner:
    """Keeps the written spacing, but lets no words run together and no silent token leave a gap."""

    def __init__(self, spaces_blocks: bool) -> None:
        self._spaces_blocks = spaces_blocks
        self._last = " "
        self._was_silent = False

    def token(self, token: Token) -> str:
        self._was_silent = not token.spoken
        if self._was_silent:
            return ""
        gap = " " if self._last.isalnum() and token.spoken[0].isalnum() else ""
        if self._spaces_blocks and token.kind != "tag" and token.spoken.startswith("[["):
            gap = "" if self._last.isspace() else " "  # as `voices.mark_spans` does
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
    """A URL, a word, or a run of one mark. A word may hold digits, symbols and single joiners.

    Group 1 is a shortcut for the commonest case, a word of plain letters.
    """
    pictures = "\u2190-\u21ff\u2500-\u27bf\u2b00-\u2bff\U0001f000-\U0001faff"
    breaks = r"\s\x00-\x1f\x7f-\x9f\u200b\ufeff()\[\]{}<>\"“”„«»‹›‘*`|—―…•。、，！？" + pictures
    joiners = r".,:'’_\-–/~=^\\"
    # An HTML entity is part of its word, unless it stands for one of the breaks.
    breaking = (
        "&(?:quot|lt|gt|nbsp|[lr]dquo|lsquo|[lr]aquo|mdash|hellip|bull"
        "|#0?(?:34|60|62|160|821[26]|822[01]|8230)|#[xX](?:22|3[cCeE]|[aA]0));"
    )
    entity = "&(?:[A-Za-z][A-Za-z0-9]{1,8}|#[0-9]{1,7}|#[xX][0-9A-Fa-f]{1,6});"
    body = rf"(?:[^{breaks}{joiners};!?¡¿&]++|(?!{breaking})(?:{entity}|&))++"
    url = rf"(?:[a-z]{{2,8}}://|www\.)[^{breaks}]*[^{breaks}.,:;!?'’_]"
    word = rf"(?:(?<![\w.)\]%])(?:-?\.(?=[0-9])|-(?=[0-9$€£])))?{body}(?:[{joiners}]{body})*+"
    emoji = f"[{pictures}][{pictures}\ufe0f\u200d]*+"
    colour_code = r"\x1b\[[0-9;]{0,20}m"
    run = r"(\S)(?:(?!<[/A-Za-z])\2)*+"  # a run of < stops short of a tag
    ordinary = rf"([A-Za-z]{{1,{_LONGEST_WORD}}}+)(?=[.,]?(?:\s|$))"
    return re.compile(rf"{ordinary}|{url}|{word}|{emoji}|{colour_code}|{breaking}|{run}")
