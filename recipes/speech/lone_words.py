"""Many different words, each said alone, so that the phone head learns sounds and not words."""

import random
from collections.abc import Sequence

from recipes.speech.bank import Take
from recipes.speech.scripts import Scripts, Word
from recipes.speech.splice import joined
from recipes.speech.voices import Samples, flite_with_phones
from sayspell.text import spoken

Utterance = tuple[Samples, list[Word]]


class CutWords:
    """A word or two cut out of real reading."""

    def __init__(self, takes: Sequence[Take]) -> None:
        self._read = [(take.samples(), take.words, take.spans) for take in takes if take.spans]

    def draw(self, rng: random.Random) -> Utterance:
        samples, words, spans = rng.choice(self._read)
        first = last = rng.randrange(len(words))
        while sum(len(word.phones) for word in words[first : last + 1]) < 4 and first:
            first -= 1
        cut = samples[spans[first][0] : spans[last][1]]
        return joined([cut], rng, 0.05), words[first : last + 1]


def flite_name(scripts: Scripts, rng: random.Random) -> Utterance:
    """Halves of two names, with the phones that Flite chose for them."""
    first, second = rng.choice(scripts.names), rng.choice(scripts.names)
    text = first[: rng.randint(2, 4)] + second[-rng.randint(2, 4) :]
    voice = rng.choice(("slt", "rms", "awb", "slt", "rms", "awb", "kal16"))
    samples, phones = flite_with_phones(voice, text, rng.uniform(0.85, 1.3))
    if len(phones) > len(text) + 1:  # it spelled the name out
        return flite_name(scripts, rng)
    return samples, [Word("", spoken.other_word(text[0]), phones)]
