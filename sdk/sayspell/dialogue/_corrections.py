"""What a correction says about the right value: the characters that it names, and their place."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from sayspell.dialogue._prompts import ORDINALS
from sayspell.dialogue._values import plain, restyled
from sayspell.kinds import ACCENTS, USUAL_DOMAINS
from sayspell.recognizer import Lattice
from sayspell.text import spoken

Characters = Mapping[str, float]
"""The probability of each character, or run of them, that the person may have named."""
Odds = NDArray[np.float64]

CORRECTIONS = ("position", "count", "swap", "insert", "domain", "form")
NUMBERS = {word: int(token) for word, token in spoken.PHRASES.items() if token.isdigit()}
MARKS = {word: token for word, token in spoken.PHRASES.items() if token in spoken.MARKS} | {
    "underscore": "_", "slash": "/", "plus": "+",
}  # fmt: skip

_CHARACTERS = spoken.LETTERS + spoken.DIGITS
_CODE_LETTERS = {word: letter for letter, word in spoken.CODE_WORDS.items()}
_NAME_ODDS, _CODE_WORD_ODDS = 15.0, 100.0
_DOUBT = 0.002  # the lattice is never as sure as it says
_LEAST_SHARE = 0.003
_DIGIT_IN_A_WORD, _OH_AS_ZERO = 0.05, 0.3
# Characters whose names or whose sounds are mistaken for each other.
_ALIKE = (*"bcdegptvz3 mn fsx ajk8 iry qu2 lo ck sz iy gj 59 o0".split(), "-_./' ")
_ENDING = re.compile(r"(\.(co|com|org|net|ac|edu|gov)\.[a-z]{2}|\.[a-z]*)?$")
_DOMAIN = re.compile(r"(?:(?:no|sorry|actually|almost|but|it's|it|is|ends|in|with|at) )*(.+)")


@dataclass(frozen=True)
class Correction:
    """`holds` tests a value, and `edits` makes one pass, if the person named given characters.

    Both see the value in lower case and without accents, unless the correction `is_of_form`.
    """

    named: Characters
    holds: Callable[[str, str], bool]
    edits: Callable[[str, str], Iterator[str]]
    is_of_form: bool = False

    def probability(self, value: str) -> float:
        """How likely it is that the value agrees with what was said."""
        seen = value if self.is_of_form else plain(value)
        return sum(share for named, share in self.named.items() if self.holds(seen, named))

    def edited(self, value: str) -> set[str]:
        """The values that it could turn this one into."""
        if self.is_of_form:
            return {new for named in self.named for new in self.edits(value, named)}
        found = {new for named in self.named for new in self.edits(plain(value), named)}
        return {restyled(new, value) for new in found}


def read_correction(
    label: str | None,
    words: list[str],
    wanted: Characters,
    other: Characters,
    offered: str,
    places: Mapping[int, float],
) -> Correction | None:
    """What an answer says about the offered value, if it is a whole correction."""
    said, value = {*words}, plain(offered)
    wanted, other = fitted(wanted, words, value), fitted(other, words, value)
    if "@" in value and (domain := named_domain(words)):
        return _domain_is(domain)
    if words[:1] == ["no"] and len(words) == 2 and MARKS.get(words[1], "\0") in value:
        return _count(0, {MARKS[words[1]]: 1.0}, value)
    if label == "form":
        return _in_form(wanted, said, offered)
    if label == "count" and said & {"word", "words"}:
        space = {" ": 1.0}
        return _count(0, space, value) if "word" in said else _instead(space, {}, value)
    if label not in CORRECTIONS or label == "domain" or not wanted:
        return None
    if label == "swap":
        return _instead(wanted, other, value)
    if label == "insert":
        return _inserted(wanted, other, said, value)
    if label == "count":
        counts = {"one": 1, "single": 1, "two": 2, "double": 2, "three": 3, "triple": 3}
        return _count(next((counts[w] for w in words[:-1] if w in counts), 0), wanted, value)
    place, is_counted = _place(words), str.isalnum
    if said & {"digit", "digits"} and any(map(str.isdigit, value)):
        is_counted = str.isdigit
    if places:
        return _one_of([(character_at(n, wanted, is_counted), p) for n, p in places.items()])
    return None if place is None else character_at(place, wanted, is_counted)


def _one_of(readings: list[tuple[Correction, float]]) -> Correction:
    """Rival readings of one answer, each with its probability. A key is a reading and a run."""
    named = {
        chr(n) + run: probability * share
        for n, (reading, probability) in enumerate(readings)
        for run, share in reading.named.items()
    }
    return Correction(
        named,
        lambda value, key: readings[ord(key[0])][0].holds(value, key[1:]),
        lambda value, key: readings[ord(key[0])][0].edits(value, key[1:]),
    )


def character_at(
    place: int, named: Characters, is_counted: Callable[[str], bool] = str.isalnum
) -> Correction:
    """As in "the third letter is M" and "it ends in four two". Negative places are from the end."""

    def places(value: str, run: str) -> list[int]:
        counted = [index for index, character in enumerate(value) if is_counted(character)]
        first = place if place >= 0 else len(counted) + place + 1 - len(run)
        return [*counted, len(value)][first : first + len(run)] if first >= 0 else []

    def holds(value: str, run: str) -> bool:
        return "".join(value[index : index + 1] for index in places(value, run)) == run

    def edits(value: str, run: str) -> Iterator[str]:
        if len(indexes := places(value, run)) == len(run):
            changes = dict(zip(indexes, run, strict=True))
            yield "".join(changes.get(index, old) for index, old in enumerate([*value, ""]))

    return Correction(named, holds, edits)


def _place(words: list[str]) -> int | None:
    counted = next((ORDINALS.index(word) for word in words if word in ORDINALS), None)
    if {"last", "final", "ends"} & {*words}:
        return -1 - (counted or 0)
    if counted is not None:
        return counted
    if {"starts", "begins"} & {*words}:
        return 0
    return next((NUMBERS[word] - 1 for word in words[:-1] if NUMBERS.get(word)), None)


def _count(count: int, named: Characters, offered: str) -> Correction:
    """As in "with two Ls", "only one five" and "there's no dot"."""

    def holds(value: str, character: str) -> bool:
        change = value.count(character) - offered.count(character)
        if count >= 2:  # "two Ls" may count a pair, or all of them
            is_total = value.count(character) == count != offered.count(character)
            runs = re.findall(f"(?:{re.escape(character)})+", value)
            return character * count in runs or is_total
        if count == 1:
            return character in value and (character * 2 not in value or change < 0)
        return character not in value or change < 0

    def edits(value: str, character: str) -> Iterator[str]:
        runs = list(re.finditer(f"(?:{re.escape(character)})+", value))
        starts_word = character.isalpha() and runs[1:] and not runs[0].start()
        for run in runs[1:] if count == 2 and starts_word else runs:  # few words start with a pair
            yield value[: run.start()] + character * count + value[run.end() :]

    return Correction(named, holds, edits)


def _instead(named: Characters, unwanted: Characters, offered: str) -> Correction:
    """As in "five, not nine". "With a K" names nothing `unwanted`, and one like K is meant."""
    old = _likeliest_in(offered, unwanted)

    def holds(value: str, new: str) -> bool:
        is_gone = not old or old in new or value.count(old) < offered.count(old)
        return is_gone and value.count(new) > offered.count(new)

    def edits(value: str, new: str) -> Iterator[str]:
        alike = {each for group in _ALIKE if new in group for each in group}
        for replaced in ({old} if old else alike) - {new}:
            for found in re.finditer(re.escape(replaced), value):
                yield value[: found.start()] + new + value[found.end() :]

    return Correction(named, holds, edits)


def _inserted(named: Characters, neighbour: Characters, said: set[str], offered: str) -> Correction:
    """As in "there's a dot after the Y", "add an E at the end" and "you missed a five"."""
    anchor = re.escape(_likeliest_in(offered, neighbour))
    before = "^" if said & {"start", "beginning"} else f"(?<={anchor})" * ("after" in said)
    after = "$" if "end" in said else f"(?={anchor})" * ("before" in said)

    def holds(value: str, new: str) -> bool:
        is_placed = re.search(before + re.escape(new) + after, value) is not None
        return is_placed and value.count(new) > offered.count(new)

    def edits(value: str, new: str) -> Iterator[str]:
        for found in re.finditer(before + after, value):
            yield value[: found.start()] + new + value[found.start() :]

    return Correction(named, holds, edits)


def _likeliest_in(value: str, named: Characters) -> str:
    return max((each for each in named if each in value), key=named.__getitem__, default="")


def named_domain(words: list[str]) -> str:
    """What "it's dot org", "gmail, not hotmail" or "at acme dot net" names, or else ""."""
    wanted = " ".join(words).partition(" not ")[0]
    found = _DOMAIN.fullmatch(wanted)
    labels = re.split(r" ?\bdot\b ?", found[1]) if found else []
    if not labels or not all(re.fullmatch(r"[\w-]+|\w( \w)*", label) for label in labels[1:]):
        return ""
    if labels[1:] and re.fullmatch(r"[\w-]*|\w( \w)*", labels[0]):
        return ".".join(labels).replace(" ", "")
    if labels[0] in ("com", "net", "org", "edu", "gov"):
        return f".{labels[0]}"
    return labels[0] if labels[0] in USUAL_DOMAINS else ""


def _domain_is(domain: str) -> Correction:
    def edits(address: str, new: str) -> Iterator[str]:
        local, _, old = address.rpartition("@")
        name = _ENDING.sub("", old, count=1)
        whole = name + new if new[0] == "." else new if "." in new else new + old[len(name) :]
        yield f"{local}@{whole}"

    return Correction({domain: 1.0}, lambda address, new: address in edits(address, new), edits)


def _in_form(named: Characters, said: set[str], offered: str) -> Correction | None:
    """As in "with a capital L", "E with an accent" and "without the accent"."""
    accent = next((ACCENTS[name] for name in ACCENTS if name in said), ACCENTS["acute"])
    has_accent = bool(said & {"accent", *ACCENTS})

    def changed(character: str) -> str:
        if not has_accent:
            return character.lower() if said & {"lower", "small"} else character.upper()
        bare = unicodedata.normalize("NFD", character)[0]
        return unicodedata.normalize("NFC", bare + accent)[0] if named else bare

    def edits(value: str, letter: str) -> Iterator[str]:
        for index, (old, bare) in enumerate(zip(value, plain(value), strict=True)):
            if letter in (bare, "") and changed(old) != old:
                yield value[:index] + changed(old) + value[index + 1 :]

    def holds(value: str, letter: str) -> bool:
        forms = {changed(old) for old in offered if letter in (plain(old), "")}
        return any(value.count(form) > offered.count(form) for form in forms)

    return Correction(named or {"": 1.0}, holds, edits, True) if named or has_accent else None


def fitted(named: Characters, words: list[str], offered: str) -> Characters:
    """The characters, weighed by what the value is made of. Among digits, "oh" is zero."""
    has_letters = any(map(str.isalpha, re.sub(r" x\d+$", "", offered)))
    is_digit = not has_letters or {"digit", "digits", "number"} & {*words}
    has_digits = any(map(str.isdigit, offered))
    weights: dict[str, float] = {}
    for run, share in named.items():
        if is_digit or any(map(str.isdigit, run)):
            run = run.replace("o", "0")
        elif run == "o" and has_digits and "letter" not in words:
            weights["0"] = weights.get("0", 0) + _OH_AS_ZERO * share
        is_unlikely = run.isalpha() if is_digit else run.isdigit() and not has_digits
        weights[run] = weights.get(run, 0) + share * (_DIGIT_IN_A_WORD if is_unlikely else 1)
    return {run: weight / sum(weights.values()) for run, weight in weights.items()}


def named_characters(
    label: str | None, words: list[str], lattice: Lattice | None
) -> tuple[Characters, Characters]:
    """The characters that are wanted, and those after "not", "instead of", "after" or "before".

    The words and the letter lattice are two witnesses. Typed words have no lattice.
    """
    turns = ("not", "instead", "after", "before")
    turn = next((n for n, word in enumerate(words) if word in turns), len(words))
    first, second = _runs(words[:turn]), _runs(words[turn:])
    is_reversed = not first and bool(second)  # "not N but M"
    if is_reversed:
        named = [item for run in second for item in run]
        runs = [named[:1], named[1:][-1:]]
    else:
        runs = [
            _meant(each[-1], label, lattice is None) if each else [] for each in (first, second)
        ]
    heard = [] if lattice is None else _in_lattice(lattice)
    if len(heard) < sum(not isinstance(item, str) for run in runs for item in run):
        heard = []
    later, earlier = (_shares(run, heard, lattice is None) for run in reversed(runs))
    return (later, earlier) if is_reversed else (earlier, later)


def _runs(words: list[str]) -> list[list[Odds | str]]:
    """What is named without a break: odds for a letter or digit, and text for anything else."""
    runs: list[list[Odds | str]] = [[]]
    for before, word in pairwise(["", *words]):
        run, token = runs[-1], _token(word)
        last = run[-1] if run else ""
        if before in ("in", "for", "like") and not isinstance(last, str) and word[0].isalpha():
            last[_CHARACTERS.index(word[0])] *= _CODE_WORD_ODDS  # an example
        elif word == "one" and before in (*ORDINALS, "last"):
            runs.append([])
        elif token in _CHARACTERS:
            odds = np.ones(len(_CHARACTERS))
            odds[_CHARACTERS.index(token)] = (
                _CODE_WORD_ODDS if word in _CODE_LETTERS else _NAME_ODDS
            )
            if isinstance(last, str) and last in spoken.TENS and token.isdigit():
                run[-1] = last[0]  # twenty-three
            run.append(odds)
        elif token.isdigit() or word in MARKS:
            run.append(MARKS.get(word, token))
        elif word not in ("as", "in", "for", "like"):
            runs.append([])
    return [run for run in runs if run]


def _token(word: str) -> str:
    if word.isdigit() or word in _CODE_LETTERS:
        return _CODE_LETTERS.get(word, word)
    singulars = (word, word.removesuffix("'s"), word.removesuffix("s"), word.removesuffix("es"))
    found = (each for each in singulars[: 4 if len(word) > 3 else 2] if each in spoken.PHRASES)
    return spoken.PHRASES.get(next(found, ""), "")


def _meant(run: list[Odds | str], label: str | None, is_typed: bool) -> list[Odds | str]:
    """A run, less its article or its count. A spoken one is whole only if it is a number."""
    names = [item if isinstance(item, str) else _CHARACTERS[int(item.argmax())] for item in run]
    if names[0] == "a" and run[1:]:
        run, names = run[1:], names[1:]
    is_number = "".join(names).replace("o", "0").isdigit()
    return run if label in ("position", "swap") and (is_typed or is_number) else run[-1:]


def _in_lattice(lattice: Lattice) -> list[Odds]:
    """The odds for each letter or digit that is named, in order, together with its example."""
    probs = np.exp(lattice.log_probs.astype(np.float64))

    def columns(name: Callable[[str], str], characters: tuple[str, ...]) -> Odds:
        chosen = probs[:, [lattice.tokens.index(name(each)) + 1 for each in characters]]
        return np.pad(chosen, ((0, 0), (0, len(_CHARACTERS) - len(characters))))

    names = columns(str, _CHARACTERS) + columns(spoken.code_word, spoken.LETTERS)
    initials = columns(spoken.other_word, spoken.LETTERS)
    found: list[Odds] = []
    for (before, _), (token, time) in pairwise([("", 0.0), *lattice.best_path()]):
        frame = int(np.searchsorted(lattice.times, time))
        if found and before == spoken.AS_IN:
            found[-1] *= names[frame] + initials[frame] + _DOUBT
        elif token.removeprefix("code:") in _CHARACTERS:
            found.append(names[frame] + _DOUBT)
    return found


def _shares(run: list[Odds | str], heard: list[Odds], is_typed: bool) -> Characters:
    """What a run may be. It takes its second witnesses from the end of `heard`."""
    runs = {"": 1.0} if run else {}
    for item in reversed(run):
        if isinstance(item, str):
            shares = {item: 1.0}
        elif is_typed:
            shares = {_CHARACTERS[int(item.argmax())]: 1.0}
        else:
            odds = item * (heard.pop() if heard else item)
            shares = dict(zip(_CHARACTERS, (odds / odds.sum()).tolist(), strict=True))
        runs = {
            first + rest: share * others
            for first, share in shares.items()
            for rest, others in runs.items()
            if share * others >= _LEAST_SHARE
        }
    return runs
