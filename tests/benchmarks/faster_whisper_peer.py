"""faster-whisper, prompted to spell: `MODEL_FOLDER MANIFEST` in, JSON lines out."""

import csv
import json
import os
import re
import sys
from pathlib import Path

import soundfile
from faster_whisper import WhisperModel

PROMPT = "Spelled letter by letter: J-O-H-N-S-O-N. M-A-R-Y."
# A letter and its hyphen are two tokens. The cap stops a hallucination from running long.
MAX_TOKENS = 64


def load(folder, threads):
    return WhisperModel(str(folder), "cpu", compute_type="int8", cpu_threads=threads)


def spelling(model, samples):
    segments, _ = model.transcribe(
        samples,
        "en",
        initial_prompt=PROMPT,
        without_timestamps=True,
        temperature=0,
        max_new_tokens=MAX_TOKENS,
    )
    return re.sub("[^a-z0-9]", "", "".join(segment.text for segment in segments).lower())


def main(folder, manifest):
    model = load(folder, int(os.environ["OMP_NUM_THREADS"]))
    with open(manifest, encoding="utf-8") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            samples = soundfile.read(Path(manifest).parent / row["spelled"], dtype="float32")[0]
            print(json.dumps({"spelling": spelling(model, samples)}))


if __name__ == "__main__":
    main(*sys.argv[1:])
