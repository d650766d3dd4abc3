"""How much of each kind of speech in the bank the heads are trained on."""

import random
from collections.abc import Callable
from pathlib import Path

import numpy as np

from recipes.speech.bank import Take, load_takes
from recipes.speech.channels import Channels, random_noise
from recipes.speech.fields import field_script
from recipes.speech.lone_letters import LoneLetters
from recipes.speech.lone_words import CutWords, Utterance, flite_name
from recipes.speech.scripts import Scripts, Word, is_answer
from recipes.speech.splice import Clips, joined
from recipes.speech.voices import RATE
from sayspell.text import spoken

Source = Callable[[random.Random], Utterance]
Script = Callable[[random.Random], list[Word]]

FOLDS = ("accents0", "accents1", "accents2")
"""Each fold of the callers is a part of its own, so that heads can be trained without it."""

_REAL = ("an4", "letters", "prompts", "said-words", "librispeech", "speechocean")
_SYNTHETIC = ("kokoro", "piper", "flite", "espeak")
_LONGEST_SECONDS = 16
_CONFUSABLE = spoken.LETTERS * 2 + tuple("abdegjkptvzcmnfs") * 2 + spoken.DIGITS


class Mixer:
    """Draws utterances of one part: "real", "synthetic", one of `FOLDS`, or "dev" (held out)."""

    def __init__(self, corpora: Path, work: Path, part: str) -> None:
        takes = load_takes(work, dev=part == "dev")
        talkers = [t for t in takes if t.speaker.startswith(("librispeech", "speechocean"))]
        self._channels = Channels(corpora, [take.samples() for take in talkers[::9]])
        speakers = {"real": _REAL, "synthetic": _SYNTHETIC, "dev": ("",)}.get(part, (part,))
        self._takes = [take for take in takes if take.speaker.startswith(speakers)]
        self._clips = Clips(self._takes)
        self._scripts = Scripts(corpora)
        sources = {"real": self._real, "synthetic": self._synthetic, "dev": self._dev}
        self._weights, self._sources = zip(*sources.get(part, self._callers)(), strict=True)

    def draw(self, rng: random.Random, numbers: np.random.Generator) -> Utterance:
        """An utterance after a random channel."""
        while True:
            samples, words = rng.choices(self._sources, self._weights)[0](rng)
            if rng.random() < 0.25:
                samples = np.pad(samples, [int(rng.expovariate(2.5) * RATE) for _ in range(2)])
            if 0.2 < len(samples) / RATE < _LONGEST_SECONDS:
                # A word's phones are hard enough to hear without a bad channel.
                is_kept_clear = len(words) == 1 and rng.random() < 0.35
                channel = self._channels.near if is_kept_clear else self._channels.random
                return channel(samples, numbers), words

    def _real(self) -> list[tuple[float, Source]]:
        spelled = [
            t for t in self._of("an4") if sum(w.token in spoken.LETTERS for w in t.words) > 1
        ]
        return [
            (22, _whole(spelled)),
            (5, _whole(self._of("an4"))),
            (14, self._spliced("an4", _confusable_letters)),
            (7, LoneLetters(self._takes, self._scripts).draw),
            (5, self._spliced(("prompts", "letters-gedgaudas"), _confusable_letters)),
            (3, self._spliced(("prompts", "letters-gedgaudas"), self._scripts.draw)),
            (2, self._spliced(("prompts-asterisk", "prompts-freeswitch", "an4"), self._field)),
            (1, self._spliced("letters-fsdd", _digits)),
            (9, _whole(self._of("letters", "prompts", "said-words"))),
            (3, _whole([take for take in self._takes if is_answer(take.words)])),
            (8, _whole(self._of("librispeech"))),
            (9, _whole(self._of("speechocean"))),
            (24, CutWords(self._of("librispeech")).draw),
            (1.5, self._noise),
        ]

    def _synthetic(self) -> list[tuple[float, Source]]:
        accented = [take for take in self._of("kokoro") if "@" in take.speaker]
        speakers = tuple(sorted({take.speaker for take in accented}))
        return [
            (17, _whole(accented)),
            (10, self._spliced(speakers, _confusable_letters)),
            (13, _whole([take for take in self._of("kokoro") if "@" not in take.speaker])),
            (8, self._spliced("kokoro", self._field)),
            (3, self._spliced("kokoro", self._scripts.draw)),
            (14, _whole(self._of("piper"))),
            (13, _whole(self._of("flite", "espeak"))),
            (6, LoneLetters(self._takes, self._scripts).draw),
            (14, self._lone_name),
            (9, lambda rng: flite_name(self._scripts, rng)),
        ]

    def _callers(self) -> list[tuple[float, Source]]:
        speakers = tuple(self._clips.by_speaker)
        names = [take for take in self._takes if take.words[0].token in spoken.LETTERS]
        return [
            (5, _whole(names)),
            (1.5, _whole(self._takes)),
            (3, self._spliced(speakers, _confusable_letters)),
        ]

    def _dev(self) -> list[tuple[float, Source]]:
        return [(5, _whole(self._of("an4"))), (2, CutWords(self._of("librispeech")).draw)]

    def _of(self, *speakers: str) -> list[Take]:
        return [take for take in self._takes if take.speaker.startswith(speakers)]

    def _spliced(self, prefixes: str | tuple[str, ...], script: Script) -> Source:
        speakers = [speaker for speaker in self._clips.by_speaker if speaker.startswith(prefixes)]
        return lambda rng: self._clips.splice(script(rng), rng.choice(speakers), rng)

    def _field(self, rng: random.Random) -> list[Word]:
        return field_script(self._scripts, rng)

    def _lone_name(self, rng: random.Random) -> Utterance:
        clip = rng.choice(self._clips.lone_names)
        return joined([clip.samples], rng, 0.1), [clip.word]

    def _noise(self, rng: random.Random) -> Utterance:
        numbers = np.random.default_rng(rng.getrandbits(32))
        noise = random_noise(int(rng.uniform(0.5, 6) * RATE), self._channels.noises, numbers)
        return noise * np.float32(rng.random() > 0.1), []


def _whole(takes: list[Take]) -> Source:
    """A take, or some words of a long one, so that the heads can't learn it by heart."""

    def draw(rng: random.Random) -> Utterance:
        take = rng.choice(takes)
        samples = take.samples()
        if not take.spans or not take.speaker.startswith(("librispeech", "accents")):
            return samples, take.words
        count = min(len(take.words), rng.randint(3, 14))
        first = rng.randint(0, len(take.words) - count)
        # Cut midway between words, since the aligner is late on a quiet onset.
        ends = [0, *(end for _, end in take.spans)]
        starts = [*(start for start, _ in take.spans), len(samples)]
        start, end = ((ends[place] + starts[place]) // 2 for place in (first, first + count))
        return samples[start:end], take.words[first : first + count]

    return draw


def _confusable_letters(rng: random.Random) -> list[Word]:
    tokens = rng.choices(_CONFUSABLE, k=rng.randint(1, 9))
    tokens[-1:] *= rng.choice((1, 1, 1, 1, 2))
    return [Word(token, token, ()) for token in tokens]


def _digits(rng: random.Random) -> list[Word]:
    return [Word(digit, digit, ()) for digit in rng.choices(spoken.DIGITS, k=rng.randint(1, 9))]
