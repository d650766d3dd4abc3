"""The Russian corpora as entries to train on, and as weighted readings to answer with."""

import tomllib
from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path

from recipes.corpora import read_rows
from sayspell_plugins.rankers.stress.data import Entry
from sayspell_plugins.rankers.stress.listing import Cues, Listed
from sayspell_plugins.rankers.stress.marks import ACUTE, VOWEL, plain

_LABELS = tomllib.loads(Path(__file__).with_name("stress_readings.toml").read_text("utf-8"))
_LABEL_WEIGHTS = {"sure": 300.0, "usual": 2.5}
_FESTVOX_WEIGHT = 2.0
_NOT_NOUNS = ("ать", "ить", "еть", "ять", "уть", "ыть", "ся", "ый", "ий", "ти")


class Russian:
    """Wiktionary's forms, and festvox's words. Those have more mistakes, so they only fill gaps."""

    def __init__(self, corpora: Path) -> None:
        self._lemmas: dict[str, list[str]] = defaultdict(list)
        self._readings: dict[str, list[str]] = defaultdict(list)
        self._common: set[str] = set()
        for row in read_rows(corpora / "russian" / "forms.tsv.gz"):
            reading = row["form"].lower()
            if reading not in self._lemmas:
                self._readings[plain(reading)].append(reading)
            self._lemmas[reading].append(plain(row["lemma"].lower()))
            if reading == row["form"]:
                self._common.add(reading)
        rows = read_rows(corpora / "russian" / "festvox-words.tsv.gz")
        self._festvox = dict.fromkeys(row["form"] for row in rows)
        self._extra = [r for r in self._festvox if plain(r) not in self._readings]

    def entries(self) -> list[Entry]:
        """What the ranker learns. Where festvox stresses е it may mean ё, so both are correct."""
        doubtful = [r.replace(f"е{ACUTE}", f"ё{ACUTE}") for r in self._extra if _may_be_yo(r)]
        return [Entry(reading) for reading in (*self._lemmas, *self._extra, *doubtful)]

    def listed(self) -> Iterator[Listed]:
        """Every reading that is known, weighted among those of its word."""
        labels = {
            reading: weight
            for name, weight in _LABEL_WEIGHTS.items()
            for reading in _LABELS["readings"][name].split()
        }
        tags = defaultdict(list)
        for tag, readings in _LABELS["tags"].items():
            for reading in readings.split():
                tags[reading].append(tag)
        known = {word: list(readings) for word, readings in self._readings.items()}
        for reading in self._extra:
            if not _may_be_yo(reading):  # the ranker chooses between е and ё
                known.setdefault(plain(reading), []).append(reading)
        for reading in (*labels, *tags):
            if reading not in known.setdefault(plain(reading), []):
                known[plain(reading)].append(reading)
        use = self._lemma_use()
        for readings in known.values():
            if len(readings) == 1:
                yield Listed(readings[0])
                continue
            is_labelled = any(reading in labels for reading in readings)
            for reading in readings:
                weight = labels.get(reading, 1.0) if is_labelled else self._weight(reading, use)
                found = {*tags[reading], *self._grammar(reading, readings)}
                yield Listed(reading, weight, " ".join(sorted(found)))

    def _lemma_use(self) -> dict[str, int]:
        """How many of each lemma's own forms festvox has: common lemmas have more."""
        words = {plain(reading) for reading in self._festvox}
        use: dict[str, int] = defaultdict(int)
        for word, readings in self._readings.items():
            if len(readings) == 1 and word in words:
                for lemma in self._lemmas[readings[0]]:
                    use[lemma] += 1
        return use

    def _weight(self, reading: str, use: Mapping[str, int]) -> float:
        weight = 0.5 + max(
            (use.get(lemma, 0) for lemma in self._lemmas.get(reading, ())), default=0
        )
        return weight * (_FESTVOX_WEIGHT if reading.replace("ё", "е") in self._festvox else 1)

    def _grammar(self, reading: str, rivals: list[str]) -> Iterator[str]:
        """Tags for the homographs that whole declensions and conjugations have."""
        word, lemmas = plain(reading), self._lemmas.get(reading, [])
        if lemmas and reading not in self._common:
            yield "name"
        if reading.endswith((f"и{ACUTE}те", f"и{ACUTE}тесь")):
            yield "imperative"
        for lemma in lemmas:
            heads = [head for head in self._readings.get(lemma, ()) if lemma in self._lemmas[head]]
            is_shared = sum(lemma in self._lemmas.get(rival, ()) for rival in rivals) > 1
            if not is_shared or not heads or lemma == word or lemma.endswith(_NOT_NOUNS):
                continue
            is_like_lemma = _syllable(reading) == _syllable(heads[0])
            if word[-1] in ("ыи" if lemma[-1] in "ая" else "ая"):
                yield "genitive" if is_like_lemma else "plural"
            elif word[-1] in "уюи" and not is_like_lemma and not VOWEL.match(lemma[-1]):
                yield "locative"


def _may_be_yo(reading: str) -> bool:
    """Festvox has its words of one syllable right."""
    return f"е{ACUTE}" in reading and len(VOWEL.findall(reading)) > 1


def _syllable(reading: str) -> int:
    return len(VOWEL.findall(reading.partition(ACUTE)[0]))


def cues() -> Cues:
    """What each feature of the context says for each tag."""
    return {
        tag: {
            feature: float(odds)
            for odds, *features in map(str.split, text.strip().splitlines())
            for feature in features
        }
        for tag, text in _LABELS["cues"].items()
    }
