"""Cache the encoder's features of the bank's speech, spliced and degraded at random.

Runs can resume, and several can share the work with --first and --step.
"""

import random
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from tqdm import tqdm

from recipes.corpora import recipe_parser
from recipes.speech.bank import ALTERED, Take, load_takes
from recipes.speech.channels import harder_channel, load_noises, random_noise
from recipes.speech.lone_letters import LoneLetters
from recipes.speech.lone_words import LoneWords, Utterance
from recipes.speech.scripts import Scripts, Word, is_answer
from recipes.speech.splice import Clips, joined
from recipes.speech.voices import RATE
from sayspell import Audio
from sayspell.recognizer import WORD_GAP
from sayspell.text import spoken
from sayspell.text.phones import without_stress
from sayspell_recognizers.whisper_ctc.encoder import Encoder
from sayspell_recognizers.whisper_ctc.shards import write_shard

Source = Callable[[random.Random], Utterance]

_SHARD_SECONDS = 1200
_LONGEST_SECONDS = 16


class Mixer:
    """Draws utterances from each kind of speech in the bank.

    `varied` adds altered and blended voices, lone letters, answers, babble and codecs.
    """

    def __init__(self, corpora: Path, work: Path, dev: bool, varied: bool = False) -> None:
        takes = load_takes(work, dev)
        self._takes = [take for take in takes if varied or not {ALTERED, "+"} & {*take.speaker}]
        self._clips = Clips(self._takes)
        self._scripts = Scripts(corpora)
        self._noises = load_noises(corpora, "train")
        self._talkers = [take.samples() for take in self._of("librispeech")[::8] if varied]
        spelled = [
            t for t in self._of("an4") if sum(w.token in spoken.LETTERS for w in t.words) > 1
        ]
        answers = [take for take in self._takes if is_answer(take.words)]
        more = [
            (10, self._whole([t for t in spelled if ALTERED in t.speaker])),
            (22, LoneLetters(self._takes, self._scripts).draw),
            (6, self._whole([t for t in answers if t.speaker.startswith("kokoro")])),
            (7, self._whole(answers)),
            (3, self._whole([t for t in answers if t.speaker.startswith(("an4", "said-words"))])),
        ]
        sources = [
            *(more if varied else ()),
            (10 if varied else 17, self._whole([t for t in spelled if ALTERED not in t.speaker])),
            (4, self._whole(self._of("an4"))),
            (10, self._spliced("an4", plain=True)),
            (6, self._spliced("an4")),
            (11, self._whole(self._of("kokoro", "piper-cori", "festival"))),
            (7, self._spliced("kokoro")),
            (6, self._whole(self._of("piper"))),
            (6, self._whole(self._of("flite", "espeak"))),
            (2, self._spliced("letters-gedgaudas")),
            (1, self._spliced("letters-fsdd")),
            (2, self._whole(self._of("letters", "said-words"))),
            (12, self._whole(self._of("librispeech"))),
            (9, self._whole(self._of("speechocean"))),
            (12, self._read_word),
            (1.5, self._noise),
        ]
        self._sources = [(weight, source) for weight, source in sources if source]

    def draw(self, rng: random.Random, numbers: np.random.Generator) -> Utterance:
        """An utterance after a random channel."""
        while True:
            weights, sources = zip(*self._sources, strict=True)
            samples, words = rng.choices(sources, weights)[0](rng)
            if rng.random() < 0.4:
                margins = [int(rng.expovariate(2.2) * RATE) for _ in range(2)]
                samples = np.pad(samples, margins)
            if 0.2 < len(samples) / RATE < _LONGEST_SECONDS:
                return harder_channel(samples, self._noises, self._talkers, numbers), words

    def _of(self, *speakers: str) -> list[Take]:
        return [take for take in self._takes if take.speaker.startswith(speakers)]

    def _whole(self, takes: list[Take]) -> Source | None:
        def draw(rng: random.Random) -> Utterance:
            take = rng.choice(takes)
            if not take.spans or not take.speaker.startswith("librispeech"):
                return take.samples(), take.words
            count = min(len(take.words), rng.randint(4, 24))
            first = rng.randint(0, len(take.words) - count)
            spans = take.spans[first : first + count]
            return take.samples()[spans[0][0] : spans[-1][1]], take.words[first : first + count]

        return draw if takes else None

    def _spliced(self, prefix: str, plain: bool = False) -> Source | None:
        speakers = [speaker for speaker in self._clips.by_speaker if speaker.startswith(prefix)]

        def draw(rng: random.Random) -> Utterance:
            script = self._scripts.draw(rng)
            if plain or "fsdd" in prefix:
                pool = spoken.LETTERS * 2 + tuple("bdegptvzcmnfs") * 2 if plain else ()
                tokens = rng.choices(pool + spoken.DIGITS, k=rng.randint(1, 9))
                tokens[-1:] *= rng.choice((1, 1, 1, 1, 2))
                script = [Word(token, token, ()) for token in tokens]
            return self._clips.splice(script, rng.choice(speakers), rng)

        return draw if speakers else None

    def _read_word(self, rng: random.Random) -> Utterance:
        clip = max(rng.choices(self._clips.read_words, k=2), key=lambda clip: len(clip.samples))
        return joined([clip.samples], rng, 0.1), [clip.word]

    def _noise(self, rng: random.Random) -> Utterance:
        numbers = np.random.default_rng(rng.getrandbits(32))
        noise = random_noise(int(rng.uniform(0.5, 6) * RATE), self._noises, numbers)
        return noise * np.float32(rng.random() > 0.1), []


def _phones(words: list[Word]) -> list[str] | None:
    if not all(word.phones for word in words):
        return None
    return [phone for word in words for phone in (*without_stress(word.phones), WORD_GAP)][:-1]


def _examples(
    mixer: Mixer | LoneWords, encoder: Encoder, seed: int, seconds: float
) -> list[tuple[NDArray[np.float32], list[str], list[str] | None]]:
    rng, numbers = random.Random(seed), np.random.default_rng(seed)
    examples = []
    while seconds > 0:
        samples, words = mixer.draw(rng, numbers)
        features = encoder.encode(Audio(samples, RATE))
        examples.append((features, [word.token for word in words], _phones(words)))
        seconds -= len(samples) / RATE
    return examples


def main() -> None:
    parser = recipe_parser(__doc__)
    parser.add_argument("--stage", choices=("train", "words", "varied"), default="train")
    parser.add_argument("--shards", type=int, default=120, help="of 20 minutes each")
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--step", type=int, default=1)
    arguments = parser.parse_args()
    folder = arguments.work / "features"
    folder.mkdir(exist_ok=True)
    encoder = Encoder()
    folders = arguments.corpora, arguments.work
    stage = arguments.stage
    mixer = LoneWords(*folders) if stage == "words" else Mixer(*folders, False, stage == "varied")
    if not (folder / "moments.npy").exists():
        sample = np.concatenate([example[0] for example in _examples(mixer, encoder, 0, 300)])
        np.save(folder / "moments.npy", [sample.mean(axis=0), sample.std(axis=0)])
    moments = np.load(folder / "moments.npy")
    if arguments.first == 0 and not (folder / "dev.json").exists():
        dev = Mixer(*folders, dev=True)
        write_shard(folder / "dev.json", _examples(dev, encoder, 0, _SHARD_SECONDS), moments)
    for number in tqdm(range(arguments.first, arguments.shards, arguments.step)):
        if not (path := folder / f"{stage}-{number:03}.json").exists():
            write_shard(path, _examples(mixer, encoder, number, _SHARD_SECONDS), moments)


if __name__ == "__main__":
    main()
