"""Stress accuracy and speed, and the paper's ablation."""

import json
import re
import subprocess
import time
import zlib
from collections import defaultdict
from pathlib import Path

from recipes.corpora import read_rows, recipe_parser
from recipes.stress import dutch_entries, english_entries
from sayspell import Frontend
from sayspell.models.modelfile import open_model
from sayspell.text.phones import without_stress
from sayspell_plugins.graphones.dictionary import Dictionary
from sayspell_plugins.graphones.model import GraphoneModel
from sayspell_plugins.graphones.pronouncer import SHIPPED_MODEL, Pronouncer
from sayspell_plugins.rankers.stress import FEATURE_GROUPS
from sayspell_plugins.rankers.stress.data import Entry
from sayspell_plugins.rankers.stress.marks import (
    ACUTE,
    SECONDARY,
    UNSTRESSED,
    VOWEL,
    as_reading,
    patterns_of,
    plain,
    reading_of,
)  # fmt: skip
from sayspell_plugins.rankers.stress.model import StressModel, shipped_model
from sayspell_plugins.rankers.stress.ranker import Settings, StressRanker, Word
from sayspell_plugins.rankers.stress.train import held_out_scores, letter_examples

ABLATION = (
    ("local",), ("affixes",), ("affixes", "abstract"), ("local", "affixes"),
    ("local", "affixes", "abstract"), FEATURE_GROUPS,
)  # fmt: skip
RUSSIAN_WORD = re.compile(f"[а-яё{ACUTE}]+(?:-[а-яё{ACUTE}]+)*")


def row(*cells):
    texts = (f"{cell:.2%}" if isinstance(cell, float) else str(cell) for cell in cells)
    print("|", " | ".join(texts), "|", flush=True)


def bucket(text):
    """One of 20. Bucket 0 is the test set; settings were chosen on bucket 1."""
    return zlib.crc32(text.encode()) % 20


def split_forms(corpora, buckets):
    """Entries to train on, unseen forms of their lemmas, and forms of unseen lemmas."""
    parts = [], [], []
    for form in read_rows(corpora / "russian/forms.tsv.gz"):
        if (group := bucket(form["group"])) < buckets:
            reading = form["form"].lower()
            parts[2 if group == 0 else bucket(plain(reading)) == 0].append(Entry(reading))
    seen = {plain(entry.reading) for entry in parts[0]}
    return parts[0], parts[1], [entry for entry in parts[2] if plain(entry.reading) not in seen]


def silero(arguments, lines):
    command = [arguments.silero, "-I", Path(__file__).with_name("silero_peer.py")]
    run = subprocess.run(
        command, input=json.dumps(lines), capture_output=True, text=True, check=True
    )
    return json.loads(run.stdout)


def primaries(word):
    """The patterns of a word as shown, where ё needs no mark."""
    return set(patterns_of(word if ACUTE in word else word.replace("ё", f"ё{ACUTE}")))


def russian(arguments):
    training, forms, lemmas = split_forms(arguments.corpora, 20)
    ranker = StressRanker.trained(letter_examples(training), Settings())
    for name, entries in ("unseen forms", forms), ("unseen lemmas", lemmas):
        examples = letter_examples(entries)
        row(name, len(examples), ranker.accuracy(examples))
    if arguments.silero:
        correct = defaultdict(set)
        for entry in lemmas:
            correct[plain(entry.reading)].update(patterns_of(entry.reading))
        words = list(correct)[::10]
        marked, _ = silero(arguments, words)
        right = sum(bool(primaries(word) & correct[plain(word)]) for word in marked)
        row("unseen lemmas, silero-stress", len(words), right / len(words))


def ablation(arguments):
    training, *tests = map(letter_examples, split_forms(arguments.corpora, arguments.buckets))
    row("words", len(training), *map(len, tests))
    for groups in ABLATION:
        ranker = StressRanker.trained(training, Settings(groups))
        row(" + ".join(groups), *map(ranker.accuracy, tests))


def secondary(arguments):
    parts = [], []
    for form in read_rows(arguments.corpora / "benchmark-only/zaliznyak.tsv.gz"):
        reading = as_reading(form["form"])
        parts[bucket(plain(reading)) == 0].append(Entry(reading))
    training, test = map(letter_examples, parts)
    having = [example for example in test if SECONDARY in "".join(example[1])]
    row("words", len(training), len(test), len(having))
    for groups in ABLATION:
        ranker = StressRanker.trained(training, Settings(groups))
        primary = sum(
            ranker.rank(word, 1)[0][1].replace(SECONDARY, UNSTRESSED)
            in {pattern.replace(SECONDARY, UNSTRESSED) for pattern in correct}
            for word, correct in test
        )
        row(" + ".join(groups), primary / len(test), ranker.accuracy(test), ranker.accuracy(having))


