"""A spelling as it is written: with the capitals and accents that were said, or the usual."""

import re
import unicodedata
from collections.abc import Iterable

from rapidfuzz.distance import Levenshtein

from sayspell import Names
from sayspell.decoding import Cue, Step
from sayspell.kinds import ACCENTS
from sayspell_plugins.turbo.values.vocabulary import shipped_vocabulary

_PARTICLES = set(
    "al ap bin bint da das de dei del della den der di do dos du e el ibn la las le los te ten ter "
    "van von y zu".split()
)
_LEADING_PARTICLES = {"da", "de", "der", "den", "dos", "du", "von"}
_CAPITALS = re.compile(r"(?:^|(?<=[-.])|(?<=\b[odl]')|(?<=\bmc))[a-z]")
_SLASHED = {"o": "ø", "l": "ł", "d": "đ"}
_USUAL_ACCENTS = {"n": Cue.TILDE, "c": Cue.CEDILLA}
_ACCENT_CUES = (Cue.SLASH, *map(Cue, ACCENTS), Cue.ACCENT)  # a named one goes before "an accent"


def spoken_cues(steps: Iterable[Step], spelling: str) -> list[set[Cue]]:
    """For each character of a spelling, what was said of its case and accent.

    The spelling may differ a little from what the steps wrote.
    """
    cues: list[set[Cue]] = []
    text, waiting, for_all = "", set[Cue](), set[Cue]()
    for step in steps:
        if step.text:
            text += step.text
            cues += [set(waiting) for _ in step.text]
            waiting = set()
        elif step.cue in (Cue.UPPER, Cue.LOWER):
            waiting = {step.cue}
        elif step.cue in (Cue.ALL_UPPER, Cue.ALL_LOWER):
            for_all = {step.cue}
        elif step.cue in _ACCENT_CUES and step.cue and cues:
            cues[-1].add(step.cue)
        elif step.cue == Cue.ON_LETTER and step.token in text[:-1] and step.token != text[-1]:
            cues[text.rindex(step.token)] |= cues[-1].intersection(_ACCENT_CUES)
            cues[-1].difference_update(_ACCENT_CUES)
    aligned = [set(for_all) for _ in spelling]
    for edit in Levenshtein.opcodes(text, spelling):
        if edit.tag in ("equal", "replace"):
            heard = cues[edit.src_start : edit.src_end]
            for own, said in zip(aligned[edit.dest_start : edit.dest_end], heard, strict=False):
                own |= said
    return aligned


def written_code(spelling: str, cues: list[set[Cue]]) -> str:
    """In upper case, unless the person said otherwise."""
    return "".join(map(_cased, spelling.upper(), cues))


def written_name(spelling: str, cues: list[set[Cue]]) -> str:
    """With the usual capitals, unless the person said otherwise, and the accents that were said."""
    written, words = "", spelling.split(" ")
    for number, word in enumerate(words):
        own = cues[len(written) : len(written) + len(word)]
        forms = shipped_vocabulary().written_forms(word)
        has_inner_capital = any(Cue.UPPER in each for each in own[1:])
        usual = _capitalized(word, [] if has_inner_capital else forms)
        if _is_particle(words, number):
            usual = word
        for place, (letter, said) in enumerate(zip(usual, own, strict=True)):
            written += _accented(_cased(letter, said), said, [form[place] for form in forms])
        written += " "
    return written[:-1]


def written_word(spelling: str, cues: list[set[Cue]], names: Names | None, is_name: bool) -> str:
    """A listed name as the list has it, a code in capitals, an ordinary word in lower case."""
    if not any(cues):
        listed = names.written(spelling) if names else None
        if listed and not listed.islower() and not listed.isupper():
            return listed
        if not is_name and shipped_vocabulary().is_ordinary(spelling):
            return spelling
    is_code = any(map(str.isdigit, spelling))
    return (written_code if is_code else written_name)(spelling, cues)


def _is_particle(words: list[str], number: int) -> bool:
    """At the start, "Van" and "Al" are names, but the "van" of "van der Berg" is not."""
    if number == len(words) - 1:
        return False
    is_inside = number > 0 or (words[0] == "van" and words[1] in _LEADING_PARTICLES)
    return words[number] in (_PARTICLES if is_inside else _LEADING_PARTICLES)


def _capitalized(word: str, forms: list[str]) -> str:
    if not forms:
        return _CAPITALS.sub(lambda match: match[0].upper(), word)
    pairs = zip(word, forms[0], strict=True)
    return "".join(letter.upper() if usual.isupper() else letter for letter, usual in pairs)


def _cased(letter: str, said: set[Cue]) -> str:
    for cue in (Cue.UPPER, Cue.LOWER, Cue.ALL_UPPER, Cue.ALL_LOWER):
        if cue in said:
            return letter.upper() if cue in (Cue.UPPER, Cue.ALL_UPPER) else letter.lower()
    return letter


def _accented(letter: str, said: set[Cue], usual: list[str]) -> str:
    """A letter with its accent. Where that wasn't named, the name's usual one is meant."""
    cue = next((cue for cue in _ACCENT_CUES if cue in said), None)
    if cue is None:
        return letter
    known = next((each for each in usual if not each.isascii()), None)
    if cue == Cue.ACCENT and known:
        marked = known.lower()
    elif cue == Cue.SLASH:
        marked = _SLASHED.get(letter.lower(), letter)
    else:
        name = _USUAL_ACCENTS.get(letter.lower(), Cue.ACUTE) if cue == Cue.ACCENT else cue
        marked = unicodedata.normalize("NFC", letter.lower() + ACCENTS[name])
    return letter if len(marked) > 1 else marked.upper() if letter.isupper() else marked
