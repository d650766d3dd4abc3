"""Cache the encoder's features of the bank's speech, spliced and degraded at random.

Runs can resume, and several can share the work with --first and --step.
"""

import random

import numpy as np
from numpy.typing import NDArray
from tqdm import tqdm

from recipes.corpora import recipe_parser
from recipes.speech.mixing import PARTS, Mixer
from recipes.speech.scripts import Word
from recipes.speech.voices import RATE
from sayspell import Audio
from sayspell.recognizer import WORD_GAP
from sayspell.text.phones import without_stress
from sayspell_recognizers.whisper_ctc.encoder import Encoder
from sayspell_recognizers.whisper_ctc.shape import FRAME_SAMPLES
from sayspell_recognizers.whisper_ctc.shards import write_shard

_SHARD_SECONDS = 600


def _phones(words: list[Word]) -> list[str] | None:
    if not all(word.phones for word in words):
        return None
    return [phone for word in words for phone in (*without_stress(word.phones), WORD_GAP)][:-1]


def _examples(
    mixer: Mixer, encoder: Encoder, seed: str, seconds: float
) -> list[tuple[NDArray[np.float32], list[str], list[str] | None]]:
    rng = random.Random(seed)
    numbers = np.random.default_rng(rng.getrandbits(32))
    examples = []
    while seconds > 0:
        samples, words = mixer.draw(rng, numbers)
        features, _ = encoder.encode(Audio(samples, RATE))
        tokens = [token for word in words for token in word.labels]
        examples.append((features, tokens, _phones(words)))
        seconds -= len(features) * FRAME_SAMPLES / RATE
    return examples


def main() -> None:
    parser = recipe_parser(__doc__)
    parser.add_argument("--parts", nargs="+", choices=(*PARTS, "dev"), required=True)
    parser.add_argument("--shards", type=int, required=True, help="of 10 minutes, for each part")
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--step", type=int, default=1)
    arguments = parser.parse_args()
    folder = arguments.work / "features"
    folder.mkdir(exist_ok=True)
    encoder = Encoder()
    for part in arguments.parts:
        mixer = Mixer(arguments.corpora, arguments.work, part)
        if not (folder / "moments.npy").exists():
            sample = np.concatenate([each[0] for each in _examples(mixer, encoder, "", 200)])
            np.save(folder / "moments.npy", [sample.mean(axis=0), sample.std(axis=0)])
        moments = np.load(folder / "moments.npy")
        for number in tqdm(range(arguments.first, arguments.shards, arguments.step), desc=part):
            if not (path := folder / f"{part}-{number:03}.json").exists():
                write_shard(path, _examples(mixer, encoder, path.stem, _SHARD_SECONDS), moments)


if __name__ == "__main__":
    main()
