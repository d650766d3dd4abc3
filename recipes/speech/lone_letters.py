"""Spellings whose letters are each said alone, as careful and slow spellers say them."""

import random
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from recipes.speech.bank import Take
from recipes.speech.lone_words import Utterance
from recipes.speech.scripts import Scripts
from recipes.speech.splice import Clip, joined
from recipes.speech.voices import RATE, Samples
from sayspell.text import spoken

_FRAME = RATE // 100
_PAUSE = RATE // 12


class LoneLetters:
    """Draws on takes of one letter, and on real letters that had a pause on each side."""

    def __init__(self, takes: Sequence[Take], scripts: Scripts) -> None:
        self._scripts = scripts
        self._clips: dict[str, dict[str, list[Clip]]] = defaultdict(lambda: defaultdict(list))
        for take in takes:
            for clip in _lone_clips(take):
                # No one speller paused around every letter, so they are pooled.
                voice = "an4" if take.speaker.startswith("an4") else take.speaker
                self._clips[voice][clip.word.token].append(clip)
        self._voices = [v for v, clips in self._clips.items() if len(clips) > 23 or v == "an4"]
        self._weights = [
            10 if voice == "an4" else 0.4 if "gedgaudas" in voice else 1 for voice in self._voices
        ]

    def draw(self, rng: random.Random) -> Utterance:
        """A name, or random letters, or a single one."""
        name = rng.choice(self._scripts.names)
        letters = rng.choices(spoken.LETTERS, k=rng.choice((1, 1, 2, 3, 4, 5, 6, 7)))
        return self.say(name if rng.random() < 0.25 else letters, rng)

    def say(self, letters: Sequence[str], rng: random.Random) -> Utterance:
        """The letters that a random voice has."""
        voice = self._clips[rng.choices(self._voices, self._weights)[0]]
        clips = [rng.choice(voice[letter]) for letter in letters if letter in voice]
        gap_seconds = rng.choice((0.05, 0.1, 0.2, 0.3, 0.5, 0.8))
        return joined([c.samples for c in clips], rng, gap_seconds), [c.word for c in clips]


def _lone_clips(take: Take) -> list[Clip]:
    if len(take.words) == 1:
        is_letter = take.words[0].token in spoken.LETTERS
        return [Clip(take.words[0], _trimmed(take.samples()))] if is_letter else []
    if not take.spans or not take.speaker.startswith("an4"):
        return []
    samples = take.samples()
    ends = [-RATE, *(end for _, end in take.spans)]
    starts = [*(start for start, _ in take.spans[1:]), len(samples) + RATE]
    return [
        Clip(word, samples[max(start - _PAUSE, 0) : end + _PAUSE].copy())
        for word, (start, end), before, after in zip(
            take.words, take.spans, ends, starts, strict=False
        )
        if word.token in spoken.LETTERS and min(start - before, after - end) > _PAUSE
    ]


def _trimmed(samples: Samples) -> Samples:
    powers = (samples[: len(samples) // _FRAME * _FRAME].reshape(-1, _FRAME) ** 2).mean(axis=1)
    loud = np.flatnonzero(powers > powers.max() * 3e-4)
    return samples[max(loud[0] - 4, 0) * _FRAME : (loud[-1] + 5) * _FRAME]
