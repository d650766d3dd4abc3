"""The baseline for searching: faster-whisper base's transcript."""

import json
import time

import numpy as np

from recipes.calibration.readings import sentences
from recipes.faster_whisper_models import converted_whisper
from recipes.speech.voices import RATE


def transcribed(corpora, work, readers):
    """For each stretch of up to 30 s: what was said, what was written, and the CPU seconds."""
    cached = work / "search" / "faster-whisper.json"
    if not cached.exists():
        from faster_whisper import WhisperModel

        model = WhisperModel(
            str(converted_whisper(work)), "cpu", compute_type="int8", cpu_threads=1
        )
        results = []
        for reader in readers:
            for samples, words in _stretches(sentences(corpora, reader)):
                started = time.process_time()
                segments, _ = model.transcribe(
                    samples, "en", beam_size=1, temperature=0, without_timestamps=True
                )
                text = "".join(segment.text for segment in segments)
                results.append((words, text, time.process_time() - started))
        cached.write_text(json.dumps(results))
    return json.loads(cached.read_text())


def _stretches(read):
    sounds, words = [], []
    for samples, said in read:
        if sounds and sum(map(len, sounds)) + len(samples) > 30 * RATE:
            yield np.concatenate(sounds), words
            sounds, words = [], []
        sounds.append(samples)
        words += said
    yield np.concatenate(sounds), words
