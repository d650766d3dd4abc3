"""CPU time and peak memory at the usual size and at ten times it."""

import os
import random
import subprocess
import sys
import tempfile
from contextlib import chdir
from functools import partial
from itertools import cycle, islice
from pathlib import Path

from recipes.corpora import PROJECT, read_rows, recipe_parser
from sayspell.executor import Workers

SAID, SPELLED = (PROJECT / f"demos/kowalski-{name}.wav" for name in ("said", "spelled"))


def shuffled(path):
    rows = read_rows(path)
    random.Random(0).shuffle(rows)
    return rows


def written(lines):
    Path("data").write_text("\n".join(lines), encoding="utf-8")
    return "data"


def manifest(corpora, count, *flags):
    rows = [row for row in shuffled(corpora / "an4/manifest.tsv") if row["kind"] == "name"][:30]
    files = (f"{corpora / 'an4' / row['audio']}\t{SAID}" for row in islice(cycle(rows), count))
    return "learn", "--manifest", written(["spelled\tsaid", *files]), *flags


def names(corpora, count):
    """Surnames, and when those run out, synthetic ones: two surnames' halves joined."""
    real = [row["name"] for row in shuffled(corpora / "names/surnames.tsv.gz")]
    listed, choice = dict.fromkeys(real[:count]), random.Random(0).choice
    while len(listed) < count:
        listed[choice(real)[:4] + choice(real)[-4:]] = None
    return "learn", "--said", SAID, "--spelled", SPELLED, "--names", written(listed)


def index(corpora, seconds):
    import soundfile

    rows, left = iter(shuffled(corpora / "librispeech/manifest.tsv")), seconds * 16000
    with soundfile.SoundFile("talk.wav", "w", 16000, 1) as file:
        while left:
            samples = soundfile.read(corpora / "librispeech" / next(rows)["audio"])[0][:left]
            file.write(samples)
            left -= len(samples)
    return "index", "talk.wav", "--output", f"{seconds}.index"


def search(corpora, seconds):
    rows = shuffled(corpora / "librispeech/manifest.tsv")[:200]
    queries = (max(row["text"].split(), key=len) for row in rows)
    return "search", f"{seconds}.index", "--queries", written(queries)


def table(kind, source, columns, corpora, count):
    rows = [row for row in shuffled(corpora / source) if row.get("token", "a").isalpha()][:count]
    lines = ["\t".join(columns), *("\t".join(map(row.get, columns)) for row in rows)]
    return "train", kind, written(lines), "--output", "model"


def calibrator(corpora, count):
    """Synthetic hits, twenty for each query, which are right as often as their score says."""
    words, draw = shuffled(corpora / "names/surnames.tsv.gz"), random.Random(0).random
    hits = (f"{words[n // 20]['name']}\t{(raw := draw())}\t{draw() < raw}" for n in range(count))
    return "train", "calibrator", written(["query\traw\tcorrect", *hits]), "--output", "model"


DICTIONARY = "lexicons/cmudict-train.tsv.gz", ("word", "phones")
TOKENS = "benchmark-only/letter-sequences-en.tsv.gz", ("token", "label")
INTENTS = "intents/clinc150-train.tsv", ("label", "text")
# Each job's command, its least size, which shows the cost of starting, and its usual size.
JOBS = {
    "Manifest, rows": (manifest, 1, 30),
    "Manifest with `--workers 2`, rows": (lambda *a: manifest(*a, "--workers", "2"), 2, 30),
    "Name list, names": (names, 1, 50_000),
    "Index of one recording, seconds": (index, 2, 180),
    "200 searches of that index, seconds": (search, 2, 180),
    "`train graphones`, words": (partial(table, "graphones", *DICTIONARY), 30, 5000),
    "`train segmenter`, words": (partial(table, "segmenter", *DICTIONARY), 30, 3000),
    "`train letters`, tokens": (partial(table, "letters", *TOKENS), 30, 1000),
    "`train stress`, forms": (
        partial(table, "stress", "russian/festvox-words.tsv.gz", ["form"]),
        30,
        10_000,
    ),
    "`train classifier`, sentences": (partial(table, "classifier", *INTENTS), 30, 1500),
    "`train calibrator`, hits": (calibrator, 30, 5000),
}


def measured(arguments):
    """The CPU seconds of a command and its workers, and the peak megabytes of the largest."""
    with tempfile.TemporaryFile() as log:
        command = [sys.executable, "-m", "sayspell", *arguments]
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
        log.seek(0)
        assert status == 0, log.read().decode()
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main():
    parser = recipe_parser(__doc__)
    parser.add_argument("--only", default="", help="the jobs that have this in their name")
    arguments = parser.parse_args()
    corpora = arguments.corpora.resolve()
    # A command's peak memory starts at its parent's, so a worker holds the corpora.
    with tempfile.TemporaryDirectory() as folder, chdir(folder), Workers(1) as maker:
        for name, (command, least, usual) in JOBS.items():
            if arguments.only in name.lower():
                sizes = least + 1, least, usual, 10 * usual  # the first fills the caches
                runs = [measured(maker.submit(command, corpora, n).result()) for n in sizes]
                seconds, megabytes = zip(*runs[1:], strict=True)
                cells = [
                    name,
                    f"{usual:,} → {10 * usual:,}",
                    "{:.1f} / {:.1f} / {:.1f}".format(*seconds),
                    "{:.0f} / {:.0f} / {:.0f}".format(*megabytes),
                    f"{(seconds[2] - seconds[0]) / (seconds[1] - seconds[0]):.1f}",
                ]
                print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
