"""Learning which letters make which sounds, by expectation maximization.

A graphone here is one letter with the none, one or two phones that it stands for.
"""

from collections.abc import Sequence

import numpy as np

from sayspell.arrays import Floats, Integers
from sayspell.compiled import compiled
from sayspell.errors import InputError
from sayspell.io.dictionaries import Entry
from sayspell.text.phones import without_stress

Graphone = tuple[str, tuple[str, ...]]

_ROUNDS = 10
_MOST_GRAPHONES = 5 * 10**7
# Unchecked, the estimate drifts towards pairs of phones followed by silent letters.
_PAIR_WEIGHT = 0.3


def align(entries: Sequence[Entry]) -> list[list[Graphone] | None]:
    """Each entry as graphones, or None for one with over twice as many phones as letters."""
    letters, letter_starts, letter_count = _numbered([word for word, _ in entries])
    phones, phone_starts, phone_count = _numbered([without_stress(phones) for _, phones in entries])
    if letter_count * phone_count**2 > _MOST_GRAPHONES:
        raise InputError(f"{letter_count} letters and {phone_count} phones are too many to align")
    data = letters, letter_starts, phones, phone_starts
    # Indexed by the letter, the first phone and the second phone, with 0 for no phone.
    probs = np.ones((letter_count + 1, phone_count + 1, phone_count + 1))
    for _ in range(_ROUNDS):
        probs[:, :, 1:] *= _PAIR_WEIGHT
        counts = _expected_counts(probs, *data) + 1e-9
        probs = counts / counts.sum(axis=(1, 2), keepdims=True)
    probs[:, :, 1:] *= _PAIR_WEIGHT
    sizes = _best_sizes(np.log(probs), *data).tolist()

    aligned: list[list[Graphone] | None] = []
    for (word, sounds), start in zip(entries, letter_starts.tolist(), strict=False):
        graphones, used = [], 0
        for letter, size in zip(word, sizes[start : start + len(word)], strict=True):
            graphones.append((letter, sounds[used : used + size]))
            used += size
        aligned.append(graphones if len(sounds) <= 2 * len(word) else None)
    return aligned


def _numbered(sequences: Sequence[Sequence[str]]) -> tuple[Integers, Integers, int]:
    numbers: dict[str, int] = {}
    flat = [numbers.setdefault(item, len(numbers) + 1) for items in sequences for item in items]
    return np.array(flat), np.cumsum([0, *map(len, sequences)]), len(numbers)


@compiled
def _taken(phones: Integers, start: int, size: int) -> tuple[int, int]:
    return phones[start] if size else 0, phones[start + 1] if size == 2 else 0


@compiled
def _expected_counts(
    probs: Floats,
    letters: Integers,
    letter_starts: Integers,
    phones: Integers,
    phone_starts: Integers,
) -> Floats:
    counts = np.zeros(probs.shape)
    for entry in range(len(letter_starts) - 1):
        word = letters[letter_starts[entry] : letter_starts[entry + 1]]
        sounds = phones[phone_starts[entry] : phone_starts[entry + 1]]
        forward = np.zeros((len(word) + 1, len(sounds) + 1))
        backward = np.zeros(forward.shape)
        forward[0, 0] = backward[-1, -1] = 1.0
        for i in range(len(word)):
            for j in range(len(sounds) + 1):
                for size in range(min(2, len(sounds) - j) + 1):
                    first, second = _taken(sounds, j, size)
                    forward[i + 1, j + size] += forward[i, j] * probs[word[i], first, second]
        if forward[-1, -1] == 0:
            continue
        for i in range(len(word) - 1, -1, -1):
            for j in range(len(sounds) + 1):
                for size in range(min(2, len(sounds) - j) + 1):
                    first, second = _taken(sounds, j, size)
                    onward = probs[word[i], first, second] * backward[i + 1, j + size]
                    backward[i, j] += onward
                    counts[word[i], first, second] += forward[i, j] * onward / forward[-1, -1]
    return counts


@compiled
def _best_sizes(
    log_probs: Floats,
    letters: Integers,
    letter_starts: Integers,
    phones: Integers,
    phone_starts: Integers,
) -> Integers:
    """How many phones each letter takes in its word's likeliest alignment."""
    sizes = np.zeros(len(letters), np.int64)
    for entry in range(len(letter_starts) - 1):
        word = letters[letter_starts[entry] : letter_starts[entry + 1]]
        sounds = phones[phone_starts[entry] : phone_starts[entry + 1]]
        best = np.full((len(word) + 1, len(sounds) + 1), -np.inf)
        came_by = np.zeros(best.shape, np.int64)
        best[0, 0] = 0.0
        for i in range(len(word)):
            for j in range(len(sounds) + 1):
                for size in range(min(2, len(sounds) - j) + 1):
                    first, second = _taken(sounds, j, size)
                    score = best[i, j] + log_probs[word[i], first, second]
                    # The margin settles every tie alike, such as which L of two is silent.
                    if score > best[i + 1, j + size] - 1e-9 and score > -np.inf:
                        best[i + 1, j + size], came_by[i + 1, j + size] = score, size
        j = len(sounds)
        for i in range(len(word), 0, -1):
            sizes[letter_starts[entry] + i - 1] = came_by[i, j]
            j -= came_by[i, j]
    return sizes
