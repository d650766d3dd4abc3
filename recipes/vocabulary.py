"""Rebuild Turbo's vocabulary: words that are said whole, and how names are written."""

import importlib
import pkgutil
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np

from recipes.corpora import dictionary, read_rows, recipe_parser, word_frequencies
from sayspell import Frontend
from sayspell.kinds import USUAL_DOMAINS
from sayspell.text.names import folded
from sayspell.text.phones import without_stress
from sayspell_plugins.turbo.values.vocabulary import SHIPPED_VOCABULARY, Vocabulary, packed
from sayspell_plugins.turbo.values.whole_words import MEANINGS

_FIRST_NAMES, _SURNAMES, _COMMON_WORDS = 4000, 10000, 6000
_MAILBOXES = "info sales support contact hello admin office help team billing jobs service".split()
_PRONUNCIATIONS = {
    "gmail": "JH IY M EY L", "icloud": "AY K L AW D", "edu": "EH D Y UW", "gov": "G AH V",
    "caron": "K EH R AH N", "hacek": "HH AA CH EH K", "cedilla": "S AH D IH L AH",
}  # fmt: skip


def main() -> None:
    names = recipe_parser(__doc__).parse_args().corpora / "names"
    first = read_rows(names / "first-names.tsv.gz")[:_FIRST_NAMES]
    last = read_rows(names / "surnames.tsv.gz")[:_SURNAMES]
    world = Counter(folded(row["name"]) for row in read_rows(names / "by-country.tsv.gz"))
    common = Counter(word_frequencies()).most_common(_COMMON_WORDS)
    domains = [label for label, said in USUAL_DOMAINS.items() if said.islower()]
    name_priors = _mixture(
        (0.25, {row["name"].lower(): float(row["count"]) for row in first}),
        (0.17, {row["name"].lower(): float(row["share"]) + 1e-6 for row in last}),
        (0.06, world),
        (0.02, dict.fromkeys(_MAILBOXES, 1.0)),
    )
    priors = name_priors + _mixture(
        (0.15, {word: frequency**0.7 for word, frequency in common}),
        (0.3, dict.fromkeys(MEANINGS, 1.0)),
        (0.05, dict.fromkeys([*domains, "gmail", "icloud"], 1.0)),
    )
    frontend = Frontend()
    rows = [
        (word, packed(phones), np.log(prior), name_priors[word] > prior / 3)
        for word, prior in sorted(priors.items())
        if re.fullmatch("[a-z]{2,}", word) or word in MEANINGS
        for phones in _pronunciations(word, frontend)
    ]
    words, sounds, log_priors, is_name = map(list, zip(*rows, strict=True))
    written = _unusually_written(names)
    Vocabulary(words, sounds, np.array(log_priors), np.array(is_name), written).save(
        SHIPPED_VOCABULARY
    )
    print(f"{len(set(words))} words, {len(written)} written names")


def _mixture(*parts: tuple[float, Mapping[str, float]]) -> Counter[str]:
    mixed: dict[str, float] = defaultdict(float)
    for share, weights in parts:
        total = sum(weights.values())
        for word, weight in weights.items():
            mixed[word] += share * weight / total
    return Counter(mixed)


def _pronunciations(word: str, frontend: Frontend) -> list[tuple[str, ...]]:
    if word in _PRONUNCIATIONS:
        return [tuple(_PRONUNCIATIONS[word].split())]
    found = dictionary().get(word) or [entry.phones for entry in frontend.letters_to_sounds(word)]
    return list(dict.fromkeys(map(without_stress, found)))


def _unusually_written(names: Path) -> list[str]:
    """Each name's forms, commonest first, if it has accents or mostly has an inner capital."""
    listed = [row["name"] for row in read_rows(names / "by-country.tsv.gz")]
    forms: dict[str, Counter[str]] = defaultdict(Counter)
    for name in [*listed, *_fakers_names()]:
        for word in name.split():
            plain = folded(word)
            is_usable = re.fullmatch("[a-z'-]{3,}", plain) and len(plain) == len(word)
            if is_usable and word[0].isupper() and not word.isupper():
                forms[plain][word] += 1
    written = []
    for plain, counts in sorted(forms.items()):
        # Lists that were once in capitals have "Mcleod".
        ranked = [form for form, _ in counts.most_common() if not re.match("(Mc|O')[a-z]", form)]
        has_inner_capital = ranked and any(map(str.isupper, ranked[0][1:]))
        if has_inner_capital or not all(map(str.isascii, ranked)):
            written += ranked[:3] if "-" not in plain else []
    return written


def _fakers_names() -> Iterator[str]:
    people = importlib.import_module("faker.providers.person")
    for locale in pkgutil.iter_modules(people.__path__):
        provider = importlib.import_module(f"{people.__name__}.{locale.name}").Provider
        for names in (provider.first_names, provider.last_names):
            yield from sorted(names) if isinstance(names, tuple | list | dict) else ()


if __name__ == "__main__":
    main()
