"""The words that pocketsphinx listens for."""

import heapq
from dataclasses import dataclass
from pathlib import Path

import pocketsphinx

from sayspell import spoken
from sayspell.phones import PHONES

_ORDINARY_WORDS = 600
_MISSING = {"a": ["EY"], "spelt": ["S P EH L T"], "zed": ["Z EH D"]}


@dataclass(frozen=True)
class Entry:
    """A word: the token that it stands for, its phones, and its weight among the words."""

    token: str
    phones: str
    weight: float


def phone_vocabulary() -> list[Entry]:
    """Each phone as a word of its own."""
    return [Entry(phone, phone, 1.0) for phone in PHONES]


def spelling_vocabulary() -> list[Entry]:
    """What has a meaning in a spelling, and common words to soak up everything else."""
    known = _dictionary() | _MISSING
    entries: dict[str, Entry] = {}

    def add(phrase: str, token: str, weight: float) -> None:
        *starts, last = phrase.split()
        for ending in known[last]:
            phones = " ".join([*(known[word][0] for word in starts), ending])
            entries.setdefault(phones, Entry(token, phones, weight))

    for phrase, token in spoken.PHRASES.items():
        add(
            phrase,
            token,
            1.0 if token in spoken.LETTERS else 0.3 if token in spoken.DIGITS else 0.05,
        )
    for word in dict.fromkeys(" ".join(spoken.LEAD_INS).split()):
        if len(known[word][0].split()) > 2:
            add(word, spoken.FILLER, 0.01)
    for word in _commonest([word for word in known if word.isalpha() and word.isascii()]):
        # A word of two sounds is too easily heard in a letter.
        add(word, spoken.other_word(word[0]), 0.002 if len(known[word][0].split()) > 2 else 0.0002)
    return list(entries.values())


def _dictionary() -> dict[str, list[str]]:
    known: dict[str, list[str]] = {}
    path = Path(pocketsphinx.get_model_path("en-us/cmudict-en-us.dict"))
    for line in path.read_text(encoding="utf-8").splitlines():
        word, _, phones = line.partition(" ")
        known.setdefault(word.partition("(")[0], []).append(phones)
    return known


def _commonest(words: list[str]) -> list[str]:
    path = pocketsphinx.get_model_path("en-us/en-us.lm.bin")
    config = pocketsphinx.Config(loglevel="FATAL")
    model = pocketsphinx.NGramModel(config, pocketsphinx.LogMath(), path)
    return heapq.nlargest(_ORDINARY_WORDS, words, key=lambda word: model.prob([word]))
