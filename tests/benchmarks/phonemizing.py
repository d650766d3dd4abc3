"""Homographs on sentences left out of training, and speed beside eSpeak NG and misaki."""

import time
from collections import Counter

import numpy as np

import sayspell
from recipes.corpora import read_rows, recipe_parser
from recipes.homographs.examples import corpus_split
from sayspell_plugins.rankers.homographs.model import SHIPPED_MODEL, HomographModel
from tests.benchmarks.intervals import share

WARM_UP = "NASA read Zyxwell the $5 record."


def homographs(frontend, training, held_out):
    """A reading counts if `phonemize` gives its phones for the token that holds the homograph."""
    senses = HomographModel.load(SHIPPED_MODEL).senses
    phones = {(word, s.name): " ".join(s.phones) for word, own in senses.items() for s in own}
    counts = Counter(row.reading for row in training)
    right, usual = [], []
    for row in held_out:
        token = next(t for t in frontend.phonemize(row.sentence).tokens if t.end > row.start)
        right.append(f" {phones[row.homograph, row.reading]} " in f" {' '.join(token.phones)} ")
        commonest = max((sense.name for sense in senses[row.homograph]), key=counts.__getitem__)
        usual.append(row.reading == commonest)
    print(f"{len(held_out)} sentences: {share(right)}; the commonest reading: {share(usual)}")


def first_word(frontend, texts):
    """How many characters must arrive, one at a time, before a stream gives its first word."""
    streams = {
        "normalize": frontend.normalize_stream(),
        "normalize, early": frontend.normalize_stream(early=True),
        "phonemize": frontend.phonemize_stream(),
    }
    for name, stream in streams.items():
        waits = []
        for text in texts:
            fed = (count for count, sign in enumerate(text, 1) if stream.feed(sign).text.strip())
            waits.append(next(fed, len(text)))
            stream.finish()
        median, most = np.percentile(waits, [50, 95])
        print(f"{name}: the first word after {median:.0f} characters; 95th percentile {most:.0f}")


def words_a_second(systems, texts):
    """By CPU time, once the models have loaded. The systems take turns, 100 sentences at a time."""
    seconds = dict.fromkeys(systems, 0.0)
    for phonemize in systems.values():
        phonemize([WARM_UP])
    for first in range(0, len(texts), 100):
        for name, phonemize in systems.items():
            start = time.process_time()
            phonemize(texts[first : first + 100])
            seconds[name] += time.process_time() - start
    words = sum(len(text.split()) for text in texts)
    return words, {name: words / spent for name, spent in seconds.items()}


def ours():
    """A new front end, which has cached no word."""
    frontend = sayspell.Frontend()
    return lambda texts: [frontend.phonemize(text, ipa=True) for text in texts]


def espeak():
    from phonemizer.backend import EspeakBackend

    return EspeakBackend("en-us", preserve_punctuation=True, with_stress=True).phonemize


def espeak_singly():
    """A call for each sentence, as sayspell and misaki get."""
    phonemize = espeak()
    return lambda texts: [phonemize([text]) for text in texts]


def misaki():
    from misaki import en

    g2p = en.G2P()  # with no fallback, so it skips the words that it does not know
    return lambda texts: [g2p(text) for text in texts]


def main():
    parser = recipe_parser(__doc__)
    peers = {"espeak": espeak, "espeak_singly": espeak_singly, "misaki": misaki}
    parser.add_argument("--peers", nargs="*", choices=peers, default=list(peers))
    arguments = parser.parse_args()
    corpora, loaded = arguments.corpora, {name: peers[name]() for name in arguments.peers}
    training, held_out = corpus_split(corpora / "homographs")
    texts = {
        "Wikipedia": [row.sentence for row in held_out],
        "LibriSpeech": [r["text"].lower() for r in read_rows(corpora / "librispeech/manifest.tsv")],
        "CLINC150": [row["text"] for row in read_rows(corpora / "intents/clinc150-test.tsv")],
        "BANKING77": [row["text"] for row in read_rows(corpora / "intents/banking77-test.tsv")],
    }
    for name, sentences in texts.items():
        words, speeds = words_a_second({"sayspell": ours(), **loaded}, sentences)
        cells = (f"{k} {v:.0f} ({speeds['sayspell'] / v:.2f})" for k, v in speeds.items())
        print(f"{name}, {words} words:", *cells, flush=True)
    homographs(sayspell.Frontend(), training, held_out)
    first_word(sayspell.Frontend(), texts["Wikipedia"])


if __name__ == "__main__":
    main()
