"""What a turn holds: nothing, the word, a spelling, a part of one, a sound or an answer."""

import math
import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise

import numpy as np
from rapidfuzz.distance import Levenshtein

from sayspell.acquisition import Word
from sayspell.audio import Audio
from sayspell.decoding import Decoder, phone_log_likelihoods
from sayspell.dialogue._answers import (
    COMMANDS,
    Answer,
    phones_heard,
    spoken_answer,
    words_fit,
    written_answer,
)
from sayspell.dialogue._belief import Attempt
from sayspell.dialogue._corrections import CORRECTIONS
from sayspell.dialogue._events import Expected
from sayspell.dialogue._host import Models
from sayspell.dialogue._turns import Turn, frames_in
from sayspell.dialogue._values import Wanted, are_alike, is_surely_a_value, unspaced
from sayspell.errors import InputError
from sayspell.kinds import Kind
from sayspell.lexicon import read_pronunciation
from sayspell.ngram import NgramModel, witten_bell
from sayspell.recognizer import WORD_GAP, Heard, HeardKeywords, Lattice, Recognizer
from sayspell.text import spoken
from sayspell.text.names import Names
from sayspell.text.phones import without_stress

Phones = tuple[str, ...]

_FEWEST_LETTERS = 3  # of a spelling that nobody asked for
_MOST_IN_AN_ANSWER = 4  # letters and digits
_SURE_OF_WHOLE = 0.5  # below this, a value may be a part that was forced into the pattern
_PLAIN_TOKENS = {*spoken.TOKENS, spoken.UPPER, spoken.LOWER}
_NOES = (spoken.keyword("no"), spoken.keyword("sorry"), spoken.other_word("n"))

_SOUND_LEAD_INS = [
    f"{no} {verb}".split()
    for no in ("", "no", "sorry", "actually")
    for verb in (
        "",
        "it's",
        "it is",
        "it's pronounced",
        "it's said",
        "i said",
        "you say",
        "more like",
    )
    if no or verb
]
_TYPED_LEAD_IN = re.compile(
    r"((no|nope|sorry|actually)\b[\s,.!:;]*)*"
    r"((it['’]s|it is|i said|you say|say|more like)( pronounced| said| more like)?[\s:]+)?",
    re.IGNORECASE,
)
_LEAD_IN_SLACK = 1.5  # nats for each phone
_PAUSE_SECONDS, _LONG_PAUSE_SECONDS = 0.15, 0.3  # from one phone's onset to the next
_ONSET_SECONDS = 0.06  # a phone starts before its frame
_LONGEST_LEAD_IN = 20  # phones
_LEAST_LIKENESS = 0.35  # of a take with no lead-in to the sound that was said back
_VOICELESS = dict(zip("B D G V DH Z ZH JH".split(), "P T K F TH S SH CH".split(), strict=True))

_PAUSE_FRAMES, _SPEECH_FRAMES = frames_in(0.1), frames_in(0.6)
# Older audio is not heard again, so that a long spelling costs no more for each letter.
_SETTLED_FRAMES = frames_in(2.5)


@dataclass(frozen=True)
class Context:
    """What is known when a turn begins.

    `said` is the word as it was said. `offered` was last read back, and if it `can_go_on`, the
    turn may be its next part. A `settled` word lacks only its sound, which is none of `denied`.
    """

    expects: Expected
    said: Audio | None = None
    offered: str | None = None
    can_go_on: bool = False
    settled: Word | None = None
    denied: Collection[Phones] = ()


@dataclass(frozen=True)
class Utterance:
    """A turn, as each thing that it may be. `take` is the settled word in a new sound.

    It `denies` if it opens with a no, and `may_go_on` if a pause in it is likely not its end.
    It `is_opening` if it says that it starts the value, as "the area code is" does.
    """

    audio: Audio | None
    is_speech: bool = True
    attempt: Attempt | None = None
    part: Word | None = None
    take: Word | None = None
    answer: Answer | None = None
    denies: bool = False
    may_go_on: bool = False
    is_opening: bool = False


