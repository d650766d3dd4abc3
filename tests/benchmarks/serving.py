"""The Wyoming server's agreement with `learn`, clients at once and memory."""

import asyncio
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil
from wyoming.client import AsyncClient
from wyoming.info import Describe

from recipes.corpora import read_rows, recipe_parser
from sayspell.audio import audio_seconds, load_audio
from tests.wyoming_peers import ask_async, request, send, server_process

CLIENTS, ROUNDS = 32, 10


def learned(paths):
    """What `sayspell learn` gives for each file."""
    with tempfile.TemporaryDirectory() as folder:
        manifest = Path(folder, "manifest.tsv")
        manifest.write_text("\n".join(["audio", *(str(path.resolve()) for path in paths)]))
        command = [sys.executable, "-m", "sayspell", "learn", "--json", "--manifest", manifest]
        lines = subprocess.run(command, capture_output=True, check=True).stdout.splitlines()
    return {path: json.loads(line) for path, line in zip(paths, lines, strict=True)}


async def is_same(uri, path, word):
    data = (await ask_async(uri, request(load_audio(path)))).data
    keys = "phones", "confidence", "alternatives"
    return data["text"] == (word["spelling"] or "") and all(
        data["context"][k] == word[k] for k in keys
    )


async def drop(uri, path, after_audio):
    events = request(load_audio(path))
    async with AsyncClient.from_uri(uri) as client:
        await send(client, events if after_audio else events[: len(events) // 2])


async def run(uri, paths, words, dropping):
    """Whether each answer was the same as `learn`'s, and the waits for a description meanwhile."""
    same, waits, queue = [], [], enumerate(paths)

    async def client():
        for number, path in queue:
            if dropping and number % 10 == 9:
                await drop(uri, path, after_audio=number % 20 == 9)
            else:
                same.append(await is_same(uri, path, words[path]))

    clients = asyncio.gather(*(client() for _ in range(CLIENTS)))
    while not (await asyncio.wait([clients], timeout=0.5))[0]:
        started = time.perf_counter()
        await ask_async(uri, [Describe()])
        waits.append(time.perf_counter() - started)
    await clients
    return same, waits


def main():
    parser = recipe_parser(__doc__)
    parser.add_argument("--requests", type=int, default=2000)
    arguments = parser.parse_args()
    folder = arguments.corpora / "an4"
    rows = [row for row in read_rows(folder / "manifest.tsv") if row["kind"] == "name"]
    names = [folder / row["audio"] for row in rows if row["split"] == "eval"]
    by_length = sorted(rows, key=lambda row: -audio_seconds(folder / row["audio"]))
    shortest = {row["text"]: folder / row["audio"] for row in by_length}.values()
    short = sorted(shortest, key=audio_seconds)[:CLIENTS]
    words = learned(list(dict.fromkeys(names + short)))
    with server_process() as server:
        same, _ = asyncio.run(run(server.uri, names, words, dropping=False))
        print(f"{sum(same)} of {len(same)} eval names are the same as from `sayspell learn`")
        print(f"{len(short)} words of {np.mean(list(map(audio_seconds, short))):.1f} s in turn")
        process, size = psutil.Process(server.pid), arguments.requests // ROUNDS
        same, waits = [], []
        for done in range(0, ROUNDS * size, size):
            paths = [short[number % len(short)] for number in range(done, done + size)]
            answers, described = asyncio.run(run(server.uri, paths, words, dropping=True))
            same, waits = same + answers, waits + described
            megabytes = process.memory_info().rss / 1e6
            held = f"{process.num_fds()} descriptors, {process.num_threads()} threads"
            print(f"after {done + size} requests: {megabytes:.1f} MB, {held}", flush=True)
        print(f"{sum(same)} of {len(same)} answers are their own, with {CLIENTS} clients at once")
        print(f"describe: median {np.median(waits):.3f} s, longest {max(waits):.3f} s")
        print(f"the server's CPU time: {sum(process.cpu_times()[:2]):.0f} s")


if __name__ == "__main__":
    main()
