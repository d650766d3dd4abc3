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


def main(folder, manifest):
    model = WhisperModel(
        folder, "cpu", compute_type="int8", cpu_threads=int(os.environ["OMP_NUM_THREADS"])
    )
    with open(manifest, encoding="utf-8") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            samples = soundfile.read(Path(manifest).parent / row["spelled"], dtype="float32")[0]
            segments, _ = model.transcribe(
                samples,
                "en",
                initial_prompt=PROMPT,
                without_timestamps=True,
                temperature=0,
                max_new_tokens=64,
            )
            text = "".join(segment.text for segment in segments).lower()
            print(json.dumps({"spelling": re.sub("[^a-z0-9]", "", text)}))


if __name__ == "__main__":
    main(*sys.argv[1:])
