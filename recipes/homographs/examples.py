"""Sentences with a labelled homograph, and the contexts that `phonemize` makes of them."""

import random
import re
import tomllib
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from recipes.corpora import read_rows
from sayspell import Frontend, Pronunciation, hookimpl
from sayspell.training.heldout import hold_out
from sayspell_plugins.rankers.homographs.model import Example, Senses

_WORDS_A_FRAME = 14
_ANY = [Pronunciation(("AH0",), 0.0)]


class Labelled(NamedTuple):
    sentence: str
    start: int
    homograph: str
    reading: str


def corpus_split(folder: Path) -> tuple[list[Labelled], list[Labelled]]:
    """The sentences to train on, and the tenth that is left out."""
    rows = [
        Labelled(row["sentence"], int(row["start"]), row["homograph"], row["reading"])
        for row in read_rows(folder / "sentences.tsv.gz")
    ]
    return hold_out(rows, key=lambda row: row.sentence)


def conversational(senses: Senses) -> Iterator[Labelled]:
    """Model-written commands, questions and first-person sentences, which Wikipedia lacks."""
    written = tomllib.loads(Path(__file__).with_name("conversational.toml").read_text("utf-8"))
    rng = random.Random(0)
    word_of = {sense.name: word for word, own in reversed(list(senses.items())) for sense in own}
    for reading, sentences in written["sentences"].items():
        for frame in sentences.split("|"):
            yield _sometimes_as_transcript(_filled(frame, word_of[reading], reading), rng)
    for word_class, frames in written["frames"].items():
        fitting = [
            (word, sense.name)
            for word, own in senses.items()
            for sense in own
            if [each.classes[0] for each in own].count(word_class) == 1
            and sense.classes[0] == word_class
            and not any(word_class in other.classes for other in own if other != sense)
            and word != "read"
            and len(own) > 1
        ]
        for frame in frames.split("|"):
            for each in rng.sample(fitting, _WORDS_A_FRAME):
                yield _sometimes_as_transcript(_filled(frame, *each), rng)


def examples(rows: Iterable[Labelled], senses: Senses) -> Iterator[Example]:
    """Each row's homograph as the hook gets it. One that is spelled out is left out."""
    asked: list[tuple[str, Sequence[str], Sequence[str]]] = []

    class Listener:
        @hookimpl
        def pronounce_homograph(
            self, word: str, before: Sequence[str], after: Sequence[str]
        ) -> list[Pronunciation]:
            if before or after:
                asked.append((word, before, after))
            return _ANY if word.lower() in senses else []

        @hookimpl
        def letters_to_sounds(self) -> list[Pronunciation]:
            return _ANY

    stream = Frontend(plugins=[Listener()]).phonemize_stream()
    for row in rows:
        asked.clear()
        stream.finish(row.sentence)
        own = [each for each in asked if each[0].lower() == row.homograph]
        earlier = re.findall(rf"(?i)\b{row.homograph}\b", row.sentence[: row.start])
        if len(earlier) < len(own):
            yield Example(*own[len(earlier)], row.reading)


def _sometimes_as_transcript(row: Labelled, rng: random.Random) -> Labelled:
    """A recognizer's text often has no capitals and no final punctuation."""
    return row._replace(sentence=row.sentence.lower().rstrip(".?!")) if rng.random() < 0.25 else row


def _filled(frame: str, word: str, reading: str) -> Labelled:
    before, _, after = " ".join(frame.split()).partition("_")
    is_first = not before or before.endswith(". ")
    return Labelled(
        before + (word.title() if is_first else word) + after, len(before), word, reading
    )
