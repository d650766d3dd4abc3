"""Said and spelled words from the development speakers, with their right answers."""

import random
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from recipes.corpora import read_rows, word_frequencies
from recipes.speech.bank import load_takes
from recipes.speech.channels import Channels, noisy_line, random_noise
from recipes.speech.lone_letters import LoneLetters
from recipes.speech.scripts import Scripts, Word
from recipes.speech.splice import Clip, Clips, joined
from recipes.speech.voices import RATE, Samples
from sayspell import Frontend
from sayspell.text import spoken
from sayspell.text.names import as_spelled
from sayspell.text.phones import without_stress


@dataclass(frozen=True)
class Case:
    """Recordings of a word. `sounds` are the phones that were said, where they are known."""

    kind: str
    spelling: str
    spelled: Samples
    said: Samples | None = None
    sounds: tuple[str, ...] | None = None
    channel: str = "quiet"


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
        talkers = [take.samples() for take in takes if take.speaker.startswith("librispeech")]
        self._channels = Channels(corpora, talkers[::3])
        self._whole = [
            (spelling, take)
            for take in takes
            if take.speaker.startswith("an4")
            and (spelling := transcript_spelling(" ".join(word.text for word in take.words)))
            and not spelling.isdigit()
        ]
        self._read_words = [
            clip
            for clip in self._clips.read_words
            if clip.word.text.isalpha() and word_frequencies().get(clip.word.text, 0) < 2e-4
        ]
        people = read_rows(corpora / "names" / "by-country.tsv.gz")
        people += read_rows(corpora / "names" / "surnames.tsv.gz")[:60000:12]
        self._people = [name for row in people if (name := as_spelled(row["name"])).isalpha()]

    def draw(self, count: int, seed: int = 0) -> Iterator[Case]:
        """Cases in a quiet room, on a noisy line, across a room and through random channels."""
        rng, numbers = random.Random(seed), np.random.default_rng(seed)
        while count:
            if case := self._clean(rng):
                count -= 1
                yield self._degraded(case, rng.random(), numbers)

    def draw_said(self, count: int, seed: int = 0) -> Iterator[Case]:
        """Said words with a known spelling, which often misleads. Most are heard well."""
        rng, numbers = random.Random(seed), np.random.default_rng(seed)
        for _ in range(count):
            clip = self._said(rng, real_share=0.55)
            kind, spelling = self._respelled(clip.word, rng, misleading_share=0.35)
            said = joined([clip.samples], rng, 0.1)
            case = Case(kind, spelling, said, said, without_stress(clip.word.phones))
            yield self._degraded(case, rng.random() if rng.random() < 0.6 else 0, numbers)

    def _clean(self, rng: random.Random) -> Case | None:
        chance = rng.random()
        if chance < 0.10:
            spelling, take = rng.choice(self._whole)
            return Case("unspliced", spelling, take.samples())
        if chance < 0.18:
            target = self._scripts.target(rng)
            spelled = self._spliced(self._scripts.spelling(target, rng, "plain"), rng)
            return None if spelled is None else Case("habits", target, spelled)
        if chance < 0.36:
            return self._person(rng)
        said = self._said(rng, real_share=0.6)
        kind, spelling = self._respelled(said.word, rng, misleading_share=0.1)
        spelled = self._letters(spelling, rng)
        if spelled is None:
            return None
        sounds, chance = without_stress(said.word.phones), rng.random()
        if chance < 0.15:
            return Case(kind, spelling, spelled)
        if chance < 0.25:
            both = joined([said.samples, spelled][:: rng.choice((1, -1))], rng, 0.3)
            return Case(f"{kind}, together", spelling, both, None, sounds)
        return Case(f"{kind}, said", spelling, spelled, joined([said.samples], rng, 0.1), sounds)

    def _said(self, rng: random.Random, real_share: float) -> Clip:
        return rng.choice(self._read_words if rng.random() < real_share else self._clips.lone_names)

    def _person(self, rng: random.Random) -> Case | None:
        """One name or two, perhaps unlisted. A pause may part two names, or the halves of one."""
        names = [
            rng.choice(self._people)[: rng.randint(3, 5)] + rng.choice(self._people)[-3:]
            if rng.random() < 0.2
            else rng.choice(self._people)
            for _ in range(rng.choice((1, 2, 2, 2)))
        ]
        letters = "".join(names)
        pause_at = len(names[0]) if len(names) > 1 else rng.randint(2, max(len(letters) - 2, 2))
        speaker, gap_seconds = self._speaker(rng), rng.choice((0.03, 0.1, 0.25, 0.4))
        clips = [self._clips.pick(Word(letter, letter, ()), speaker, rng) for letter in letters]
        pieces = [clip.samples for clip in clips if clip]
        if len(pieces) < len(letters):
            return None
        parts = [pieces[:pause_at], pieces[pause_at:]] if rng.random() < 0.8 else [pieces]
        spelled = np.concatenate([joined(part, rng, gap_seconds) for part in parts])
        return Case("person", " ".join(names), spelled)

    def _respelled(
        self, word: Word, rng: random.Random, misleading_share: float
    ) -> tuple[str, str]:
        """The dictionary's spelling, another that sounds the same, or one that doesn't."""
        others = self._frontend.sounds_to_letters(word.phones, 8, use_lexicon=False)
        alike = [other.letters for other in others if other.letters.isalpha()] or ["ah"]
        text, chance = word.text or alike[0], rng.random()
        if chance < misleading_share:
            donor = rng.choice(self._people)
            place, start = rng.randrange(len(text)), rng.randrange(len(donor))
            ending = text[place + rng.randint(1, 4) :]
            return "misleading", text[:place] + donor[start : start + rng.randint(2, 5)] + ending
        if chance < misleading_share + 0.18 or not word.text:
            return "respelled", rng.choice(alike)
        return "listed", text

    def _letters(self, spelling: str, rng: random.Random) -> Samples | None:
        if rng.random() < 0.85:
            return self._spliced([Word(letter, letter, ()) for letter in spelling], rng)
        samples, words = self._lone.say(spelling, rng)
        return samples if len(words) == len(spelling) else None

    def _speaker(self, rng: random.Random) -> str:
        corpus = "an4" if rng.random() < 0.65 else "kokoro"
        return rng.choice([name for name in self._clips.by_speaker if name.startswith(corpus)])

    def _spliced(self, script: list[Word], rng: random.Random) -> Samples | None:
        samples, words = self._clips.splice(script, self._speaker(rng), rng)
        return samples if len(words) == len(script) else None

    def _degraded(self, case: Case, chance: float, rng: np.random.Generator) -> Case:
        if chance < 0.3:
            return case
        noise, snr_db = random_noise(6 * RATE, self._channels.noises, rng), rng.uniform(5, 14)
        seed = rng.integers(2**32)  # both recordings are made in the same room
        channel = "line" if chance < 0.65 else "far" if chance < 0.87 else "near"

        def degrade(samples: Samples) -> Samples:
            if channel == "line":
                return noisy_line(samples, [noise], rng, snr_db)
            return getattr(self._channels, channel)(samples, np.random.default_rng(seed))

        said = None if case.said is None else degrade(case.said)
        return replace(case, spelled=degrade(case.spelled), said=said, channel=channel)
