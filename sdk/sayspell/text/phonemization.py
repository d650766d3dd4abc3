"""Running text to phones: normalized, then pronounced word by word, whole or in pieces."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sayspell.text import _markup
from sayspell.text._words import Item, WordPronouncer, said
from sayspell.text.normalization import TextStream, Token, _Fields, _Learned
from sayspell.text.phones import VOWELS

__all__ = ["PhoneStream", "PhonemizedText", "PhonemizedToken"]

_WORDS_BEFORE, _WORDS_AFTER = 12, 5
_LETTERS = r"[^\W_](?:[^\W_]|[\u0300-\u036f])*+"
_ITEM = re.compile(rf"{_LETTERS}(?:['’]{_LETTERS})*+|\S")
_LINE_END = re.compile(r"[\r\n]")
_SENTENCE_ENDS = frozenset(".!?…")
# The punctuation that both Piper and Kokoro know.
_PAUSES = {
    mark: Item(mark, (), pause) for mark, pause in zip(".,;:!?…—–―()", ".,;:!?.,,,,,", strict=True)
}
_PAUSE_MARKS = ".,;:!?"
_LATER_PAUSES = re.compile(f"(?<=[{_PAUSE_MARKS}])[{_PAUSE_MARKS}]+")
_LETTER_NAMES = {"A": said("A", ("EY1",)), "I": said("I", ("AY1",))}
_THE_BEFORE_VOWEL, _THE = said("the", ("DH", "IY0")), said("the", ("DH", "AH0"))


class PhonemizedToken(NamedTuple):
    """`text[start:end]` as it is written, as it is spoken, and in ARPAbet.

    A word in another script has no phones.
    """

    written: str
    spoken: str
    phones: tuple[str, ...]
    start: int
    end: int


@dataclass(frozen=True)
class PhonemizedText:
    """The phones of a text, and its tokens that hold words.

    `text` is ARPAbet with ` | ` between words, or else IPA with its punctuation.
    """

    text: str
    tokens: tuple[PhonemizedToken, ...]


class PhoneStream:
    """Phonemizes text that arrives in pieces. `Frontend.phonemize_stream` makes one.

    A token comes out as soon as nothing later can change it, so the results, joined, are those of
    the whole text. Spans count from the start of the first piece.
    """

    def __init__(
        self,
        normalizer: TextStream,
        normalize: Callable[[str], Sequence[Token]],
        words: WordPronouncer,
        learned: _Learned | None,
        ipa: bool,
    ) -> None:
        self._normalizer, self._normalize = normalizer, normalize
        self._words, self._learned, self._ipa = words, learned, ipa
        self._restart()

    def feed(self, piece: str) -> PhonemizedText:
        """Add text, and get the phones that are now certain: often none."""
        self._queue(*self._normalizer._scan(piece, is_final=False))
        return self._release(is_final=False)

    def finish(self, piece: str = "") -> PhonemizedText:
        """End the text, and get the rest of it. The stream is then ready for another text."""
        try:
            self._queue(*self._normalizer._scan(piece, is_final=True))
            return self._release(is_final=True)
        finally:
            self._normalizer._restart()
            self._restart()

    def _restart(self) -> None:
        self._items: list[Item] = []  # a few that are out, as context, then those that wait
        self._released = 0
        self._waiting: list[tuple[_Fields | None, int]] = []  # each with its count of items
        self._last = ""  # the last character that is out

    def _queue(self, text: str, offset: int, tokens: list[_Fields]) -> None:
        line_ends = [offset + end.start() for end in _LINE_END.finditer(text)][::-1]
        items, waiting, alone = self._items, self._waiting, self._words.alone
        for token in tokens:
            written, spoken, kind, start, end = token
            while line_ends and line_ends[-1] < end:
                if line_ends.pop() < start:
                    self._end_line()
            if kind == "plain" and spoken.isalpha() and spoken == written:
                items.append(alone(spoken))
                waiting.append((token, 1))
            elif spoken in _PAUSES:
                items.append(_PAUSES[spoken])
                waiting.append((None, 1))
            else:
                own = self._split(written, spoken, kind)
                items += own
                waiting.append((_as_reported(token, own), len(own)))
        if line_ends:
            self._end_line()

    def _end_line(self) -> None:
        """A line ends as a sentence does."""
        self._items.append(_PAUSES["."])
        self._waiting.append((None, 1))

    def _split(self, written: str, spoken: str, kind: str) -> list[Item]:
        if kind == "tag":
            text, phones = _markup.content(written)
            if phones:
                return [said(text, phones)]
            inner = (t for t in self._normalize(text) if t.kind != "tag") if text else ()
            return [item for t in inner for item in self._split(t.written, t.spoken, t.kind)]
        if kind == "learned" and self._learned:
            return [said(spoken, self._learned.phones(spoken))]
        return [self._item(text, kind) for text in _ITEM.findall(spoken)]

    def _item(self, text: str, kind: str) -> Item:
        if not text[0].isalnum():
            return _PAUSES.get(text) or Item(text, ())
        if kind != "plain" and text in _LETTER_NAMES:
            return _LETTER_NAMES[text]
        if self._learned and len(text) > 1 and self._learned.find(text) is not None:
            return said(text, self._learned.phones(text))
        return self._words.alone(text)

    def _release(self, is_final: bool) -> PhonemizedText:
        items, first = self._items, self._released
        decided = self._decide(is_final)
        tokens, place, count = [], first, 0
        for token, size in self._waiting:
            if place + size > decided:
                break
            if token:
                phones = items[place].phones if size == 1 else _joined(items[place : place + size])
                tokens.append(PhonemizedToken(token[0], token[1], phones or (), token[3], token[4]))
            place += size
            count += 1
        text = self._written(items[first:place])
        self._released = min(place, _WORDS_BEFORE)
        del self._waiting[:count], items[: place - self._released]
        return PhonemizedText(text, tuple(tokens))

    def _decide(self, is_final: bool) -> int:
        """Give phones to the words whose context has arrived, up to the first that must wait."""
        items = self._items
        for place in [place for place, item in enumerate(items) if item.phones is None]:
            word = items[place].text
            if word.lower() == "the":
                if place + 1 == len(items) and not is_final:
                    return place
                article = _THE_BEFORE_VOWEL if self._starts_with_vowel(place + 1) else _THE
                items[place] = Item(word, article.phones, article.ipa)
                continue
            after = _within_sentence(items[place + 1 : place + 1 + _WORDS_AFTER])
            has_ended = after and after[-1] in _SENTENCE_ENDS
            if not (is_final or has_ended or place + _WORDS_AFTER < len(items)):
                return place
            before = _within_sentence(items[max(0, place - _WORDS_BEFORE) : place][::-1])
            if before and before[-1] in _SENTENCE_ENDS:
                before.pop()
            items[place] = self._words.in_context(word, tuple(before[::-1]), tuple(after))
        return len(items)

    def _starts_with_vowel(self, place: int) -> bool:
        if place == len(self._items):
            return False
        text, phones, _ = self._items[place]
        if phones is None:  # a homograph's readings start alike, and as it is written
            return text[0] in "aeioAEIO" or text[:2].lower() == "up"
        return bool(phones) and phones[0][:2] in VOWELS

    def _written(self, items: list[Item]) -> str:
        """The items as text that goes on from what is out. No pause comes first, or after one."""
        if self._ipa:
            text = self._last + "".join([item.ipa for item in items])
            text = _LATER_PAUSES.sub("", text)[len(self._last) :]
        else:
            text = "".join([" | " + " ".join(item.phones) for item in items if item.phones])
        text = text if self._last else text.lstrip(" |" + _PAUSE_MARKS)
        self._last = text[-1:] or self._last
        return text


def _as_reported(token: _Fields, items: list[Item]) -> _Fields | None:
    """A token that holds a word. A tag's spoken form is what it has the voice say."""
    if not any(item.phones or item.text[:1].isalnum() for item in items):
        return None
    written, _, kind, start, end = token
    return (written, " ".join(i.text for i in items), kind, start, end) if kind == "tag" else token


def _joined(items: list[Item]) -> tuple[str, ...]:
    return tuple([phone for item in items for phone in item.phones or ()])


def _within_sentence(items: list[Item]) -> list[str]:
    """The items' text, up to and with the first mark that ends a sentence."""
    texts = []
    for text, _, _ in items:
        if text:
            texts.append(text)
            if text in _SENTENCE_ENDS:
                break
    return texts
