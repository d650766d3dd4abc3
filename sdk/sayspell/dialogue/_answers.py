"""Understanding an answer: its class by `classify_utterance`, and whether a yes is really one."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import islice, product
from pathlib import Path

import numpy as np

from sayspell.decoding import phone_log_likelihoods
from sayspell.dialogue._corrections import (
    NUMBERS,
    Characters,
    Correction,
    named_characters,
    named_domain,
    read_correction,
)
from sayspell.dialogue._host import Models
from sayspell.dialogue._prompts import ORDINALS
from sayspell.recognizer import WORD_GAP, Heard, HeardKeywords, Lattice
from sayspell.text import spoken
from sayspell.text.phones import without_stress

SHIPPED_ANSWERS = Path(__file__).with_name("answers.npz")
COMMANDS = ("cancel", "restart", "repeat")

# A yes that was none stores a wrong word; any other mistake costs a turn.
_SURE_OF_YES, _SURE_OF_OTHERS = 0.6, 0.4
_SURE_OF_TYPED = 0.8  # below this, typed text may be the word itself
# In nats: how far an answer may fall behind the likeliest phones, and a yes must lead its denial.
_SLACK, _SLACK_FOR_A_PHONE, _SLACK_FOR_PLAIN_YES = 1.0, 0.7, 4.0
_LEAD, _LEAD_OVER_NEAR_MISSES = 3.0, 2.0
_PLACE_WEIGHT, _LEAST_PLACE_SHARE = 0.5, 0.02
# Expected counts in the keyword lattice.
_LEAST_YES, _FAINTEST_YES, _MOST_DENIAL = 0.5, 0.1, 0.2
# A short word has many neighbours. With no keyword to vouch for it, its phones must be sure.
_SHORT_YESES, _LEAST_SHORT_YES_LOG_PROB = ("right", "sure"), -1.5
_NEAR_YESES = "yet yell yen yeast year years your yours use youth yard yacht young yum".split()
_ONSETS = "B CH D F G HH JH K L M N P R S SH T W".split()

_PLAIN_YESES = ("yes", "yeah", "yep", "yup")
_DENIALS = frozenset("no nope nah not isn't don't wrong incorrect".split())
_DOUBTS = _DENIALS | {"but", "almost", "maybe", "wait", "except"}
# The classifier goes by single words, and so takes "got", "half right" and "is it right" for yeses.
_AGREEMENT = (
    r"(yes|yeah|yep|yup|okay|ok|sure( thing)?|exactly|absolutely|indeed|of course|all right|alright"
    r"|correct|right|perfect|you got it|that's the one|that's it"
    r"|(that's|thats|that is|it's|it is|(that )?(sounds|looks))( all| exactly| absolutely)?"
    r" (right|correct|it|perfect|good|great|fine|the one|my \w+))"
)
_COURTESY = r"(please|thanks|thank you|it is|that is|save it|sir|ma'am|good|great|fine)"
_YES = re.compile(rf"((oh|ah|um|uh) )?{_AGREEMENT}( {_AGREEMENT}| {_COURTESY}){{0,4}}")
_YES_WORDS = frozenset(re.findall(r"[a-z']+", _YES.pattern))
_SURE_OF_OTHER_YES = 0.9
_OPPOSITES = {"is": ("isn't", "is in"), "correct": ("incorrect",), "right": ("wrong",)}
_NUMBER_WORDS = {str(number): word for word, number in NUMBERS.items()}
_TYPED_MARKS = {
    r"\.(?=\w)": " dot ", "@": " at ", "_": " underscore ", "/": " slash ",
    r"(?<!\S)-(?![\w-])": " dash ", r"(?<!\S)\.(?!\.)": " dot ", r"\+": " plus ",
}  # fmt: skip


@dataclass(frozen=True)
class Answer:
    """`wanted` are the characters that the person names, and `other` those after a "not".

    The search for words forces any speech into the nearest answer: `fits` says whether the words
    match the sound well. A doubtful yes has no label. `places` are those that its ordinal may be.
    """

    label: str | None
    text: str
    wanted: Characters = field(default_factory=dict)
    other: Characters = field(default_factory=dict)
    fits: bool = True
    is_doubtful_yes: bool = False
    places: Mapping[int, float] = field(default_factory=dict)

    @property
    def denies(self) -> bool:
        """Whether it opens with a no."""
        return self.text.partition(" ")[0] in _DENIALS

    def correction(self, offered: str) -> Correction | None:
        """What it says about the offered value, if it is a whole correction."""
        if self.label is None:
            return None
        words = self.text.split()
        return read_correction(self.label, words, self.wanted, self.other, offered, self.places)


def spoken_answer(heard: Heard, frontend: Models) -> Answer:
    """The words are sought among those that the classifier knows."""
    found = frontend.classify_speech(heard.phones(), model=SHIPPED_ANSWERS, min_confidence=0)
    text = found.text or ""
    label = nearest = frontend.classify_utterance(text, model=SHIPPED_ANSWERS).label
    words = text.split()
    if found.confidence < (_SURE_OF_YES if label == "yes" else _SURE_OF_OTHERS):
        label = None
    fits = label is not None and _fits(words, heard.phones(), frontend)
    if label == "yes" and not (fits and _is_clear_yes(words, heard, frontend)):
        label = None
    named = named_characters(nearest, words, heard.letters())
    places = _places(words, heard.phones(), frontend) if label == "position" else {}
    return Answer(label, text, *named, fits, nearest == "yes" != label, places)


def written_answer(text: str, frontend: Models) -> Answer:
    """An answer that was typed, or that another recognizer heard."""
    text = text[:500].lower().replace("’", "'")
    for mark, name in _TYPED_MARKS.items():
        text = re.sub(mark, name, text)
    text = " ".join(re.findall(r"[a-z0-9'-]+", text))
    text = re.sub(r"\b([1-9]|1\d|20)(st|nd|rd|th)\b", lambda n: ORDINALS[int(n[1]) - 1], text)
    text = re.sub(r"\b(two|2) ([a-z0-9])s\b", r"two \2's", text).replace("double-", "double ")
    text = re.sub(r"\b\d+\b", lambda number: _NUMBER_WORDS.get(number[0], number[0]), text)
    # The classifier knows numbers as digits that are said one by one, and only a few domains.
    known = re.sub(r"\b\d+\b", "five five", text)
    found = frontend.classify_utterance(known, model=SHIPPED_ANSWERS)
    label, fits = found.label, found.confidence >= _SURE_OF_TYPED
    if _YES.fullmatch(text):
        label = "yes"
    elif label == "yes" and not _is_other_yes(text, found.confidence):
        label = None
    if named_domain(text.split()) and text.partition(" ")[0] in ("no", "it's", "it", "at", "dot"):
        label = "domain"
    elif label == "domain" and not named_domain(text.split()):
        label = None
    return Answer(label, text, *named_characters(label, text.split(), None), fits)


def words_fit(words: list[str], phones: Lattice, frontend: Models) -> float:
    """The log likelihood of some words in a phone lattice."""
    ways = product(*(frontend.letters_to_sounds(word, 2) for word in words))
    said = [without_stress([p for word in way for p in word.phones]) for way in islice(ways, 16)]
    return float(phone_log_likelihoods(phones, said).max(initial=-np.inf))


def phones_heard(phones: Lattice) -> tuple[str, ...]:
    """The likeliest phones, frame by frame."""
    return tuple(token for token, _ in phones.best_path() if token != WORD_GAP)


def _places(words: list[str], phones: Lattice, frontend: Models) -> dict[int, float]:
    """The probability of each place, since "first", "third" and "fifth" are easily confused."""
    at = next((n for n, word in enumerate(words) if word in ORDINALS), None)
    if at is None or "last" in words:
        return {}
    tries = ([*words[:at], ordinal, *words[at + 1 :]] for ordinal in ORDINALS)
    scores = _PLACE_WEIGHT * np.array([words_fit(each, phones, frontend) for each in tries])
    if not np.isfinite(scores.max()):
        return {}
    shares = np.exp(scores - np.logaddexp.reduce(scores))
    return {n: float(share) for n, share in enumerate(shares) if share >= _LEAST_PLACE_SHARE}


def _is_other_yes(text: str, confidence: float) -> bool:
    """Whether to believe a classifier's yes in other words than the usual ones."""
    words = {*text.split()}
    if words & _DOUBTS or words <= _YES_WORDS:
        return False
    is_foreign = not any(w[:4] in text or w[-4:] in text for w in _YES_WORDS if len(w) > 2)
    return is_foreign or confidence >= _SURE_OF_OTHER_YES


