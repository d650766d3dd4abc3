"""Names and words: each likely reading goes through the word search, and comes out as written."""

import math
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise
from operator import add

from sayspell import Candidate, Frontend, Word, WordRequest
from sayspell.decoding import Cue, Slot, Step
from sayspell.recognizer import Heard
from sayspell_plugins.turbo.values.search import standing_steps, understanding, values
from sayspell_plugins.turbo.values.slips import Reading
from sayspell_plugins.turbo.values.units import Unit, Utterance
from sayspell_plugins.turbo.values.witnesses import excerpt
from sayspell_plugins.turbo.values.writing import spoken_cues, written_word
from sayspell_plugins.turbo.word import learn_word

Rival = tuple[Utterance, Reading]

_MOST_LEARNED, _LEAST_SHARE = 2, 0.1
_MOST_CANDIDATES = 20


def acquire_name(
    request: WordRequest, frontend: Frontend, heard: Heard, slots: list[Slot], rivals: list[Rival]
) -> Word:
    """The word under the likeliest readings, with their candidates in one list."""
    words = []
    for (utterance, reading), share in _weighed(rivals, request):
        word = _learned(request, frontend, heard, slots, utterance, reading)
        if word.spelling is not None:
            steps = [standing_steps(utterance, units) for units in reading.witnesses]
            factor = share * understanding(utterance, steps[0])
            written = [_written(each, steps, factor, request) for each in _listed(word)]
            words.append(_with_candidates(word, written))
    if not words:
        return learn_word(request, frontend, heard, [heard.letters()])
    if len(words) == 1:
        return words[0]
    merged: dict[str, Candidate] = {}
    for candidate in (candidate for word in words for candidate in _listed(word)):
        if known := merged.get(candidate.spelling):
            candidate = replace(known, confidence=known.confidence + candidate.confidence)
        merged[candidate.spelling] = candidate
    ranked = sorted(merged.values(), key=lambda candidate: -candidate.confidence)
    winner = next((word for word in words if word.spelling == ranked[0].spelling), words[0])
    return _with_candidates(winner, ranked)


def _weighed(rivals: list[Rival], request: WordRequest) -> list[tuple[Rival, float]]:
    """The readings that are worth a full search, each with its probability, by a quick search."""
    rivals = [rival for rival in rivals if rival[1].first]
    if len(rivals) < 2:
        return [(rival, 1.0) for rival in rivals]
    found = [each for rival in rivals for each in values(*rival, request.kind, request.names)[:1]]
    found.sort(key=lambda value: value.cost)
    weights: dict[str, float] = defaultdict(float)
    best: dict[str, Rival] = {}
    for value in found:
        weights[value.parse.text] += math.exp(found[0].cost - value.cost)
        best.setdefault(value.parse.text, (value.utterance, value.reading))
    total = sum(weights.values())
    texts = sorted(weights, key=weights.__getitem__, reverse=True)[:_MOST_LEARNED]
    return [
        (best[text], weights[text] / total)
        for text in texts
        if weights[text] > _LEAST_SHARE * total
    ]


def _learned(
    request: WordRequest, frontend: Frontend, heard: Heard, slots: list[Slot],
    utterance: Utterance, reading: Reading,
) -> Word:  # fmt: skip
    def search(givings: list[list[Step]]) -> Word:
        excerpts = [excerpt(heard, slots, steps, request.kind is not None) for steps in givings]
        return learn_word(request, frontend, excerpts[0], [each.letters() for each in excerpts])

    # The priors know few double names, but each half of one. A caller's list has them whole.
    splits_hyphens = request.kind is not None and not request.names
    breaks = [_breaks(units, splits_hyphens) for units in reading.witnesses]
    by_word = [_words(utterance, *each) for each in zip(reading.witnesses, breaks, strict=True)]
    if request.said is None and len(by_word[0]) > 1 and len(by_word[0]) == len(by_word[-1]):
        # Each word is searched with what was said beside it.
        words = [search(list(givings)) for givings in zip(*by_word, strict=True)]
        if all(word.spelling for word in words):
            marks = [reading.first[place].text for place in breaks[0]]
            return _joined(words, marks if len(marks) == len(words) - 1 else [" "] * len(words))
    return search([standing_steps(utterance, units) for units in reading.witnesses])


def _breaks(units: tuple[Unit, ...], splits_hyphens: bool) -> list[int]:
    """The places of the units that part a name's words."""
    return [
        place
        for place, unit in enumerate(units)
        if unit.is_break or (splits_hyphens and unit.text == "-" and 1 < place < len(units) - 2)
    ]


def _words(utterance: Utterance, units: tuple[Unit, ...], breaks: list[int]) -> list[list[Step]]:
    """The steps of each word of a name, with the words that were said on either side of it."""
    words = []
    for start, end in pairwise([-1, *breaks, len(units)]):
        lead = units[start].steps * units[start].is_break if start >= 0 else utterance.lead
        said_after = end < len(units) and Cue.SAID_NEXT in units[end].cues
        tail = Unit("", [], units[end].steps * said_after) if end < len(units) else utterance.tail
        if end > start + 1:
            around = replace(utterance, lead=lead, tail=tail)
            words.append(standing_steps(around, units[start + 1 : end]))
    return words


def _joined(words: list[Word], marks: list[str]) -> Word:
    """A name of several words. Each alternative differs from it in one word."""
    best = [_listed(word)[0] for word in words]
    choices = [best] + [
        [*best[:place], other, *best[place + 1 :]]
        for place, word in enumerate(words)
        for other in word.alternatives
    ]
    candidates = {
        (spelling := "".join(map(add, ["", *marks], (part.spelling for part in parts)))): Candidate(
            spelling,
            tuple(phone for part in parts for phone in part.phones),
            math.prod(part.confidence for part in parts),
            phones_confidence=math.prod(part.phones_confidence for part in parts),
        )
        for parts in reversed(choices)
    }
    ranked = sorted(candidates.values(), key=lambda candidate: -candidate.confidence)
    return _with_candidates(Word(None, iterations=words[-1].iterations), ranked)


def _written(
    candidate: Candidate, givings: list[list[Step]], factor: float, request: WordRequest
) -> Candidate:
    spelling = candidate.spelling
    said = [spoken_cues(steps, spelling) for steps in givings]
    cues = [set().union(*each) for each in zip(*said, strict=True)]
    written = written_word(spelling, cues, request.names, request.kind is not None)
    return replace(candidate, confidence=candidate.confidence * factor, written=written)


def _listed(word: Word) -> list[Candidate]:
    own = Candidate(
        word.spelling or "", word.phones, word.confidence,
        phones_confidence=word.phones_confidence, written=word.written or "",
    )  # fmt: skip
    return [own, *word.alternatives]


def _with_candidates(word: Word, candidates: list[Candidate]) -> Word:
    best, *others = candidates[:_MOST_CANDIDATES]
    other_phones = word.other_phones if best.spelling == word.spelling else ()
    return replace(word, **vars(best), alternatives=tuple(others), other_phones=other_phones)
