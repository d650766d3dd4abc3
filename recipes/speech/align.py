"""Word boundaries by forced alignment, so that words can be cut out and spliced."""

from functools import cache

import numpy as np
import pocketsphinx

from recipes.speech.scripts import Word
from recipes.speech.voices import RATE, Samples
from sayspell.text.phones import without_stress

_SAMPLES_PER_FRAME = RATE // 100


@cache
def _decoder() -> pocketsphinx.Decoder:
    return pocketsphinx.Decoder(lm=None, dict=None, bestpath=False, loglevel="FATAL")


def word_spans(samples: Samples, words: list[Word]) -> list[tuple[int, int]] | None:
    """Each word's first and last sample, or None if the words don't fit the audio."""
    decoder = _decoder()
    names = ["_".join(without_stress(word.phones)) for word in words]
    for name in names:
        if decoder.lookup_word(name) is None:
            decoder.add_word(name, name.replace("_", " "), False)
    decoder.set_align_text(" ".join(names))
    dither = np.random.default_rng(0).normal(0, 4, len(samples))
    pcm = (samples / max(float(abs(samples).max()), 1e-6) * 20000 + dither).astype(np.int16)
    decoder.start_utt()
    decoder.process_raw(pcm.tobytes(), full_utt=True)
    decoder.end_utt()
    spans = [
        (segment.start_frame * _SAMPLES_PER_FRAME, (segment.end_frame + 2) * _SAMPLES_PER_FRAME)
        for segment in decoder.seg() or ()
        if segment.word in names
    ]
    return spans if len(spans) == len(words) else None
