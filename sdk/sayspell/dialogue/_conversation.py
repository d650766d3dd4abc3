"""What to ask next. It knows turns, and nothing of streams or of time."""

from sayspell.acquisition import Word
from sayspell.audio import Audio
from sayspell.dialogue._answers import Answer
from sayspell.dialogue._belief import Attempt, Belief, Doubt
from sayspell.dialogue._corrections import letter_at
from sayspell.dialogue._events import (
    Abandoned,
    Answered,
    Event,
    Expected,
    Learned,
    Prompt,
    Proposed,
    Reason,
)
from sayspell.dialogue._hearing import Ear, Utterance
from sayspell.dialogue._settings import DialogueSettings, Prompts, about_letters, about_spelling

_MOST_MISUNDERSTANDINGS = 3  # in a row
_MOST_SILENCES = 2
_MOST_QUESTIONS = 2  # about letters, for each attempt
_FREE_CORRECTIONS = 6  # each one after these counts as a failed attempt


class Conversation:
    """Each method gives the events that follow from one thing that the person did."""

    def __init__(self, ear: Ear, settings: DialogueSettings, prompts: Prompts) -> None:
        self._ear, self._settings, self._prompts = ear, settings, prompts
        self.outcome: Learned | Abandoned | None = None
        self.question = Prompt("", None)
        self._denied: set[str] = set()
        self._forget()

    def _forget(self) -> None:
        self._belief = Belief(self._ear.frontend, self._denied)
        self._said: Audio | None = None
        self._offered: Word | None = None
        self._doubt: Doubt | None = None
        self._asked_places: set[int] = set()
        self._failures = self._corrections = self._misunderstandings = self._silences = 0

    def open(self, preface: str = "") -> list[Event]:
        """The first question."""
        if self._settings.ask_word:
            return self._ask(self._prompts.ask_word, "word", preface)
        return self._ask(self._prompts.ask_spelling, "spelling", preface)

    def hear(self, audio: Audio) -> Utterance:
        """Understand a turn without acting on it."""
        expects = self.question.expects or "word"
        return self._ear.hear(audio, expects, self._said, self._offered is not None)

    def respond(self, utterance: Utterance) -> list[Event]:
        """Act on a turn that held speech."""
        self._silences = 0
        if utterance.answer:
            return self.answer(utterance.answer)
        if utterance.attempt:
            return self._attempted(utterance.attempt)
        if self.question.expects == "word":
            self._said = utterance.audio
            return self._ask(self._prompts.ask_spelling, "spelling")
        return self._failed(self._prompts.no_spelling)

    def answer(self, answer: Answer) -> list[Event]:
        """Act on an answer. One that makes no sense just now was not understood."""
        self._silences = 0
        if events := self._understood(answer):
            self._misunderstandings = 0
            return [Answered(answer.label, answer.text), *events]
        return [Answered(None, answer.text), *self.again(self._prompts.not_understood)]

    def again(self, preface: str) -> list[Event]:
        """Repeat the question after a turn that was of no use."""
        self._misunderstandings += 1
        if self._misunderstandings >= _MOST_MISUNDERSTANDINGS:
            return self.abandon("gave_up")
        return [self._repeated(preface)]

    def silence(self) -> list[Event]:
        """Nobody answered."""
        self._silences += 1
        return self.abandon("timed_out") if self._silences >= _MOST_SILENCES else [self.question]

    def abandon(self, reason: Reason) -> list[Event]:
        """End without a word. When the audio has ended, nobody is there to tell."""
        self.outcome = Abandoned(reason)
        if reason == "audio_ended":
            return [self.outcome]
        return [Prompt(getattr(self._prompts, reason).format(), None), self.outcome]

    def _understood(self, answer: Answer) -> list[Event]:
        if answer.label == "cancel":
            return self.abandon("cancelled")
        if answer.label == "restart":
            self._forget()
            return self.open(self._prompts.restarted)
        if answer.label == "repeat":
            return [self.question]
        if self._offered is None:
            return []
        offered = self._offered.spelling or ""
        if self._doubt and (events := self._chosen(answer, self._doubt)):
            return events
        if self.question.expects == "confirmation" and answer.label == "yes":
            return self._learn(self._offered, confirmed=True)
        return self._corrected(answer, offered)

    def _corrected(self, answer: Answer, offered: str) -> list[Event]:
        was_read_back = self.question.expects == "confirmation"
        correction = answer.correction(offered)
        if correction and correction.probability(offered) > 0.98 and not answer.denies:
            # It may have been a yes, and a denied spelling is lost for good.
            return [self.question]
        if correction and self._belief.correct(correction, offered):
            self._denied.update([offered] if was_read_back else [])
            self._corrections += 1
            self._failures += self._corrections > _FREE_CORRECTIONS
            if self._failures >= self._settings.attempts:
                return self.abandon("gave_up")
            return self._propose()
        if was_read_back and (
            correction or answer.label == "no" or (answer.label and answer.denies)
        ):
            self._denied.add(offered)
            return self._failed(self._prompts.ask_again)
        return []

    def _chosen(self, answer: Answer, doubt: Doubt) -> list[Event]:
        """The answer to "B or D?". It still has to be confirmed."""
        letters = answer.letters if answer.label in ("letter", "swap") else {}
        if answer.label in ("first", "second"):
            letters = {doubt.letters[answer.label == "second"]: 1.0}
        if answer.label == "no":
            self._denied.update(doubt.spellings)
            return self._failed(self._prompts.ask_again)
        if letters:
            self._belief.correct(letter_at(doubt.place, letters), doubt.spellings[0])
        return self._propose() if letters or answer.label == "yes" else []

    def _attempted(self, attempt: Attempt) -> list[Event]:
        self._misunderstandings = 0
        offered = self._offered and self._offered.spelling
        if offered and self.question.expects == "confirmation" and attempt.word.spelling != offered:
            self._denied.add(offered)  # spelling it differently is a no
            self._failures += 1
            if self._failures >= self._settings.attempts:
                return self.abandon("gave_up")
        self._asked_places.clear()
        self._belief.add(attempt)
        return self._propose()

    def _propose(self) -> list[Event]:
        word = self._offered = self._belief.best()
        if word is None or word.spelling is None:
            return self._failed(self._prompts.ask_again)
        proposed = Proposed(word.spelling, word.phones, word.confidence, word)
        threshold = self._settings.accept_above
        is_first = not (self._denied or self._corrections or self._asked_places)
        if threshold is not None and is_first and word.confidence > threshold:
            return [proposed, *self._learn(word, confirmed=False)]
        doubt = self._belief.doubt() if len(self._asked_places) < _MOST_QUESTIONS else None
        if doubt and doubt.place not in self._asked_places:
            self._asked_places.add(doubt.place)
            text = about_letters(self._prompts.which_letter, doubt.place, *doubt.letters)
            self.question, self._doubt = Prompt(text, "letter"), doubt
        else:
            text = about_spelling(self._prompts.confirm, word.spelling)
            self.question, self._doubt = Prompt(text, "confirmation"), None
        return [proposed, self.question]

    def _failed(self, prompt: str) -> list[Event]:
        self._failures += 1
        if self._failures >= self._settings.attempts:
            return self.abandon("gave_up")
        return self._ask(prompt, "spelling")

    def _learn(self, word: Word, confirmed: bool) -> list[Event]:
        spelling, lexicon = word.spelling or "", self._ear.frontend.lexicon
        if lexicon is not None:
            lexicon.add(spelling, word.phones, confidence=word.confidence)
        self.outcome = Learned(spelling, word.phones, word.confidence, confirmed)
        return [Prompt(about_spelling(self._prompts.learned, spelling), None), self.outcome]

    def _ask(self, prompt: str, expects: Expected, preface: str = "") -> list[Event]:
        self.question, self._doubt = Prompt(prompt.format(), expects), None
        return [self._repeated(preface)]

    def _repeated(self, preface: str) -> Prompt:
        return Prompt(f"{preface.format()} {self.question.text}".strip(), self.question.expects)
