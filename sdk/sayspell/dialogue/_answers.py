"""Understanding an answer: its class, the letters that it names, and whether a yes is clear."""

import re
from dataclasses import dataclass, field
from itertools import islice, pairwise, product
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from sayspell.decoding import phone_log_likelihoods
from sayspell.dialogue._corrections import (
    Correction,
    Letters,
    letter_at,
    letter_count,
    letter_instead,
)
from sayspell.dialogue._models import Models
from sayspell.dialogue._settings import ORDINALS
from sayspell.recognizer import WORD_GAP, Heard, Lattice
from sayspell.text import spoken
from sayspell.text.phones import without_stress

SHIPPED_ANSWERS = Path(__file__).with_name("answers.npz")
CORRECTIONS = ("position", "count", "swap")

# A yes that was none stores a wrong word; any other mistake costs a turn.
_SURE_OF_YES, _SURE_OF_OTHERS = 0.6, 0.4
_DENIALS = frozenset("no nope nah not isn't don't wrong incorrect".split())
_DOUBTS = _DENIALS | {"but", "almost", "maybe", "wait", "except"}
_NUMBERS = {word: int(token) for word, token in spoken.PHRASES.items() if token.isdigit()}
_NUMBER_WORDS = {str(number): word for word, number in _NUMBERS.items()}


@dataclass(frozen=True)
class Answer:
    """`letters` is the letter that the person wants, and `unwanted` the one after a "not"."""

    label: str | None
    text: str
    letters: Letters = field(default_factory=dict)
    unwanted: Letters = field(default_factory=dict)

    @property
    def denies(self) -> bool:
        """Whether it opens with a no."""
        return self.text.partition(" ")[0] in _DENIALS

    def correction(self, offered: str) -> Correction | None:
        """What it says about the offered spelling, if it is a whole correction."""
        words = self.text.split()
        if self.label not in CORRECTIONS or not self.letters:
            return None
        if self.label == "swap":
            return letter_instead(self.letters, self.unwanted, offered)
        if self.label == "count":
            count = 2 if {"two", "double"} & {*words} else int(bool({"one", "single"} & {*words}))
            return letter_count(count, self.letters, offered)
        place = _place(words)
        return None if place is None else letter_at(place, self.letters)


def spoken_answer(heard: Heard, frontend: Models) -> Answer:
    """The words are sought among those that the classifier knows."""
    found = frontend.classify_speech(heard.phones(), model=SHIPPED_ANSWERS, min_confidence=0)
    text = found.text or ""
    label = _label(text, frontend)
    if found.confidence < (_SURE_OF_YES if label == "yes" else _SURE_OF_OTHERS):
        label = None
    if label == "yes" and not is_clear_yes(text, heard.phones(), frontend):
        label = None
    return Answer(label, text, *named_letters(text.split(), heard.letters()))


def written_answer(text: str, frontend: Models) -> Answer:
    """An answer that was typed, or that another recognizer heard."""
    plain = " ".join(re.findall(r"[a-z0-9'-]+", text[:500].lower().replace("’", "'")))
    plain = re.sub(r"\b([1-9]|1\d|20)(st|nd|rd|th)\b", lambda n: ORDINALS[int(n[1]) - 1], plain)
    plain = re.sub(r"\d+", lambda number: _NUMBER_WORDS.get(number[0], number[0]), plain)
    plain = re.sub(r"\btwo ([a-z])s\b", r"two \1's", plain).replace("double-", "double ")
    return Answer(_label(plain, frontend), plain, *named_letters(plain.split(), None))


def _label(text: str, frontend: Models) -> str | None:
    label = frontend.classify_utterance(text, model=SHIPPED_ANSWERS).label
    return None if label == "yes" and _DOUBTS & {*text.split()} else label


def _place(words: list[str]) -> int | None:
    counted = next((ORDINALS.index(word) for word in words if word in ORDINALS), None)
    if {"last", "final", "ends"} & {*words}:
        return -1 - (counted or 0)
    if counted is not None:
        return counted
    if {"starts", "begins"} & {*words}:
        return 0
    return next((_NUMBERS[word] - 1 for word in words if _NUMBERS.get(word)), None)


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


# In nats: how far a yes may fall behind the likeliest phones, and how far it must lead its denial.
_SLACK, _SLACK_FOR_A_PHONE, _SLACK_FOR_PLAIN_YES = 1.0, 0.7, 4.0
_LEAD = 3.0
_PLAIN = ("yes", "yeah", "yep")
_OPPOSITES = {"is": ("isn't", "is in"), "correct": ("incorrect",), "right": ("wrong",)}


def is_clear_yes(text: str, phones: Lattice, frontend: Models) -> bool:
    """Whether the words fit the sound, and fit it better than their denial does."""

    def fit(words: list[str]) -> float:
        ways = product(*(frontend.letters_to_sounds(word, 2) for word in words))
        said = [
            without_stress([p for word in way for p in word.phones]) for way in islice(ways, 16)
        ]
        return float(phone_log_likelihoods(phones, said).max())

    words = text.split()
    likeliest = [token for token, _ in phones.best_path() if token != WORD_GAP]
    if not words or not likeliest:
        return False
    own, best = fit(words), float(phone_log_likelihoods(phones, [likeliest])[0])
    slack = (
        _SLACK
        + _SLACK_FOR_A_PHONE * min(len(likeliest), 3 * len(words))
        + _SLACK_FOR_PLAIN_YES * (words[0] in _PLAIN)
    )
    denials = [["no"], [*words[:-1], "not", words[-1]]] + [
        [*words[:place], *opposite.split(), *words[place + 1 :]]
        for place, word in enumerate(words)
        for opposite in _OPPOSITES.get(word, ())
    ]
    return own >= best - slack and own >= max(map(fit, denials)) + _LEAD
