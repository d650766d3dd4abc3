"""Make more speakers of the real ones: other vocal tracts and pitches, and slower speech.

Few real people spell in the corpora, and all of them fluently. A stopped run resumes.
"""

import random

import numpy as np
import parselmouth
from tqdm import tqdm

from recipes.corpora import recipe_parser
from recipes.speech.bank import ALTERED, Take, is_done, load_takes, take_path
from recipes.speech.voices import RATE, Samples
from sayspell.text import spoken

_COPIES = {"an4": 2, "accents": 6, "letters-gedgaudas": 4, "prompts": 3, "said-words": 2}
_DEV_COPIES = 1


def altered(samples: Samples, speaker: str, slowness: float, rng: random.Random) -> Samples:
    """The same speech by overlap-add in Praat. `speaker` seeds the new voice."""
    voice = random.Random(speaker)
    formants = voice.uniform(0.85, 1.18)
    sound = parselmouth.Sound(samples.astype(np.float64), RATE)
    pitch = sound.to_pitch(None, 70, 450)
    median = parselmouth.praat.call(pitch, "Get quantile", 0, 0, 0.5, "Hertz")
    if not median > 0:
        return samples
    wanted = float(np.clip(median * formants**2 * voice.uniform(0.75, 1.35), 80, 300))
    # Praat never returns if a wider range takes the pitch near zero.
    voiced = pitch.selected_array["frequency"]
    deepest_fall = 1 - voiced[voiced > 0].min() / median
    widening = min(rng.uniform(0.7, 2.2), max(0.5 / (deepest_fall + 1e-6), 0.5))
    settings = formants, wanted, widening, slowness
    changed = parselmouth.praat.call([sound, pitch], "Change gender", *settings)
    return np.asarray(changed.values[0], np.float32)


def _copies(take: Take, is_dev: bool) -> int:
    count = next((n for prefix, n in _COPIES.items() if take.speaker.startswith(prefix)), 0)
    is_answer = take.words[0].text in ("yes", "no", "stop", "right", "start", "repeat")
    if not is_answer and sum(word.token in spoken.LETTERS for word in take.words) == 0:
        return 0
    return min(count, _DEV_COPIES) if is_dev else count


def main() -> None:
    work = recipe_parser(__doc__).parse_args().work
    for is_dev in (False, True):
        for take in tqdm([t for t in load_takes(work, is_dev) if ALTERED not in t.speaker]):
            for number in range(_copies(take, is_dev)):
                speaker = f"{take.speaker}{ALTERED}{number}"
                path = take_path(work, speaker, take.path.stem)
                if is_done(path):
                    continue
                rng, original = random.Random(f"{speaker} {path.stem}"), take.samples()
                is_slow = number % 2 and take.speaker.startswith("an4")
                slowness = rng.uniform(1.3, 1.9) if is_slow else rng.uniform(0.8, 1.25)
                samples = altered(original, speaker, slowness, rng)
                scale = len(samples) / len(original)
                spans = take.spans and [(int(a * scale), int(b * scale)) for a, b in take.spans]
                Take(path, speaker, take.words, spans).save(samples)


if __name__ == "__main__":
    main()
