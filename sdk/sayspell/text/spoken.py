"""What people say while they spell, as the tokens that every recognizer reports.

A token is a letter ("b"), a number ("7", "13", "40", "hundred"), a mark ("'", "-", " ", "."),
a code word ("code:b" for bravo), any other word by its initial ("word:b" for boy), or one of the
constants below. "Oh" is the token "o": only its neighbours tell the letter from the digit.
"""

from string import ascii_lowercase, digits

LETTERS = tuple(ascii_lowercase)
DIGITS = tuple(digits)
MARKS = ("'", "-", " ", ".")
ALPHABET = LETTERS + DIGITS + MARKS
"""The characters that a spelling can hold."""

TEENS = tuple(str(number) for number in range(10, 20))
TENS = tuple(str(number) for number in range(20, 100, 10))
HUNDRED, THOUSAND = "hundred", "thousand"
DOUBLE, TRIPLE = "double", "triple"
CASE = "case"
"""Capital, lower case and the like."""
AS_IN = "as-in"
"""What joins a letter to its example: as in, for, like."""
FILLER = "filler"
"""One word of a lead-in or a hesitation."""


def code_word(letter: str) -> str:
    """The token of the NATO word for a letter."""
    return f"code:{letter}"


def other_word(initial: str) -> str:
    """The token of an ordinary word or name that starts with a letter."""
    return f"word:{initial}"


TOKENS = (
    *ALPHABET, *TEENS, *TENS, HUNDRED, THOUSAND, DOUBLE, TRIPLE, CASE, AS_IN, FILLER,
    *map(code_word, LETTERS), *map(other_word, LETTERS),
)  # fmt: skip

UPPER, LOWER = "case:upper", "case:lower"
PLURAL = "plural"
"""The ending of "two L's"."""
KEYWORDS = tuple(
    """at sign underscore plus slash
    yes no not sorry wait mean oops actually scratch backspace delete start again over repeat
    first middle last name surname new next word all letter number extension code
    with accent acute grave umlaut tilde cedilla circumflex
    com net org edu gov co gmail outlook yahoo hotmail icloud""".split()
)
"""Words that matter in addresses, numbers, names and slips. `TOKENS` has only their initials."""


def keyword(word: str) -> str:
    """The token of one of `KEYWORDS`."""
    return f"key:{word}"


COARSE_TOKEN: dict[str, str | None] = {
    UPPER: CASE,
    LOWER: CASE,
    PLURAL: None,
    **{keyword(word): other_word(word[0]) for word in KEYWORDS},
}
"""For each token beyond `TOKENS`, the one that stands for it there, or None for the blank."""
KEYWORD_TOKENS = (*TOKENS, *COARSE_TOKEN)
"""The tokens of a recognizer that also tells keywords apart."""

CODE_WORDS = dict(
    zip(
        LETTERS,
        """alpha bravo charlie delta echo foxtrot golf hotel india juliet kilo lima mike november
        oscar papa quebec romeo sierra tango uniform victor whiskey x-ray yankee zulu""".split(),
        strict=True,
    )
)
_NUMBER_WORDS = """zero one two three four five six seven eight nine ten eleven twelve thirteen
    fourteen fifteen sixteen seventeen eighteen nineteen twenty thirty forty fifty sixty seventy
    eighty ninety""".split()

PHRASES: dict[str, str] = {
    **{letter: letter for letter in LETTERS},
    **{word: code_word(letter) for letter, word in CODE_WORDS.items()},
    **dict(zip(_NUMBER_WORDS, DIGITS + TEENS + TENS, strict=True)),
    **{word: word for word in (HUNDRED, THOUSAND, DOUBLE, TRIPLE)},
    "zed": "z", "zee": "z", "oh": "o", "treble": TRIPLE,
    "apostrophe": "'", "hyphen": "-", "dash": "-", "space": " ", "dot": ".", "period": ".",
    "capital": CASE, "upper case": CASE, "lower case": CASE, "small": CASE,
    "as in": AS_IN, "for": AS_IN, "like": AS_IN, "like in": AS_IN,
}  # fmt: skip
"""The token of each English phrase that has a meaning inside a spelling."""

LEAD_INS = (
    "it's spelled", "that's spelled", "spelled", "spelt", "it's spelt", "it is spelled", "that's",
    "it's", "that is", "you spell it", "the spelling is", "which is spelled", "and that's spelled",
    "let me spell it", "i'll spell that", "okay", "sure", "yes it's", "so", "um", "uh", "well",
    "my name is", "the name is", "my last name is", "the word is", "the code is", "it's called",
)  # fmt: skip
"""Common ways to introduce a word or its spelling."""
