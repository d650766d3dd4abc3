"""Exact accuracy against SNR on the telephone band, beside faster-whisper base and small."""

import hashlib
import json
from dataclasses import replace
from functools import cache
from itertools import cycle

import numpy as np

from recipes.corpora import recipe_parser
from recipes.faster_whisper_models import converted_whisper
from recipes.speech.channels import load_noises, noisy_line, telephone
from sayspell import Frontend
from tests.benchmarks import faster_whisper_peer
from tests.benchmarks import learning_cases as sets
from tests.benchmarks.learning import exact, learn

SNRS_DB = {"No noise": None, "10 dB": 10, "5 dB": 5, "0 dB": 0}


def on_line(cases, noises, snr_db):
    """The cases on the telephone band. Each has the same stretch of noise at every ratio."""
    rng = np.random.default_rng(0)

    def heard(samples, noise):
        return telephone(samples) if snr_db is None else noisy_line(samples, [noise], rng, snr_db)

    lined = [
        replace(case, spelled=heard(case.spelled, noise))
        for case, noise in zip(cases, cycle(noises))
    ]
    return [
        replace(case, said=None if case.said is None else heard(case.said, noise))
        for case, noise in zip(lined, cycle(noises))
    ]


def peer(work, size):
    """A system whose answers are kept in `work` by the audio's hash, so that a run resumes."""
    log = work / f"noise-faster-whisper-{size}.jsonl"
    log.touch()
    answers = dict(map(json.loads, log.read_text().splitlines()))
    model = cache(lambda: faster_whisper_peer.load(converted_whisper(work, size), threads=1))

    def spelling(samples):
        key = hashlib.sha256(samples.tobytes()).hexdigest()
        if key not in answers:
            answers[key] = faster_whisper_peer.spelling(model(), samples)
            with log.open("a") as file:
                print(json.dumps([key, answers[key]]), file=file)
        return answers[key]

    return lambda cases: [spelling(case.spelled) for case in cases]


def sayspell_systems():
    frontend = Frontend(recognizer="whisper_ctc")

    def both(cases):
        return [word.spelling for word in learn(frontend, cases)]

    return {
        "sayspell, said and spelled": both,
        "sayspell, spelled": lambda cases: both([replace(case, said=None) for case in cases]),
    }


def plot(accuracies, count, path):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 4), layout="constrained")
    axes = figure.subplots()
    for (name, shares), marker in zip(accuracies.items(), "osD^", strict=False):
        line = "-" if name.startswith("sayspell") else "--"
        axes.plot(list(SNRS_DB), 100 * np.array(shares), marker + line, label=name, clip_on=False)
    axes.set(
        title=f"AN4's {count} evaluation names on the telephone band",
        xlabel="Signal-to-noise ratio",
        ylabel="Exactly right (%)",
        ylim=(0, 100),
    )
    axes.grid(alpha=0.3)
    axes.legend(loc="lower left")
    figure.savefig(path, dpi=120)


def main():
    parser = recipe_parser(__doc__)
    parser.add_argument("--peers-only", action="store_true", help="fill the peers' cache; no plot")
    arguments = parser.parse_args()
    arguments.work.mkdir(parents=True, exist_ok=True)
    names, systems = sets.an4(arguments.corpora, "name"), {}
    if not arguments.peers_only:
        names, systems = sets.with_said(names), sayspell_systems()
    for size in ("base", "small"):
        systems[f"faster-whisper {size}, spelled"] = peer(arguments.work, size)
    noises = load_noises(arguments.corpora, "eval")
    conditions = [on_line(names, noises, snr_db) for snr_db in SNRS_DB.values()]

    print("| | " + " | ".join(SNRS_DB) + " |\n" + "| --- " * (len(SNRS_DB) + 1) + "|")
    accuracies, truths = {}, [case.spelling for case in names]
    for name, system in systems.items():
        answers = [system(cases) for cases in conditions]
        accuracies[name] = np.mean(np.array(answers, object) == np.array(truths, object), axis=1)
        print(f"| {name} | " + " | ".join(exact(names, row) for row in answers) + " |", flush=True)
    if not arguments.peers_only:
        plot(accuracies, len(names), arguments.work / "noise.png")


if __name__ == "__main__":
    main()
