"""How long sayspell takes to start, beside Python alone and NumPy."""

import argparse
import os
import resource
import subprocess
import sys
import time
from statistics import median

PROGRAMS = {
    "python": ["-c", "pass"],
    "import numpy": ["-c", "import numpy"],
    "import sayspell": ["-c", "import sayspell"],
    "sayspell --help": ["-m", "sayspell", "--help"],
}


def seconds(arguments):
    """The CPU time and the wall time of a new process."""
    used, started = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]), time.perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
    wall = time.perf_counter() - started
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - used, wall


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=15)
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode
    runs = [list(map(seconds, PROGRAMS.values())) for _ in range(parser.parse_args().runs)]
    medians = {
        name: [median(times) for times in zip(*timings, strict=True)]
        for name, timings in zip(PROGRAMS, zip(*runs, strict=True), strict=True)
    }
    for name, (cpu, wall) in medians.items():
        ratio = cpu / medians["import numpy"][0]
        print(f"{name:16} {cpu:.3f} s of CPU, {ratio:.2f} of NumPy's; {wall:.3f} s by the clock")


if __name__ == "__main__":
    main()
