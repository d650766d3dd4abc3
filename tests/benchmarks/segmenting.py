"""Segmentation errors on NETtalk, and whether segments help letters to sounds."""

import operator
import re
import time
from functools import partial

import numpy as np

from recipes.corpora import dictionary, read_rows, recipe_parser
from recipes.segmentation import COMMON_WORDS, development_words, entries_by_frequency
from sayspell.text.phones import without_stress
from sayspell.training.alignment import align
from sayspell.training.heldout import hold_out
from sayspell_plugins.graphones import train as graphones
from sayspell_plugins.segmentation import METHODS, shipped_model
from sayspell_plugins.segmentation.boundaries import boundaries
from sayspell_plugins.segmentation.profiles import ProfileModel
from sayspell_plugins.segmentation.segmenter import Segmenter
from sayspell_plugins.segmentation.train import geminate_rule, train
from tests.benchmarks.intervals import ratio_interval


def nettalk_boundaries(row):
    return [phone != "-" for phone in row["phones"][1:]]


def er_joined(word, gaps, is_syllabic):
    """Silent vowels join a syllabic r: "b u tt er", not "b u tte r"."""
    starts = [True, *gaps]
    for match in re.finditer("[aeiouy]+r", word):
        if is_syllabic(span := slice(*match.span())):
            starts[span] = [True] + [False] * (len(match[0]) - 1)
    return starts[1:]


def with_er_joined(row):
    phones = row["phones"]
    return er_joined(row["word"], nettalk_boundaries(row), lambda s: re.fullmatch("-+R", phones[s]))


def aligned_with_er_joined(graphones):
    def is_syllabic(span):
        return [phone[:2] for _, phones in graphones[span] for phone in phones] == ["ER"]

    return er_joined("".join(letter for letter, _ in graphones), boundaries(graphones), is_syllabic)


def negated(contractions, word):
    return [not joined for joined in contractions(word)]


def report(title, wanted, segmenters):
    """Each error rate, and its ratio to the geminate rule's with a 95% interval over words."""

    def errors(segment):
        return [sum(map(operator.ne, segment(word), gaps)) for word, gaps in wanted.items()]

    baseline, gaps = errors(geminate_rule), sum(map(len, wanted.values()))
    print(f"{title}, {len(wanted)} words; geminate rule: {sum(baseline) / gaps:.2%}")
    for name, segment in segmenters.items():
        started = time.process_time()
        wrong = errors(segment)
        speed = len(wanted) / (time.process_time() - started)
        low, high = ratio_interval(wrong, baseline)
        print(
            f"  {name}: {sum(wrong) / gaps:.2%}, ratio {sum(wrong) / sum(baseline):.3f} "
            f"({low:.2f} to {high:.2f}), {speed:.0f} words a second"
        )


def shipped(method):
    return Segmenter.load(shipped_model(method)).model


def nettalk_rows(corpora):
    """The words to measure on, and the tenth on which the rules of `boundaries` were developed."""
    return hold_out(read_rows(corpora / "benchmark-only" / "nettalk.tsv"), lambda row: row["word"])


def nettalk(corpora):
    rows, profiles = nettalk_rows(corpora)[0], shipped("profiles")
    segmenters = {
        "profiles, forward only": partial(negated, profiles.forward),
        "profiles, backward only": partial(negated, profiles.backward),
        "profiles, same gap only": ProfileModel(profiles.weights, strict=True).boundaries,
        "profiles": profiles.boundaries,
        "aligned": shipped("aligned").boundaries,
    }
    for reference in nettalk_boundaries, with_er_joined:
        report(reference.__name__, {row["word"]: reference(row) for row in rows}, segmenters)


def development(corpora):
    """CMUdict words that `profiles` has not seen, scored against their automatic alignments."""
    entries = entries_by_frequency(corpora)
    chosen, common = development_words(corpora, entries), entries[:COMMON_WORDS]
    aligned = {w: g for (w, _), g in zip(common, align(common), strict=True) if g and w in chosen}
    bare = [word for word in aligned if not re.search("([^s]s|ed|ing)$", word)]
    weights = shipped("profiles").weights
    segmenters = {
        f"threshold {t}": ProfileModel(weights, t, strict=False).boundaries for t in (0.6, 0.7, 0.8)
    }
    for name, words in ("all", aligned), ("without -s, -ed and -ing", bare):
        for reference in boundaries, aligned_with_er_joined:
            wanted = {word: reference(aligned[word]) for word in words}
            report(f"{name}, {reference.__name__}", wanted, segmenters)


def retrained(corpora):
    """Both methods, trained on a small dictionary with other symbols."""
    rows, others = nettalk_rows(corpora)
    wanted = {row["word"]: nettalk_boundaries(row) for row in rows[::2]}
    others = [row for row in others + rows[1::2] if row["word"] not in wanted]
    entries = [(row["word"], tuple(row["phones"].replace("-", ""))) for row in others]
    segmenters = {method: train(method, entries).model.boundaries for method in METHODS}
    report(f"trained on {len(entries)} NETtalk words, without alignments", wanted, segmenters)


def marked(segmenter, entries):
    """Letters that start a segment become capitals, so that graphones depend on the segments."""
    words = {word: "".join(map(str.capitalize, segmenter.segments(word))) for word, _ in entries}
    return [(words[word], phones) for word, phones in entries]


def reranked_errors(model, segmenter, training, held_out):
    """Word errors when each boundary that the segmenter disagrees with has a cost."""
    right = {(word, without_stress(phones)) for word, phones in held_out}
    lists = {word: model.pronunciations(word, 5)[:5] for word, _ in held_out}
    candidates = [(word, joint.phones) for word, joints in lists.items() for joint in joints]
    alignments = dict(zip(candidates, align(candidates + training), strict=False))

    def disagreements(word, joint):
        found = boundaries(alignments[word, joint.phones])
        return np.count_nonzero(np.not_equal(found, segmenter.model.boundaries(word)))

    counted = {
        w: [(j, disagreements(w, j)) for j in joints] for w, joints in lists.items() if joints
    }
    for cost in 0, 0.25, 0.5, 1, 2:
        best = {
            w: max(js, key=lambda j: j[0].log_prob - cost * j[1])[0] for w, js in counted.items()
        }
        hits = sum((word, without_stress(joint.phones)) in right for word, joint in best.items())
        yield cost, 1 - hits / len(lists)


def letters_to_sounds(corpora):
    words = {
        row["word"].lower() for row in read_rows(corpora / "lexicons" / "cmudict-train.tsv.gz")
    }
    entries = [
        (w, p)
        for w, variants in dictionary().items()
        if w in words and w.isalpha()
        for p in variants
    ]
    training, held_out = hold_out(entries, lambda entry: entry[0])
    model = graphones.train(training)
    print("no segments:", graphones.error_rates(model, held_out), flush=True)
    segmenter = train("aligned", training[::2])
    with_segments = graphones.train(marked(segmenter, training))
    print("as input:", graphones.error_rates(with_segments, marked(segmenter, held_out)))
    for cost, rate in reranked_errors(model, segmenter, training, held_out):
        print(f"reranking at a cost of {cost}: {rate:.2%}")


def main():
    parts = {part.__name__: part for part in (nettalk, development, retrained, letters_to_sounds)}
    parser = recipe_parser(__doc__)
    parser.add_argument("--only", nargs="+", choices=parts, default=list(parts))
    arguments = parser.parse_args()
    for name in arguments.only:
        parts[name](arguments.corpora)


if __name__ == "__main__":
    main()
