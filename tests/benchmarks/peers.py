"""Whole processes: over a manifest beside faster-whisper base, for one word, and the first run."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

import soundfile

from recipes.corpora import read_rows, recipe_parser
from recipes.faster_whisper_models import converted_whisper
from recipes.speech.voices import RATE
from sayspell import Names
from tests.benchmarks import learning_cases as sets
from tests.benchmarks.learning import exact

# Started from a small process, since a child inherits its parent's peak memory.
MEASURED = """
import resource, subprocess, sys, time
started = time.perf_counter()
subprocess.run(sys.argv[1:], check=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(time.perf_counter() - started, used.ru_utime + used.ru_stime, used.ru_maxrss / 1024)
"""
LEARN = ["-m", "sayspell", "learn", "--json", "--recognizer"]


def write_manifest(folder, cases):
    folder.mkdir()
    lines = ["spelled\tsaid"]
    for number, case in enumerate(cases):
        soundfile.write(folder / f"{number}-spelled.wav", case.spelled, RATE, "FLOAT")
        said = "" if case.said is None else f"{number}-said.wav"
        if said:
            soundfile.write(folder / said, case.said, RATE, "FLOAT")
        lines.append(f"{number}-spelled.wav\t{said}")
    (folder / "manifest.tsv").write_text("\n".join(lines) + "\n")
    return folder / "manifest.tsv"


class Run(NamedTuple):
    spellings: list
    seconds: float
    cpu_seconds: float
    megabytes: float


def run(command, threads, **variables):
    environment = os.environ | {"OMP_NUM_THREADS": str(threads)} | variables
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode
    output = subprocess.run(
        [sys.executable, "-c", MEASURED, sys.executable, *map(str, command)],
        capture_output=True, text=True, check=True, env=environment,
    ).stdout  # fmt: skip
    *lines, figures = output.splitlines()
    return Run([json.loads(line)["spelling"] for line in lines], *map(float, figures.split()))


def compare(systems, condition, cases, manifest, threads):
    """A row for each system. The first is the one that the others' time is divided by."""
    baseline = None
    for name, command in systems.items():
        result = run([*command, manifest], threads)
        baseline = baseline or result.seconds
        print(
            f"| {name}, {condition} | {threads} | {exact(cases, result.spellings)} "
            f"| {result.seconds / len(cases):.3f} s | {result.seconds / baseline:.3f} "
            f"| {result.megabytes:.0f} MB |",
            flush=True,
        )


def starts(manifest, threads):
    """A process for one word, and the first process after installing."""
    folder, learn = manifest.parent, [*LEARN, "whisper_ctc"]
    words = (
        [*learn, "--spelled", folder / f"{n}-spelled.wav", "--said", folder / f"{n}-said.wav"]
        for n in range(5)
    )
    empty = {"SAYSPELL_CACHE": str(folder / "cache"), "NUMBA_CACHE_DIR": str(folder / "compiled")}
    rows = {
        "One word, median of five": [run(command, threads) for command in words],
        "First run, whole manifest": [run([*learn, "--manifest", manifest], threads, **empty)],
    }
    print("\n| Process | Seconds | CPU seconds | Peak memory |\n| --- | --- | --- | --- |")
    for name, runs in rows.items():
        seconds, cpu_seconds, megabytes = map(
            median, zip(*(each[1:] for each in runs), strict=True)
        )
        print(f"| {name} | {seconds:.2f} | {cpu_seconds:.2f} | {megabytes:.0f} MB |", flush=True)


def expected_names(corpora, path):
    rows = read_rows(corpora / "names/surnames.tsv.gz")[:100000]
    path.write_text("\n".join(row["name"] for row in rows))
    import sayspell.ngram  # noqa: F401 - loaded for any word, names or not

    started = time.perf_counter()
    nodes = len(Names.read(path).model.nodes)
    print(f"\n100,000 names, {nodes} nodes: {time.perf_counter() - started:.2f} s")


def main():
    parser = recipe_parser(__doc__)
    parser.add_argument("--threads", type=int, nargs="+", default=[1, 2])
    parser.add_argument("--all", action="store_true", help="also the noisy line, and pocketsphinx")
    arguments = parser.parse_args()
    conditions = {
        "quiet": sets.with_said(sets.an4(arguments.corpora, "name")),
        "accents": sets.accents(arguments.corpora, "name"),
    }
    peer = ["-m", "tests.benchmarks.faster_whisper_peer", converted_whisper(arguments.work)]
    systems = {
        "faster-whisper base, spelled": peer,
        "sayspell, said and spelled": [*LEARN, "whisper_ctc", "--manifest"],
    }
    if arguments.all:
        conditions["noisy"] = sets.on_noisy_line(arguments.corpora, conditions["quiet"], repeats=1)
        systems["sayspell on pocketsphinx, said and spelled"] = [
            *LEARN,
            "pocketsphinx",
            "--manifest",
        ]
    with tempfile.TemporaryDirectory() as scratch:
        warming = write_manifest(Path(scratch, "warm"), conditions["quiet"][:2])
        for command in systems.values():
            run([*command, warming], 1)
        print("| | Threads | Right | Seconds a word | Ratio | Peak memory |\n" + "| --- " * 6 + "|")
        for condition, cases in conditions.items():
            manifest = write_manifest(Path(scratch, condition), cases)
            for threads in arguments.threads:
                compare(systems, condition, cases, manifest, threads)
        starts(Path(scratch, "quiet", "manifest.tsv"), max(arguments.threads))
        expected_names(arguments.corpora, Path(scratch, "names.txt"))


if __name__ == "__main__":
    main()
