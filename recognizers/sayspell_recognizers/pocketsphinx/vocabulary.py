"""The words that pocketsphinx listens for."""

import heapq
import math
from dataclasses import dataclass

from sayspell.text import english, spoken
from sayspell.text.phones import PHONES

_ORDINARY_WORDS = 600
_KINDS = (spoken.LETTERS, spoken.DIGITS, tuple(map(spoken.code_word, spoken.LETTERS)))
_STAYS_ALIKE = 0.9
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
    plain = (word for word in known if word.isalpha() and word.isascii())
    for word in heapq.nlargest(_ORDINARY_WORDS, plain, key=english.log_prob):
        # A word of two sounds is too easily heard in a letter.
        add(word, spoken.other_word(word[0]), 0.002 if len(known[word][0].split()) > 2 else 0.0002)
    return list(entries.values())


def arpa_model(words: dict[str, Entry]) -> str:
    """A bigram model in which a letter mostly follows a letter, and a digit a digit."""
    total = sum(entry.weight for entry in words.values())
    shares = {name: entry.weight / total for name, entry in words.items()}
    unigrams, bigrams = ["-99 <s> 0", "-1 </s> 0"], []
    for name, entry in words.items():
        kind = next((kind for kind in _KINDS if entry.token in kind), ())
        alike = [other for other in words if words[other].token in kind]
        backoff = 1 - _STAYS_ALIKE if alike else 1
        unigrams.append(f"{math.log10(shares[name]):.4f} {name} {math.log10(backoff):.4f}")
        if alike:
            bigrams.append(f"-1 {name} </s>")
        for other in alike:
            bigrams.append(f"{math.log10(_STAYS_ALIKE / len(alike)):.4f} {name} {other}")
    sections = [lines for lines in (unigrams, bigrams) if lines]
    counts = [f"ngram {order}={len(lines)}" for order, lines in enumerate(sections, 1)]
    bodies = ["\n".join([f"\n\\{order}-grams:", *lines]) for order, lines in enumerate(sections, 1)]
    return "\n".join(["\\data\\", *counts, *bodies, "\n\\end\\\n"])


def _dictionary() -> dict[str, list[str]]:
    known: dict[str, list[str]] = {}
    for word, phones in english.pronunciations():
        known.setdefault(word, []).append(" ".join(phones))
    return known
