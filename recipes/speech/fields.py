"""Random things to say that hold keywords: addresses, numbers, codes, full names and slips."""

import random
import re
from collections.abc import Sequence

from recipes.speech.scripts import Scripts, Word, labelled, ordinary, paused
from sayspell.text import spoken

# (a|b) is a choice. L is a letter, D a digit, P a plural letter, N a name, and W a common word.
_ENDING = "(dot|dot|dot|point) (com|com|net|org|edu|gov|co|co dot u k|i o|L L)"
_PROVIDER = "(gmail|outlook|yahoo|hotmail|icloud)"
_TEMPLATES = [
    f"L, (underscore|plus|dash|D), L, at {_PROVIDER} {_ENDING}",
    f"(L, L|N|N dot N|L, D D), (at|at|at sign) {_PROVIDER} {_ENDING}",
    f"(L, L|N underscore N|my email is L), (at|at|at sign), (L, L, L|W|N), {_ENDING}",
    f"L, at, L, dot (net|org|edu|gov|co), {_PROVIDER}, (underscore|slash|plus), L",
    "(plus|plus|area code|country code) D D, D (hundred|D|double D), extension D D",
    "(D hundred|D thousand|oh double D|triple D), D oh D, (extension|slash|minus|dash) D",
    "(the letter|letter) (L|o|o|i), D, (the number|number) (D|zero|one), slash, L",
    "(lower case|small) L, (upper case|capital|big) L, D, (all caps|all lower case|slash), L",
    "L, L, (no sorry|sorry|no|no wait|wait|oops|actually|i mean|sorry i mean), L, L",
    "D, D, (no wait|no sorry|sorry|oops|i mean|actually|not D), D, (backspace|delete), D",
    "L, L, (scratch that|delete that|backspace|backspace|oops no|no not L), L, L",
    "L, L, (let me start again|start over|let's start over|i'll start again|from the start), L",
    "L, D. (i repeat|again|once again|let me repeat that|that's), L, D",
    "L, (two|two|with two|three) P, L, (two P|L|not L)",
    "(first name|my first name is), L, L. (last name|surname|middle name|family name), L, L",
    "L, L, (new word|next word|new word|second word|space), L, (surname|middle name|hyphen), L",
    "L, (e|a|o|i) (with an accent|with an acute accent|acute|with a grave accent|grave|accent), L",
    "L, (u with an umlaut|o umlaut|a with an umlaut|n with a tilde|n tilde|a with a tilde), L",
    "(c with a cedilla|c cedilla|o with a slash|o with a circumflex|e circumflex|l with a slash), "
    "L, (e acute|e grave|u umlaut|n tilde|o circumflex|c cedilla)",
    "N, L, L, L. N, L, L",
]
CONFUSING_TEMPLATES = [
    "(it's|that's|the code is|at|dot|sorry|new word|first name) (a|e|i|o|l|r|n|s|f), L, (L|D)",
    "L, L, (at|dot|sorry|that's|surname) (a|e|i|o|l|r|n|s|f), L, L",
    "(N dot N|N underscore N|N, D zero|L, N) at (W|N|W W) dot (org|com|net|co dot u k)",
    "L, L. (N|N|W), L, L",
    "L, (two|two|with two) P, (a|e|o|i|L) (acute|grave|umlaut), (zero|L), L",
]
"""Letters that run into the word before them, and ordinary words where keywords could be."""
_UNKEYED_LEAD_INS = {"that's", "my", "is"}


def field_script(
    scripts: Scripts, rng: random.Random, templates: Sequence[str] = _TEMPLATES
) -> list[Word]:
    """A short script around a few keywords."""
    chosen = re.sub(
        r"\((.*?)\)", lambda choice: rng.choice(choice[1].split("|")), rng.choice(templates)
    )
    parts = re.findall(r"((?:upper|lower) case|[\w']+)([,.]?)", chosen)
    words: list[Word] = []
    for (text, pause), (following, _) in zip(parts, [*parts[1:], ("", "")], strict=True):
        before = words[-1].text if words else ""
        word = _word(text, before, following, scripts, rng)
        words += paused([word], pause if rng.random() < 0.85 else "")
    return paused(words, ".")


def keyword_drill(rng: random.Random) -> list[list[Word]]:
    """Scripts in which one voice says every keyword."""
    words = [paused([ordinary(word)], ",")[0] for word in spoken.KEYWORDS]
    rng.shuffle(words)
    return [paused(words[start : start + 9], ".") for start in range(0, len(words), 9)]


def _word(text: str, before: str, following: str, scripts: Scripts, rng: random.Random) -> Word:
    if text in ("L", "D"):
        return scripts.say(rng.choice(spoken.LETTERS if text == "L" else spoken.DIGITS), rng)
    if text == "P":
        return labelled(f"{(letter := rng.choice('llttssnnmmrreeoobcdfgpz'))}'s", letter)
    if text in ("N", "W"):
        return ordinary(rng.choice(scripts.names if text == "N" else scripts.common))
    if text == "a" and before == "with":
        return Word(text, spoken.other_word("a"), ("AH0",))
    if text == "i" and following in ("mean", "repeat"):
        return ordinary(text)
    token = {"big": spoken.CASE, "minus": "-", "point": "."}.get(text) or spoken.PHRASES.get(text)
    if token or text in _UNKEYED_LEAD_INS:
        return labelled(text, token or spoken.FILLER, rng)
    return ordinary(text)
