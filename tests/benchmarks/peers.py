"""Whole processes over one manifest, beside faster-whisper base and pocketsphinx."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import soundfile
from huggingface_hub import hf_hub_download

from recipes.corpora import read_rows, recipe_parser
from recipes.speech.voices import RATE
from sayspell import Names
from tests.benchmarks import learning_cases as sets
from tests.benchmarks.learning import exact

# Started from a small process, since a child inherits its parent's peak memory.
MEASURED = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def write_manifest(folder, cases):
    folder.mkdir()
    lines = ["spelled\tsaid"]
    for number, case in enumerate(cases):
        soundfile.write(folder / f"{number}-spelled.wav", case.spelled, RATE, "FLOAT")
        soundfile.write(folder / f"{number}-said.wav", case.said, RATE, "FLOAT")
        lines.append(f"{number}-spelled.wav\t{number}-said.wav")
    (folder / "manifest.tsv").write_text("\n".join(lines) + "\n")
    return folder / "manifest.tsv"


def converted_whisper(work, size="base"):
    name, folder = f"openai/whisper-{size}", work / f"faster-whisper-{size}"
    if not folder.exists():
        from ctranslate2.converters import TransformersConverter

        TransformersConverter(name).convert(str(folder), quantization="int8")
        tokenizer = Path(hf_hub_download(name, "tokenizer.json"))
        (folder / "tokenizer.json").write_bytes(tokenizer.read_bytes())
    return folder


def run(command, threads):
    """The spellings, the seconds and the peak megabytes."""
    environment = os.environ | {"OMP_NUM_THREADS": str(threads)}
    started = time.perf_counter()
    output = subprocess.run(
        [sys.executable, "-c", MEASURED, sys.executable, *map(str, command)],
        capture_output=True, text=True, check=True, env=environment,
    ).stdout  # fmt: skip
    *lines, kilobytes = output.splitlines()
    spellings = [json.loads(line)["spelling"] for line in lines]
    return spellings, time.perf_counter() - started, int(kilobytes) / 1024


def main():
    parser = recipe_parser(__doc__)
    parser.add_argument("--threads", type=int, default=2)
    arguments = parser.parse_args()
    clean = sets.with_said(sets.an4(arguments.corpora, "name"))
    noisy = sets.on_noisy_line(arguments.corpora, clean, repeats=1)
    learn = ["-m", "sayspell", "learn", "--json", "--recognizer"]
    peer = ["-m", "tests.benchmarks.faster_whisper_peer", converted_whisper(arguments.work)]
    systems = {
        "faster-whisper base, spelled": peer,
        "sayspell, said and spelled": [*learn, "whisper_ctc", "--manifest"],
        "sayspell on pocketsphinx, said and spelled": [*learn, "pocketsphinx", "--manifest"],
    }
    with tempfile.TemporaryDirectory() as scratch:
        run(
            [
                *systems["sayspell, said and spelled"],
                write_manifest(Path(scratch, "warm"), clean[:2]),
            ],
            1,
        )
        for condition, cases in (("quiet", clean), ("noisy", noisy)):
            manifest = write_manifest(Path(scratch, condition), cases)
            baseline = None
            for name, command in systems.items():
                spellings, seconds, megabytes = run([*command, manifest], arguments.threads)
                baseline = baseline or seconds
                figures = (
                    f"{seconds / len(cases):.3f} s | {seconds / baseline:.2f} | {megabytes:.0f} MB"
                )
                print(
                    f"| {name}, {condition} | {exact(cases, spellings)} | {figures} |", flush=True
                )

        rows = read_rows(arguments.corpora / "names/surnames.tsv.gz")[:100000]
        Path(scratch, "names.txt").write_text("\n".join(row["name"] for row in rows))
        import sayspell.ngram  # noqa: F401 - loaded for any word, names or not

        started = time.perf_counter()
        nodes = len(Names.read(Path(scratch, "names.txt")).model.nodes)
        print(f"100,000 names, {nodes} nodes: {time.perf_counter() - started:.2f} s")


if __name__ == "__main__":
    main()
