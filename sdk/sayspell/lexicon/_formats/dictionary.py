"""Lines of a word and its ARPAbet phones: CMUdict, Sphinx dictionaries and Kaldi's lexicon.txt."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from sayspell.io.dictionaries import COMMENT, VARIANT
from sayspell.io.textfiles import split_lines
from sayspell.lexicon._entry import Entry, Refusal, lacks_stress
from sayspell.lexicon._formats.rows import Row, Written, appended, lacking, pronounced
from sayspell.text.phones import without_stress

_NOT_A_WORD = re.compile(r"<.*>|\[.*\]|\+\+.*\+\+|\{.*\}|!sil|#\d+", re.IGNORECASE)
_NOT_SPEECH = ("SIL", "SPN", "NSN")
_NUMBERS = re.compile(r"(\d+(\.\d+)?([eE]-?\d+)?\s+)*")  # the probabilities of lexiconp.txt
_POSITION = re.compile(r"_[BIES]\b")


class Line(NamedTuple):
    """A line in parts. `gap` is what follows the word, and `variant` is 0 where there is none."""

    number: int
    word: str
    variant: int
    gap: str
    numbers: str
    phones: str


def lines(text: str) -> Iterator[Line]:
    """The lines that are about words, and not silence, noise or a comment."""
    for number, whole in enumerate(split_lines(text), 1):
        if not (line := COMMENT.sub("", whole).strip()):
            continue
        word = line.partition("\t")[0].rstrip() if "\t" in line else line.split(None, 1)[0]
        rest = line[len(word) :].lstrip()
        gap, phones = line[len(word) : len(line) - len(rest)], _NUMBERS.sub("", rest, count=1)
        if _NOT_A_WORD.fullmatch(word) or phones.upper() in _NOT_SPEECH:
            continue
        variant = VARIANT.search(word)
        word, count = (word[: variant.start()], int(variant[1])) if variant else (word, 0)
        yield Line(number, word, count, gap, rest[: len(rest) - len(phones)], phones)


def read(text: str) -> Iterator[Row]:
    return map(_row, lines(text))


def write(
    entries: Sequence[Entry], base: str, dialect: str, stress: Callable[[Entry], tuple[str, ...]]
) -> Written:
    """New lines are like the base's own in stress, case and spacing."""
    old = list(lines(base))
    rows = list(map(_row, old))
    entries = lacking(entries, rows)
    # An engine's phones all have stress, or none has.
    if rows or dialect != "cmudict":
        has_stress = (rows or dialect == "kaldi") and _mostly_stressed(rows or entries)
        entries = [
            replace(entry, phones=stress(entry) if has_stress else without_stress(entry.phones))
            for entry in entries
        ]
    in_capitals = sum(line.word.isupper() for line in old) > len(old) / 2
    like = old[-1] if old else Line(0, "", 0, " ", "", "")
    gap = like.gap + re.sub(r"\S+", "1.0", like.numbers)
    names = {line.word.lower(): line.word for line in old}
    last = Counter[str]()
    for line in old:
        last[line.word] = max(last[line.word], line.variant, 1)

    added, refused = [], {}
    for word, phones in dict.fromkeys((entry.token, " ".join(entry.phones)) for entry in entries):
        if reason := _why_not(word):
            refused[word] = Refusal(word.replace("_", " "), reason)
            continue
        name = names.get(word) or (word.upper() if in_capitals else word)
        last[name] += 1
        variant = f"({last[name]})" if last[name] > 1 and dialect != "kaldi" else ""
        added.append(f"{name}{variant}{gap}{phones.lower() if like.phones.islower() else phones}")
    return Written(appended(base, added), len(added), list(refused.values()))


def _row(line: Line) -> Row:
    spelling = line.word.replace("_", " ")
    return pronounced(line.number, spelling, _POSITION.sub("", line.phones), str.split)


def _mostly_stressed(words: Iterable[Row | Entry]) -> bool:
    voters = (word.phones for word in words if lacks_stress(without_stress(word.phones)))
    votes = Counter(map(lacks_stress, voters))
    return votes[False] > votes[True]


def _why_not(word: str) -> str | None:
    if COMMENT.match(word):
        return "a line that starts so is a comment"
    if _NOT_A_WORD.fullmatch(word):
        return "the engine keeps such words for silence and noise"
    if word.endswith(")") and "(" in word:
        return "brackets at the end mark another word's pronunciation"
    return None
