"""Running text to phones: normalized, then pronounced word by word, whole or in pieces."""

import re
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import NamedTuple

from sayspell.text import _markup
from sayspell.text._alphabets import espeak_ipa
from sayspell.text._words import Phones, WordPronouncer
from sayspell.text.normalization import TextStream, Token, _Learned
from sayspell.text.phones import VOWELS

__all__ = ["PhoneStream", "PhonemizedText", "PhonemizedToken"]

_WORDS_BEFORE, _WORDS_AFTER = 12, 5
_LETTERS = r"[^\W_](?:[^\W_]|[\u0300-\u036f])*+"
_ITEM = re.compile(rf"{_LETTERS}(?:['’]{_LETTERS})*+|\S")
_LINE_END = re.compile(r"[\r\n]")
_SENTENCE_ENDS = frozenset(".!?…")
# The punctuation that both Piper and Kokoro know.
_PAUSES = dict(zip(".,;:!?…—–―()", ".,;:!?.,,,,,", strict=True))
# A dictionary stresses these as if said alone. Voices were trained on them without stress.
_WEAK = frozenset(
    """am an and are as at be been but by can could for from had has have he her him his i i'd i'll
    i'm i've if in is it it's its me my of or our she should than that the their them they to us was
    we were will with would you your""".split()
)


@dataclass(frozen=True)
class PhonemizedToken:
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


class _Item(NamedTuple):
    """A spoken word or a punctuation mark. A word has no phones while its context decides them."""

    text: str
    phones: Phones | None
    is_weak: bool = False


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
        self._queue(piece, self._normalizer.feed(piece).tokens)
        return self._release(is_final=False)

    def finish(self, piece: str = "") -> PhonemizedText:
        """End the text, and get the rest of it. The stream is then ready for another text."""
        try:
            self._queue(piece, self._normalizer.finish(piece).tokens)
            return self._release(is_final=True)
        finally:
            self._restart()

    def _restart(self) -> None:
        self._waiting: deque[tuple[Token | None, list[_Item]]] = deque()
        self._before: deque[str] = deque(maxlen=_WORDS_BEFORE)
        self._line_ends: deque[int] = deque()
        self._length = 0
        self._has_spoken = self._has_paused = False

    def _queue(self, piece: str, tokens: Sequence[Token]) -> None:
        self._line_ends += (self._length + end.start() for end in _LINE_END.finditer(piece))
        self._length += len(piece)
        for token in tokens:
            while self._line_ends and self._line_ends[0] < token.end:
                if self._line_ends.popleft() < token.start:  # a line ends as a sentence does
                    self._waiting.append((None, [_Item(".", ())]))
            self._waiting.append((token, self._items(token)))

    def _items(self, token: Token) -> list[_Item]:
        if token.kind == "tag":
            return self._tag_items(token.written)
        if token.kind == "learned" and self._learned:
            return [_Item(token.spoken, self._learned.phones(token.spoken))]
        if token.spoken.isalpha():
            return [self._word_item(token.spoken, token)]
        return [
            self._word_item(text, token) if text[0].isalnum() else _Item(text, ())
            for text in _ITEM.findall(token.spoken)
        ]

    def _word_item(self, word: str, token: Token) -> _Item:
        is_letter = token.kind != "plain" and word in ("A", "I")
        if word in ("a", "A") and not is_letter:
            return _Item(word, ("AH0",))
        is_part = self._learned and len(word) > 1 and word != token.written
        if is_part and self._learned and self._learned.find(word) is not None:
            return _Item(word, self._learned.phones(word))
        lower = word.lower()
        phones = None if lower == "the" else self._words.in_any_context(word)
        return _Item(word, phones, lower in _WEAK and not is_letter)

    def _tag_items(self, tag: str) -> list[_Item]:
        text, phones = _markup.content(tag)
        if phones:
            return [_Item(text, phones)]
        inner = (token for token in self._normalize(text) if token.kind != "tag") if text else ()
        return [item for token in inner for item in self._items(token)]

    def _release(self, is_final: bool) -> PhonemizedText:
        written, tokens = [], []
        while self._waiting:
            token, items = self._waiting[0]
            is_open = any(item.phones is None for item in items)
            later = self._later(items, is_final) if is_open else []
            if later is None:
                break
            self._waiting.popleft()
            phones: list[str] = []
            for place, item in enumerate(items):
                sounds = item.phones
                if sounds is None:
                    sounds = self._in_context(item.text, chain(items[place + 1 :], later))
                phones += sounds
                written.append(self._written(item, sounds))
                if item.text in _SENTENCE_ENDS:
                    self._before.clear()
                elif item.text:
                    self._before.append(item.text)
            if token and (phones or any(item.text.isalnum() for item in items)):
                spoken = token.spoken if token.kind != "tag" else " ".join(i.text for i in items)
                place_in_text = token.start, token.end
                tokens.append(PhonemizedToken(token.written, spoken, tuple(phones), *place_in_text))
        return PhonemizedText("".join(written), tuple(tokens))

    def _later(self, items: list[_Item], is_final: bool) -> list[_Item] | None:
        """What follows the first waiting token, or None if its words need more than has arrived."""
        is_article = all(item.text.lower() == "the" for item in items if item.phones is None)
        wanted, later = 1 if is_article else _WORDS_AFTER, []
        for item in chain.from_iterable(each for _, each in islice(self._waiting, 1, None)):
            later.append(item)
            if len(later) == wanted or item.text in _SENTENCE_ENDS:
                return later
        return later if is_final else None

    def _in_context(self, word: str, later: "chain[_Item]") -> Phones:
        after = []
        for item in islice(later, _WORDS_AFTER):
            if word.lower() == "the":
                sounds = self._words.in_context(item.text) if item.phones is None else item.phones
                return "DH", "IY0" if sounds and sounds[0][:2] in VOWELS else "AH0"
            if item.text:
                after.append(item.text)
            if item.text in _SENTENCE_ENDS:
                break
        return self._words.in_context(word, tuple(self._before), tuple(after))

    def _written(self, item: _Item, phones: Phones) -> str:
        """An item in the result's text, with what separates it from the one before."""
        if not phones:
            is_wanted = self._ipa and self._has_spoken and not self._has_paused
            self._has_paused |= item.text in _PAUSES
            return _PAUSES.get(item.text, "") if is_wanted else ""
        gap = (" " if self._ipa else " | ") * self._has_spoken
        self._has_spoken, self._has_paused = True, False
        if not self._ipa:
            return gap + " ".join(phones)
        return gap + (espeak_ipa(phones).replace("ˈ", "") if item.is_weak else espeak_ipa(phones))