@dataclass(frozen=True)
class Ear:
    """Understands turns, and changes no state. People don't always give what was asked for."""

    frontend: Models
    names: Names | None
    wanted: Wanted

    def hear(self, audio: Audio, context: Context) -> Utterance:
        """A spoken turn."""
        heard = self.frontend.recognizer.listen(audio)
        if not heard.letters().best_path() and not heard.phones().best_path():
            return Utterance(audio, is_speech=False)
        if context.settled:
            return self._hear_sound(audio, heard, context, context.settled)
        return (self._hear_word if self.wanted.is_word else self._hear_value)(audio, heard, context)

    def read(self, text: str, context: Context) -> Utterance:
        """A turn that was typed, or that another recognizer heard."""
        if context.expects in ("confirmation", "sound"):
            text = {"y": "yes", "n": "no", "ok": "okay"}.get(text.strip(" .!").lower(), text)
        answer = written_answer(text, self.frontend)
        as_answer, offered = Utterance(None, answer=answer), context.offered
        if context.settled:
            take = self._typed_sound(text, answer, context.settled)
            return Utterance(None, take=take) if take else as_answer
        is_spelled = is_surely_a_value(text) and answer.label != "domain"
        is_choice = context.expects == "letter" and answer.label in ("letter", "first", "second")
        is_correction = offered and answer.correction(offered)
        is_plain_answer = answer.label in (*COMMANDS, "yes", "no", "more", "done")
        if not is_spelled and (is_choice or is_correction or (is_plain_answer and answer.fits)):
            return as_answer
        word = self.wanted.typed(text)
        stretches = [offered, *offered.split()] if offered else []
        is_alike = word and any(are_alike(word.written or "", each) for each in stretches)
        if context.expects in ("confirmation", "letter") and not (is_spelled or is_alike):
            is_address = word is not None and word.kind == "email"
            if not is_address:  # any text could be a name or a code, and most text here is neither
                return as_answer
        part = None if self.wanted.is_word else self.wanted.part.typed(text)
        if word is None and part is None:
            return as_answer
        attempt = Attempt(self._with_sound(word, context.said), is_typed=True) if word else None
        part = word if self.wanted.is_word and offered and " " in offered else part
        is_opening = "area code" in answer.text
        return Utterance(
            None, attempt=attempt, part=part, denies=answer.denies, is_opening=is_opening
        )

    def _with_sound(self, word: Word, said: Audio | None) -> Word:
        """A word whose spelling is certain, with the phones that were said, or else its usual."""
        if not word.is_stored or not word.spelling:
            return word
        try:
            usual = self.frontend.letters_to_sounds(word.spelling)
        except InputError:  # another script
            return word
        if usual:
            sure = math.exp(usual[0].log_prob)
            word = replace(word, phones=usual[0].phones, phones_confidence=sure)
        return (said and self._as_said(word, said)) or word

    def _hear_word(self, audio: Audio, heard: Heard, context: Context) -> Utterance:
        letters, words = _counts(heard)
        answer = spoken_answer(heard, self.frontend) if context.offered else None
        is_answer = answer is not None and _names_letters(answer, letters, words, context)
        if letters >= max(words, _FEWEST_LETTERS) and not is_answer:
            spelled = self._spelled(audio, heard, context)
            if spelled.attempt:
                return spelled
        answer, expects = answer or spoken_answer(heard, self.frontend), context.expects
        if expects == "word":
            if self._is_command(answer, heard):
                return Utterance(audio, answer=answer)
            if self.wanted.kind is None and "at" in _keywords(heard):
                spelled = self._spelled(audio, heard, context)
                if spelled.attempt and not spelled.attempt.word.is_stored:
                    return spelled  # an email address in words
            return Utterance(audio, may_go_on=letters > 0 and words <= 0)
        if expects != "spelling":
            return _answered(audio, answer, expects)
        labels = COMMANDS + CORRECTIONS if context.offered else COMMANDS
        if answer.label in labels and (words > 0 or not letters):
            return Utterance(audio, answer=answer)
        return self._spelled(audio, heard, context)

    def _hear_value(self, audio: Audio, heard: Heard, context: Context) -> Utterance:
        """An address has words of its own, so that only a close fit makes a turn an answer."""
        answer, (letters, words) = spoken_answer(heard, self.frontend), _counts(heard)
        is_email = self.wanted.base == "email"
        is_asked = context.expects in ("confirmation", "letter")
        if answer.label == "letter":
            is_choice = _names_letters(answer, letters, words, context)
            is_answer = is_choice or (context.expects == "letter" and letters <= 2)
        elif is_email and answer.label == "domain" and not answer.correction(context.offered or ""):
            is_answer = False  # a whole address ends as such an answer does
        elif context.offered is None and answer.label not in COMMANDS:
            is_answer = False
        else:
            is_short = letters <= _MOST_IN_AN_ANSWER and (words > 0 or is_asked) and not is_email
            is_answer = answer.label is not None and (is_short or (answer.fits and words > 0))
            is_answer |= answer.label == "yes"
        if is_answer or (is_asked and answer.is_doubtful_yes and letters < _FEWEST_LETTERS):
            return _answered(audio, answer, context.expects)
        if is_asked and letters < max(words, 2) and not (is_email and "at" in _keywords(heard)):
            return _answered(audio, answer, context.expects)
        given = self._spelled(audio, heard, context)
        if given.attempt or given.part or not (is_asked or (answer.label and context.offered)):
            return given
        return _answered(audio, answer, context.expects)

    def _spelled(self, audio: Audio, heard: Heard, context: Context) -> Utterance:
        def acquired(kind: Kind | None) -> Word | None:
            word = self.frontend.acquire_word(audio, context.said, names=self.names, kind=kind)
            return None if word.spelling is None else word

        word = acquired(self.wanted.kind)
        is_whole = word is not None and self.wanted.is_complete(self.wanted.value(word))
        if self.wanted.is_word:
            part = word
        elif word and is_whole and word.confidence >= _SURE_OF_WHOLE and not context.can_go_on:
            part = None
        else:
            part = acquired(self.wanted.part.kind)
        letters = heard.letters() if word and _simply_spells(heard, word) else None
        attempt = Attempt(word, letters) if word else None
        denies = _tokens(heard)[:1] in ([no] for no in _NOES)
        is_opening = self.wanted.base == "phone" and "code" in _keywords(heard)
        return Utterance(
            audio, attempt=attempt, part=part, denies=denies, may_go_on=True, is_opening=is_opening
        )

    def _is_command(self, answer: Answer, heard: Heard) -> bool:
        """A person may want to teach "stop" or "Hansel", but hardly "cancel" or "never mind"."""
        if answer.label not in COMMANDS or (" " not in answer.text and answer.text != "cancel"):
            return False
        phones = phones_heard(heard.phones())
        usual = without_stress(self.frontend.letters_to_sounds(answer.text)[0].phones)
        return phones[:1] == usual[:1] and Levenshtein.distance(phones, usual) <= len(usual) // 4

    def _hear_sound(self, audio: Audio, heard: Heard, context: Context, word: Word) -> Utterance:
        """The answer to "does that sound right?", or the word once more."""
        answer, is_question = spoken_answer(heard, self.frontend), context.expects == "sound"
        is_answer = answer.label in ("yes", "no", *COMMANDS) and answer.fits
        if is_answer if is_question else self._is_command(answer, heard):
            return Utterance(audio, answer=answer, may_go_on=answer.label == "no")
        start = self._lead_in_end(heard.phones(), word)
        phones = phones_heard(heard.phones().between(start, math.inf))
        likeness = Levenshtein.normalized_similarity(_voiceless(word.phones), _voiceless(phones))
        is_stray = not start and (likeness < _LEAST_LIKENESS or answer.is_doubtful_yes)
        rest = Audio(audio.samples[int(max(start - _ONSET_SECONDS, 0) * audio.rate) :], audio.rate)
        take = None if is_question and is_stray else self._as_said(word, rest)
        if take is None:
            return Utterance(audio, answer=answer)
        # The letters pull towards a sound that the person may have just turned down.
        denied = [*context.denied, *[without_stress(word.phones)] * is_question]
        if without_stress(take.phones) in denied and phones not in (*denied, ()):
            stressed = self.frontend.score_pronunciation(word.spelling or "", phones).phones
            take = replace(take, phones=stressed, phones_confidence=0.0)
        is_denied = without_stress(take.other_phones) in (*denied, without_stress(take.phones))
        return Utterance(audio, take=replace(take, other_phones=()) if is_denied else take)

    def _as_said(self, word: Word, said: Audio) -> Word | None:
        heard = self.frontend.hear_pronunciation(word.spelling or "", said)
        if not heard.phones:
            return None
        sure, second = heard.phones_confidence, heard.other_phones
        return replace(word, phones=heard.phones, phones_confidence=sure, other_phones=second)

    def _lead_in_end(self, phones: Lattice, word: Word) -> float:
        """The time of the first phone after words such as "no, it's", or 0 if there are none."""
        # "Nora" starts with a no, but has no pause after it.
        pause = _LONG_PAUSE_SECONDS if word.phones[:1] == ("N",) else _PAUSE_SECONDS
        onsets = [
            (n, time) for n, (token, time) in enumerate(phones.best_path()) if token != WORD_GAP
        ]
        lengths = [
            (words, sum(len(self.frontend.letters_to_sounds(each)[0].phones) for each in words))
            for words in _SOUND_LEAD_INS
        ]
        ends = [(0.0, 0.0)]
        for (before, earlier), (place, time) in pairwise(onsets[:-1][:_LONGEST_LEAD_IN]):
            head = phones.between(-math.inf, time)
            likeliest = phones_heard(head)
            free = float(phone_log_likelihoods(head, [likeliest])[0])
            is_gap = place > before + 1 or time - earlier > pause
            ends += [
                (
                    words_fit(words, head, self.frontend)
                    - free
                    + _LEAD_IN_SLACK * (length + is_gap),
                    time,
                )
                for words, length in lengths
                if abs(length - len(likeliest)) <= 1 and (is_gap or length > 4)
            ]
        return max(ends)[1]

    def _typed_sound(self, text: str, answer: Answer, word: Word) -> Word | None:
        """The word in the sound of "no, it's KWEE-va", of IPA or of ARPAbet."""
        text = text[:200].strip()
        sound = text[lead.end() if (lead := _TYPED_LEAD_IN.match(text)) else 0 :].strip(' .!"')
        rest = answer if sound == text else written_answer(sound, self.frontend)
        if not sound or (rest.label in ("yes", "no", *COMMANDS) and rest.fits):
            return None
        try:
            phones = read_pronunciation(sound, self.frontend)
        except InputError:
            return None
        if phones == without_stress(phones):
            phones = self.frontend.score_pronunciation(word.spelling or "", phones).phones
        return replace(word, phones=phones, phones_confidence=1.0, other_phones=())


