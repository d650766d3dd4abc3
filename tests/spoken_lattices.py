"""A recognizer for tests that hears written words, as clearly or as doubtfully as a test needs."""

import re
from collections import Counter
from itertools import zip_longest

import numpy as np

from sayspell import Audio, Frontend
from sayspell.recognizer import PHONE_TOKENS, WORD_GAP, Lattice
from sayspell.text import spoken
from sayspell.text.phones import without_stress

_FILLERS = {"my", "is", "that's", "it's", "um", "okay"}
_TOKENS = spoken.PHRASES | {word: spoken.keyword(word) for word in spoken.KEYWORDS}
_TOKENS |= dict.fromkeys(("capital", "upper case"), spoken.UPPER) | dict.fromkeys(
    _FILLERS, spoken.FILLER
)
_TOKENS |= dict.fromkeys(("lower case", "small"), spoken.LOWER)
_FRAMES_AFTER = {"": 2, ",": 10, ".": 30}
_BLANK = {0: 1}


class Reader:
    """Hears `says`. In "B/D" the first is a little likelier, and "Mary" is a word."""

    name = "whisper_ctc"

    def __init__(self, says, frontend, has_keywords=True, seed=0):
        tokens, phones = [0] * 5, [_BLANK] * 5
        for word, pause in re.findall(r"(?i)((?:upper|lower) case|as in|[\w'/]+)([,.]?)", says):
            rivals = [_phone_columns(each, frontend) for each in word.lower().split("/")]
            own = [
                frame
                for columns in zip_longest(*rivals, fillvalue=0)
                for frame in (_split(columns), _BLANK, _BLANK)
            ]
            own += [_BLANK] * (12 - len(own) + _FRAMES_AFTER[pause])
            own += [{PHONE_TOKENS.index(WORD_GAP) + 1: 1}, _BLANK]
            is_plural = re.fullmatch("[A-Z]'s", word)
            labels = [word[0].lower(), 0, 0, spoken.PLURAL] if is_plural else [word.lower()]
            tokens += labels + [0] * (len(own) - len(labels))
            phones += own
        rng = np.random.default_rng(seed)
        times = np.arange(len(tokens)) * 0.02
        fine = _noisy([_shares(word) for word in tokens], spoken.KEYWORD_TOKENS, rng)
        coarse = fine[:, : len(spoken.TOKENS) + 1].copy()
        for column, token in enumerate(spoken.COARSE_TOKEN.values(), len(spoken.TOKENS) + 1):
            coarse[:, (token and spoken.TOKENS.index(token) + 1) or 0] += fine[:, column]
        sounds = _noisy(phones, PHONE_TOKENS, rng)
        self.letters = lambda: Lattice(spoken.TOKENS, np.log(coarse), times)
        self.phones = lambda: Lattice(PHONE_TOKENS, np.log(sounds), times)
        if has_keywords:
            self.keywords = lambda: Lattice(spoken.KEYWORD_TOKENS, np.log(fine), times)

    def listen(self, audio):
        return self


def _phone_columns(word, frontend):
    phones = ["EY"] if word == "a" else without_stress(frontend.letters_to_sounds(word)[0].phones)
    return [PHONE_TOKENS.index(phone) + 1 for phone in phones]


def _split(columns):
    shares = Counter()
    for column, share in zip(columns, (0.6, 0.4), strict=False):
        shares[column] += share
    return shares


def _shares(word):
    if not word:
        return _BLANK
    tokens = [
        each if each == spoken.PLURAL else _TOKENS.get(each, spoken.other_word(each[0]))
        for each in word.split("/")
    ]
    return _split([spoken.KEYWORD_TOKENS.index(token) + 1 for token in tokens])


def _noisy(frames, tokens, rng):
    probs = np.zeros((len(frames), len(tokens) + 1), np.float32)
    for row, shares in zip(probs, frames, strict=True):
        row[:] = rng.lognormal(-17 if 0 in shares else -13, 1.5, len(row))
        row[list(shares)] = list(shares.values())
    return probs / probs.sum(axis=1, keepdims=True)


def acquired(frontend: Frontend, says, has_keywords=True, **asked):
    """What `acquire_word` makes of some words."""
    reader = Reader(says, frontend, has_keywords)
    return frontend.with_recognizer(reader).acquire_word(Audio(np.zeros(160), 16000), **asked)
