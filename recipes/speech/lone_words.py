"""Many different words, each said alone, so that the phone head learns sounds and not words."""

import random
from pathlib import Path

import numpy as np

from recipes.speech.bank import load_takes
from recipes.speech.channels import load_noises, random_channel
from recipes.speech.scripts import Scripts, Word, ordinary
from recipes.speech.splice import joined
from recipes.speech.voices import Samples, flite_with_phones, piper, script_ipa

Utterance = tuple[Samples, list[Word]]


class LoneWords:
    """Synthetic names, and a word or two cut out of real reading."""

    def __init__(self, corpora: Path, work: Path) -> None:
        self._names = sorted(set(Scripts(corpora).names))
        self._noises = load_noises(corpora, "train")
        self._read = [
            (take.samples(), take.words, take.spans)
            for take in load_takes(work, dev=False)
            if take.spans and take.speaker.startswith("librispeech")
        ]

    def draw(self, rng: random.Random, numbers: np.random.Generator) -> Utterance:
        """A word, half the time after a random channel."""
        samples, words = self._cut(rng) if rng.random() < 0.4 else self._synthetic(rng)
        samples = joined([samples], rng, 0.05)
        is_clean = rng.random() < 0.4
        return samples if is_clean else random_channel(samples, self._noises, numbers), words

    def _cut(self, rng: random.Random) -> Utterance:
        samples, words, spans = rng.choice(self._read)
        first = last = rng.randrange(len(words))
        while sum(len(word.phones) for word in words[first : last + 1]) < 5 and first:
            first -= 1
        return samples[spans[first][0] : spans[last][1]], words[first : last + 1]

    def _synthetic(self, rng: random.Random) -> Utterance:
        word, chance = ordinary(rng.choice(self._names)), rng.random()
        if chance < 0.25:
            voice = "cori" if chance < 0.025 else "ljspeech"
            ipa = script_ipa([word], british=True) + "."  # both voices learned from British IPA
            return piper(voice, ipa, rng.uniform(1.0, 1.4), variation=0.6), [word]
        voice = rng.choice(("slt", "rms", "awb", "slt", "rms", "awb", "kal16"))
        samples, phones = flite_with_phones(voice, word.text, rng.uniform(0.85, 1.3))
        return samples, [Word(word.text, word.token, phones)]
