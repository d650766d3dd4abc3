"""Rebuild the shipped segmenters from CMUdict, without the words that they are measured on."""

import random
from pathlib import Path

from recipes.corpora import dictionary, read_rows, recipe_parser
from sayspell.io.dictionaries import Entry
from sayspell.training.heldout import hold_out
from sayspell_plugins.segmentation import METHODS, shipped_model
from sayspell_plugins.segmentation.train import train

_PAPERS_WORDS = 30000
COMMON_WORDS = 45000


def entries_by_frequency(corpora: Path) -> list[Entry]:
    """CMUdict's first pronunciations without NETtalk's words, the commonest word first."""
    import wordfreq

    frequencies = wordfreq.get_frequency_dict("en")
    entries = [entry for entry in _entries(corpora) if len(entry[0]) > 1]
    return sorted(entries, key=lambda entry: -frequencies.get(entry[0], 0))


def development_words(corpora: Path, by_frequency: list[Entry]) -> set[str]:
    """A tenth of the common words that are no names. They choose the settings of `profiles`."""
    tables = (corpora / "names" / f"{n}.tsv.gz" for n in ("surnames", "first-names", "places"))
    names = {row["name"].lower() for table in tables for row in read_rows(table)}
    words = [word for word, _ in by_frequency[:COMMON_WORDS] if word not in names]
    return set(hold_out(words, str)[1])


def _entries(corpora: Path) -> list[Entry]:
    measured = {row["word"] for row in read_rows(corpora / "benchmark-only" / "nettalk.tsv")}
    entries = [(word, variants[0]) for word, variants in dictionary().items()]
    return [entry for entry in entries if entry[0].isalpha() and entry[0] not in measured]


def _profiles_entries(corpora: Path) -> list[Entry]:
    entries = entries_by_frequency(corpora)
    development = development_words(corpora, entries)
    return random.Random(0).sample([e for e in entries if e[0] not in development], _PAPERS_WORDS)


def main() -> None:
    parser = recipe_parser(__doc__)
    parser.add_argument("--method", nargs="+", choices=METHODS, default=METHODS)
    arguments = parser.parse_args()
    for method in arguments.method:
        entries = (_entries if method == "aligned" else _profiles_entries)(arguments.corpora)
        train(method, entries).save(shipped_model(method))


if __name__ == "__main__":
    main()
