"""Roman numerals, which only the word before them tells from letters and from `I`."""

import re

from sayspell import Reading
from sayspell_plugins.verbalize.numerals import cardinal, ordinal, pairs
from sayspell_plugins.verbalize.site import FUNCTION_WORDS, Ending, Site, shaped, words

_VALUES = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100, "D": 500, "M": 1000}
_RULERS = words(
    """Abdullah Adrian Afonso Ahmed Albert Alexander Alexios Alfonso Amenhotep Antiochus Augustus
    Baldwin Basil Benedict Boniface Carl Carlos Casimir Catherine Charles Christian Clement
    Cleopatra Conrad Constantine Cyrus Darius David Edmund Edward Elizabeth Eric Felipe Ferdinand
    Francis Franz Frederick Frederik Friedrich George Gregory Gustaf Gustav Haakon Hamid Harald
    Harold Hassan Heinrich Henri Henry Innocent Isabella Ivan James John Joseph Juan Julius
    Justinian Karl Leo Leopold Louis Ludwig Mahmud Malcolm Manuel Margaret Margrethe Martin Mary
    Maximilian Mehmed Michael Mohammed Muhammad Murad Napoleon Nicholas Olaf Otto Paul Pedro Peter
    Philip Philippe Pius Ptolemy Rama Ramesses Ramses Richard Robert Rudolf Selim Sigismund Sixtus
    Stephen Suleiman Thutmose Umberto Urban Victor Vladimir Wilhelm Willem William Xerxes"""
)
_SERIES = words(
    """act amendment annex apollo appendix article book bowl category chapter class division episode
    fantasy figure grade league level mark mk part phase psalm round saturn scene schedule season
    section series stage table tier title type unit vol volume war ww"""
)
_AFTER_TITLE = Ending(
    r"\b(?:King|Queen|Pope|Emperor|Empress|Tsar|Sultan|Prince|Duke|Count|Pharaoh|Shah|Patriarch)"
    r"(?: [A-Z]\w+){1,3} ",
    48,
)
_AFTER_FULL_NAME = Ending(r"\b([A-Z][a-z]+)(?: [A-Z]\.| [A-Z][a-z]+)? [A-Z][a-zA-Z]+,? ", 40)
_AFTER_ADDRESSEE = Ending(r"(?i:\b(?:told|tell|ask|asked|promised|showed|hi|hey|thanks|dear) )\w+ ")
_AFTER_THE = Ending(r"\b[Tt]he (?:[a-z]+ )?")
_PRONOUN_GOES_ON = re.compile(
    r"['’](?!s\b)| (?:am|have|do|don|can|will|would|could|should|think|know|knew|need|want|love"
    r"|like|met|saw|hope|just|really|mean|guess|feel|see|said|read|wrote|took|found)\b"
)
_BEFORE_SURNAME = re.compile(r" ?\. ([A-Z]\w*)|-[a-z]| ?\.[A-Z]")


@shaped(r"(?=.)(M{0,3}(?:C[MD]|D?C{0,3})(?:X[CL]|L?X{0,3})(?:I[XV]|V?I{0,3}))(?<=.)(th|'s)?")
def numeral(site: Site, found: re.Match[str]) -> Reading | None:
    letters = found[1]
    values = [_VALUES[letter] for letter in letters]
    value = sum(-v if v < w else v for v, w in zip(values, [*values[1:], 0], strict=True))
    is_small = max(values) <= 10
    if found[2] == "th":
        return Reading(ordinal(value), "roman") if is_small and len(letters) > 1 else None
    if len(letters) == 1 and (not is_small or _is_letter(site)):
        return None
    is_certain = len(letters) > 4 or (is_small and letters not in words("I V X IV VI XI XX XXX"))
    if is_small and _is_ruler(site, value):
        spoken = f"the {ordinal(value)}"
    elif _is_series(site, letters):
        spoken = cardinal(str(value))
    elif is_certain and site.previous.lower() == "the" and site.next:
        spoken = ordinal(value)
    elif is_certain or (letters in ("IV", "VI") and _is_name(site.previous)):
        spoken = pairs(str(value)) if value > 1000 else cardinal(str(value))
    else:
        return None
    return Reading(spoken + (found[2] or ""), "roman")


def may_follow(before: str) -> bool:
    """Whether a numeral could come after this text, which must then end in a name or a series."""
    last = re.search(r"(\w+)\** $|([Vv]ol)\. $", before[-24:])
    word = (last[1] or last[2]) if last else "none"
    return not word.islower() or word in _SERIES or word.removesuffix("s") in _SERIES


def _is_letter(site: Site) -> bool:
    """Whether a lone I, V or X is the pronoun or an initial."""
    if not site.before.endswith(" ") or (
        site.before.endswith(". ") and site.previous.lower() != "vol"
    ):
        return True
    if site.token == "I" and (_PRONOUN_GOES_ON.match(site.after) or site.follows(_AFTER_ADDRESSEE)):
        return True
    surname = _BEFORE_SURNAME.match(site.after)
    is_initial = surname and (surname[1] or "").lower() not in FUNCTION_WORDS
    return bool(is_initial) and site.previous.lower() not in _SERIES


def _is_ruler(site: Site, value: int) -> bool:
    if site.previous.lower() in _SERIES or (site.previous, value) == ("Malcolm", 10):
        return False
    if site.previous in _RULERS or site.follows(_AFTER_TITLE):
        return True
    heir = site.follows(_AFTER_FULL_NAME)
    return bool(heir and heir[1] in _RULERS and 2 <= value <= 4)


def _is_series(site: Site, letters: str) -> bool:
    previous = site.previous
    if previous.lower().removesuffix("s") not in _SERIES and previous.lower() not in _SERIES:
        return False
    if letters == "I" and not previous.istitle():
        # "the book I bought", but "type I diabetes".
        is_grade = previous in ("type", "phase", "stage") and not site.follows(_AFTER_THE)
        return is_grade or site.before.lower().endswith("world war ")
    if letters == "X":
        return previous.lower() in ("chapter", "part", "title", "article", "volume", "book", "bowl")
    return len(letters) > 3 or not set(letters) & set("CDM")


def _is_name(word: str) -> bool:
    return word.istitle() and word.lower() not in FUNCTION_WORDS
