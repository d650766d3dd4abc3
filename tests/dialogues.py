"""Turns for a dialogue, and a stand-in for a recognizer's mistakes."""

import numpy as np

from sayspell import Audio, Candidate, Word, hookimpl
from sayspell.dialogue import DialogueSettings, Proposed
from tests.speech import in_a_row, say

WORD, SPELLING = "Miller", "M, I, L, L, E, R"
QUICK = DialogueSettings(ask_word=False, live_letters=False)


def quiet(seconds):
    return Audio(np.random.default_rng(0).normal(0, 1e-4, int(seconds * 16000)), 16000)


def turns(*texts):
    return in_a_row(*map(say, texts), pause_seconds=3)


def of(kind, events):
    return [event for event in events if isinstance(event, kind)]


def offers(events):
    return [event.spelling for event in of(Proposed, events)]


def trimmed(audio):
    loud = np.flatnonzero(np.abs(audio.samples) > 0.01)
    return Audio(audio.samples[loud[0] : loud[-1]], audio.rate)


class Mishears:
    """Stands for a recognizer that gets a word wrong: each attempt gives the next list."""

    def __init__(self, *lists):
        self.lists = list(lists)

    @hookimpl
    def acquire_word(self, frontend):
        listed = self.lists.pop(0) if self.lists[1:] else self.lists[0]
        best, *others = (
            Candidate(spelling, frontend.letters_to_sounds(spelling)[0].phones, confidence)
            for spelling, confidence in listed.items()
        )
        return Word(best.spelling, best.phones, best.confidence, tuple(others))
