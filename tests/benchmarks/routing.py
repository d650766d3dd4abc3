"""Routing text beside scikit-learn's linear SVM, and Chelba and Acero's tables."""

import random
import subprocess
import tempfile
import time
import warnings
from functools import partial

import numpy as np
from rapidfuzz.distance import Levenshtein
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.pipeline import make_pipeline, make_union
from sklearn.svm import LinearSVC

from recipes.corpora import read_rows, recipe_parser
from sayspell import Frontend, SayspellWarning
from sayspell.audio import load_audio
from sayspell.decoding import WordDecoder
from sayspell.training.metrics import calibration_error
from sayspell_plugins.routing.growth import train_ngrams
from sayspell_plugins.routing.speech import pronunciations
from sayspell_plugins.routing.train import read_examples, train_router
from sayspell_plugins.routing.tuning import USUAL, held_out_scores, train_maxent
from sayspell_plugins.routing.words import UNKNOWN, Vocabulary, split_words
from tests.benchmarks.intervals import ratio_interval, share

SETS = {
    "ATIS": "benchmark-only/atis",
    "SNIPS": "intents/snips",
    "BANKING77": "intents/banking77",
    "CLINC150": "intents/clinc150",
}
FLITE_VOICES = ("rms", "slt", "awb")


def svm(labels, rows):
    """Like the product, it learns from examples out of scope, and gives the best label in scope."""
    words = TfidfVectorizer(ngram_range=(1, 2), sublinear_tf=True)
    characters = TfidfVectorizer(analyzer="char_wb", ngram_range=(2, 5), sublinear_tf=True)
    model = make_pipeline(make_union(words, characters), LinearSVC(random_state=0))
    model.fit([row["text"] for row in rows], [row["label"] for row in rows])
    columns = np.searchsorted(model.classes_, labels)
    return lambda texts: np.array(labels)[model.decision_function(texts)[:, columns].argmax(axis=1)]


def milliseconds(classify, inputs):
    start = time.process_time()
    for each in inputs:
        classify(each)
    return 1000 * (time.process_time() - start) / len(inputs)


def trained(table, work, frontend):
    start = time.process_time()
    examples = read_examples(table, "oos")
    router, _ = train_router(*examples, "maxent", 1, frontend)
    router.save(work / "classifier.npz")
    return router, work / "classifier.npz", time.process_time() - start


def with_usual_settings(table, texts):
    labels, by_class = read_examples(table, "oos")
    scores = held_out_scores(by_class, list(map(split_words, texts)), [USUAL])[0]
    return np.array(labels)[scores[:, : len(labels)].argmax(axis=1)]


def text_row(name, table, test, work, frontend):
    router, model, seconds = trained(table, work, frontend)
    peer = svm(router.labels, read_rows(table))
    texts, wanted = [row["text"] for row in test], np.array([row["label"] for row in test])
    classify = partial(frontend.classify_utterance, model=model, min_confidence=0)
    found, in_scope = [classify(text) for text in texts], wanted != "oos"
    confidences = np.array([each.confidence for each in found])
    answered = confidences >= router.min_confidence
    ours, usual, peers = (
        (np.array(given) == wanted)[in_scope]
        for given in (
            [each.label for each in found],
            with_usual_settings(table, texts),
            peer(texts),
        )
    )
    low, high = ratio_interval(ours.astype(int) - peers, np.ones(len(ours)))
    print(
        f"| {name} | {len(ours)} | {share(ours)} | {usual.mean():.1%} | {peers.mean():.1%} "
        f"| {100 * (ours.mean() - peers.mean()):+.1f} ({100 * low:.1f} to {100 * high:.1f}) "
        f"| {(ours & answered[in_scope]).mean():.1%} "
        f"| {100 * calibration_error(confidences[in_scope], ours):.1f} "
        f"| {milliseconds(classify, texts[:300]):.2f} "
        f"| {milliseconds(lambda text: peer([text]), texts[:30]):.2f} "
        f"| {seconds:.0f} s | {model.stat().st_size / 1e6:.1f} MB |",
        flush=True,
    )
    if not in_scope.all():
        print(f"Out-of-scope recall at {router.min_confidence}: {share(~answered[~in_scope])}")


def text(corpora, work, frontend):
    print(
        "| Set | Sentences | Accuracy | Fixed settings | SVM | Lead | With the threshold | ECE "
        "| ms | SVM, ms | Training | File |"
    )
    for name, stem in SETS.items():
        test = read_rows(corpora / f"{stem}-test.tsv")
        text_row(name, corpora / f"{stem}-train.tsv", test, work, frontend)


def few(corpora, work, frontend):
    """The first examples of each class and none out of scope, with some labels made wrong."""
    tables = ("SNIPS", 5, 0), ("BANKING77", 5, 0), ("CLINC150", 5, 0), ("BANKING77", 30, 0.1)
    for name, count, wrong in tables:
        texts, chance = {}, random.Random(0)
        for row in read_rows(corpora / f"{SETS[name]}-train.tsv"):
            texts.setdefault(row["label"], []).append(row["text"])
        texts.pop("oos", None)
        chosen = "".join(
            f"{chance.choice(list(texts)) if chance.random() < wrong else label}\t{text}\n"
            for label, own in texts.items()
            for text in own[:count]
        )
        (work / "few.tsv").write_text(f"label\ttext\n{chosen}", encoding="utf-8")
        test = read_rows(corpora / f"{SETS[name]}-test.tsv")
        title = f"{name}, {count} a class, {wrong:.0%} mislabelled"
        text_row(title, work / "few.tsv", test, work, frontend)


