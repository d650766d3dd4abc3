"""Training a stress model, and scoring it on words that it has not seen."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from functools import partial
from string import ascii_lowercase

from sayspell.executor import gather
from sayspell.models.modelfile import Arrays
from sayspell.text.phones import without_stress
from sayspell.training.heldout import hold_out
from sayspell_plugins.rankers.stress.align import letter_places
from sayspell_plugins.rankers.stress.data import Entry
from sayspell_plugins.rankers.stress.listing import Cues, Listed, Listing
from sayspell_plugins.rankers.stress.marks import VOWEL, patterns_of, plain, reading_of
from sayspell_plugins.rankers.stress.model import StressModel
from sayspell_plugins.rankers.stress.ranker import Example, Settings, StressRanker, Word

_CYRILLIC = "абвгдеёжзийклмнопрстуфхцчшщъыьэюя"
_MOST_WORDS, _MOST_FAMILIES = 40000, 1600
_SURE = 0.8
_FROM_PHONES = ", from phones"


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
    letters = _letter_ranker(entries, settings, listed)
    return _assembled(entries, lang, letters, _phone_ranker(entries, settings), cues)


def train_and_score(
    entries: Sequence[Entry], lang: str, settings: Settings, executor: Executor | None
) -> tuple[StressModel, dict[str, float]]:
    """What `train` and `held_out_scores` give. Each of their rankers is a job for the executor."""
    spoken = entries if any(entry.phones for entry in entries) else []
    letters, letter_scores, phones, phone_scores = gather(
        executor,
        [
            partial(_letter_ranker, entries, settings),
            partial(_scores, entries, settings, letter_examples, ""),
            partial(_phone_ranker, spoken, settings),
            partial(_scores, spoken, settings, phone_examples, _FROM_PHONES),
        ],
    )
    return _assembled(entries, lang, letters, phones), letter_scores | phone_scores


def _letter_ranker(
    entries: Sequence[Entry], settings: Settings, listed: Iterable[Listed] | None = None
) -> tuple[Arrays, list[Listed]]:
    """As arrays, which unlike a ranker can be pickled; and the readings that it cannot give."""
    ranker = StressRanker.trained(letter_examples(entries), settings)
    needed = _beyond(ranker, _in_order(entries) if listed is None else listed)
    return ranker.to_arrays(), list(needed)


def _phone_ranker(entries: Sequence[Entry], settings: Settings) -> Arrays | None:
    examples = phone_examples(entries)
    return StressRanker.trained(examples, settings).to_arrays() if examples else None


def _assembled(
    entries: Sequence[Entry],
    lang: str,
    letters: tuple[Arrays, list[Listed]],
    phones: Arrays | None,
    cues: Cues | None = None,
) -> StressModel:
    script = _CYRILLIC if guess_language(entries) == "ru" else ascii_lowercase
    alphabet = frozenset(f"{script}'-" + plain("".join(entry.reading for entry in entries)))
    by_letters, listing = StressRanker.from_arrays(letters[0]), Listing(letters[1], cues or {})
    by_phones = StressRanker.from_arrays(phones) if phones else None
    return StressModel(lang, alphabet, by_letters, listing, by_phones)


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
    from_letters = _scores(entries, settings, letter_examples, "")
    return from_letters | _scores(entries, settings, phone_examples, _FROM_PHONES)


def _scores(
    entries: Sequence[Entry],
    settings: Settings,
    examples_of: Callable[[Iterable[Entry]], list[Example]],
    suffix: str,
) -> dict[str, float]:
    training, held = split(entries)
    tests = {name: examples for name, part in held.items() if (examples := examples_of(part))}
    if not tests:
        return {}
    ranker = StressRanker.trained(examples_of(training), settings)
    return {f"accuracy on held-out {name}{suffix}": ranker.accuracy(tests[name]) for name in tests}
