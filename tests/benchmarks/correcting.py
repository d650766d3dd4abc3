"""How well another recognizer's text is corrected."""

import tempfile
from collections import Counter
from pathlib import Path

from rapidfuzz.distance import Levenshtein

from recipes.corpora import read_rows, recipe_parser
from sayspell import Frontend, Lexicon
from sayspell.audio import load_audio
from sayspell.integrations.wyoming._correction import Corrector
from sayspell.integrations.wyoming._spelled import spelled_word
from sayspell.lexicon import Entry
from tests.benchmarks import correcting_cases as cases
from tests.benchmarks.correcting_cases import words


def learned_words(name, recordings, corrector, frontend):
    totals = {way: Counter() for way in ("upstream alone", "by text", "by text and audio")}
    for audio, truth, learned, heard in recordings:
        phones = frontend.recognizer.listen(audio).phones()
        texts = heard, corrector.correct(heard), corrector.correct(heard, phones)
        for total, text in zip(totals.values(), texts, strict=True):
            total["learned"] += len(learned)
            total["right"] += (Counter(learned) & Counter(words(text))).total()
            total["words"] += len(words(truth))
            total["word errors"] += Levenshtein.distance(words(text), words(truth))
    for way, total in totals.items():
        print(f"{name}, {way}: {dict(total)}")


def listened(name, recordings, corrector, frontend):
    """The upstream is taken to be right, so any change to ordinary speech is false."""
    total = Counter()
    for path, text in recordings:
        audio = load_audio(path)
        heard = frontend.recognizer.listen(audio)
        word = spelled_word(heard.letters(), text, lambda a=audio: frontend.acquire_word(a))
        corrected = corrector.correct(text, heard.phones())
        total.update(recordings=1, words=len(words(text)))
        total["taken for a spelling"] += word is not None
        total["words changed"] += Levenshtein.distance(words(corrected), words(text))
    print(f"{name}: {dict(total)}")


def main():
    parser = recipe_parser(__doc__)
    parser.add_argument("--split", choices=["train", "eval"], default="eval")
    arguments = parser.parse_args()
    corpora, split, frontend = arguments.corpora, arguments.split, Frontend()
    sets = {
        source.__name__: list(cases.transcribed(source, arguments, frontend))
        for source in (cases.commands, cases.readings)
    }
    known = {word for recordings in sets.values() for each in recordings for word in each[2]}
    known |= set(cases.names(corpora, 100, "others"))
    with tempfile.TemporaryDirectory() as folder, Lexicon(Path(folder, "words.db")) as lexicon:
        lexicon.update(Entry(w, frontend.letters_to_sounds(w)[0].phones) for w in sorted(known))
        print(f"{len(lexicon)} learned words")
        corrector = Corrector(frontend, lexicon)
        for name, recordings in sets.items():
            learned_words(name, recordings, corrector, frontend)
        listened("LibriSpeech", cases.librispeech(corpora, split), corrector, frontend)
        spelled = [
            (corpora / "an4" / row["audio"], row["text"])
            for row in read_rows(corpora / "an4/manifest.tsv")
            if (row["split"], row["kind"]) == (split, "name")
        ]
        listened("AN4's spelled names", spelled, corrector, frontend)
        table = corpora / f"intents/clinc150-{'test' if split == 'eval' else 'val'}.tsv"
        texts = [row["text"] for row in read_rows(table)]
        changed = sum(corrector.correct(text) != text for text in texts)
        print(f"CLINC150, by text: {changed} of {len(texts)} requests changed")


if __name__ == "__main__":
    main()
