"""New recordings from words that are cut out of the bank's."""

import random
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from recipes.speech.bank import Take
from recipes.speech.scripts import Word
from recipes.speech.voices import RATE, Samples
from sayspell.text import spoken

Labels = tuple[str, ...]

_FADE = np.linspace(0, 1, 80, dtype=np.float32)


@dataclass(frozen=True)
class Clip:
    word: Word
    samples: Samples


def joined(pieces: Sequence[Samples], rng: random.Random, gap_seconds: float) -> Samples:
    """Pieces at a like level, with pauses of about `gap_seconds` between and around them."""
    parts = [_silence(rng.uniform(0.02, 0.4))]
    for piece in pieces:
        piece = piece * np.float32(rng.uniform(0.06, 0.1) / (piece.std() + 1e-6))
        piece[: len(_FADE)] *= _FADE
        piece[-len(_FADE) :] *= _FADE[::-1]
        parts += [piece, _silence(gap_seconds * rng.uniform(0.5, 1.5))]
    return np.concatenate([*parts, _silence(rng.uniform(0, 0.2))])


def _silence(seconds: float) -> Samples:
    return np.zeros(int(seconds * RATE), np.float32)


def _is_lone_word(word: Word) -> bool:
    return word.labels[0].startswith("word:") and word.pause in (".", "!", "?")


class Clips:
    """Every aligned word of some takes, by speaker and token."""

    def __init__(self, takes: Sequence[Take]) -> None:
        self.by_speaker: dict[str, dict[Labels, list[Clip]]] = defaultdict(
            lambda: defaultdict(list)
        )
        self._speakers_of: dict[Labels, list[str]] = defaultdict(list)
        self.read_words: list[Clip] = []
        self.lone_names: list[Clip] = []
        for take in takes:
            if take.spans:
                self._cut(take, take.spans)

    def _cut(self, take: Take, spans: list[tuple[int, int]]) -> None:
        samples = take.samples()
        for word, (start, end) in zip(take.words, spans, strict=True):
            # The aligner is late on a quiet onset, so take some of any pause around the word.
            before = max((last for _, last in spans if last < end), default=0)
            after = min((first for first, _ in spans if first > start), default=len(samples))
            start -= int(np.clip(start - before, 0, RATE // 16))
            end += int(np.clip(after - end, 0, RATE // 16))
            clip = Clip(word, samples[start:end].copy())
            seconds = len(clip.samples) / RATE
            is_word = word.labels[0].startswith("word:")
            if not (0.3 if is_word else 0.1) < seconds < 1.4 or (is_word and len(word.phones) < 3):
                continue
            if word.labels not in self.by_speaker[take.speaker]:
                self._speakers_of[word.labels].append(take.speaker)
            self.by_speaker[take.speaker][word.labels].append(clip)
            if take.speaker.startswith("kokoro") and all(map(_is_lone_word, take.words)):
                self.lone_names.append(clip)
            if take.speaker.startswith("librispeech"):
                self.read_words.append(clip)

    def pick(self, word: Word, speaker: str, rng: random.Random) -> Clip | None:
        """A clip with a word's labels: the speaker's own if there is one, else someone's alike."""
        speakers = self._speakers_of[word.labels]
        if speaker not in speakers:
            alike = [other for other in speakers if other[:4] == speaker[:4]]
            if not speakers:
                return None
            speaker = rng.choice(alike if alike and word.token in spoken.ALPHABET else speakers)
        return rng.choice(self.by_speaker[speaker][word.labels])

    def splice(
        self, script: Sequence[Word], speaker: str, rng: random.Random
    ) -> tuple[Samples, list[Word]]:
        """Say a script's tokens with clips. Gives the samples and the words that were used."""
        clips = [clip for word in script if (clip := self.pick(word, speaker, rng))]
        gap_seconds = rng.choice((0, 0.03, 0.08, 0.15, 0.25, 0.4) * 3 + (0.7,))
        samples = joined([clip.samples for clip in clips], rng, gap_seconds)
        return samples, [clip.word for clip in clips]
