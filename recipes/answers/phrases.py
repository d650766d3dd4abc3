"""Synthetic answers to "is that right?" and to a question about one letter."""

import random
import re

from sayspell.text import spoken

_ORDINALS = """first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth
    thirteenth fourteenth fifteenth""".split()
_NUMBERS = "one two three four five six seven eight nine ten eleven twelve".split()
_NO = "(||||no|no|sorry|actually|almost but)"

# (a|b) is a choice. L is a letter, X a letter with or without a code word, and P a plural.
TEMPLATES = {
    "yes": [
        "yes", "yes", "yes", "(yeah|yep|yup)", "(correct|right|exactly|perfect|sure|absolutely)",
        "(|yes|yeah|yep) (that's|that is|it's) (right|correct|it|perfect|good|the one)",
        "(yes|yeah) (please|it is|thanks|thank you|exactly|correct|save it)",
        "(you got it|sounds good|sounds right|looks good|okay|that's fine|indeed|of course)",
    ],
    "no": [
        "no", "no", "no", "(nope|nah|no no|no way|negative)", "(wrong|incorrect|neither)",
        "(|no|nope) (that's|that is|it's) (wrong|incorrect|not right|not correct|not it)",
        "(|no) (not quite|not right|not correct|not really|not exactly|not at all|try again)",
        "no (it isn't|it's not|it is not|sorry|thanks)", "neither (one|of them)",
        "(|no) (that|it) isn't (right|correct|it)", "(i don't think so|you got it wrong)",
        "(yes but|yeah no|almost|nearly|close but no)",
    ],
    "position": [
        f"{_NO} the O letter (is|is|is|should be|was) (|||a|an) X",
        f"{_NO} the O letter (is|is|is|should be|was) (|||a|an) X",
        f"{_NO} the (last|last|final|second to last) letter (is|should be) (||a|an) X",
        f"{_NO} it (starts|begins|ends) with (|a|an) X", f"{_NO} the O (one|letter) is X not L",
        f"{_NO} change the (O|last) letter to X", f"{_NO} letter N is X", "O letter (is|) X",
    ],
    "count": [
        f"{_NO} (with|with|it has|it's with|there are|) two P",
        f"{_NO} (with|with a|it's|) double L",
        f"{_NO} (with|it has|there's|) (|only|just) one L", f"{_NO} with a single L",
        f"{_NO} (there's no|there is no|without the|without an|without a) L",
    ],
    "swap": [
        f"{_NO} (|it's|with) X (not|not|instead of) L", f"{_NO} (with|it's with) (a|an) X",
        f"{_NO} (with|it's) (a|an) L not (a|an) L",
    ],
    "letter": ["X", "X", "(it's|it is|it's a|it's an|the letter) X", "C", "(yes|no) X"],
    "first": ["the first (|one)", "first (|one)", "the former"],
    "second": ["the second (|one)", "second (|one)", "the (latter|last one)"],
    "restart": [
        "start over", "start over", "(|no|let's|can we|please|i want to) start (over|again)",
        "(restart|begin again|from the beginning|from the top|start over please)",
    ],
    "cancel": [
        "cancel", "cancel", "(|no|please|just) (cancel|stop|quit|never mind|forget it)",
        "(cancel|stop) (that|it|please)", "(forget about it|i give up|exit|goodbye)",
    ],
    "repeat": [
        "(repeat|repeat that|say that again|say again|come again) (|please)",
        "(pardon|what|what was that|what did you say)",
        "(can|could) you (repeat that|say that again)",
    ],
    "oos": [
        "(maybe|hello|wait|hold on|hang on|um|uh|well|let me think|i don't know|i'm not sure)",
        "(i guess|just a second|one moment|not sure|who knows|is that right|so|go|less|guess)",
    ],
}  # fmt: skip


def phrase(label: str, rng: random.Random) -> str:
    """A random answer of one class, in lower case."""
    template = rng.choice(TEMPLATES[label])
    chosen = re.sub(r"\((.*?)\)", lambda choice: rng.choice(choice[1].split("|")), template)
    return " ".join(_filled(word, rng) for word in chosen.split())


def _filled(word: str, rng: random.Random) -> str:
    letter = rng.choice(spoken.LETTERS)
    code = spoken.CODE_WORDS[letter]
    fillings = {
        "L": [letter],
        "P": [f"{letter}'s"],
        "C": [code],
        "X": [letter] * 5 + [f"{letter} as in {code}"] * 2 + [f"{letter} for {code}", code],
        "O": _ORDINALS + _ORDINALS[:8] * 2,
        "N": _NUMBERS,
    }
    return rng.choice(fillings.get(word, [word]))
