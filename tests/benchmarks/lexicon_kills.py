"""Killing processes while they write to a lexicon."""

import random
import select
import sqlite3
import subprocess
import sys
import time
from collections import Counter
from contextlib import closing

from sayspell import Lexicon

BATCH = 200
# It prints a word only once `add` or `update` has returned, as a dialogue confirms one.
WRITER = f"""
import itertools, sys
from sayspell.lexicon import Entry, Lexicon
lexicon = Lexicon(sys.argv[1])
for number in itertools.count():
    word = f"{{sys.argv[2]}}n{{number}}"
    if number % 4 == 3:
        lexicon.update(Entry(f"{{word}} {{part}}", ("B", "AE1", "CH")) for part in range({BATCH}))
    else:
        lexicon.add(word, "W ER1 D")
    print(word, flush=True)
"""


def kill_writers(path, kills):
    """Kill writers, two at a time, at random moments. Count what that did to the file."""
    rng, confirmed, counts = random.Random(0), set(), Counter()
    for pair in range(kills // 2):
        commands = ([sys.executable, "-c", WRITER, path, f"{name}{pair}"] for name in "ab")
        writers = [subprocess.Popen(c, stdout=subprocess.PIPE, text=True) for c in commands]
        # The one that gets the lock first may keep the other waiting for it.
        while writers:
            (ready, *_), _, _ = select.select([writer.stdout for writer in writers], [], [])
            with next(writer for writer in writers if writer.stdout is ready) as writer:
                writers.remove(writer)
                printed = writer.stdout.readline()
                time.sleep(rng.uniform(0, 0.03))
                writer.kill()
                confirmed.update((printed + writer.stdout.read()).split("\n")[:-1])
            counts["kills"] += writer.returncode == -9
            counts["left a journal"] += path.with_name(f"{path.name}-journal").exists()
        Lexicon(path, create=False).close()
        with closing(sqlite3.connect(path)) as database:
            counts["damaged"] += database.execute("PRAGMA integrity_check").fetchall() != [("ok",)]
    with Lexicon(path) as lexicon:
        stored = Counter(entry.spelling.split()[0] for entry in lexicon)
    counts["confirmed writes"], counts["lost"] = len(confirmed), len(confirmed - set(stored))
    counts["half imported"] = sum(
        count != (BATCH if int(word.partition("n")[2]) % 4 == 3 else 1)
        for word, count in stored.items()
    )
    return counts
