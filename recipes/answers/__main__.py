"""Rebuild the dialogue's classifier of answers, and the recording that warms a dialogue up."""

import random

import soundfile

from recipes.answers.phrases import TEMPLATES, VALUE_TEMPLATES, phrase
from recipes.corpora import PROJECT, read_rows, recipe_parser
from recipes.speech.voices import RATE, flite_with_phones
from sayspell.cli import main as sayspell

_DIALOGUE = PROJECT / "sdk" / "sayspell" / "dialogue"
_ROWS = {"yes": 700, "no": 700, "position": 900, "count": 600, "swap": 400, "letter": 400}
_VALUE_ROWS = {"position": 400, "swap": 400, "insert": 300, "domain": 300, "more": 100, "done": 80}
_OTHER_ROWS, _OTHER_REQUESTS = 200, 150


def main() -> None:
    arguments = recipe_parser(__doc__).parse_args()
    rng = random.Random(0)
    rows = [
        (label, phrase(label, rng))
        for label in TEMPLATES
        for _ in range(_ROWS.get(label, _OTHER_ROWS))
    ]
    rows += [
        (label, phrase(label, rng, VALUE_TEMPLATES))
        for label in VALUE_TEMPLATES
        for _ in range(_VALUE_ROWS.get(label, _OTHER_ROWS))
    ]
    # Ordinary requests give other speech words of its own to be heard as.
    requests = read_rows(arguments.corpora / "intents" / "clinc150-train.tsv")
    unrelated = [
        row["text"]
        for row in requests
        if row["label"] not in ("yes", "no", "cancel", "repeat", "spelling", "thank_you", "goodbye")
        and len(row["text"].split()) < 7
    ]
    rows += [("oos", text) for text in rng.sample(unrelated, _OTHER_REQUESTS)]
    table = arguments.work / "answers.tsv"
    table.parent.mkdir(parents=True, exist_ok=True)
    table.write_text("".join(f"{label}\t{text}\n" for label, text in [("label", "text"), *rows]))
    if status := sayspell(
        ["train", "classifier", str(table), "--output", f"{_DIALOGUE}/answers.npz"]
    ):
        raise SystemExit(status)
    soundfile.write(_DIALOGUE / "warm-up.ogg", flite_with_phones("rms", "Ken. K, E, N", 1)[0], RATE)


if __name__ == "__main__":
    main()
