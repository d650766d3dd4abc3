"""Search accuracy, calibration and speed, with the reliability plot."""

import re
import time
from collections import Counter
from dataclasses import replace
from functools import partial
from itertools import chain

import numpy as np

from recipes.calibration.fitting import judged_searches
from recipes.calibration.judging import choose_queries
from recipes.calibration.searches import collection, in_phones, in_words
from recipes.corpora import PROJECT, read_rows, recipe_parser
from recipes.speech.channels import load_noises, noisy_line
from sayspell import Frontend
from sayspell.search import Index
from sayspell.training.metrics import calibration_error
from sayspell_plugins.calibration.train import fit_calibrator
from tests.benchmarks.searching_baseline import transcribed

FALSE_ALARMS = 10  # for each hour and each query


def merit(correct, said, allowed):
    """The share of `said` found by a ranked list, averaged over 0 to `allowed` false alarms."""
    correct = np.asarray(correct, bool)
    return np.clip(1 - np.cumsum(~correct)[correct] / allowed, 0, 1).sum() / said


def ranked(indexed, hits):
    """The hits' queries, confidences and correctness, the surest first."""
    judged = indexed.truth.judged(sorted(hits, key=lambda hit: -hit.confidence))
    return [
        np.array(column)
        for column in zip(*((h.query, h.confidence, c) for h, c in judged), strict=True)
    ]


def count_said(indexed, queries):
    return sum(len(indexed.truth.places.get(query, ())) for query in queries)


def joint_merit(indexed, queries, correct, false_alarms=FALSE_ALARMS):
    allowed = false_alarms * indexed.hours * len(queries)
    return f"{100 * merit(correct, count_said(indexed, queries), allowed):.1f}"


def regular_merit(indexed, queries, names, correct):
    counts = {query: count_said(indexed, [query]) for query in queries}
    allowed = FALSE_ALARMS * indexed.hours
    merits = [merit(correct[names == query], n, allowed) for query, n in counts.items() if n]
    return f"{100 * np.mean(merits):.1f}"


def error(confidences, correct):
    shown = confidences > 0.1
    return f"{100 * calibration_error(confidences[shown], correct[shown]):.1f}"


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def paper_table(indexed, queries, views, frontend, searches):
    papers = [fit_calibrator(searches, frontend, "paper", rho) for rho in (1.0, 0.9)]
    row("Lattices", "Raw", "Mapped", "Weighted", "Shipped", "Regular FOM")
    for name, hits in views.items():
        mapped = [hits, *(model.calibrate(hits, frontend) for model in papers)]
        lists = [ranked(indexed, h) for h in (*mapped, frontend.calibrate_hits(hits))]
        cells = [f"{joint_merit(indexed, queries, c)} ({error(p, c)})" for _, p, c in lists]
        row(name, *cells, regular_merit(indexed, queries, lists[-1][0], lists[-1][2]))


def summary(title, indexed, kinds, names, confidences, correct):
    """Figures for the hits that `sayspell search` prints."""
    queries, shown = [*chain(*kinds.values())], confidences >= 0.01
    merits = [joint_merit(indexed, queries, correct[shown], n) for n in (FALSE_ALARMS, 1)]
    said = [kind for kind in kinds.values() if count_said(indexed, kind)]
    by_kind = [joint_merit(indexed, kind, correct[shown & np.isin(names, kind)]) for kind in said]
    sure = confidences >= 0.5
    rates = correct[sure].mean(), correct[sure].sum() / count_said(indexed, queries)
    row(title, *merits, *by_kind, *(f"{100 * r:.1f}" for r in rates), error(confidences, correct))


def transcript_hits(stretches, queries, frontend):
    """A match is right if its query was said anywhere in that stretch, as often."""

    def phrases(words):
        return Counter(
            " ".join(words[i : i + n]) for n in (1, 2, 3) for i in range(len(words) - n + 1)
        )

    hits = []
    for words, text, _ in stretches:
        said = phrases(words)
        written = phrases(re.findall(r"[a-z]+(?:'[a-z]+)*", frontend.normalize(text).text.lower()))
        hits += [(query, i < said[query]) for query in queries for i in range(written[query])]
    names, correct = map(np.array, zip(*hits, strict=True))
    return names, np.ones(len(hits)), correct