def _names_letters(answer: Answer, letters: int, words: int, context: Context) -> bool:
    """Whether a turn's letters are those of a choice or a correction, and so spell nothing."""
    if letters > _MOST_IN_AN_ANSWER or not context.offered:
        return False
    if answer.label == "letter":
        return context.expects == "letter" and " as in " in answer.text
    return answer.fits and words > 0 and answer.correction(context.offered) is not None


def _answered(audio: Audio, answer: Answer, expects: Expected) -> Utterance:
    is_unfinished = answer.label in ("position", "count", "swap", "insert") and not answer.wanted
    starts_spelling = expects == "confirmation" and answer.label == "letter"
    may_go_on = answer.label is None or is_unfinished or starts_spelling
    return Utterance(audio, answer=answer, may_go_on=may_go_on)


def _voiceless(phones: Phones) -> list[str]:
    return [_VOICELESS.get(phone, phone) for phone in without_stress(phones)]


def _tokens(heard: Heard) -> list[str]:
    lattice = heard.keywords() if isinstance(heard, HeardKeywords) else heard.letters()
    return [token for token, _ in lattice.best_path()]


def _keywords(heard: Heard) -> list[str]:
    return [token.removeprefix("key:") for token in _tokens(heard) if token.startswith("key:")]


def _counts(heard: Heard) -> tuple[int, int]:
    """How many letters and digits a turn has, and how many other words."""
    tokens = [token for token, _ in heard.letters().best_path()]
    words = sum(token.startswith("word:") for token in tokens) - tokens.count(spoken.AS_IN)
    return sum(map(str.isalnum, letters_heard(heard.letters()))), words


