"""From a typed query to the words and pronunciations to look for."""

import math
from collections.abc import Iterator

from sayspell.errors import InputError
from sayspell.frontend import Frontend
from sayspell.recognizer import WORD_GAP
from sayspell.search._words import indexed_form
from sayspell.text.names import as_spelled
from sayspell.text.phones import without_stress

Weighted = tuple[tuple[str, ...], float]

_LONGEST_QUERY = 200
_MOST_PRONUNCIATIONS, _LEAST_WEIGHT = 4, 0.02


def wordings(frontend: Frontend, query: str) -> list[tuple[str, ...]]:
    """The query's word sequences: normalized, as written if pronounceable, and as learned."""
    if not query.strip():
        raise InputError("the query is empty")
    if len(query) > _LONGEST_QUERY:
        raise InputError(f"{query[:20]!r}... is longer than {_LONGEST_QUERY} characters")
    learned = _with_learned_words(frontend, query)
    spoken = frontend.normalize(query).text
    is_plain = all(character.isalpha() or character in " '’-" for character in query)
    found = [_words(text) for text in ([spoken, query] if is_plain else [spoken])]
    if not found[0] or any(word.isalpha() and not as_spelled(word) for word in spoken.split()):
        if learned:
            return [learned]
        raise InputError(f"{query!r} has no pronunciation: write it in Latin letters or digits")
    return [words for words in dict.fromkeys([*found, learned]) if words]


def pronunciations(frontend: Frontend, words: tuple[str, ...]) -> list[Weighted]:
    """The likeliest ways to say the words, with gaps between them. The first has weight 1."""
    best: list[Weighted] = [((), 1.0)]
    for word in words:
        ways = list(_ways(frontend, word))
        if not ways:
            raise InputError(f"{word!r} has no pronunciation")
        longer = [((*start, WORD_GAP, *end), a * b) for start, a in best for end, b in ways]
        best = sorted(longer, key=lambda way: -way[1])[:_MOST_PRONUNCIATIONS]
    return [(phones[1:], weight) for phones, weight in best if weight > _LEAST_WEIGHT]


def _with_learned_words(frontend: Frontend, query: str) -> tuple[str, ...]:
    """The query with each learned word or name kept whole, such as R2D2; empty if it has none."""
    lexicon, rest = frontend.lexicon, query.split()
    others: list[str] = []
    words: list[str] = []
    while lexicon is not None and rest:
        starts = (" ".join(rest[:size]) for size in range(len(rest), 0, -1))
        if name := next((start for start in starts if start in lexicon), None):
            words += [*_words(frontend.normalize(" ".join(others)).text), name.lower()]
            rest, others = rest[len(name.split()) :], []
        else:
            others.append(rest.pop(0))
    return (*words, *_words(frontend.normalize(" ".join(others)).text)) if words else ()


def _words(text: str) -> tuple[str, ...]:
    spaced = "".join(c if c.isalnum() or c in "'’" or not c.isascii() else " " for c in text)
    words = as_spelled(spaced.replace("’", "'")).replace("-", " ").split()
    return tuple(filter(None, map(indexed_form, words)))


def _ways(frontend: Frontend, word: str) -> Iterator[Weighted]:
    if word == "a":  # alone, it is pronounced as the letter
        yield ("AH",), 1.0
    found = frontend.letters_to_sounds(word, _MOST_PRONUNCIATIONS)
    weights = {
        without_stress(way.phones): math.exp(way.log_prob - found[0].log_prob)
        for way in reversed(found)
        if way.phones
    }
    yield from weights.items()
