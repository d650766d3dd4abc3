"""Which letters an answer names. Its words and its letter lattice are two witnesses."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from sayspell.dialogue._corrections import Letters
from sayspell.recognizer import Lattice
from sayspell.text import spoken

Odds = NDArray[np.float64]

_CODE_LETTERS = {word: letter for letter, word in spoken.CODE_WORDS.items()}
_LETTER_ODDS, _CODE_WORD_ODDS = 15.0, 100.0
_DOUBT = 0.002  # the lattice is never as sure as it says
_LEAST_SHARE = 0.003


def named_letters(words: list[str], lattice: Lattice | None) -> tuple[Letters, Letters]:
    """The letter that is wanted, and the one that follows "not" or "instead of"."""
    turn = next((n for n, word in enumerate(words) if word in ("not", "instead")), len(words))
    wanted, unwanted = _in_words(words[:turn]), _in_words(words[turn:])
    if wanted is None:  # "not N but M"
        turn = words.index("but") if "but" in words[turn:] else len(words)
        return _certain(_in_words(words[turn:])), _certain(_in_words(words[:turn]))
    if lattice is None:
        return _certain(wanted), _certain(unwanted)
    heard = _in_lattice(lattice)
    if len(heard) < (1 if unwanted is None else 2):  # the words are the only witness
        return _shares(wanted**2), _certain(unwanted)
    if unwanted is not None:
        unwanted = unwanted * heard.pop()
    wanted = wanted * heard[-1]
    return _shares(wanted), {} if unwanted is None else _shares(unwanted)


def _in_words(words: list[str]) -> Odds | None:
    """The odds for the last letter that is named."""
    odds, letter = None, ""
    for before, word in pairwise(["", *words]):
        is_example = letter and before in ("in", "for", "like")
        if not is_example:
            letter = _CODE_LETTERS.get(word) or spoken.PHRASES.get(word.removesuffix("'s"), "")
            if letter not in spoken.LETTERS:
                letter = "" if odds is None else spoken.LETTERS[int(odds.argmax())]
                continue
        if odds is None or not is_example:
            odds = np.ones(len(spoken.LETTERS))
        if word[0] in spoken.LETTERS:
            initial = word[0] if is_example else letter
            is_whole_word = is_example or word in _CODE_LETTERS
            odds[spoken.LETTERS.index(initial)] *= (
                _CODE_WORD_ODDS if is_whole_word else _LETTER_ODDS
            )
    return odds


def _in_lattice(lattice: Lattice) -> list[Odds]:
    """The odds for each letter that is named, in order, together with its example."""
    probs = np.exp(lattice.log_probs.astype(np.float64))
    plain, codes, initials = (
        probs[:, [lattice.tokens.index(name(letter)) + 1 for letter in spoken.LETTERS]]
        for name in (str, spoken.code_word, spoken.other_word)
    )
    found: list[Odds] = []
    for (before, _), (token, time) in pairwise([("", 0.0), *lattice.best_path()]):
        frame = int(np.searchsorted(lattice.times, time))
        odds = plain[frame] + codes[frame]
        if found and before == spoken.AS_IN:
            found[-1] *= odds + initials[frame] + _DOUBT
        elif token.removeprefix("code:") in spoken.LETTERS:
            found.append(odds + _DOUBT)
    return found


def _shares(odds: Odds) -> Letters:
    pairs = zip(spoken.LETTERS, (odds / odds.sum()).tolist(), strict=True)
    return {letter: share for letter, share in pairs if share >= _LEAST_SHARE}


def _certain(odds: Odds | None) -> Letters:
    return {} if odds is None else {spoken.LETTERS[int(odds.argmax())]: 1.0}
