"""Searching both lattices, and pairing what each finds."""

from collections.abc import Iterator

from sayspell.frontend import Frontend
from sayspell.results import Hit
from sayspell.search._english import is_known
from sayspell.search._phones import PhoneQuery, Span
from sayspell.search._query import pronunciations, wordings
from sayspell.search._store import Store
from sayspell.search._words import WordQuery, coincide


def raw_hits(frontend: Frontend, store: Store, query: str, lattices: str) -> list[Hit]:
    """Every place where the query may have been said, without a confidence."""
    worded = wordings(frontend, query)
    ways = dict(way for words in worded for way in pronunciations(frontend, words))
    by_phones = PhoneQuery(list(ways.items())) if lattices != "words" else None
    by_words = WordQuery(worded) if lattices != "phones" else None
    # That a word lattice lacks a word says nothing if it could never have held it.
    words_count = by_words and any(all(map(is_known, words)) for words in worded)
    hits = []
    for file, piece in store.recordings():
        phone_spans = by_phones.find(piece.times, piece.entries) if by_phones else []
        word_spans = by_words.find(piece.words) if by_words else []
        for start, end, in_phones, in_words in _paired(phone_spans, word_spans):
            phone_raw = in_phones if by_phones else None
            word_raw = in_words if words_count or in_words else None
            raw = (in_phones + in_words) / (1 if None in (phone_raw, word_raw) else 2)
            times = round(start, 2), round(end, 2)
            hits.append(Hit(query, file, *times, raw, None, phone_raw, word_raw))
    return hits


def _paired(phones: list[Span], words: list[Span]) -> Iterator[tuple[float, float, float, float]]:
    """Each place's start, end and two posteriors. Both lists are in order of time."""
    place = 0
    for word in words:
        best, total = word, 0.0
        while place < len(phones) and phones[place][0] < word[1]:
            span = phones[place]
            if coincide(span, word):
                best, total = max(best, span, key=lambda either: either[2]), total + span[2]
            elif span[1] > word[1]:
                break
            else:
                yield *span, 0.0
            place += 1
        yield best[0], best[1], min(total, 1.0), word[2]
    for span in phones[place:]:
        yield *span, 0.0
