"""The lexicon under kills, its growth with size, and what it does to learning a word."""

import random
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from recipes.corpora import recipe_parser
from sayspell import Audio, Frontend, Lexicon
from sayspell.lexicon import Entry, export
from sayspell.lexicon._answers import favouring
from sayspell.text import english
from tests.benchmarks.learning import plain
from tests.benchmarks.learning_cases import an4, on_noisy_line
from tests.benchmarks.lexicon_kills import kill_writers

SIZES = (10_000, 100_000)
# What a command adds to its start-up. A child's ru_maxrss would start from its parent's.
MEASURED = """
import re, sys, time, tqdm
from sayspell.cli import main
from sayspell.lexicon._formats import guess, pls, words
def used():
    peak = re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]
    return time.process_time(), int(peak) / 1024
main(["plugins"])
before = used()
assert main(sys.argv[1:]) == 0
print(*(end - start for start, end in zip(before, used())))
"""


def kills(corpora, folder):
    print(dict(kill_writers(folder / "killed.db", 200)))


def dictionary_entries(size):
    entries = [Entry(word, phones) for word, phones in english.pronunciations()]
    return random.Random(0).sample(entries, size)


def cost(*arguments):
    """A command's CPU seconds and peak megabytes."""
    command = [sys.executable, "-c", MEASURED, "lexicon", *map(str, arguments)]
    printed = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return [float(number) for number in printed.split()[-2:]]


def growth(corpora, folder):
    costs = {}
    for size in SIZES:
        entries = dictionary_entries(size)
        for format in ("sphinx", "ipa", "pls"):
            file, path = folder / f"{size}-{format}", folder / f"{size}-{format}.db"
            export(entries, format).save(file)
            jobs = {"import": ["import", file], "export": ["export", folder / "out"]}
            if format == "sphinx":
                jobs["extend"] = [*jobs["export"], "--extend", file]
            for job, arguments in jobs.items():
                measured = cost(*arguments, "--format", format, "--lexicon", path)
                costs.setdefault(f"{job} {format}", []).append(measured)
        with Lexicon(path) as lexicon:
            started = time.process_time()
            for entry in entries[:5000]:
                lexicon.lookup(entry.spelling)
            middle = time.process_time()
            for number in range(50):
                lexicon.add(f"new{number}", "N UW1")
            times = (middle - started) / 5000 * 1e6, (time.process_time() - middle) / 50 * 1e3
        print("{} entries: a lookup {:.0f} us, an add {:.2f} ms of CPU".format(size, *times))
    print("job: CPU s and MB at 10,000 and at 100,000; their growth")
    for job, (small, large) in costs.items():
        ratios = [after / before for before, after in zip(small, large, strict=True)]
        row = "{}: {:.2f} s {:.0f} MB, {:.2f} s {:.0f} MB; x{:.1f} x{:.1f}"
        print(row.format(job, *small, *large, *ratios))


def learning(corpora, folder):
    """The worst lexicon for a name is one that holds its likeliest rival, and not the name."""
    frontend, lexicon = Frontend(), Lexicon(folder / "one.db")
    large = Lexicon(folder / "large.db")
    large.update(dictionary_entries(SIZES[-1]))
    clean = an4(corpora, "name")

    def holding(spelling, word):
        lexicon.add(spelling, "W ER1 D")
        favoured = favouring(lexicon, word)
        lexicon.remove(spelling)
        return favoured

    noisy = on_noisy_line(corpora, [replace(case, said=case.spelled) for case in clean], 1)
    for condition, cases in {"clean": clean, "telephone, 10 dB": noisy}.items():
        right = dict.fromkeys(["no lexicon", "the name", "its rival", "100,000 words"], 0)
        for case in cases:
            word = frontend.acquire_word(Audio(case.spelled, 16000))
            listed = [word.spelling, *(other.spelling for other in word.alternatives)]
            rival = next((s for s in listed if plain(s) not in ("", case.spelling)), "none")
            answers = word, holding(case.spelling, word), holding(rival, word)
            for name, answer in zip(right, [*answers, favouring(large, word)], strict=True):
                right[name] += plain(answer.spelling) == case.spelling
        print(condition, f"of {len(cases)}:", right)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (kills, growth, learning)}
    parser = recipe_parser(__doc__)
    parser.add_argument("--only", choices=parts)
    options = parser.parse_args()
    for name in [options.only] if options.only else parts:
        with tempfile.TemporaryDirectory() as scratch:
            parts[name](options.corpora, Path(scratch))