def coffee(corpora, work, frontend):
    router, model, _ = trained(corpora / "coffee/train.tsv", work, frontend)
    rows = read_rows(corpora / "coffee/manifest.tsv")
    recordings = [load_audio(corpora / "coffee" / row["audio"]) for row in rows]
    frontend.classify_speech(recordings[0], model=model)
    start = time.process_time()
    found = [frontend.classify_speech(each, model=model, min_confidence=0) for each in recordings]
    speed = sum(audio.seconds for audio in recordings) / (time.process_time() - start)
    is_right = np.array([each.label == row["label"] for each, row in zip(found, rows, strict=True)])
    confidences = np.array([each.confidence for each in found])
    print(
        f"Coffee: {share(is_right)} right, "
        f"{(is_right & (confidences >= router.min_confidence)).mean():.1%} with the threshold, "
        f"ECE {100 * calibration_error(confidences, is_right):.1f}, {speed:.0f} times real time"
    )
    read = [
        row for row in read_rows(corpora / "librispeech/manifest.tsv") if row["split"] == "eval"
    ]
    others = [load_audio(corpora / "librispeech" / row["audio"]) for row in read[::4][:50]]
    refused = [frontend.classify_speech(each, model=model).label is None for each in others]
    print(f"No label for {sum(refused)} of {len(refused)} LibriSpeech sentences", flush=True)


def flite(text, voice):
    with tempfile.NamedTemporaryFile(suffix=".wav") as file:
        subprocess.run(["flite", "-voice", voice, "-t", text, "-o", file.name], check=True)
        return load_audio(file.name)


def paper_table(table, test, spoken, recordings, frontend):
    """Class error rates, by the single best path as in the paper."""
    labels, by_class = read_examples(table, "oos")
    sentences = [words for own in by_class for words in own]
    vocabulary = Vocabulary(word for words in sentences for word in words)
    lexicon = {
        word: [way.split() for way in pronunciations(word, frontend)]
        for word in vocabulary.words[1:]
    }
    lattices = [frontend.recognizer.listen(audio).phones() for audio in recordings]

    def decoded(classes):
        decoder = WordDecoder(lexicon, classes.models, classes.log_priors, UNKNOWN)
        return [decoder.nbest(lattice, 1)[0] for lattice in lattices]

    def errors(classes, rows):
        wrong = [labels[found] != row["label"] for found, row in zip(classes, rows, strict=True)]
        return f"{np.mean(wrong):.1%}"

    def read(classifier, sentences, rows):
        return errors([classifier.scores(words).argmax() for words in sentences], rows)

    first_passes = [
        [best.words for best in decoded(train_ngrams(vocabulary, [sentences], order))]
        for order in (1, 2, 3)
    ]
    said = [split_words(row["text"]) for row in spoken]
    edits = [sum(map(Levenshtein.distance, said, heard)) for heard in first_passes]
    print("Word errors of the first pass:", *(f"{n / sum(map(len, said)):.1%}" for n in edits))
    print("| Classifier | Text | Transcript | One pass | After a 1-gram | 2-gram | 3-gram |")
    classifiers = {
        f"{name} {order}-gram": partial(train_ngrams, vocabulary, by_class, order, name == "CML")
        for name in ("ML", "CML")
        for order in (1, 2, 3)
    }
    for name, train in {
        **classifiers,
        "MaxEnt, fixed settings": partial(train_maxent, by_class),
    }.items():
        classifier = train()
        cells = [
            read(classifier, [split_words(row["text"]) for row in rows], rows)
            for rows in (test, spoken)
        ]
        one_pass = name in classifiers and [best.model for best in decoded(classifier)]
        cells.append(errors(one_pass, spoken) if one_pass else "")
        cells += [read(classifier, heard, spoken) for heard in first_passes]
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


def atis_text(corpora, work, frontend):
    """The share of the unigram's errors that conditional training removes, with its interval."""
    labels, by_class = read_examples(corpora / f"{SETS['ATIS']}-train.tsv", "oos")
    test = read_rows(corpora / f"{SETS['ATIS']}-test.tsv")
    vocabulary = Vocabulary(word for own in by_class for words in own for word in words)

    def errors(classifier):
        found = (classifier.scores(split_words(row["text"])).argmax() for row in test)
        return np.array([labels[n] != row["label"] for n, row in zip(found, test, strict=True)])

    plain, conditional = (errors(train_ngrams(vocabulary, by_class, 1, c)) for c in (False, True))
    low, high = ratio_interval(conditional, plain)
    print(
        f"ML {share(plain)}, CML {share(conditional)}; errors removed: "
        f"{1 - conditional.sum() / plain.sum():.0%} ({1 - high:.0%} to {1 - low:.0%})"
    )
    classifier = train_maxent(by_class)
    print(f"MaxEnt, fixed settings: {share(errors(classifier))}")


def atis_table(corpora, work, frontend):
    test = read_rows(corpora / f"{SETS['ATIS']}-test.tsv")
    spoken = test[::5]
    recordings = (flite(row["text"], FLITE_VOICES[n % 3]) for n, row in enumerate(spoken))
    paper_table(corpora / f"{SETS['ATIS']}-train.tsv", test, spoken, recordings, frontend)


def main():
    parts = {part.__name__: part for part in (text, few, coffee, atis_text, atis_table)}
    parser = recipe_parser(__doc__)
    parser.add_argument("--only", nargs="+", choices=parts, default=list(parts))
    arguments, frontend = parser.parse_args(), Frontend()
    arguments.work.mkdir(parents=True, exist_ok=True)
    warnings.filterwarnings(
        "ignore", ".*examples or more", SayspellWarning
    )  # ATIS has rare classes
    for name in arguments.only:
        parts[name](arguments.corpora, arguments.work, frontend)


if __name__ == "__main__":
    main()
