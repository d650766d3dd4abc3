"""Rebuild Turbo's language models of spellings and of pronunciations."""

import importlib
import pkgutil
import random
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import faker.providers.person

from recipes.corpora import dictionary, read_rows, recipe_parser, spellable, word_frequencies
from sayspell.ngram import NgramModel, closed_list, kneser_ney, witten_bell
from sayspell.text import spoken
from sayspell.text.names import as_spelled, folded
from sayspell.text.phones import PHONES, without_stress
from sayspell_plugins.turbo.word_models import SHIPPED_WORD_MODELS, WordModels

# A rare word is likelier to be spelled aloud than its frequency says.
_FLATTENING = 0.75
_PARTICLES = "de de da di del van von der la le el al bin ben dos mac".split()
# Locales that stand for many callers of English.
_LARGE_LOCALES = {"en_IN": 8, "en_PK": 3, "en_NG": 3, "zh_CN": 4, "es_MX": 3, "en_GB": 2}

Source = tuple[float, Iterable[tuple[str, float]]]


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


def _faker_names() -> dict[str, dict[str, float]]:
    """First names and surnames of each of Faker's locales that has them in Latin letters."""
    found: dict[str, dict[str, float]] = {"first": defaultdict(float), "last": defaultdict(float)}
    for locale in pkgutil.iter_modules(faker.providers.person.__path__):
        provider = importlib.import_module(f"faker.providers.person.{locale.name}").Provider
        for kind, weights in found.items():
            lists = [
                value
                for name, value in vars(provider).items()
                if kind in name and "name" in name and isinstance(value, (tuple, list, dict))
            ]
            entries = [entry for each in lists for entry in each if isinstance(entry, str)]
            names = {name for name in entries if spellable(folded(name))}
            # A long list stands for no more people than a short one, but has rarer names.
            for name in sorted(names):
                weights[name] += _LARGE_LOCALES.get(locale.name, 1) / max(len(names), 300)
    return found


def _sources(corpora: Path) -> tuple[list[Source], list[Source]]:
    """Weighted lists of people's names, and of everything else that is spelled."""

    def rows(name: str) -> list[dict[str, str]]:
        return read_rows(corpora / "names" / f"{name}.tsv.gz")

    frequencies, world = word_frequencies(), _faker_names()
    places = [
        (row["name"], (int(row["population"] or 0) + 2000) * (3 if row["country"] == "US" else 1))
        for row in rows("places")
        if row["country"] == "US" or int(row["population"] or 0) > 10000
    ]
    people: list[Source] = [
        (0.27, [(row["name"], float(row["share"]) + 1e-6) for row in rows("surnames")]),
        (0.18, [(row["name"], float(row["count"])) for row in rows("first-names")]),
        (0.04, [(row["name"], 1.0) for row in rows("by-country")]),
        (0.06, list(world["first"].items())),
        (0.06, list(world["last"].items())),
        (0.01, [(particle, 1.0) for particle in _PARTICLES]),
    ]
    return people, [
        (0.13, places),
        (0.04, [(row["base"], 1.0) for row in rows("streets")]),
        (0.02, [(row["name"], 1.0) for row in rows("brands")]),
        (0.21, [(word, min(frequencies.get(word, 0) + 1e-7, 1e-4)) for word in dictionary()]),
    ]


def _mixed(sources: Iterable[Source]) -> dict[str, float]:
    """How likely each listed name and word is to be spelled."""
    mixed: dict[str, float] = defaultdict(float)
    for weight, source in sources:
        for name, share in _shares(source).items():
            mixed[name] += weight * share
    return mixed


def _codes(rng: random.Random) -> Iterable[str]:
    """Made-up codes in runs of letters and of digits, from which to learn their shapes."""
    for _ in range(200000):
        kinds = [spoken.LETTERS, spoken.DIGITS][:: rng.choice((1, 1, -1))] * 4
        runs = rng.choice((1, 1, 2, 2, 2, 3, 4, 5, 7))
        longest = 7 if runs < 3 else 3 if runs < 5 else 2
        parts = ["".join(rng.choices(kind, k=rng.randint(1, longest))) for kind in kinds[:runs]]
        yield (rng.choice("-- .") if rng.random() < 0.1 else "").join(parts)


def _closed(symbols: Sequence[str], weights: Mapping[Any, float]) -> NgramModel:
    entries = sorted(weights)
    return closed_list(symbols, entries, [weights[entry] for entry in entries])


def main() -> None:
    corpora = recipe_parser(__doc__).parse_args().corpora
    people, others = _sources(corpora)
    known = _mixed(people + others)
    names = {name: share for name, share in _mixed(people).items() if " " not in name}
    rng = random.Random(0)
    single = sorted(word for word in known if word.isalpha())
    # Small places are seldom spelled, but show how the world's names are written.
    villages = {
        name
        for row in read_rows(corpora / "names" / "places.tsv.gz")
        if (name := as_spelled(row["name"])).isalpha()
    }
    joined = [
        rng.choice(single) + rng.choice("--..      ") + rng.choice(single) for _ in range(20000)
    ] + [rng.choice(single) + str(rng.randrange(10 ** rng.randint(1, 4))) for _ in range(3000)]
    pronunciations = [without_stress(p) for variants in dictionary().values() for p in variants]
    known_phones: dict[tuple[str, ...], float] = defaultdict(float)
    for word, variants in dictionary().items():
        for phones in variants:
            known_phones[without_stress(phones)] += known.get(word, 1e-7) / len(variants)
    WordModels(
        letters=kneser_ney(spoken.ALPHABET, sorted({*known, *villages}) + joined, 5),
        known=_closed(spoken.ALPHABET, known),
        codes=witten_bell(spoken.ALPHABET, list(_codes(rng)), 2),
        phones=kneser_ney(PHONES, pronunciations, 4),
        names=_closed(spoken.ALPHABET, names),
        known_phones=_closed(PHONES, known_phones),
    ).save(SHIPPED_WORD_MODELS)


if __name__ == "__main__":
    main()
