"""The encoder's features of the bank's speech, spliced and degraded at random."""

import random
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from tqdm import tqdm

from recipes.speech.mixing import Mixer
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


def cache_features(corpora: Path, work: Path, part: str, shards: int) -> None:
    """Write the missing shards of a part, of ten minutes each, to WORK/features."""
    folder = work / "features"
    folder.mkdir(exist_ok=True)
    paths = [folder / f"{part}-{number:03}.json" for number in range(shards)]
    if not (missing := [path for path in paths if not path.exists()]):
        return
    encoder, mixer = Encoder(), Mixer(corpora, work, part)
    if not (folder / "moments.npy").exists():
        sample = np.concatenate([each[0] for each in _examples(mixer, encoder, "", 200)])
        np.save(folder / "moments.npy", [sample.mean(axis=0), sample.std(axis=0)])
    moments = np.load(folder / "moments.npy")
    for path in tqdm(missing, desc=part):
        write_shard(path, _examples(mixer, encoder, path.stem, _SHARD_SECONDS), moments)
