"""The speed-up of `--workers` by the clock, start-up included. It needs an idle machine."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import chdir
from pathlib import Path

from recipes.corpora import recipe_parser
from tests.benchmarks.scaling import index, manifest

JOBS = {"`learn --manifest`, {} rows": (manifest, 100), "`index`, {} s": (index, 480)}


def seconds(command, workers, threads):
    for stale in Path().glob("*.index"):
        stale.unlink()
    started = time.perf_counter()
    subprocess.run(
        [sys.executable, "-m", "sayspell", *map(str, command), "--workers", str(workers)],
        env=os.environ | {"OMP_NUM_THREADS": str(threads)}, check=True, capture_output=True,
    )  # fmt: skip
    return time.perf_counter() - started


def main():
    parser = recipe_parser(__doc__)
    parser.add_argument("--workers", type=int, default=os.cpu_count())
    parser.add_argument("--only", default="", help="the jobs that have this in their name")
    parser.add_argument("--scale", type=float, default=1, help="times the usual sizes")
    arguments = parser.parse_args()
    corpora, count = arguments.corpora.resolve(), arguments.workers
    print(f"| Job | One thread | One process, {count} threads | `--workers {count}` |")
    print("| --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        for name, (command_for, usual) in JOBS.items():
            if arguments.only in name:
                seconds(command_for(corpora, 2), 1, 1)  # fills the caches
                command = command_for(corpora, size := round(usual * arguments.scale))
                times = [seconds(command, *way) for way in ((1, 1), (1, count), (count, 1))]
                cells = (f"{each:.1f} s ({times[0] / each:.2f}×)" for each in times)
                print("|", name.format(size), "|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
