"""What to ask next. It knows turns, and nothing of streams or of time."""

from dataclasses import replace

from sayspell.acquisition import Word
from sayspell.audio import Audio
from sayspell.dialogue._answers import Answer
from sayspell.dialogue._belief import Attempt, Belief, Doubt
from sayspell.dialogue._corrections import character_at, fitted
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
from sayspell.dialogue._hearing import Context, Ear, Phones, Utterance
from sayspell.dialogue._host import DialogueSettings
from sayspell.dialogue._prompts import Prompts, Wording
from sayspell.errors import InputError
from sayspell.text.names import folded
from sayspell.text.phones import without_stress

_MOST_MISUNDERSTANDINGS = 3  # in a row
_MOST_SILENCES = 2
_MOST_QUESTIONS = 2  # about letters, for each attempt
_FREE_CORRECTIONS = 6  # each one after these counts as a failed attempt
_MOST_PARTS = 12
_SURE_OF_SOUND, _USUAL_SOUNDS = 0.5, 3


class Conversation:
    """Each method gives the events that follow from one thing that the person did."""

    def __init__(self, ear: Ear, settings: DialogueSettings, prompts: Prompts) -> None:
        self._ear, self._wanted, self._settings = ear, ear.wanted, settings
        self._wording = Wording(prompts, ear.wanted)
        self.outcome: Learned | Abandoned | None = None
        self.question = Prompt("", None)
        self.is_resuming = False
        """Whether this turn began right after the last, which a long pause may have cut short."""
        self._denied: set[str] = set()
        self._forget()

    def _forget(self) -> None:
        self._belief = Belief(self._ear.frontend, self._wanted, self._denied)
        self._said: Audio | None = None
        self._offered: Word | None = None
        self._doubt: Doubt | None = None
        self._asked_places: set[int] = set()
        self._failures = self._corrections = self._misunderstandings = self._silences = 0
        # While a value comes in parts: the belief about what has come, and the number of parts.
        self._unfinished: Belief | None = None
        self._parts = 0
        # While a word's sound is in question: the word, and whether its spelling had a yes.
        self._settled: Word | None = None
        self._is_confirmed = self._is_only_sound = False
        self._denied_sounds: list[Phones] = []

    def open(self, preface: str | None = None) -> list[Event]:
        """The first question."""
        if self._settings.ask_word and self._wanted.is_word:
            return self._ask("ask_word", "word", preface=preface)
        return self._ask("ask_spelling", "spelling", preface=preface)

    def ask_sound(self, written: str) -> list[Event]:
        """Skip to how a word is said."""
        word = Word(folded(written), (), 1.0, written=" ".join(written.split()))
        if not self._wanted.is_word or not word.is_stored or "@" in written:
            raise InputError("only a name or a word has a sound to ask for")
        self._forget()
        self._settled, self._is_confirmed, self._is_only_sound = word, True, True
        return self._ask_sound()

    def hear(self, audio: Audio) -> Utterance:
        """Understand a turn without acting on it."""
        return self._ear.hear(audio, self._context())

    def read(self, text: str) -> list[Event]:
        """Understand a typed turn, and act on it."""
        return self.respond(self._ear.read(text, self._context()))

    def respond(self, utterance: Utterance) -> list[Event]:
        """Act on a turn that held speech or text."""
        self._silences = 0
        if utterance.answer:
            return self._answered(utterance.answer)
        if utterance.take:
            return self._retaken(utterance.take)
        if utterance.attempt or utterance.part:
            return self._given(utterance)
        if self.question.expects == "word":
            self._said = utterance.audio
            return self._ask("ask_spelling", "spelling")
        return self._failed("no_spelling")

    def again(self, preface: str) -> list[Event]:
        """Repeat the question after a turn that was of no use."""
        self._misunderstandings += 1
        if self._misunderstandings >= _MOST_MISUNDERSTANDINGS:
            return self.abandon("gave_up")
        return [self._wording.prefaced(preface, self.question)]

    def silence(self) -> list[Event]:
        """Nobody answered."""
        if self._unfinished and (events := self._finished()):
            return events
        self._silences += 1
        return self.abandon("timed_out") if self._silences >= _MOST_SILENCES else [self.question]

    def abandon(self, reason: Reason) -> list[Event]:
        """End without a word, unless only its sound was still in question."""
        if self._settled and not self._is_only_sound and reason != "cancelled":
            events = self._learn(self._settled)
        else:
            self.outcome = Abandoned(reason)
            told = "cancelled" if reason == "audio_ended" else reason
            events = [self._wording.prompt(told, None), self.outcome]
        return events[reason == "audio_ended" :]  # then nobody is there to tell

    def _context(self) -> Context:
        offered = self._wanted.value(self._offered) if self._offered else None
        return Context(
            self.question.expects or "word", self._said, offered, self._can_go_on(),
            self._settled, self._denied_sounds,
        )  # fmt: skip

    def _can_go_on(self) -> bool:
        is_read_back = self.question.expects in ("confirmation", "letter")
        takes_parts = self._wanted.kind is not None or self.is_resuming
        return self._unfinished is not None or (is_read_back and takes_parts)

    def _answered(self, answer: Answer) -> list[Event]:
        """An answer that makes no sense just now was not understood."""
        if events := self._understood(answer):
            self._misunderstandings = 0
            return [Answered(answer.label, answer.text), *events]
        is_unclear = answer.is_doubtful_yes and self.question.expects in ("confirmation", "sound")
        preface = "unclear_yes" if is_unclear else "not_understood"
        return [Answered(None, answer.text), *self.again(preface)]

    def _understood(self, answer: Answer) -> list[Event]:
        if answer.label == "cancel":
            return self.abandon("cancelled")
        if answer.label == "restart":
            self._forget()
            return self.open("restarted")
        if answer.label == "repeat":
            return [self.question]
        if self._settled:
            return self._about_sound(answer, self._settled)
        if self._offered is None:
            return []
        offered = self._wanted.value(self._offered)
        if self._unfinished:
            return self._about_part(answer, self._unfinished, offered)
        if self._doubt and (events := self._chosen(answer, self._doubt, offered)):
            return events
        if self.question.expects == "confirmation" and answer.label == "yes":
            return self._settle(self._offered, is_confirmed=True)
        if answer.label == "done":
            return [self.question]
        if answer.label == "more" and self._wanted.kind and self._can_go_on():
            return self._go_on(self._offered)
        return self._corrected(answer, offered)

    def _corrected(self, answer: Answer, offered: str) -> list[Event]:
        was_read_back = self.question.expects == "confirmation"
        correction = answer.correction(offered)
        if correction and correction.probability(offered) > 0.98 and not answer.denies:
            # It may have been a yes, and a denied spelling is lost for good.
            return [self.question]
        if correction and self._belief.correct(correction, offered):
            self._denied.update([offered] if was_read_back else [])
            return self._count_correction() or self._propose()
        is_no = answer.label in ("no", "more") or (answer.label and answer.denies)
        if was_read_back and (correction or is_no):
            self._denied.add(offered)
            return self._failed("ask_again")
        return []

    def _count_correction(self) -> list[Event]:
        self._corrections += 1
        self._failures += self._corrections > _FREE_CORRECTIONS
        return self.abandon("gave_up") if self._failures >= self._settings.attempts else []

    def _chosen(self, answer: Answer, doubt: Doubt, offered: str) -> list[Event]:
        """The answer to "B or D?". It still has to be confirmed."""
        named = answer.wanted if answer.label in ("letter", "swap") else {}
        named = fitted(named, answer.text.split(), offered + doubt.characters[1])
        if answer.label in ("first", "second"):
            named = {doubt.characters[answer.label == "second"]: 1.0}
        if answer.label == "no":
            self._belief.discount(doubt.values)
            return self._failed("ask_again")
        if named:
            self._belief.correct(character_at(doubt.place, named), offered)
        return self._propose() if named or answer.label == "yes" else []

    def _given(self, utterance: Utterance) -> list[Event]:
        """A whole value, the first part of one, or the next part."""
        self._misunderstandings = 0
        wanted, attempt, part = self._wanted, utterance.attempt, utterance.part
        if events := self._mended(utterance):
            return events
        if part and self._offered and self._can_go_on() and not utterance.denies:
            so_far, given = wanted.value(self._offered), wanted.value(part)
            is_retyped = attempt and attempt.is_typed and not self._unfinished
            is_new = is_retyped and wanted.is_complete(given)
            joined = wanted.joined(self._offered, part)
            if joined and not is_new and not wanted.starts_again(so_far, given):
                if not self._unfinished:  # what was taken for the whole was only its start
                    self._belief = Belief(self._ear.frontend, wanted, self._denied)
                is_whole = wanted.is_complete(wanted.value(joined))
                return self._attempted(Attempt(joined)) if is_whole else self._go_on(joined)
        if self.question.expects == "confirmation" and self._offered:
            offered = wanted.value(self._offered)
            if attempt is None or wanted.value(attempt.word) != offered:
                self._denied.add(offered)  # spelling it differently is a no
                self._failures += not (attempt and attempt.is_typed)
                if self._failures >= self._settings.attempts:
                    return self.abandon("gave_up")
        is_part = part is not None and wanted.is_start(wanted.value(part))
        rival = part.confidence / 2 if part and is_part else 0.0
        word = attempt and attempt.word
        if attempt and word and wanted.is_complete(wanted.value(word)) and word.confidence >= rival:
            return self._attempted(attempt)
        return self._go_on(part) if part and is_part else self._failed("no_spelling")

    def _mended(self, utterance: Utterance) -> list[Event]:
        """One stretch of the value that was read back, given again."""
        wanted, offered, part = self._wanted, self._offered, utterance.part
        if offered is None or part is None or self._unfinished:
            return []
        denies = utterance.denies or wanted.value(offered) in self._denied
        word = wanted.mended(offered, part, denies, utterance.is_opening)
        if word is None:
            return []
        if self.question.expects == "confirmation" and wanted.value(word) != wanted.value(offered):
            self._denied.add(wanted.value(offered))
        self._belief = Belief(self._ear.frontend, wanted, self._denied)
        self._belief.mend(word, offered)
        return self._count_correction() or self._propose()

    def _go_on(self, so_far: Word) -> list[Event]:
        self._parts += 1
        if self._parts > _MOST_PARTS:
            return self._failed("no_spelling")
        self._unfinished = Belief(self._ear.frontend, self._wanted.part, set())
        self._unfinished.add(Attempt(so_far))
        self._offered = so_far
        return self._ask("go_on", "spelling", so_far)

    def _about_part(self, answer: Answer, belief: Belief, offered: str) -> list[Event]:
        """The answer to "I have five five five. Go on"."""
        if answer.label in ("yes", "more"):
            return [self.question]
        if answer.label == "done":
            return self._finished() or self._failed("no_spelling")
        correction = answer.correction(offered)
        if correction and belief.correct(correction, offered) and (word := belief.best()):
            if self._wanted.is_complete(self._wanted.value(word)):
                return self._attempted(Attempt(word))
            self._offered = word
            return self._count_correction() or self._ask("go_on", "spelling", word)
        return self._failed("ask_again") if answer.label and answer.denies else []

    def _finished(self) -> list[Event]:
        """No more is coming, and what came may be a short value."""
        value = self._offered and self._wanted.valid(self._wanted.value(self._offered))
        if not self._offered or not value:
            return []
        word = replace(self._offered, spelling=folded(value), written=value, alternatives=())
        return self._attempted(Attempt(word))

    def _attempted(self, attempt: Attempt) -> list[Event]:
        self._unfinished, self._parts = None, 0
        self._asked_places.clear()
        if attempt.is_typed:  # it can't have been misheard
            self._denied.discard(self._wanted.value(attempt.word))
            self._belief = Belief(self._ear.frontend, self._wanted, self._denied)
        self._belief.add(attempt)
        return self._propose()

    def _propose(self) -> list[Event]:
        word = self._offered = self._belief.best()
        if word is None:
            return self._failed("ask_again")
        threshold = self._settings.accept_above
        is_first = not (self._denied or self._corrections or self._asked_places)
        if threshold is not None and is_first and word.confidence > threshold:
            return [_proposed(word), *self._settle(word, is_confirmed=False)]
        can_ask = len(self._asked_places) < _MOST_QUESTIONS
        if can_ask and (doubt := self._belief.doubt(self._asked_places)):
            self._asked_places.add(doubt.place)
            value = self._wanted.value(word)
            self.question = self._wording.choice(doubt.place, *doubt.characters, value)
            self._doubt = doubt
            return [_proposed(word), self.question]
        return [_proposed(word), *self._ask("confirm", "confirmation", word)]

    def _failed(self, prompt: str) -> list[Event]:
        if self._unfinished:
            self._unfinished, self._offered, self._parts = None, None, 0
        self._failures += 1
        if self._failures >= self._settings.attempts:
            return self.abandon("gave_up")
        return self._ask(prompt, "spelling")

    def _settle(self, word: Word, is_confirmed: bool) -> list[Event]:
        """The spelling stands. Its sound is said back if that is wanted, and it is in doubt."""
        self._is_confirmed = is_confirmed
        if self._settings.confirm_sound and word.is_stored and self._is_sound_in_doubt(word):
            self._settled = word
            return self._ask("confirm_sound", "sound", word) if word.phones else self._ask_sound()
        return self._learn(word)

    def _is_sound_in_doubt(self, word: Word) -> bool:
        if not word.phones or word.other_phones or 0 < word.phones_confidence < _SURE_OF_SOUND:
            return True
        usual = self._ear.frontend.letters_to_sounds(word.spelling or "", _USUAL_SOUNDS)
        return without_stress(word.phones) not in (without_stress(way.phones) for way in usual)

    def _about_sound(self, answer: Answer, word: Word) -> list[Event]:
        if self.question.expects != "sound":
            return []
        if answer.label == "yes":
            return self._learn(word)
        if answer.label == "no" or (answer.label and answer.denies):
            return self._deny_sound(word) or self._ask_sound()
        return []

    def _retaken(self, take: Word) -> list[Event]:
        self._misunderstandings = 0
        old, self._settled = self._settled, take
        if old and self.question.expects == "sound" and (events := self._deny_sound(old)):
            return events
        return [_proposed(take), *self._ask("confirm_sound", "sound", take)]

    def _deny_sound(self, word: Word) -> list[Event]:
        """Note a sound as wrong, and end if too many were. The last take then stands."""
        self._denied_sounds.append(without_stress(word.phones))
        return self.abandon("gave_up") if len(self._denied_sounds) > self._settings.attempts else []

    def _ask_sound(self) -> list[Event]:
        return self._ask("ask_sound", "word")

    def _learn(self, word: Word) -> list[Event]:
        spelling, written, lexicon = (
            word.spelling or "",
            word.written or "",
            self._ear.frontend.lexicon,
        )
        is_word = word.is_stored and self._wanted.is_word and "@" not in spelling
        phones = word.phones if is_word else ()
        is_stored = is_word and bool(word.phones) and self._settings.store and lexicon is not None
        if is_stored and lexicon is not None:
            lexicon.add(
                spelling, word.phones, word.confidence,
                written=written, other_phones=word.other_phones,
            )  # fmt: skip
        self.outcome = Learned(
            spelling,
            phones,
            word.confidence,
            self._is_confirmed,
            written=written,
            stored=is_stored,
        )
        return [self._wording.prompt("learned" if is_word else "taken", None, word), self.outcome]

    def _ask(
        self, prompt: str, expects: Expected, word: Word | None = None, preface: str | None = None
    ) -> list[Event]:
        self.question, self._doubt = self._wording.prompt(prompt, expects, word), None
        return [self._wording.prefaced(preface, self.question)]


def _proposed(word: Word) -> Proposed:
    return Proposed(
        word.spelling or "", word.phones, word.confidence, word, written=word.written or ""
    )
