"""Training a stress model, and scoring it on words that it has not seen."""

from collections.abc import Iterable, Sequence
from string import ascii_lowercase

from sayspell.heldout import hold_out
from sayspell.phones import without_stress
from sayspell_plugins.rankers.stress.align import letter_places
from sayspell_plugins.rankers.stress.data import Entry
from sayspell_plugins.rankers.stress.listing import Cues, Listed, Listing
from sayspell_plugins.rankers.stress.marks import VOWEL, patterns_of, plain, reading_of
from sayspell_plugins.rankers.stress.model import StressModel
from sayspell_plugins.rankers.stress.ranker import Example, Settings, StressRanker, Word

_CYRILLIC = "абвгдеёжзийклмнопрстуфхцчшщъыьэюя"
_MOST_WORDS, _MOST_FAMILIES = 40000, 1600
_SURE = 0.8


def letter_examples(entries: Iterable[Entry]) -> list[Example]:
    """For each word, the patterns of all its readings."""
    patterns: dict[str, tuple[str, ...]] = {}
    for entry in entries:
        word = plain(entry.reading)
        patterns[word] = (*patterns.get(word, ()), *patterns_of(entry.reading))
    return [(Word.of_letters(w), correct) for w, correct in patterns.items() if VOWEL.search(w)]


def phone_examples(entries: Iterable[Entry]) -> list[Example]:
    """For each word with its unstressed phones, the patterns that they are listed with."""
    patterns: dict[Word, list[str]] = {}
    for entry in entries:
        if entry.phones:
            letters, sounds = plain(entry.reading), without_stress(entry.phones)
            word = Word.of_phones(letters, sounds, letter_places(letters, sounds))
            pattern = "".join(phone[-1] for phone in entry.phones if phone[-1].isdigit())
            patterns.setdefault(word, []).append(pattern)
    return list(patterns.items())


def guess_language(entries: Sequence[Entry]) -> str:
    """Russian for Cyrillic words, and otherwise English."""
    cyrillic = sum(not set(entry.reading).isdisjoint(_CYRILLIC) for entry in entries)
    return "ru" if 2 * cyrillic > len(entries) else "en"


def train(
    entries: Sequence[Entry],
    lang: str,
    settings: Settings,
    listed: Iterable[Listed] | None = None,
    cues: Cues | None = None,
) -> StressModel:
    """Train the rankers, and list what they cannot give.

    `listed` are the readings to answer with. By default they are the entries', and each is half as
    likely as the one before it.
    """
    letters = StressRanker.trained(letter_examples(entries), settings)
    spoken = phone_examples(entries)
    phones = StressRanker.trained(spoken, settings) if spoken else None
    script = _CYRILLIC if guess_language(entries) == "ru" else ascii_lowercase
    alphabet = frozenset(f"{script}'-" + plain("".join(entry.reading for entry in entries)))
    needed = _beyond(letters, _in_order(entries) if listed is None else listed)
    return StressModel(lang, alphabet, letters, Listing(needed, cues or {}), phones)


def _in_order(entries: Iterable[Entry]) -> Iterable[Listed]:
    counts: dict[str, int] = {}
    for reading in dict.fromkeys(entry.reading for entry in entries):
        rank = counts[plain(reading)] = counts.get(plain(reading), -1) + 1
        yield Listed(reading, 0.5 ** min(rank, 10))


def _beyond(ranker: StressRanker, listed: Iterable[Listed]) -> Iterable[Listed]:
    """The readings of homographs, of compounds, and of words that the ranker is not sure of."""
    by_word: dict[str, list[Listed]] = {}
    for entry in listed:
        by_word.setdefault(plain(entry.reading), []).append(entry)
    for word, entries in by_word.items():
        if len(entries) > 1 or "-" in word:
            yield from entries
        elif VOWEL.search(word):
            share, pattern = ranker.rank(Word.of_letters(word), 1.0)[0]
            if share < _SURE or reading_of(word, pattern) != entries[0].reading:
                yield from entries


def split(entries: Sequence[Entry]) -> tuple[list[Entry], dict[str, list[Entry]]]:
    """The entries to train on; and held out, those of some words and of some whole families."""
    _, relatives = hold_out([e for e in entries if e.family], lambda e: e.family, _MOST_FAMILIES)
    unseen = {plain(entry.reading) for entry in relatives}
    rest = [entry for entry in entries if plain(entry.reading) not in unseen]
    training, words = hold_out(rest, lambda entry: plain(entry.reading), _MOST_WORDS)
    return training, {"words": words, "lemmas": relatives}


def held_out_scores(entries: Sequence[Entry], settings: Settings) -> dict[str, float]:
    """The accuracy of rankers that are trained without the words that they are asked about."""
    training, held = split(entries)
    scores = {}
    for suffix, examples_of in ("", letter_examples), (", from phones", phone_examples):
        tests = {name: examples for name, part in held.items() if (examples := examples_of(part))}
        if tests:
            ranker = StressRanker.trained(examples_of(training), settings)
            for name, examples in tests.items():
                scores[f"accuracy on held-out {name}{suffix}"] = ranker.accuracy(examples)
    return scores
