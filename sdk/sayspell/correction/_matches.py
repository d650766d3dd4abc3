"""Spans of a transcript that may stand for a learned word, and the evidence of the text."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from rapidfuzz.distance import Levenshtein

from sayspell.correction._acoustics import Alignment
from sayspell.correction._sounds import Phones, consonants, distance, syllables
from sayspell.correction._transcript import UNKNOWN_LOG_PROB, Transcript, Word
from sayspell.correction._vocabulary import Term, Vocabulary, bare
from sayspell.text.english import log_prob
from sayspell.text.names import folded

_ENDINGS, _SHORTEST_ROOT = ("s", "es", "d", "ed", "ing", "ly"), 4
# A span that is this likely in its place is taken as it stands, unless the audio differs.
_LEAST_SURPRISE = 7.0
# So is a lone word that is this frequent, unless it is written as a name: "you" is never "Yoo".
_FREQUENT_LOG_PROB = -13.7
_FEWEST_HEARD, _HEARD_SHARE, _NEARER = 3, 0.3, 0.5  # in phones


@dataclass(frozen=True)
class Match:
    """A learned word that may stand for the words from `start` up to `stop`."""

    start: int
    stop: int
    term: Term
    features: dict[str, float]
    is_heard: bool

    @property
    def is_ordinary(self) -> bool:
        """Whether the span is of known words, and is not written as a name."""
        return not (self.features["written as a name"] or "no word" in self.features)

    def overlaps(self, other: "Match") -> bool:
        """Whether the two share a word."""
        return self.start < other.stop and other.start < self.stop


def matches(
    transcript: Transcript,
    vocabulary: Vocabulary,
    known: Mapping[int, str],
    alignment: Alignment | None = None,
) -> list[Match]:
    """Every span that is near a learned word, as it is written or as it was heard.

    `known` has the learned words that are already there, by place. They can only grow into a longer
    name, as in "jose munos".
    """
    found: list[Match] = []
    for start, stop in transcript.spans():
        kept = [folded(known[place]) for place in range(start, stop) if place in known]
        if len(kept) < stop - start:
            heard = alignment.heard(start, stop) if alignment else ()
            found += [
                match
                for match in _matches_of_span(transcript, vocabulary, start, stop, heard)
                if set(kept) < set(folded(match.term.written).split())
            ]
    at_place: dict[int, list[Match]] = {}
    for match in found:
        for place in range(match.start, match.stop):
            at_place.setdefault(place, []).append(match)
    for match in found:
        rivals = [rival for place in range(match.start, match.stop) for rival in at_place[place]]
        own = match.features
        own["behind any"] = own["share"] - min(rival.features["share"] for rival in rivals)
        own["behind another span"] = own["edits"] - min(
            rival.features["edits"] for rival in rivals if rival.term == match.term
        )
    return found


def _matches_of_span(
    transcript: Transcript, vocabulary: Vocabulary, start: int, stop: int, heard: Phones
) -> Iterator[Match]:
    words, letters = transcript.words[start:stop], bare(transcript.written(start, stop))
    is_lone = len(words) == 1 and words[0].is_common and not words[0].is_capitalized
    ways = words[0].ways if len(words) == 1 else (transcript.phones(start, stop),)
    by_text: list[Term] = []
    if not (is_lone and log_prob(letters) > _FREQUENT_LOG_PROB):
        near = [term for way in ways for term in vocabulary.sounding_like(way)]
        by_text = [*near, *vocabulary.spelled_like(letters)]
    by_ear = list(_heard_terms(heard, ways, vocabulary))
    if not by_text and not by_ear:
        return
    surprise, name_surprise = transcript.surprise(start, stop)
    if surprise < _LEAST_SURPRISE:
        by_text = []
    terms = [term for term in dict.fromkeys([*by_text, *by_ear]) if not _is_inflection(words, term)]
    kind = _kind(words)
    of_span = {
        "bias": 1.0,
        "surprise": min(surprise, 22) / 10,
        "surprise of a name": min(name_surprise, 16) / 10,
        "a name fits better": max(0.0, min(surprise - name_surprise, 6)) / 3,
        f"{len(words)} words": 1.0,
        kind: 1.0,
        f"{kind}, {_case(transcript, start, stop)}": 1.0,
        "in a longer name": _is_beside_a_name(transcript, start, stop),
        "frequent": max(0.0, min(log_prob(word.folded) for word in words) + 14) / 3,
        "one common word": is_lone,
        "written as a name": all(word.is_capitalized for word in words),
    }
    for term in terms:
        likeness = _likeness(min(ways, key=lambda way: distance(way, term.phones)), letters, term)
        features = of_span | likeness | {f"{kind}, share": likeness["share"]}
        yield Match(start, stop, term, features, term in by_ear)


def _heard_terms(heard: Phones, ways: Sequence[Phones], vocabulary: Vocabulary) -> Iterator[Term]:
    """The terms that are near the heard phones, and clearly nearer than the written words."""
    if len(heard) >= _FEWEST_HEARD and (written := min(distance(heard, way) for way in ways)):
        for term in vocabulary.sounding_like(heard):
            if distance(heard, term.phones) <= min(_HEARD_SHARE * len(heard), written - _NEARER):
                yield term


def _likeness(phones: Phones, letters: str, term: Term) -> dict[str, float]:
    edits = distance(phones, term.phones)
    letter_share = Levenshtein.normalized_distance(letters, term.letters)
    return {
        "edits": edits,
        "share": 5 * edits / max(len(phones), len(term.phones)),
        "same sound": edits == 0,
        "length": min(len(term.phones), 12) / 3,
        "short": max(0, 5 - len(term.phones)),
        "consonant edits": distance(consonants(phones), consonants(term.phones)),
        "first sound": distance(phones[:1], term.phones[:1]),
        "syllables apart": abs(syllables(phones) - syllables(term.phones)),
        "like letters": 5 * max(0.0, 0.5 - letter_share),
    }


def _kind(words: Sequence[Word]) -> str:
    if all(word.is_common for word in words):
        return "common words"
    is_unknown = any(log_prob(word.folded) < UNKNOWN_LOG_PROB for word in words)
    return "no word" if is_unknown else "rare words"


def _case(transcript: Transcript, start: int, stop: int) -> str:
    words = transcript.words[start:stop]
    if not transcript.has_case:
        return "no case"
    if all(word.stem.islower() for word in words):
        return "lower case"
    if any(word.stem.islower() for word in words):
        return "mixed case"
    return "capitalized" if words[-1].is_capitalized else "first in a sentence"


def _is_beside_a_name(transcript: Transcript, start: int, stop: int) -> bool:
    sentence = transcript.words[start].sentence
    beside = [*transcript.words[max(0, start - 1) : start], *transcript.words[stop : stop + 1]]
    return any(word.is_capitalized and word.sentence == sentence for word in beside)


def _is_inflection(words: Sequence[Word], term: Term) -> bool:
    """Whether the span ends in the term or its other form. "The Kowalskis" is no mishearing."""
    forms = {"".join(word.folded for word in words), words[-1].folded}
    if len(words) > 1 and bare("".join(word.folded for word in words)) == term.letters:
        return False  # the word, written apart
    return any(not _roots(term.letters).isdisjoint(_roots(form)) for form in forms)


def _roots(word: str) -> set[str]:
    roots = {word.removesuffix(ending) for ending in _ENDINGS}
    return {word, *(root for root in roots if len(root) >= _SHORTEST_ROOT)}
