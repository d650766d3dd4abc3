"""Putting learned words into another recognizer's text, where it wrote something like them."""

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial

from sayspell.audio import AudioSource, load_audio
from sayspell.correction._acoustics import Alignment
from sayspell.correction._matches import Match, matches
from sayspell.correction._model import shipped_model
from sayspell.correction._sounds import Phones
from sayspell.correction._transcript import Transcript
from sayspell.correction._vocabulary import Vocabulary
from sayspell.errors import InputError
from sayspell.frontend import Frontend
from sayspell.lexicon import Lexicon
from sayspell.recognizer import Lattice
from sayspell.text.names import folded
from sayspell.text.phones import without_stress

Replacement = tuple[int, int, str]
"""From a word, up to a word, and what to write there."""


class Corrector:
    """Corrects English transcripts by `lexicon`, or by the front end's own.

    Words that any process adds count from the next text. One instance can serve several threads.
    """

    def __init__(self, frontend: Frontend, lexicon: Lexicon | None = None) -> None:
        words = frontend.lexicon if lexicon is None else lexicon
        if words is None:
            raise InputError("a corrector needs a lexicon: pass one, or a front end that has one")
        self._frontend, self._lexicon = frontend, words
        self._vocabulary = lru_cache(maxsize=1)(lambda revision: Vocabulary(words))
        self._pronounce = lru_cache(maxsize=8192)(partial(pronounce, frontend.with_lexicon(None)))

    def correct(self, text: str, speech: AudioSource | Lattice | None = None) -> str:
        """The text with learned words in it, as they are written.

        `speech` is the recording that was transcribed, or its phone lattice. With it, more names
        are found.
        """
        vocabulary = self._vocabulary(self._lexicon.revision)
        if not vocabulary.size:
            return text
        model = shipped_model()
        transcript = Transcript(text, self._pronounce, model.common)
        exact = list(same_letters(transcript, vocabulary))
        alignment = None
        if speech is not None and transcript.words:
            alignment = Alignment.of(transcript, self._phones(speech))
        found = matches(transcript, vocabulary, places(exact), alignment)
        best = chosen(found, model.scores(found, vocabulary.size, alignment))
        near = [(match.start, match.stop, match.term.written) for match in best]
        return rewritten(transcript, [*near, *(e for e in exact if e[0] not in places(near))])

    def _phones(self, speech: AudioSource | Lattice) -> Lattice:
        if isinstance(speech, Lattice):
            return speech
        return self._frontend.recognizer.listen(load_audio(speech)).phones()


def pronounce(frontend: Frontend, word: str) -> tuple[Phones, ...]:
    """A word's likeliest sounds, or none if it is in another script."""
    try:
        ways = frontend.letters_to_sounds(word, 2)
    except InputError:
        return ()
    return tuple(dict.fromkeys(without_stress(way.phones) for way in ways if way.phones))


def same_letters(transcript: Transcript, vocabulary: Vocabulary) -> Iterator[Replacement]:
    """Learned words that lack only their accents or capitals. "Will you" stays as it is."""
    free = 0
    for start, stop in sorted(transcript.spans(), key=lambda span: (span[0], -span[1])):
        text, first = transcript.written(start, stop), transcript.words[start]
        written = vocabulary.written.get(folded(text))
        part = vocabulary.parts.get(folded(text), "")
        if written is None and not part.isascii():
            written = part
        if written is None or start < free:
            continue
        is_plain = written == folded(written) or (text.isupper() and written.isascii())
        is_common = stop == start + 1 and first.is_common and not first.is_capitalized
        yield start, stop, text if is_plain or is_common else written
        free = stop


def places(replacements: Sequence[Replacement]) -> dict[int, str]:
    """What is written over each replaced word, by its place."""
    return {place: text for start, stop, text in replacements for place in range(start, stop)}


def chosen(found: Sequence[Match], scores: Sequence[float]) -> list[Match]:
    """The matches that score above 0. Of those that overlap, the best."""
    best: list[Match] = []
    for score, match in sorted(zip(scores, found, strict=True), key=lambda pair: -pair[0]):
        if score > 0 and not any(map(match.overlaps, best)):
            best.append(match)
    return best


def rewritten(transcript: Transcript, replacements: Sequence[Replacement]) -> str:
    """The text with the replacements, which must not overlap, in its own style of case."""
    text = transcript.text
    for start, stop, written in sorted(replacements, reverse=True):
        first, last = transcript.words[start], transcript.words[stop - 1]
        if transcript.text.isupper():
            written = written.upper()
        elif first.stem[0].isupper() and written.islower():
            written = written.title()
        text = text[: first.start] + written + text[last.end :]
    return text
