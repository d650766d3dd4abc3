"""The features of a word under each of its stress patterns, hashed as they are made.

A word comes as rows of equal length: its symbols (letters or phones), their phonetic classes and,
for phones, the letters that spell each. Stored models depend on these hashes never changing.
"""

import math

import numpy as np
from numpy.typing import NDArray

from sayspell.compiled import Index, compiled, compiled_inner

VOWEL_CLASS = "V"

Rows = NDArray[np.uint32]
Levels = NDArray[np.uint8]
Hashes = NDArray[np.int64]

_VOWEL = ord(VOWEL_CLASS)
_SYMBOLS, _CLASSES, _SPELLING = 0, 1, 2
_LONGEST_AFFIX = 24
_REACH = 4
_MULTIPLIER = 0x2545F4914F6CDD1D


@compiled_inner
def _mix(state: Index, value: Index) -> Index:
    state = (state ^ (state >> 29) ^ value) * _MULTIPLIER
    return state + 1


@compiled_inner
def _at(row: Rows, place: Index) -> Index:
    return np.int64(row[place]) if 0 <= place < len(row) else 0


@compiled_inner
def _trigrams(units: Hashes, row: Rows, classes: Rows, vowels: Hashes) -> None:
    """Each vowel with the consonant on either side, if any, after a place for the edge."""
    for number, place in enumerate(vowels):
        left = _at(row, place - 1) if _at(classes, place - 1) != _VOWEL else 0
        right = _at(row, place + 1) if _at(classes, place + 1) != _VOWEL else 0
        units[number + 1] = _mix(_mix(_mix(1, left), _at(row, place)), right)


@compiled_inner
def _local(out: Hashes, at: Index, seed: Index, units: Hashes, pattern: Levels) -> Index:
    """Dou et al.'s features: trigrams s around each vowel i with its stress t, and all of t."""
    whole = seed
    for i in range(len(pattern)):
        before, unit, after = units[i], units[i + 1], units[i + 2]
        t = _mix(seed, np.int64(pattern[i]))
        out[at] = _mix(t + 1, unit)
        out[at + 1] = _mix(_mix(t + 2, unit), i)
        out[at + 2] = _mix(t + 3, before)
        out[at + 3] = _mix(_mix(t + 4, before), unit)
        out[at + 4] = _mix(t + 5, after)
        out[at + 5] = _mix(_mix(t + 6, unit), after)
        out[at + 6] = _mix(_mix(_mix(t + 7, before), unit), after)
        whole = _mix(whole, t)
        at += 7
    out[at] = whole
    return at + 1


@compiled_inner
def _affixes(out: Hashes, at: Index, seed: Index, row: Rows, levels: Hashes) -> Index:
    """Every prefix and suffix, where a vowel with its stress is one symbol."""
    prefix, suffix = _mix(seed, 1), _mix(seed, 2)
    for length in range(min(len(row), _LONGEST_AFFIX)):
        last = len(row) - 1 - length
        prefix = _mix(prefix, _at(row, length) * 4 + levels[length])
        suffix = _mix(suffix, _at(row, last) * 4 + levels[last])
        out[at], out[at + 1] = prefix, suffix
        at += 2
    return at


@compiled_inner
def _windows(
    out: Hashes, at: Index, seed: Index, row: Rows, vowels: Hashes, pattern: Levels
) -> Index:
    """The strings around each stressed vowel, which find a root under any affixes; and the word's
    first and last symbols with that vowel's distance from them."""
    for number, place in enumerate(vowels):
        if not pattern[number]:
            continue
        leftward = start = end = _mix(seed, np.int64(pattern[number]))
        start, end = _mix(start + 1, number), _mix(end + 2, len(vowels) - number)
        for left in range(_REACH + 1):
            leftward = _mix(leftward, _at(row, place - left))
            window = _mix(leftward, -1)
            for right in range(1, _REACH + 2):
                out[at] = window
                window = _mix(window, _at(row, place + right))
                at += 1
            start, end = _mix(start, _at(row, left)), _mix(end, _at(row, len(row) - 1 - left))
            out[at], out[at + 1] = start, end
            at += 2
    return at


@compiled
def feature_rows(
    word: Rows, patterns: Levels, switches: NDArray[np.bool_], size: int
) -> tuple[NDArray[np.int32], Hashes]:
    """The indices of all patterns' features, and where each pattern's end.

    `switches` says which of `FEATURE_GROUPS` are in use.
    """
    local, affixes, abstract, windows = switches
    vowels, count = np.zeros(word.shape[1], np.int64), 0
    for column in range(word.shape[1]):
        if word[_CLASSES, column] == _VOWEL:
            vowels[count], count = column, count + 1
    vowels = vowels[:count]
    room = len(patterns) * (7 * len(vowels) + 1 + 4 * _LONGEST_AFFIX)
    for number in range(len(patterns)):
        for level in patterns[number]:
            room += (_REACH + 1) * (_REACH + 3) if level else 0
    out = np.empty(room * (len(word) - 1), np.int64)
    at: Index = np.int64(0)
    ends, levels = np.empty(len(patterns), np.int64), np.zeros(word.shape[1], np.int64)
    units = np.zeros((len(word), len(vowels) + 2), np.int64)
    for view in range(len(word)):
        _trigrams(units[view], word[view], word[_CLASSES], vowels)
    for number in range(len(patterns)):
        pattern = patterns[number]
        for vowel, place in enumerate(vowels):
            levels[place] = pattern[vowel]
        if abstract:
            at = _affixes(out, at, _mix(_CLASSES, 200), word[_CLASSES], levels)
        for view in range(_SYMBOLS, len(word), _SPELLING):
            if local:
                at = _local(out, at, _mix(view, 100), units[view], pattern)
            if affixes:
                at = _affixes(out, at, _mix(view, 200), word[view], levels)
            if windows:
                at = _windows(out, at, _mix(view, 300), word[view], vowels, pattern)
        ends[number] = at
    indices = np.empty(at, np.int32)
    for entry in range(at):
        indices[entry] = ((_mix(out[entry], 0) >> 32) & 0xFFFFFFFF) * size >> 32
    return indices, ends


@compiled
def pattern_probabilities(
    word: Rows,
    patterns: Levels,
    switches: NDArray[np.bool_],
    weights: NDArray[np.int8],
    scale: float,
) -> NDArray[np.float64]:
    """Each pattern's probability among these, under weights in units of `scale`."""
    indices, ends = feature_rows(word, patterns, switches, len(weights))
    shares, start, best, mass = np.empty(len(ends), np.float64), 0, -np.inf, 0.0
    for number, end in enumerate(ends):
        total = 0
        for entry in range(start, end):
            total += weights[indices[entry]]
        shares[number], start, best = total * scale, end, max(best, total * scale)
    for number in range(len(shares)):
        shares[number] = math.exp(shares[number] - best)
        mass += shares[number]
    for number in range(len(shares)):
        shares[number] /= mass
    return shares