def plot(indexed, views, frontend):
    from matplotlib import rcParams
    from matplotlib.figure import Figure

    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "sayspell"})
    figure = Figure(figsize=(8, 4), layout="constrained")
    panels = {"Raw posterior": list, "Confidence": frontend.calibrate_hits}
    for axes, (label, calibrate) in zip(figure.subplots(1, 2), panels.items(), strict=True):
        axes.plot([0, 1], [0, 1], ":", color="grey")
        for name, hits in views.items():
            _, confidences, correct = ranked(indexed, calibrate(hits))
            bins = [np.minimum(confidences * 10, 9).astype(int) == n for n in range(10)]
            points = [(confidences[b].mean(), correct[b].mean()) for b in bins if b.any()]
            axes.plot(*zip(*points, strict=True), "o-", label=name)
        axes.set(xlabel=label, ylabel="Share of hits that are right")
    axes.legend()
    plot = PROJECT / "docs/images/reliability.svg"
    figure.savefig(plot, metadata={"Date": None, "Creator": None})


def speed(indexed, queries, frontend, stretches):
    index = Index(indexed.path, frontend)
    index.search("warm")
    seconds = []
    for query in queries:
        started = time.process_time()
        index.search(query)
        seconds.append(time.process_time() - started)
    per_hour = 1000 * np.array(seconds) / indexed.hours
    print(f"a query: {per_hour.mean():.1f} ms an hour; 95% under {np.percentile(per_hour, 95):.1f}")
    print(f"the index: {indexed.path.stat().st_size / 1e6 / indexed.hours:.1f} MB an hour")
    if indexed.cpu_seconds:
        print(f"indexing: {3600 * indexed.hours / indexed.cpu_seconds:.0f} times real time")
    whisper_seconds = sum(seconds for _, _, seconds in stretches)
    print(f"faster-whisper: {3600 * indexed.hours / whisper_seconds:.1f} times real time")


def main():
    arguments = recipe_parser(__doc__).parse_args()
    corpora, work, frontend = arguments.corpora, arguments.work, Frontend()
    rows = read_rows(corpora / "librispeech" / "manifest.tsv")
    readers = sorted({row["speaker"] for row in rows if row["split"] == "eval"})
    clean = collection(corpora, work, "eval", readers, np.asarray)
    kinds = choose_queries(corpora, clean.truth, 600)
    queries = [*chain(*kinds.values())]
    print(f"{clean.hours:.2f} h;", {k: (len(v), count_said(clean, v)) for k, v in kinds.items()})
    stretches = transcribed(corpora, work, readers)
    speed(clean, queries[::4], frontend, stretches)

    hits = clean.raw_hits(queries)
    row("Search", "Joint FOM", "To 1 alarm", *list(kinds)[:-1], "Precision", "Recall", "Error")
    summary("sayspell", clean, kinds, *ranked(clean, frontend.calibrate_hits(hits)))
    summary("faster-whisper", clean, kinds, *transcript_hits(stretches, queries, frontend))
    views = {"phones": in_phones(hits), "words": in_words(hits), "hybrid": hits}
    views = {name: [replace(h, confidence=h.raw) for h in view] for name, view in views.items()}
    plot(clean, views, frontend)
    paper_table(clean, queries, views, frontend, judged_searches(corpora, work))

    line = partial(
        noisy_line, noises=load_noises(corpora, "eval"), rng=np.random.default_rng(0), snr_db=10
    )
    noisy = collection(corpora, work, "eval-noisy", readers, line)
    hits = frontend.calibrate_hits(noisy.raw_hits(queries))
    summary("sayspell, noisy line", noisy, kinds, *ranked(noisy, hits))


if __name__ == "__main__":
    main()
