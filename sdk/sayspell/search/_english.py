"""The English words that a word lattice can hold."""

import math
from collections import defaultdict
from functools import cache
from typing import NamedTuple

import numpy as np

from sayspell.arrays import Floats
from sayspell.search._phones import COLUMNS, Ints
from sayspell.text.english import log_prob as log_prob
from sayspell.text.english import pronunciations

LONGEST_WORD = 24
"""In phones."""

_IMPOSSIBLE = -100.0


class Tree(NamedTuple):
    """A prefix tree of pronunciations in depth-first order. Node 0 is the empty one."""

    columns: Ints
    depths: Ints
    after: Ints  # the first node that is not below this one
    own: Floats  # the unigram probability of the likeliest word that ends here, or 0
    below: Floats  # the same, of the words that end here or below


def is_known(word: str) -> bool:
    """Whether a word lattice can hold the word."""
    return log_prob(word) > _IMPOSSIBLE


@cache
def lexicon() -> tuple[Tree, list[list[tuple[str, float]]]]:
    """The tree, and for each node the words that end there, with their unigram log probability."""
    words: dict[bytes, list[tuple[str, float]]] = defaultdict(list)
    for word, phones in pronunciations():
        if "-" in word or len(phones) > LONGEST_WORD:
            continue
        if (unigram := log_prob(word)) > _IMPOSSIBLE:
            words[bytes(map(COLUMNS.__getitem__, phones))].append((word, unigram))
    prefixes, previous = [b""], b""
    for sounds in sorted(words):
        shared = len(previous)
        while not sounds.startswith(previous[:shared]):
            shared -= 1
        prefixes += [sounds[:depth] for depth in range(shared + 1, len(sounds) + 1)]
        previous = sounds
    ending = [words.get(prefix, []) for prefix in prefixes]
    own = [math.exp(max(p for _, p in here)) if here else 0.0 for here in ending]
    below, after = own.copy(), list(range(1, len(prefixes) + 1))
    for node in reversed(range(len(prefixes))):
        while after[node] < len(prefixes) and len(prefixes[after[node]]) > len(prefixes[node]):
            below[node] = max(below[node], below[after[node]])
            after[node] = after[after[node]]
    columns = [prefix[-1] if prefix else 0 for prefix in prefixes]
    depths = list(map(len, prefixes))
    return Tree(*map(np.array, (columns, depths, after, own, below))), ending
