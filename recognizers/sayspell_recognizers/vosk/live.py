"""Teaching learned words to a Vosk recognizer that is already running."""

import json
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

from sayspell import InputError, Lexicon
from sayspell.lexicon import Entry, Refusal
from sayspell.text import english
from sayspell.text.phones import without_stress
from sayspell_recognizers.vosk.stand_ins import Phones, stand_in

_SLOT, _UNKNOWN = "{}", "[unk]"


class LiveWords:
    """Keeps the grammar of a `vosk.KaldiRecognizer` up to date with a lexicon.

    The grammar is `phrases`, in which `{}` stands for any learned word. A Vosk model takes no new
    word, so it listens for words of its own that sound the same, and `written` puts the learned
    one back. For a model of another language, `subwords` gives the ARPAbet phones of short words.

    Vosk 0.3.44, the latest for macOS, cannot change a recognizer's grammar. To work there too, pass
    as `recognizer` a function that makes one from a grammar, such as
    `partial(vosk.KaldiRecognizer, model, 16000)`, and listen with the attribute `recognizer`.
    """

    def __init__(
        self,
        recognizer: Any,
        model: Any,
        lexicon: Lexicon,
        phrases: Iterable[str] = (_SLOT,),
        subwords: Mapping[str, Sequence[str]] | None = None,
    ) -> None:
        if isinstance(phrases, str):
            raise InputError('phrases must be a list, such as ["call {}", "stop"]')
        self._new_recognizer = None if hasattr(recognizer, "AcceptWaveform") else recognizer
        self.recognizer = recognizer(json.dumps([_UNKNOWN])) if self._new_recognizer else recognizer
        self._model, self._lexicon = model, lexicon
        self._phrases, self._subwords = list(phrases), subwords
        self._own_words = set(" ".join(self._phrases).split()) - {_SLOT, _UNKNOWN}
        if unknown := sorted(word for word in self._own_words if not self._is_known(word)):
            raise InputError(f"the Vosk model lacks words of the phrases: {', '.join(unknown)}")
        self._revision: int | None = None
        self._stand_ins: dict[Phones, str | None] = {}
        self._spellings: dict[str, str] = {}
        self._refused: set[Refusal] = set()

    def update(self) -> list[Refusal]:
        """Take up the lexicon's changes, and give the new words that the model cannot take.

        Call it before each utterance: a change drops one that is under way.
        """
        if (revision := self._lexicon.revision) == self._revision:
            return []
        self._spellings, refused = self._heard_as(list(self._lexicon))
        slotted = [phrase for phrase in self._phrases if _SLOT in phrase] or [_SLOT]
        grammar = [
            *(phrase.replace(_SLOT, _UNKNOWN) for phrase in self._phrases),
            *(phrase.replace(_SLOT, words) for phrase in slotted for words in self._spellings),
            _UNKNOWN,
        ]
        self._listen_for(json.dumps(grammar, ensure_ascii=False))
        news = [refusal for refusal in refused if refusal not in self._refused]
        self._revision, self._refused = revision, set(refused)
        return news

    def written(self, text: str) -> str:
        """The recognizer's text, with learned words as the lexicon spells them."""
        words, shown = text.split(), []
        while words:
            starts = (" ".join(words[:size]) for size in range(len(words), 1, -1))
            start = next((start for start in starts if start in self._spellings), words[0])
            shown.append(self._spellings.get(start, start))
            del words[: len(start.split())]
        return " ".join(shown)

    def _listen_for(self, grammar: str) -> None:
        self.recognizer.Reset()  # in an utterance, a new grammar would abort the process
        try:
            self.recognizer.SetGrammar(grammar)
        except Exception as error:  # on macOS the method is there, but its C function is not
            if self._new_recognizer is None:
                raise InputError(
                    "this Vosk cannot change a recognizer's grammar; pass LiveWords "
                    "partial(vosk.KaldiRecognizer, model, rate), and listen with its `recognizer`"
                ) from error
            self.recognizer = self._new_recognizer(grammar)

    def _heard_as(self, entries: list[Entry]) -> tuple[dict[str, str], list[Refusal]]:
        """The spelling that each run of the model's words stands for, and the words with none."""
        plain = {entry.token.replace("_", " "): entry.spelling for entry in entries}
        spellings = {w: s for w, s in plain.items() if all(map(self._is_known, w.split()))}
        reasons = {}
        for entry in entries:
            words = self._stand_in(without_stress(entry.phones))
            if words is None:
                reasons[entry.spelling] = "none of its words sound like it"
            elif (owner := spellings.setdefault(words, entry.spelling)) != entry.spelling:
                reasons[entry.spelling] = f"it sounds just like {owner!r}"
        taken = set(spellings.values())
        return spellings, [
            Refusal(spelling, f"the Vosk model lacks the word, and {reason}")
            for spelling, reason in reasons.items()
            if spelling not in taken
        ]

    def _stand_in(self, sounds: Phones) -> str | None:
        if sounds not in self._stand_ins:
            self._stand_ins[sounds] = stand_in(sounds, self._word_for)
        return self._stand_ins[sounds]

    @cached_property
    def _word_for(self) -> dict[Phones, str]:
        """A word of the model for each run of phones. The phrases' words keep their own meaning."""
        listed = english.pronunciations() if self._subwords is None else self._subwords.items()
        found: dict[Phones, str] = {}
        for word, phones in listed:
            if word not in self._own_words and self._is_known(word):
                found.setdefault(without_stress(phones), word)
        return found

    def _is_known(self, word: str) -> bool:
        return self._model.vosk_model_find_word(word) >= 0
