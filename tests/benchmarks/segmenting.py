"""Segmentation errors on NETtalk, and whether segments help letters to sounds."""

import re
import time
from functools import partial

import numpy as np

from recipes.corpora import dictionary, read_rows, recipe_parser
from sayspell.text.phones import without_stress
from sayspell.training.alignment import align
from sayspell.training.heldout import hold_out
from sayspell_plugins.graphones import train as graphones
from sayspell_plugins.segmentation import METHODS, shipped_model
from sayspell_plugins.segmentation.boundaries import boundaries
from sayspell_plugins.segmentation.segmenter import Segmenter
from sayspell_plugins.segmentation.train import geminate_rule, total_error_rate, train


def nettalk_boundaries(row):
    return [phone != "-" for phone in row["phones"][1:]]


def with_er_joined(row):
    """The same, except that silent vowels join a syllabic r: "b u tt er", not "b u tte r"."""
    starts = [True, *nettalk_boundaries(row)]
    for match in re.finditer("[aeiouy]+r", row["word"]):
        if re.fullmatch("-+R", row["phones"][match.start() : match.end()]):
            starts[match.start()], starts[match.end() - 1] = True, False
    return starts[1:]


def negated(contractions, word):
    return [not joined for joined in contractions(word)]


def nettalk(corpora):
    # A tenth of the words served for development.
    rows, development = hold_out(
        read_rows(corpora / "benchmark-only" / "nettalk.tsv"), lambda row: row["word"]
    )
    aligned, profiles = (Segmenter.load(shipped_model(method)).model for method in METHODS)
    segmenters = {
        "geminate rule": geminate_rule,
        "profiles, forward only": partial(negated, profiles.forward),
        "profiles, backward only": partial(negated, profiles.backward),
        "profiles": profiles.boundaries,
        "aligned": aligned.boundaries,
    }
    for reference in nettalk_boundaries, with_er_joined:
        wanted = {row["word"]: reference(row) for row in rows}
        baseline = total_error_rate(geminate_rule, wanted)
        print(f"{reference.__name__}, {len(wanted)} words")
        for name, segment in segmenters.items():
            started = time.process_time()
            rate = total_error_rate(segment, wanted)
            speed = len(wanted) / (time.process_time() - started)
            print(f"  {name}: {rate:.2%}, ratio {rate / baseline:.2f}, {speed:.0f} words a second")

    wanted = {row["word"]: nettalk_boundaries(row) for row in rows[::2]}
    others = [row for row in development + rows[1::2] if row["word"] not in wanted]
    entries = [(row["word"], tuple(row["phones"].replace("-", ""))) for row in others]
    print(f"trained on {len(entries)} NETtalk words, without their alignments")
    for method in METHODS:
        rate = total_error_rate(train(method, entries).model.boundaries, wanted)
        print(f"  {method}: {rate:.2%}, ratio {rate / total_error_rate(geminate_rule, wanted):.2f}")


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
    parser = recipe_parser(__doc__)
    parser.add_argument("--letters-to-sounds", action="store_true", help="takes about 2 minutes")
    arguments = parser.parse_args()
    (letters_to_sounds if arguments.letters_to_sounds else nettalk)(arguments.corpora)


if __name__ == "__main__":
    main()
