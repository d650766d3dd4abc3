"""How well a said word's phones are learned, and whether the name is found again."""

import random
import tempfile
from pathlib import Path

import numpy as np
import soundfile
from rapidfuzz.distance import Levenshtein

from recipes.corpora import dictionary, recipe_parser
from recipes.speech.cases import Case
from recipes.speech.scripts import Scripts, ordinary, paused
from recipes.speech.voices import RATE, piper, script_ipa
from sayspell import Audio, Frontend, Lexicon
from sayspell.search import Index
from sayspell.text.phones import without_stress
from sayspell_plugins.turbo.ranker import merged
from tests.benchmarks import learning_cases as sets

# Real said words, each with an invented spelling that misleads.
MISSPELLED = {
    "alexa": "aillecsagh", "computer": "cumphiudhar", "jarvis": "dgearbhais", "marvin": "mearbhan",
    "sheila": "sile", "happy": "thappaigh", "house": "thabhas", "seven": "saebhann",
    "three": "thraoi", "bird": "beaird",
}  # fmt: skip
SENTENCES = (
    ("please send a message to", "this evening"),
    ("i had lunch with", "last week"),
    ("tell", "that the meeting has moved"),
    ("is", "coming to the party"),
)
FOUND_CONFIDENCE = 0.5


def real_misleading(corpora, each=8):
    rows = list(sets.eval_rows(corpora, "said-words"))
    return [
        Case("real", spelling, None, sets.samples_of(row), without_stress(dictionary()[word][0]))
        for word, spelling in MISSPELLED.items()
        for row in [row for row in rows if row["text"] == word][: each * (1 + (len(word) > 5))]
    ]


def synthetic_misleading():
    return [
        Case("synthetic", name, None, piper("john", ipa + ".", variation=0), tuple(phones.split()))
        for name, (ipa, phones) in sets.IRREGULAR_NAMES.items()
    ]


def ordinary_names(corpora, count=80):
    words = map(ordinary, random.Random("evaluation").sample(Scripts(corpora).names, count))
    return [
        Case(
            "ordinary",
            word.text,
            None,
            piper("john", ipa, variation=0),
            without_stress(word.phones),
        )
        for word in words
        if (ipa := script_ipa(paused([word], ".")))
    ]


def row(name, cases, found, confidences=()):
    pairs = [
        (merged(case.sounds), merged(without_stress(phones)))
        for case, phones in zip(cases, found, strict=True)
    ]
    right = np.array([truth == phones for truth, phones in pairs])
    errors = sum(Levenshtein.distance(*pair) for pair in pairs) / sum(len(t) for t, _ in pairs)
    print(
        f"| {name} | {right.mean():.0%} ({right.sum()} of {len(pairs)}) | {errors:.1%} "
        f"| {f'{np.mean(confidences):.2f}' if confidences else ''} |",
        flush=True,
    )


def found_again(words, folder):
    """Each name is in one sentence of its own. It counts if its surest hit is there."""
    lexicon = Lexicon(folder / "words.db")
    index = Index(folder / "index.db", Frontend(lexicon=lexicon), create=True)
    for number, (name, (ipa, _)) in enumerate(sets.IRREGULAR_NAMES.items()):
        before, after = (
            script_ipa([ordinary(word) for word in part.split()])
            for part in SENTENCES[number % len(SENTENCES)]
        )
        samples = piper("john", f"{before} {ipa} {after}.", variation=0)
        soundfile.write(folder / f"{name}.wav", samples, RATE)
        index.add(folder / f"{name}.wav")
    for word in words:
        lexicon.add(word.spelling, word.phones, other_phones=word.other_phones)
    surest = [(word.spelling, index.search(word.spelling)[:1]) for word in words]
    right = [hit for name, hits in surest for hit in hits if Path(hit.file).stem == name]
    sure = sum(hit.confidence >= FOUND_CONFIDENCE for hit in right)
    print(f"\nFound in a new sentence: {len(right)} of {len(words)}; at 0.5 or more, {sure}")


def main():
    corpora, frontend = recipe_parser(__doc__).parse_args().corpora, Frontend()
    print("| | Exact | Phone errors | Mean phones_confidence |\n" + "| --- " * 4 + "|")
    for name, cases in {
        "Real said words, misleading spelling": real_misleading(corpora),
        "Ordinary names, synthetic": ordinary_names(corpora),
        "Misleading names, synthetic": synthetic_misleading(),
    }.items():
        words = [frontend.hear_pronunciation(c.spelling, Audio(c.said, RATE)) for c in cases]
        row(name, cases, [w.phones for w in words], [w.phones_confidence for w in words])
        guesses = [frontend.letters_to_sounds(case.spelling)[0].phones for case in cases]
        row("  The letters' guess", cases, guesses)
        guesses = [
            frontend.letters_to_sounds(c.spelling, use_lexicon=False)[0].phones for c in cases
        ]
        row("  The same without the dictionary", cases, guesses)
    with tempfile.TemporaryDirectory() as folder:
        found_again([word for word in words if word.spelling], Path(folder))


if __name__ == "__main__":
    main()