def _simply_spells(heard: Heard, word: Word) -> bool:
    """Whether the letter lattice holds the word once, with no slips and no spoken words in it."""
    by_sound, value = unspaced(letters_heard(heard.letters())), unspaced(word.spelling or "")
    is_close = Levenshtein.normalized_distance(by_sound, value) <= 1 / 3
    return is_close and word.kind != "email" and _PLAIN_TOKENS.issuperset(_tokens(heard))


@cache
def _any_characters() -> NgramModel:
    return witten_bell(spoken.ALPHABET, [spoken.ALPHABET], 1)


def letters_heard(lattice: Lattice) -> str:
    """What a lattice spells, by its sound alone."""
    found = Decoder(lattice).nbest(_any_characters(), 1, lm_weight=0.0, symbol_bonus=0.0)
    return "".join(found[0].symbols) if found else ""


class LiveLetters:
    """Listens at each pause, and now and then in unbroken speech."""

    def __init__(self) -> None:
        self._settled: list[Lattice] = []
        self._settled_frames = self._heard_frames = 0
        self._shown = ""

    def update(self, turn: Turn, recognizer: Recognizer) -> str | None:
        """The letters so far, if the turn's last frame changed them."""
        unheard, unsettled = len(turn) - self._heard_frames, len(turn) - self._settled_frames
        at_pause = turn.quiet == _PAUSE_FRAMES
        if not at_pause and (turn.quiet or unheard < _SPEECH_FRAMES):
            return None
        self._heard_frames = len(turn)
        pieces = [*self._settled, recognizer.listen(turn.audio(self._settled_frames)).letters()]
        if unsettled > _SETTLED_FRAMES * (1 if at_pause else 2):
            self._settled, self._settled_frames = pieces, len(turn)
        log_probs = np.concatenate([piece.log_probs for piece in pieces])
        letters = letters_heard(Lattice(spoken.TOKENS, log_probs, np.zeros(len(log_probs))))
        if letters == self._shown:
            return None
        self._shown = letters
        return letters
