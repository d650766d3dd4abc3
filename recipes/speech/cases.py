"""Said and spelled words from the development speakers, with their right answers."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from recipes.corpora import word_frequencies
from recipes.speech.bank import load_takes
from recipes.speech.channels import load_noises, noisy_line, random_channel, random_noise
from recipes.speech.lone_letters import LoneLetters
from recipes.speech.scripts import Scripts, Word, is_answer
from recipes.speech.splice import Clip, Clips, joined
from recipes.speech.voices import RATE, Samples
from sayspell import Frontend
from sayspell.text import spoken
from sayspell.text.phones import without_stress


@dataclass(frozen=True)
class Case:
    """Recordings of a word. `sounds` are the phones that were said, where they are known."""

    kind: str
    spelling: str
    spelled: Samples
    said: Samples | None = None
    sounds: tuple[str, ...] | None = None
    is_clean: bool = True


def transcript_spelling(text: str) -> str | None:
    """What an AN4 transcript spells, or None if it is not letters and small numbers."""
    words = text.split()
    words = words[1:] if words[0] in ("enter", "erase", "rubout") else words
    tokens = ["0" if word == "oh" else spoken.PHRASES.get(word, "?") for word in words]
    if not tokens or not set(tokens) <= {*spoken.ALPHABET, *spoken.TEENS, *spoken.TENS}:
        return None
    return "".join(
        token[0] if token in spoken.TENS and following in spoken.DIGITS[1:] else token
        for token, following in pairwise([*tokens, ""])
    )


class DevCases:
    """Draws cases. Few people spell in the corpora, so most spellings are spliced."""

    def __init__(self, corpora: Path, work: Path) -> None:
        takes = load_takes(work, dev=True)
        self._frontend = Frontend()
        self._clips = Clips(takes)
        self._scripts = Scripts(corpora)
        self._lone = LoneLetters(takes, self._scripts)
        self._noises = load_noises(corpora, "train")
        self._whole = [
            (spelling, take)
            for take in takes
            if take.speaker.startswith("an4")
            and (spelling := transcript_spelling(" ".join(word.text for word in take.words)))
            and not spelling.isdigit()
        ]
        self._names = [
            Clip(take.words[0], take.samples())
            for take in takes
            if len(take.words) == 1 and not take.speaker.startswith(("an4", "librispeech"))
            if take.words[0].token.startswith("word:") and not is_answer(take.words)
        ]
        self._read_words = [
            clip
            for clip in self._clips.read_words
            if clip.word.text.isalpha() and word_frequencies().get(clip.word.text, 0) < 2e-4
        ]

    def draw(self, count: int, seed: int = 0) -> Iterator[Case]:
        """Cases in a quiet room, on a noisy line, and through random channels."""
        rng, numbers = random.Random(seed), np.random.default_rng(seed)
        while count:
            if case := self._clean(rng):
                count -= 1
                yield self._degraded(case, rng.random(), numbers)

    def _clean(self, rng: random.Random) -> Case | None:
        chance = rng.random()
        if chance < 0.12:
            spelling, take = rng.choice(self._whole)
            return Case("unspliced", spelling, take.samples())
        if chance < 0.24:
            target = self._scripts.target(rng)
            style = rng.choice(("plain", "plain", "code", "example", "mixed"))
            script = self._scripts.spelling(target, rng, style)
            spelled = self._spliced(script, "an4" if style == "plain" else "kokoro", rng)
            return None if spelled is None else Case("habits", target, spelled)
        said = rng.choice(self._names if rng.random() < 0.6 else self._read_words)
        kind, spelling = self._respelled(said.word, rng)
        spelled = self._letters(spelling, rng)
        if spelled is None:
            return None
        sounds, chance = without_stress(said.word.phones), rng.random()
        if chance < 0.2:
            return Case(kind, spelling, spelled)
        if chance < 0.35:
            both = joined([said.samples, spelled][:: rng.choice((1, -1))], rng, 0.3)
            return Case(f"{kind}, together", spelling, both, None, sounds)
        return Case(f"{kind}, said", spelling, spelled, joined([said.samples], rng, 0.1), sounds)

    def _respelled(self, word: Word, rng: random.Random) -> tuple[str, str]:
        """The dictionary's spelling, another that sounds the same, or one that doesn't."""
        chance = rng.random()
        if chance < 0.2:
            others = self._frontend.sounds_to_letters(word.phones, 8, use_lexicon=False)
            if letters := [other.letters for other in others if other.letters.isalpha()]:
                return "respelled", rng.choice(letters)
        if chance < 0.28:
            donor, place = (
                rng.choice(self._scripts.names),
                rng.randint(1, max(len(word.text) - 1, 1)),
            )
            inserted = donor[rng.randrange(len(donor)) :][: rng.randint(2, 5)]
            return "irregular", word.text[:place] + inserted + word.text[
                place + rng.randint(0, 2) :
            ]
        return "listed", word.text

    def _letters(self, spelling: str, rng: random.Random) -> Samples | None:
        if rng.random() < 0.8:
            return self._spliced([Word(letter, letter, ()) for letter in spelling], "an4", rng)
        samples, words = self._lone.say(spelling, rng)
        return samples if len(words) == len(spelling) else None

    def _spliced(self, script: list[Word], corpus: str, rng: random.Random) -> Samples | None:
        speaker = rng.choice([name for name in self._clips.by_speaker if name.startswith(corpus)])
        samples, words = self._clips.splice(script, speaker, rng)
        return samples if len(words) == len(script) else None

    def _degraded(self, case: Case, chance: float, rng: np.random.Generator) -> Case:
        if chance < 0.35:
            return case
        noise, snr_db = random_noise(6 * RATE, self._noises, rng), rng.uniform(5, 14)

        def degrade(samples: Samples) -> Samples:
            if chance < 0.8:
                return noisy_line(samples, [noise], rng, snr_db)
            return random_channel(samples, self._noises, rng)

        said = None if case.said is None else degrade(case.said)
        return Case(case.kind, case.spelling, degrade(case.spelled), said, case.sounds, False)
