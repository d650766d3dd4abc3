"""How well words are learned. Prints the accuracy tables of docs/reference/figures.md."""

from dataclasses import replace

import numpy as np
from rapidfuzz.distance import Levenshtein

from recipes.corpora import read_rows, recipe_parser
from recipes.speech.voices import RATE
from sayspell import Audio, Frontend, Names, TurboSettings
from sayspell.training.metrics import calibration_error
from tests.benchmarks import learning_cases as sets

PAPER_SETTINGS = TurboSettings(3, m1=1000, w1=0.8, m2=50, n2=1000, w2=0.4, weigh_said=False)


def plain(text):
    return (text or "").lower().replace(" ", "")


def learn(frontend, cases, **options):
    return [
        frontend.acquire_word(
            Audio(case.spelled, RATE),
            None if case.said is None else Audio(case.said, RATE),
            **options,
        )
        for case in cases
    ]


def exact(cases, spellings):
    right = sum(
        plain(c.spelling) == plain(found) for c, found in zip(cases, spellings, strict=True)
    )
    return f"{right / len(cases):.1%} ({right} of {len(cases)})"


def paper_table(frontend, cases):
    """Top 1, 10 and 20 and the letter error rate, as in Choueiter et al."""
    rows = {}
    for name, settings in (("The paper's settings", PAPER_SETTINGS), ("Default", TurboSettings(3))):
        words = learn(frontend, cases, settings=replace(settings, rank=False))
        for number in range(4):
            rows[f"{name}, iteration {number}"] = [
                ["".join(entry.symbols) for entry in word.iterations[: number + 1][-1].spellings]
                if word.iterations
                else []
                for word in words
            ]
    for name, iterations in (("Final ranking, letters alone", 0), ("Final ranking", None)):
        words = learn(frontend, cases, iterations=iterations)
        rows[name] = [
            [w.spelling or "", *(other.spelling for other in w.alternatives)] for w in words
        ]
    for name, lists in rows.items():
        pairs = [(c.spelling, [*map(plain, found)]) for c, found in zip(cases, lists, strict=True)]
        tops = [
            np.mean([truth in found[:depth] for truth, found in pairs]) for depth in (1, 10, 20)
        ]
        errors = sum(Levenshtein.distance(truth, (found or [""])[0]) for truth, found in pairs)
        figures = [*tops, errors / sum(len(truth) for truth, _ in pairs)]
        print(f"| {name} | " + " | ".join(f"{figure:.1%}" for figure in figures) + " |")


def main():
    parser = recipe_parser(__doc__)
    parser.add_argument("--recognizer", default="whisper_ctc")
    parser.add_argument("--brief", action="store_true", help="AN4 only, with less noise")
    arguments = parser.parse_args()
    corpora, frontend = arguments.corpora, Frontend(recognizer=arguments.recognizer)
    judged = []

    def row(name, cases, **options):
        words = learn(frontend, cases, **options)
        print(f"| {name} | {exact(cases, [word.spelling for word in words])} |", flush=True)
        if "names" not in options:
            pairs = zip(cases, words, strict=True)
            judged.extend(
                (w.confidence, plain(w.spelling) == plain(c.spelling))
                for c, w in pairs
                if w.spelling
            )
        return words

    names = sets.an4(corpora, "name")
    pairs = sets.with_said(names)
    noisy = sets.on_noisy_line(corpora, pairs, repeats=1 if arguments.brief else 3)
    parted = sum(" " in (word.spelling or "") for word in row("Names, spelled", names))
    print(f"| Of those, parted at a pause | {parted} |")
    row("Names, said and spelled", pairs)
    row("Names, both in one recording", sets.together(pairs))
    row("Codes", sets.an4(corpora, "other"))
    row("Noisy line, letters alone", noisy, iterations=0)
    row("Noisy line, said and spelled", noisy)
    print(
        f"| Calibration error | {100 * calibration_error(*zip(*judged, strict=True)):.1f} points |"
    )
    for kind, recordings in sets.no_spelling(corpora).items():
        recordings = recordings[: 20 if arguments.brief else None]
        cases = [sets.Case(kind, None, samples) for samples in recordings]
        row(f"No word from {kind}", cases)
    if arguments.brief:
        return

    surnames = [entry["name"] for entry in read_rows(corpora / "names/surnames.tsv.gz")[:50000]]
    row(
        "Noisy line, 50,000 expected names",
        noisy,
        names=Names(surnames + [c.spelling for c in names]),
    )
    real = sets.real_said(corpora)
    row("Real said words, letters alone", [replace(case, said=None) for case in real])
    row("Real said words, said and spelled", real)
    row("Real said words, both in one recording", sets.together(real))
    real_noisy = sets.on_noisy_line(corpora, real, repeats=1)
    row("Real said words, noisy line, letters alone", real_noisy, iterations=0)
    row("Real said words, noisy line, said and spelled", real_noisy)
    row("Real code words", sets.real_code_words(corpora))
    row("Synthetic habits", sets.synthetic_habits(corpora))
    irregular = sets.irregular()
    row("Misleading names, letters alone", irregular, iterations=0)
    row("Misleading names, said and spelled", irregular)
    paper_table(frontend, noisy[: len(noisy) // 3])


if __name__ == "__main__":
    main()
