"""Words of a model that, said in a row, sound like a word that it lacks."""

from collections.abc import Iterator, Mapping

from sayspell.text.phones import PHONES, SIMILAR_PHONES

Phones = tuple[str, ...]

_LONGEST_PIECE = 12
_WORD_COST, _CHANGE_COST = 1.0, 2.5
_SIMILAR = {
    phone: sorted(
        {other for group in SIMILAR_PHONES if phone in group for other in group} - {phone}
    )
    for phone in PHONES
}


def stand_in(sounds: Phones, word_for: Mapping[Phones, str]) -> str | None:
    """The fewest and closest words that cover the sounds. Each may differ in one similar phone."""
    best: dict[int, tuple[float, tuple[str, ...]]] = {0: (0.0, ())}
    for end in range(1, len(sounds) + 1):
        ways = [
            (best[start][0] + _WORD_COST + cost, (*best[start][1], word_for[piece]))
            for start in range(max(0, end - _LONGEST_PIECE), end)
            if start in best
            for piece, cost in _near(sounds[start:end])
            if piece in word_for
        ]
        if ways:
            best[end] = min(ways)
    return " ".join(best[len(sounds)][1]) if len(sounds) in best else None


def _near(piece: Phones) -> Iterator[tuple[Phones, float]]:
    yield piece, 0.0
    for place, phone in enumerate(piece):
        for other in _SIMILAR[phone]:
            yield (*piece[:place], other, *piece[place + 1 :]), _CHANGE_COST