def running_text(arguments):
    """The odd sentences; the even ones were used in development."""
    texts = [r["text"] for r in read_rows(arguments.corpora / "russian/running-text.tsv")][1::2]
    lines = [plain(text).replace("Ё", "Е") for text in texts]
    festvox = defaultdict(set)
    for form in read_rows(arguments.corpora / "russian/festvox-words.tsv.gz"):
        # It mostly writes е for ё, so either is right.
        for reading in form["form"], form["form"].replace(f"е{ACUTE}", f"ё{ACUTE}"):
            festvox[plain(reading)].update(patterns_of(reading))
    written = RUSSIAN_WORD.findall(" ".join(texts).lower())
    frontend, ranker = Frontend(), StressModel.load(shipped_model("ru")).letters
    frontend.stress("Старый замок стоит на горе.", lang="ru")
    started = time.process_time()
    marked = [frontend.stress(line, lang="ru").text for line in lines]
    systems = {"sayspell": (marked, time.process_time() - started)}
    words = map(plain, written)
    alone = [
        reading_of(w, ranker.rank(Word.of_letters(w), 1)[0][1]) if VOWEL.search(w) else w
        for w in words
    ]
    systems["the ranker alone"] = alone, None
    if arguments.silero:
        systems["silero-stress"] = silero(arguments, lines)
    for name, (marked, seconds) in systems.items():
        results = defaultdict(list)
        for word, answer in zip(
            written, RUSSIAN_WORD.findall(" ".join(marked).lower()), strict=True
        ):
            is_marked = ACUTE in word or "ё" in word
            if len(VOWEL.findall(word)) > 1:
                correct = primaries(word) if is_marked else festvox[word]
                kind = "marked" if ACUTE in word else "listed" if correct else "unknown"
                results[kind].append(bool(primaries(answer) & correct))
        scored, hard = results["marked"] + results["listed"], results["marked"]
        speed = f"{len(written) / seconds:.0f} words a second" if seconds else ""
        row(name, len(scored), sum(scored) / len(scored), len(hard), sum(hard) / len(hard), speed)
    row("words without a reference", len(results["unknown"]))


def english(arguments):
    entries, frontend = english_entries(arguments.corpora, test=True), Frontend()
    correct = defaultdict(set)
    for entry in entries:
        if ACUTE in entry.reading:
            correct[plain(entry.reading), without_stress(entry.phones)].add(entry.phones)
    surnames = {r["name"].lower() for r in read_rows(arguments.corpora / "names/surnames.tsv.gz")}
    with open_model(SHIPPED_MODEL, "graphones", 1) as file:
        graphones = Pronouncer(GraphoneModel.from_arrays(file.part("model")), Dictionary.of([]))

    def stresses(word, sounds):
        return frontend.predict_stress(word, lang="en", phones=sounds)

    def place(phones):
        return [phone[-1] == "1" for phone in phones]

    for name, stress in {
        "graphones": lambda *asked: graphones.score(*asked).phones,
        "ranker": lambda *asked: stresses(*asked)[0].phones,
        "both": lambda *asked: graphones.score(*asked, stresses).phones,
    }.items():
        found = {asked: stress(*asked) for asked in correct}
        primary = {asked: place(found[asked]) in map(place, correct[asked]) for asked in correct}
        names = [right for (word, _), right in primary.items() if word in surnames]
        whole = sum(found[asked] in correct[asked] for asked in correct) / len(found)
        row(name, len(found), sum(primary.values()) / len(found), whole, sum(names) / len(names))
    ranker = StressModel.load(shipped_model("en")).letters
    examples = letter_examples(entries)
    row("from letters", len(examples), ranker.accuracy(examples))


def dutch(arguments):
    for score in held_out_scores(dutch_entries(arguments.corpora), Settings()).items():
        row(*score)


def main():
    parts = {p.__name__: p for p in (running_text, russian, ablation, secondary, english, dutch)}
    parser = recipe_parser(__doc__)
    parser.add_argument("--parts", nargs="+", choices=parts, default=parts)
    parser.add_argument("--silero", metavar="PYTHON", help="a Python that has silero-stress")
    parser.add_argument("--buckets", type=int, default=6, help="twentieths of the ablation's data")
    arguments = parser.parse_args()
    for name in arguments.parts:
        print(f"\n{name}", flush=True)
        parts[name](arguments)


if __name__ == "__main__":
    main()