def _fits(words: list[str], phones: Lattice, frontend: Models) -> bool:
    likeliest = phones_heard(phones)
    if not words or not likeliest:
        return False
    slack = (
        _SLACK
        + _SLACK_FOR_A_PHONE * min(len(likeliest), 3 * len(words))
        + _SLACK_FOR_PLAIN_YES * (words[0] in _PLAIN_YESES)
    )
    best = float(phone_log_likelihoods(phones, [likeliest])[0])
    return words_fit(words, phones, frontend) >= best - slack


def _is_clear_yes(words: list[str], heard: Heard, frontend: Models) -> bool:
    """Whether the words are a yes and fit better than their denial, and the keywords agree."""
    if not _YES.fullmatch(" ".join(words)):
        return False
    is_lone, is_plain, lacks_keyword = len(words) == 1, words[0] in _PLAIN_YESES, False
    if isinstance(heard, HeardKeywords):
        keywords = heard.keywords()
        yes, no, not_ = (_count(keywords, spoken.keyword(word)) for word in ("yes", "no", "not"))
        initial = _count(keywords, spoken.other_word(words[0][0]))
        if is_lone and words[0] in _SHORT_YESES and initial < _LEAST_YES:
            return False
        lacks_keyword = is_plain and yes < _LEAST_YES
        if max(no, not_) > _MOST_DENIAL or (is_lone and is_plain and yes < _FAINTEST_YES):
            return False
    denials = [["no"], [*words[:-1], "not", words[-1]]] + [
        [*words[:place], *opposite.split(), *words[place + 1 :]]
        for place, word in enumerate(words)
        for opposite in _OPPOSITES.get(word, ())
    ]
    own, *others = (words_fit(each, heard.phones(), frontend) for each in (words, *denials))
    is_short = is_lone and (words[0] in _SHORT_YESES or lacks_keyword)
    if own < max(others) + _LEAD or (is_short and own < _LEAST_SHORT_YES_LOG_PROB):
        return False
    has_near_misses = is_short or (is_lone and is_plain) or lacks_keyword
    lead = _LEAD_OVER_NEAR_MISSES * (is_lone and lacks_keyword)
    return not has_near_misses or own >= _near_misses_fit(words, heard.phones(), frontend) + lead


def _near_misses_fit(words: list[str], phones: Lattice, frontend: Models) -> float:
    """The best log likelihood of near misses: another first consonant, or another word in Y."""
    said = [phone for word in words for phone in frontend.letters_to_sounds(word)[0].phones]
    first, *rest = without_stress(said)
    rhymes = [(onset, *rest) for onset in _ONSETS if onset != first]
    near = _NEAR_YESES if len(words) == 1 and words[0] in _PLAIN_YESES else ()
    others = (words_fit([word], phones, frontend) for word in near)
    return max([float(phone_log_likelihoods(phones, rhymes).max()), *others])


def _count(keywords: Lattice, token: str) -> float:
    column = keywords.tokens.index(token) + 1
    return float(np.exp(keywords.log_probs[:, column]).sum())
