"""Synthetic answers to "is that right?" and to a question about one character."""

import random
import re

from sayspell.text import spoken

_ORDINALS = """first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth
    thirteenth fourteenth fifteenth""".split()
_NUMBERS = "one two three four five six seven eight nine ten eleven twelve".split()
_NO = "(||||no|no|sorry|actually|almost but)"
_DIGITS = "zero oh one two three four five six seven eight nine".split()
_TEENS = "thirteen fourteen fifteen sixteen seventeen eighteen nineteen".split()
_TENS = "thirty forty fifty sixty seventy eighty ninety".split()
_MARKS = "dot dash hyphen underscore slash plus apostrophe space".split()
_ENDINGS = ["com", "net", "org"] * 2 + ["edu", "gov", "co", "co dot u k", "i o", "info"]
_PROVIDERS = "gmail yahoo hotmail outlook icloud".split()
_ACCENTS = "(an accent|an accent|an acute accent|a grave accent|an umlaut|a tilde|a cedilla)"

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

# Answers about addresses, numbers, codes and full names. The speech recipe says only those above.
# D is a digit, Q its plural, T a teen or a ten, M a mark, E a domain's ending and G a provider.
VALUE_TEMPLATES = {
    "position": [
        f"{_NO} the O (digit|digit|number|one|character) (is|is|should be) (||a) D",
        f"{_NO} the (last|last|first|second to last) (digit|digit|number|one) (is|should be) D",
        f"{_NO} (it ends with|it ends in|it starts with|the last two digits are) D (|D|D|D D D)",
    ],
    "count": [
        f"{_NO} (two Q|it's double D|triple D|only one D|there's no D|there's no M|without the M)",
        f"{_NO} (it's one word|all one word|no space|it's two words|there's no M)",
    ],
    "swap": [
        f"{_NO} (||it's) (D not D|D not D|D not D|a D not a D|D instead of D|T not T)",
        f"{_NO} (|it's|it's a|with a) (M not M|M not a M|D not L|L not D)", f"{_NO} with (a|an) M",
    ],
    "letter": ["(||it's|it's a|the number) D"],
    "insert": [
        f"{_NO} (there's|there's|add|with) (a|an) (X|X|D|M) (after|after|before) the (L|D)",
        f"{_NO} (there's|add) (a|an|another) (X|D) at the (end|end|start|beginning)",
        f"{_NO} you (missed|left out|forgot) (a|an|the) (X|X|D|M)",
    ],
    "domain": [
        f"{_NO} (it's|it's|it is|it ends in|it ends with|) dot E (||||not dot E)",
        f"{_NO} (it's|it's at|at|) G (dot com|dot E|not G)", f"{_NO} it's G",
        f"{_NO} (it's|it's at|at) G (dot com|dot co dot u k)",
    ],
    "form": [
        f"{_NO} (with a|it's a|) (capital|capital|upper case|lower case|small) L",
        f"{_NO} (|it's) L with {_ACCENTS}", f"{_NO} (with|there's) {_ACCENTS} on the L",
        f"{_NO} (no accent|there's no accent|without the accent)",
    ],
    "more": [
        "(|no|wait|yes but|yes and) (there's more|there is more|that's not all|i'm not done)",
        "(|no) (i haven't finished|i'm not finished|it goes on)",
    ],
    "done": ["(that's all|that is all|i'm done|that's everything|finished|done)"],
}  # fmt: skip


def phrase(label: str, rng: random.Random, templates: dict[str, list[str]] = TEMPLATES) -> str:
    """A random answer of one class, in lower case."""
    template = rng.choice(templates[label])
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
        "D": _DIGITS,
        "Q": [f"{digit}es" if digit == "six" else f"{digit}s" for digit in _DIGITS],
        "T": _TEENS + _TENS,
        "M": _MARKS,
        "E": _ENDINGS,
        "G": _PROVIDERS,
    }
    return rng.choice(fillings.get(word, [word]))
