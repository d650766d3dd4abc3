"""Today's callers and real rooms. Prints those tables of the figures page.

`accents` is heard out of fold: each speaker by the heads in WORK/heads that never heard that fold.
"""

from dataclasses import replace
from itertools import cycle

import numpy as np
from rapidfuzz.distance import Levenshtein

from recipes.corpora import recipe_parser
from recipes.speech.cases import Case
from recipes.speech.channels import add_noise, babble, in_room, load_rooms
from recipes.speech.voices import RATE
from sayspell import Audio, Frontend
from sayspell_recognizers.whisper_ctc.recognizer import WhisperCtcRecognizer
from tests.benchmarks import learning_cases as sets
from tests.benchmarks.learning import plain
from tests.benchmarks.noise import peer

SURE = 0.9
TALKERS, BABBLE_SNR_DB = 6, 20


def spelled_words(corpora):
    rows = sets.eval_rows(corpora, "benchmark-only/spelled-words")
    return [Case("word", row["text"], sets.samples_of(row)) for row in rows]


def across_rooms(corpora, cases):
    """Each case in the next eval room, where eval readers talk too."""
    rng = np.random.default_rng(0)
    talkers = [sets.samples_of(row) for row in list(sets.eval_rows(corpora, "librispeech"))[::4]]

    def far(samples, room):
        speech = in_room(samples, room)
        crowd = in_room(babble(len(speech), talkers, TALKERS, rng), room, 0)
        return add_noise(speech, crowd, BABBLE_SNR_DB)

    rooms = cycle(load_rooms(corpora, "eval"))
    return [replace(case, spelled=far(case.spelled, next(rooms))) for case in cases]


def fold_frontends(work):
    for fold in range(3):
        heads = work / "heads" / f"without-{fold}.npz"
        yield fold, Frontend(recognizer=WhisperCtcRecognizer(heads=heads))


def learn(frontend, cases, **options):
    return [frontend.acquire_word(Audio(case.spelled, RATE), **options) for case in cases]


def row(name, cases, spellings, confidences=None):
    pairs = [(plain(c.spelling), plain(found)) for c, found in zip(cases, spellings, strict=True)]
    right = np.array([truth == found for truth, found in pairs])
    errors = sum(Levenshtein.distance(*pair) for pair in pairs) / sum(len(t) for t, _ in pairs)
    sure = "" if confidences is None else right[np.array(confidences) >= SURE]
    print(
        f"| {name} | {right.mean():.1%} ({right.sum()} of {len(cases)}) | {errors:.1%} "
        f"| {'' if confidences is None else f'{sure.sum()} of {len(sure)}'} "
        f"| {sum(not found for _, found in pairs)} |",
        flush=True,
    )


def word_row(name, cases, words):
    row(name, cases, [word.spelling for word in words], [word.confidence for word in words])


def out_of_fold(corpora, work):
    results = {"names": [], "numbers": [], "numbers, as kind phone": []}
    for fold, frontend in fold_frontends(work):
        names, numbers = sets.accents(corpora, "name", fold), sets.accents(corpora, "number", fold)
        asked = (names, None), (numbers, None), (numbers, "phone")
        for found, (cases, kind) in zip(results.values(), asked, strict=True):
            found += zip(cases, learn(frontend, cases, kind=kind), strict=True)
    for name, found in results.items():
        word_row(f"accents, {name}", *zip(*found, strict=True))
    full = [(c, w) for c, w in results["names"] if plain(c.spelling) == plain(w.spelling)]
    spaced = sum(case.spelling.lower() == word.spelling for case, word in full)
    print(f"| Spaces right too | {spaced} of {len(full)} |")
    for case, word in (pair for found in results.values() for pair in found):
        if plain(case.spelling) != plain(word.spelling):
            print(f"    {case.spelling}: {word.spelling} at {word.confidence:.2f}")


def main():
    parser = recipe_parser(__doc__)
    parser.add_argument("--peers", nargs="*", default=[], help="sizes of faster-whisper")
    arguments = parser.parse_args()
    corpora, frontend = arguments.corpora, Frontend(recognizer="whisper_ctc")
    print("| | Exactly right | Letter errors | Right when sure | No word |\n" + "| --- " * 5 + "|")
    out_of_fold(corpora, arguments.work)
    near = spelled_words(corpora)
    far = across_rooms(corpora, near)
    word_row("spelled-words, as recorded", near, learn(frontend, near))
    far_words = learn(frontend, far)
    word_row("spelled-words, across a room", far, far_words)
    # The peers are slow. Every seventh word still has all speakers and all rooms.
    word_row("the same, every seventh", far[::7], far_words[::7])
    for size in arguments.peers:
        for name, cases in (
            ("accents, names", sets.accents(corpora, "name")),
            ("every seventh", far[::7]),
        ):
            row(f"faster-whisper {size}: {name}", cases, peer(arguments.work, size)(cases))


if __name__ == "__main__":
    main()
