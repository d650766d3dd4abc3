"""Rebuild the shipped segmenters from CMUdict, without the words that they are measured on."""

import random

from recipes.corpora import dictionary, read_rows, recipe_parser
from sayspell_plugins.segmentation import shipped_model
from sayspell_plugins.segmentation.train import train

_PAPERS_WORDS = 30000


def main() -> None:
    corpora = recipe_parser(__doc__).parse_args().corpora
    held_out = {row["word"] for row in read_rows(corpora / "benchmark-only" / "nettalk.tsv")}
    entries = [
        (word, variants[0])
        for word, variants in dictionary().items()
        if word.isalpha() and word not in held_out
    ]
    train("aligned", entries).save(shipped_model("aligned"))
    sample = random.Random(0).sample(entries, _PAPERS_WORDS)
    train("profiles", sample).save(shipped_model("profiles"))


if __name__ == "__main__":
    main()
