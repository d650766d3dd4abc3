"""Homographs on sentences left out of training, and speed beside eSpeak NG and misaki."""

import math
import time
from collections import Counter

import sayspell
from recipes.corpora import recipe_parser
from recipes.homographs.examples import corpus_split
from sayspell_plugins.rankers.homographs.model import SHIPPED_MODEL, HomographModel

WARM_UP = "NASA read Zyxwell the $5 record."


def homographs(frontend, training, held_out):
    """A reading counts if `phonemize` gives its phones for the token that holds the homograph."""
    senses = HomographModel.load(SHIPPED_MODEL).senses
    phones = {(word, s.name): " ".join(s.phones) for word, own in senses.items() for s in own}
    counts = Counter(row.reading for row in training)
    right = usual = 0
    for row in held_out:
        token = next(t for t in frontend.phonemize(row.sentence).tokens if t.end > row.start)
        right += f" {phones[row.homograph, row.reading]} " in f" {' '.join(token.phones)} "
        usual += row.reading == max((s.name for s in senses[row.homograph]), key=counts.__getitem__)
    share = right / len(held_out)
    margin = 1.96 * math.sqrt(share * (1 - share) / len(held_out))
    print(f"{len(held_out)} sentences: {share:.1%} ± {margin:.1%} right;", end=" ")
    print(f"always the commonest reading: {usual / len(held_out):.1%}")


def words_a_second(phonemize, texts):
    """By CPU time, once the models have loaded, on text that the phonemizer has not seen."""
    phonemize([WARM_UP])
    start = time.process_time()
    phonemize(texts)
    return sum(len(text.split()) for text in texts) / (time.process_time() - start)


def espeak():
    from phonemizer.backend import EspeakBackend

    return EspeakBackend("en-us", preserve_punctuation=True, with_stress=True).phonemize


def misaki():
    from misaki import en

    g2p = en.G2P()  # with no fallback, so it skips the words that it does not know
    return lambda texts: [g2p(text) for text in texts]


def main():
    parser = recipe_parser(__doc__)
    parser.add_argument("--peers", nargs="*", default=["espeak", "misaki"])
    arguments = parser.parse_args()
    training, held_out = corpus_split(arguments.corpora / "homographs")
    frontend, texts = sayspell.Frontend(), [row.sentence for row in held_out]
    speed = words_a_second(lambda all_: [frontend.phonemize(t, ipa=True) for t in all_], texts)
    print(f"{sum(len(text.split()) for text in texts)} words; sayspell: {speed:.0f} a second")
    for name in arguments.peers:
        peer = words_a_second({"espeak": espeak, "misaki": misaki}[name](), texts)
        print(f"{name}: {peer:.0f} a second; ratio {speed / peer:.2f}")
    homographs(frontend, training, held_out)


if __name__ == "__main__":
    main()
