"""Word lattices as an index keeps them, and finding words and phrases in them.

A stored lattice is UTF-8 text. Each arc is a line feed and five fields between tabs: the word, its
start, its end, the latest start of a word that follows it (all in milliseconds), and its posterior.
"""

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence

from sayspell.recognizer import WordArc
from sayspell.search._phones import Span

_LEAST_POSTERIOR = 1e-4
_LIKELY = 0.3
_OVERLAP_SECONDS, _LONGEST_PAUSE_SECONDS = 0.15, 1.5
_SPOKEN_FORMS = {"mr": "mister", "mrs": "missus", "dr": "doctor", "ok": "okay"}


def indexed_form(word: str) -> str:
    """One form for the ways that a word is written, in lattices and in queries."""
    plain = "".join(word.lower().split()).strip(".'")
    return _SPOKEN_FORMS.get(plain, plain)


def merged(spans: Iterable[Span]) -> list[Span]:
    """Add up the spans that mostly overlap, keeping the times of the likeliest."""
    kept: list[Span] = []
    peak = 0.0
    for span in sorted(spans):
        if kept and coincide(kept[-1], span):
            start, end, _ = span if span[2] > peak else kept[-1]
            kept[-1], peak = (start, end, min(1.0, kept[-1][2] + span[2])), max(peak, span[2])
        else:
            kept.append(span)
            peak = span[2]
    return kept


def coincide(one: Span, other: Span) -> bool:
    """Whether two spans share at least half of the shorter."""
    shared = min(one[1], other[1]) - max(one[0], other[0])
    return 2 * shared >= min(one[1] - one[0], other[1] - other[0])


def packed(arcs: Iterable[WordArc], offset_seconds: float) -> bytes:
    """The text for the arcs of one stretch of a recording."""
    by_word: dict[str, list[Span]] = {}
    for arc in arcs:
        if arc.posterior > _LEAST_POSTERIOR:
            span = (arc.start + offset_seconds, arc.end + offset_seconds, min(arc.posterior, 1.0))
            by_word.setdefault(indexed_form(arc.word), []).append(span)
    words = sorted((span, word) for word, spans in by_word.items() for span in merged(spans))
    likely_starts = [start for (start, _, posterior), _ in words if posterior > _LIKELY]
    lines = []
    for (start, end, posterior), word in words:
        place = bisect_left(likely_starts, max(end - _OVERLAP_SECONDS, start + 0.01))
        following = min([*likely_starts[place : place + 1], end + _LONGEST_PAUSE_SECONDS])
        times = "\t".join(str(round(1000 * time)) for time in (start, end, following + 0.05))
        lines.append(f"\n{word}\t{times}\t{posterior:.4g}")
    return "".join(lines).encode()


class WordQuery:
    """The wordings of a query, ready to be looked for."""

    def __init__(self, wordings: Iterable[Sequence[str]]) -> None:
        self._wordings = [
            [re.compile(b"\n" + re.escape(word.encode()) + b"\t(.*)") for word in words]
            for words in wordings
        ]

    def find(self, text: bytes) -> list[Span]:
        """The places in one recording, in order of time."""
        return merged(span for words in self._wordings for span in _chains(words, text))


def _chains(words: list[re.Pattern[bytes]], text: bytes) -> list[Span]:
    """Arcs that follow one another. As a phrase's posterior, the product of theirs will do."""
    chains = _arcs(words[0], text)
    for word in words[1:]:
        arcs = _arcs(word, text) if chains else []
        longer: list[tuple[float, ...]] = []
        for start, end, following, posterior in chains:
            earliest = bisect_left(arcs, (end - 1000 * _OVERLAP_SECONDS,))
            for arc in arcs[earliest : bisect_left(arcs, (following,))]:
                if arc[1] > end:
                    longer.append((start, arc[1], arc[2], posterior * arc[3]))
        chains = longer
    return [(start / 1000, end / 1000, posterior) for start, end, _, posterior in chains]


def _arcs(word: re.Pattern[bytes], text: bytes) -> list[tuple[float, ...]]:
    return sorted(tuple(map(float, fields.split())) for fields in word.findall(text))
