"""A recognizer's text as words, with their sounds and what is known of each."""

import re
from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

from sayspell.correction._sounds import Phones
from sayspell.text.english import log_prob
from sayspell.text.names import folded

WORD = re.compile(r"(?P<stem>[^\W_]+(?:['’](?!s\b)[^\W_]+)*)(?:['’]s\b)?", re.IGNORECASE)
"""A word, whose stem leaves out a possessive ending."""

UNKNOWN_LOG_PROB = -18.0
_MOST_WORDS, _LONGEST_SPAN = 600, 4
_SENTENCE_END = re.compile(r"[.?!\n]")
_ADDRESS = re.compile(r"\S*(?:@|://|\w[._]\w)\S*")
_STAND_IN_NAMES = ("david", "sarah", "johnson")


@dataclass(frozen=True)
class Word:
    """`text[start:end]`, which leaves out a possessive ending. `ways` are its pronunciations."""

    start: int
    end: int
    stem: str
    folded: str
    ways: tuple[Phones, ...]
    sentence: int
    is_common: bool
    is_capitalized: bool
    """In the middle of a sentence, where that marks a name."""


class Transcript:
    """The words of a text. Those of addresses and numbers are never corrected."""

    def __init__(
        self, text: str, pronounce: Callable[[str], tuple[Phones, ...]], common: Container[str]
    ) -> None:
        self.text = text
        self.has_case = not (text.islower() or text.isupper())
        self.words: list[Word] = []
        fixed = {
            place
            for token in re.finditer(r"\S+", text)
            if _ADDRESS.fullmatch(token[0][:200])
            for place in range(*token.span())
        }
        sentence = end = 0
        for found in list(WORD.finditer(text))[:_MOST_WORDS]:
            stem, key = found["stem"], folded(found["stem"])
            is_first = not end or bool(_SENTENCE_END.search(text, end, found.start()))
            sentence, end = sentence + is_first, found.end()
            is_fixed = found.start() in fixed or any(map(str.isdigit, stem))
            ways = () if is_fixed else pronounce(key)
            is_capitalized = self.has_case and stem[0].isupper() and not is_first and key != "i"
            self.words.append(
                Word(*found.span("stem"), stem, key, ways, sentence, key in common, is_capitalized)
            )

    def spans(self) -> Iterator[tuple[int, int]]:
        """The runs of words with no punctuation between them."""
        for start in range(len(self.words)):
            for last in range(start, min(start + _LONGEST_SPAN, len(self.words))):
                word = self.words[last]
                gap = self.text[self.words[last - 1].end : word.start] if last > start else " "
                if not word.ways or gap not in (" ", "-"):
                    break
                yield start, last + 1

    def written(self, start: int, stop: int) -> str:
        """The text of a span."""
        return self.text[self.words[start].start : self.words[stop - 1].end]

    def phones(self, start: int = 0, stop: int | None = None) -> Phones:
        """The usual sound of a span."""
        return tuple(chain(*(word.ways[0] for word in self.words[start:stop] if word.ways)))

    def surprise(self, start: int, stop: int) -> tuple[float, float]:
        """What a span costs under a trigram model, and what a name would cost there, in nats.

        Both count the effect on the next two words, and on the end of the sentence.
        """
        sentence = self.words[start].sentence
        before, after = (
            [word.folded for word in words if word.sentence == sentence]
            for words in (self.words[max(0, start - 2) : start], self.words[stop : stop + 2])
        )
        before, after = ["<s>", *before][-2:], [*after, "</s>"][:2]
        alone = _log_prob([], after)
        own = _log_prob(before, [*(word.folded for word in self.words[start:stop]), *after])
        name = max(_log_prob(before, [name, *after]) for name in _STAND_IN_NAMES)
        return alone - own, alone - name


def _log_prob(before: Sequence[str], words: Sequence[str]) -> float:
    text = [*before, *words]
    return sum(
        max(log_prob(*reversed(text[max(0, place - 2) : place + 1])), UNKNOWN_LOG_PROB)
        for place in range(len(before), len(text))
    )
