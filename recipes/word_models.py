"""Rebuild Turbo's language models of spellings and of pronunciations."""

import random
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from recipes.corpora import dictionary, read_rows, recipe_parser, word_frequencies
from sayspell.ngram import closed_list, kneser_ney, witten_bell
from sayspell.text import spoken
from sayspell.text.names import as_spelled
from sayspell.text.phones import PHONES, without_stress
from sayspell_plugins.turbo.word_models import SHIPPED_WORD_MODELS, WordModels

# A rare word is likelier to be spelled aloud than its frequency says.
_FLATTENING = 0.75


def _shares(weighted: Iterable[tuple[str, float]]) -> dict[str, float]:
    """Flattened shares of names. One of several words also counts joined up, and word by word."""
    weights: dict[str, float] = defaultdict(float)
    for name, weight in weighted:
        name = as_spelled(name).strip("-. ")
        joined = "".join(filter(str.isalnum, name))
        words = [word for word in name.split() if word.isalpha() and len(word) > 2]
        if 1 < len(name) <= 18:
            weights[name] += weight / 2
            weights[joined or name] += weight / 2
        for word in words if " " in name else ():
            weights[word] += weight / 4
    total = sum(weight**_FLATTENING for weight in weights.values())
    return {name: weight**_FLATTENING / total for name, weight in weights.items()}


def known_words(corpora: Path) -> dict[str, float]:
    """How likely each listed name and word is to be spelled."""

    def rows(name: str) -> list[dict[str, str]]:
        return read_rows(corpora / "names" / f"{name}.tsv.gz")

    frequencies = word_frequencies()
    places = [
        (row["name"], (int(row["population"] or 0) + 2000) * (5 if row["country"] == "US" else 1))
        for row in rows("places")
        if row["country"] == "US" or int(row["population"] or 0) > 10000
    ]
    sources: list[tuple[float, Iterable[tuple[str, float]]]] = [
        (0.36, [(row["name"], float(row["share"]) + 1e-6) for row in rows("surnames")]),
        (0.20, [(row["name"], float(row["count"])) for row in rows("first-names")]),
        (0.14, places),
        (0.05, [(row["base"], 1.0) for row in rows("streets")]),
        (0.03, [(row["name"], 1.0) for row in rows("brands")]),
        (0.22, [(word, min(frequencies.get(word, 0) + 1e-7, 1e-4)) for word in dictionary()]),
    ]
    known: dict[str, float] = {}
    for weight, source in sources:
        for name, share in _shares(source).items():
            known[name] = known.get(name, 0) + weight * share
    return known


def _codes(rng: random.Random) -> Iterable[str]:
    """Made-up codes in runs of letters and of digits, from which to learn their shapes."""
    for _ in range(200000):
        kinds = [spoken.LETTERS, spoken.DIGITS][:: rng.choice((1, 1, -1))] * 4
        runs = rng.choice((1, 1, 2, 2, 2, 3, 4, 5, 7))
        longest = 7 if runs < 3 else 3 if runs < 5 else 2
        parts = ["".join(rng.choices(kind, k=rng.randint(1, longest))) for kind in kinds[:runs]]
        yield (rng.choice("-- .") if rng.random() < 0.1 else "").join(parts)


def main() -> None:
    known = known_words(recipe_parser(__doc__).parse_args().corpora)
    rng = random.Random(0)
    words = sorted(known)
    single = [word for word in words if word.isalpha()]
    joined = [
        rng.choice(single) + rng.choice("-- ..") + rng.choice(single) for _ in range(6000)
    ] + [rng.choice(single) + str(rng.randrange(10 ** rng.randint(1, 4))) for _ in range(3000)]
    pronunciations = [without_stress(p) for variants in dictionary().values() for p in variants]
    WordModels(
        letters=kneser_ney(spoken.ALPHABET, words + joined, 5),
        known=closed_list(spoken.ALPHABET, words, [known[word] for word in words]),
        codes=witten_bell(spoken.ALPHABET, list(_codes(rng)), 2),
        phones=kneser_ney(PHONES, pronunciations, 4),
    ).save(SHIPPED_WORD_MODELS)


if __name__ == "__main__":
    main()
