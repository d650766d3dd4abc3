"""What a turn holds: nothing, the word, a spelling or an answer."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from rapidfuzz.distance import Levenshtein

from sayspell.audio import Audio
from sayspell.decoding import Decoder
from sayspell.dialogue._answers import CORRECTIONS, Answer, spoken_answer
from sayspell.dialogue._belief import Attempt
from sayspell.dialogue._events import Expected
from sayspell.dialogue._models import Models
from sayspell.dialogue._turns import Turn, frames_in
from sayspell.ngram import NgramModel, witten_bell
from sayspell.recognizer import WORD_GAP, Heard, Lattice, Recognizer
from sayspell.text import spoken
from sayspell.text.names import Names
from sayspell.text.phones import without_stress

_COMMANDS = ("cancel", "restart", "repeat")
_FEWEST_LETTERS = 3  # of a spelling that nobody asked for


@dataclass(frozen=True)
class Utterance:
    """`may_go_on` where a pause is more likely a pause than the end."""

    audio: Audio
    is_speech: bool = True
    attempt: Attempt | None = None
    answer: Answer | None = None
    may_go_on: bool = False


@dataclass(frozen=True)
class Ear:
    """Hears turns. People don't always give what was asked for."""

    frontend: Models
    names: Names | None

    def hear(
        self, audio: Audio, expects: Expected, said: Audio | None, can_correct: bool
    ) -> Utterance:
        """`said` is the word, if it was said before."""
        heard = self.frontend.recognizer.listen(audio)
        tokens = [token for token, _ in heard.letters().best_path()]
        if not tokens and not heard.phones().best_path():
            return Utterance(audio, is_speech=False)
        letters = sum(map(str.isalnum, letters_heard(heard.letters())))
        words = sum(token.startswith("word:") for token in tokens) - tokens.count(spoken.AS_IN)
        is_spelled = letters >= _FEWEST_LETTERS and letters >= words
        if is_spelled and (attempt := self._attempt(audio, heard, said)):
            return Utterance(audio, attempt=attempt, may_go_on=True)

        answer = spoken_answer(heard, self.frontend)
        if expects == "word":
            is_command = answer.label in _COMMANDS and self._is_no_name(answer, heard)
            starts_spelling = letters > 0 and words <= 0
            return Utterance(
                audio, answer=answer if is_command else None, may_go_on=starts_spelling
            )
        if expects != "spelling":
            is_unfinished = answer.label in CORRECTIONS and not answer.letters
            may_go_on = answer.label is None or is_unfinished
            may_go_on |= expects == "confirmation" and answer.label == "letter"
            return Utterance(audio, answer=answer, may_go_on=may_go_on)
        labels = _COMMANDS + CORRECTIONS if can_correct else _COMMANDS
        if answer.label in labels and (words > 0 or not letters):
            return Utterance(audio, answer=answer)
        return Utterance(audio, attempt=self._attempt(audio, heard, said), may_go_on=True)

    def _attempt(self, audio: Audio, heard: Heard, said: Audio | None) -> Attempt | None:
        word = self.frontend.acquire_word(audio, said, names=self.names)
        return None if word.spelling is None else Attempt(word, heard.letters())

    def _is_no_name(self, answer: Answer, heard: Heard) -> bool:
        """A person may want to teach "stop" or "Hansel", but hardly "cancel" or "never mind"."""
        if " " not in answer.text and answer.text != "cancel":
            return False
        phones = [token for token, _ in heard.phones().best_path() if token != WORD_GAP]
        usual = without_stress(self.frontend.letters_to_sounds(answer.text)[0].phones)
        return phones[:1] == [usual[0]] and Levenshtein.distance(phones, usual) <= len(usual) // 4


_PAUSE_FRAMES, _SPEECH_FRAMES = frames_in(0.1), frames_in(0.6)
# Older audio is not heard again, so that a long spelling costs no more for each letter.
_SETTLED_FRAMES = frames_in(2.5)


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
