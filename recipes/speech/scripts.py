"""Random things to say: spellings with people's habits, codes, names and sentences."""

import random
import re
from dataclasses import dataclass, replace
from pathlib import Path

from recipes.answers.phrases import phrase as answer_phrase
from recipes.corpora import dictionary, read_rows, word_frequencies
from sayspell.text import spoken

_PRONUNCIATIONS = {
    "a": ["EY1"], "zed": ["Z EH1 D"], "as in": ["AE0 Z IH0 N", "AE2 Z IH0 N", "AH0 Z IH0 N"],
    "for": ["F AO0 R", "F ER0", "F AO1 R"], "lima": ["L IY1 M AH0", "L IY1 M AH0", "L AY1 M AH0"],
    "quebec": ["K W IH0 B EH1 K", "K EH0 B EH1 K"], "papa": ["P AA1 P AH0", "P AH0 P AA1"],
    "juliet": ["JH UW2 L IY0 EH1 T", "JH UW1 L IY0 EH2 T"], "bravo": ["B R AA1 V OW0"],
    "kilo": ["K IY1 L OW0"], "spelt": ["S P EH1 L T"], "um": ["AH1 M"], "uh": ["AH1"],
    "gmail": ["JH IY1 M EY2 L"], "hotmail": ["HH AA1 T M EY2 L"], "icloud": ["AY1 K L AW2 D"],
    "edu": ["EH1 D Y UW0", "IY2 D IY2 Y UW1"], "gov": ["G AH1 V"], "org": ["AO1 R G"],
    "backspace": ["B AE1 K S P EY2 S"], "umlaut": ["UH1 M L AW2 T", "UW1 M L AW2 T"],
    "tilde": ["T IH1 L D AH0", "T IH1 L D"], "cedilla": ["S AH0 D IH1 L AH0"],
    "circumflex": ["S ER1 K AH0 M F L EH2 K S"], "grave": ["G R AA1 V", "G R EY1 V"],
    "accent": ["AE1 K S EH2 N T"], "underscore": ["AH1 N D ER0 S K AO2 R"], "co": ["K OW1"],
    "rubout": ["R AH1 B AW2 T"],
}  # fmt: skip
_ANSWER_KINDS = {
    "yes": 6, "no": 6, "position": 6, "count": 4, "swap": 2, "letter": 1, "first": 0.5,
    "second": 0.5, "restart": 2, "cancel": 2, "repeat": 0.5, "oos": 1,
}  # fmt: skip
_ANSWER_WORDS = set(
    """yes yeah yep yup no nope nah right wrong correct incorrect not letter with cancel stop
    start repeat never""".split()
)
_FINER_TOKENS = {
    **{word: spoken.keyword(word) for word in spoken.KEYWORDS},
    **dict.fromkeys(("yeah", "yep", "yup"), spoken.keyword("yes")),
    "nope": spoken.keyword("no"),
    "isn't": spoken.keyword("not"),
}
_PHRASES_OF: dict[str, list[str]] = {}
for _phrase, _token in spoken.PHRASES.items():
    _PHRASES_OF.setdefault(_token, []).append(_phrase)


@dataclass(frozen=True)
class Word:
    """One spoken word or fixed phrase, with its labels and the punctuation that follows."""

    text: str
    token: str
    phones: tuple[str, ...]
    pause: str = ""

    @property
    def labels(self) -> tuple[str, ...]:
        """What the heads should give for it, among `spoken.KEYWORD_TOKENS`."""
        if self.token == spoken.CASE:
            return (spoken.LOWER if self.text in ("lower case", "small") else spoken.UPPER,)
        if self.token in spoken.LETTERS and self.text.endswith("'s"):
            return self.token, spoken.PLURAL
        return (_FINER_TOKENS.get(self.text, self.token),)


def labelled(text: str, token: str, rng: random.Random | None = None) -> Word:
    """A word with a dictionary pronunciation: the first, or a random one."""
    if text in _PRONUNCIATIONS:
        variants = [tuple(phones.split()) for phones in _PRONUNCIATIONS[text]]
    elif " " in text:
        variants = [tuple(phone for part in text.split() for phone in dictionary()[part][0])]
    else:
        variants = dictionary()[text]
    return Word(text, token, rng.choice(variants) if rng else variants[0])


def ordinary(text: str) -> Word:
    """A word that is no part of a spelling."""
    return labelled(text, spoken.other_word(text.lstrip("'")[0]))


def paused(words: list[Word], pause: str) -> list[Word]:
    """The same words with punctuation after the last."""
    return [*words[:-1], replace(words[-1], pause=pause)]


def answer_script(text: str) -> list[Word]:
    """Label an answer. Only its letters, numbers and code words have tokens of their own."""
    parts = re.findall(r"as in|\S+", text)
    words = []
    for part, following in zip(parts, [*parts[1:], ""], strict=True):
        if part == "a" and following not in ("", "as in", "for", "not", "instead"):
            words.append(Word(part, spoken.other_word("a"), ("AH0",)))
        elif re.fullmatch("[a-z]'s", part):
            words.append(Word(part, part[0], dictionary()[part][0]))
        elif part in spoken.PHRASES and not (
            part == "i" and following in ("don't", "guess", "give", "want")
        ):
            words.append(labelled(part, spoken.PHRASES[part]))
        else:
            words.append(ordinary(part))
    words[0] = replace(words[0], pause="," * (parts[0] in ("no", "yes", "yeah", "sorry")))
    return paused(words, ".")


def is_answer(words: list[Word]) -> bool:
    """Whether a script reads like an answer, and not like a spelling or a sentence."""
    texts = {word.text for word in words}
    return (
        len(words) < 10
        and bool(texts & _ANSWER_WORDS)
        and (
            len(words) < 4
            or "letter" in texts
            or any(word.token in spoken.LETTERS for word in words)
        )
    )


class Scripts:
    """Draws scripts from name lists and the dictionary."""

    def __init__(self, corpora: Path) -> None:
        known = dictionary()

        def names(file: str, count: int) -> list[str]:
            rows = read_rows(corpora / "names" / file)[:count]
            return [
                name for row in rows if (name := row["name"].lower()) in known and name.isalpha()
            ]

        frequencies = word_frequencies()
        by_frequency = sorted(frequencies, key=frequencies.__getitem__, reverse=True)
        self.common = [word for word in by_frequency[60:9000] if word.isalpha() and len(word) > 2]
        first_names = names("first-names.tsv.gz", 3000)
        self.names = (
            names("surnames.tsv.gz", 90000) + names("places.tsv.gz", 30000) + first_names * 3
        )
        self.examples: dict[str, list[str]] = {letter: [] for letter in spoken.LETTERS}
        for word in (
            self.common[:5000] + first_names[:1200] + ["xylophone", "xerox", "zebra", "zoo"]
        ):
            self.examples[word[0]].append(word)
        rows = read_rows(corpora / "intents" / "clinc150-train.tsv")
        self.sentences = [
            words
            for row in rows
            if 2 < len(words := row["text"].split()) < 11
            and all(word in known and word[0].isalpha() for word in words)
        ]

    def target(self, rng: random.Random) -> str:
        """Something to spell: a name, a code, or names joined by a mark."""
        kind = rng.random()
        if kind < 0.3:
            return rng.choice(self.names)
        if kind < 0.5:
            return "".join(rng.choices(spoken.LETTERS, k=rng.randint(2, 7)))
        if kind < 0.75:
            characters = rng.choices(spoken.LETTERS + spoken.DIGITS * 2, k=rng.randint(3, 6))
            if rng.random() < 0.6:
                characters[rng.randrange(len(characters))] *= rng.choice((2, 2, 3))
            return "".join(characters)
        first, second = (rng.choice(self.names)[: rng.randint(1, 4)] for _ in range(2))
        return first + rng.choice(spoken.MARKS) + second

    def spelling(self, target: str, rng: random.Random, style: str) -> list[Word]:
        """How someone spells `target`, in the style plain, code, example or mixed."""
        code_rate = {"code": 1.0, "mixed": 0.2}.get(style, 0.0)
        example_rate = {"example": 0.7, "mixed": 0.2}.get(style, 0.0)
        comma_rate = rng.choice((0.0, 0.3, 1.0, 1.0))
        words: list[Word] = []
        while target:
            character = target[0]
            run = min(3, len(target) - len(target.lstrip(character)))
            run = run if character.isalnum() and rng.random() < 0.7 else 1
            target = target[run:]
            tokens = [] if run == 1 else [spoken.DOUBLE if run == 2 else spoken.TRIPLE]
            is_letter = character.isalpha()
            if is_letter and run == 1 and rng.random() < (0.03 if words else 0.2):
                tokens.append(spoken.CASE)
            as_code = is_letter and rng.random() < code_rate
            tokens.append(spoken.code_word(character) if as_code else character)
            group = [self.say(token, rng) for token in tokens]
            if is_letter and not as_code and rng.random() < example_rate:
                group += [self.say(spoken.AS_IN, rng), self._example(character, rng)]
            pause = len(group) > 2 or rng.random() < comma_rate
            words += paused(group, rng.choice(",,,,.") if pause else "")
        return paused(words, ".")

    def say(self, token: str, rng: random.Random) -> Word:
        """One of the phrases for a token; the first is the most usual."""
        phrases = _PHRASES_OF[token]
        weights = [3, 2, 2, 0.4] if token == spoken.AS_IN else [2] + [1] * (len(phrases) - 1)
        phrase = "capital" if token == spoken.CASE and rng.random() < 0.5 else None
        return labelled(phrase or rng.choices(phrases, weights)[0], token, rng)

    def lead_in(self, rng: random.Random) -> list[Word]:
        """A lead-in, most often one about spelling."""
        phrase = rng.choice(spoken.LEAD_INS + spoken.LEAD_INS[:3] * 4)
        return [labelled(word, spoken.FILLER) for word in phrase.split()]

    def draw(self, rng: random.Random) -> list[Word]:
        """A script of any kind."""
        kind = rng.random()
        if kind < 0.22:
            return paused([ordinary(rng.choice(self.names))], rng.choice("..?,"))
        if kind < 0.28:
            return paused([ordinary(word) for word in rng.choice(self.sentences)], ".")
        if kind < 0.31:
            tokens = [
                rng.choice(spoken.TENS),
                rng.choice(spoken.DIGITS[1:]),
                rng.choice(spoken.TEENS),
            ]
            return paused([self.say(token, rng) for token in tokens], ".")
        style = rng.choice(("plain", "plain", "code", "example", "example", "mixed"))
        with_name = rng.random() < 0.25
        target = rng.choice(self.names) if with_name else self.target(rng)
        words = self.spelling(target[:5] if style == "example" else target, rng, style)
        if rng.random() < 0.25:
            words = paused(self.lead_in(rng), rng.choice(("", "", ","))) + words
        if not with_name:
            return words
        name = paused([ordinary(target)], rng.choice(",."))
        if rng.random() < 0.4:
            return words + name
        return (self.lead_in(rng) if rng.random() < 0.3 else []) + name + words

    def drill(self, rng: random.Random) -> list[list[Word]]:
        """Scripts in which one voice says every code word, letter and mark."""
        tokens = [*map(spoken.code_word, spoken.LETTERS), *spoken.LETTERS, *spoken.MARKS, "-"]
        rng.shuffle(tokens)
        words = [replace(self.say(token, rng), pause=",") for token in tokens]
        return [paused(words[start : start + 10], ".") for start in range(0, len(words), 10)]

    def alphabet(self, rng: random.Random, length: int) -> list[list[Word]]:
        """Scripts of `length` letters in which one voice says them all.

        The neural voices run letters together whatever the punctuation, so only a script of one
        gives a letter as people say it alone.
        """
        letters = rng.sample([*spoken.LETTERS, "o", "z"], k=28)
        words = [replace(self.say(letter, rng), pause=rng.choice("....!?")) for letter in letters]
        return [words[start : start + length] for start in range(0, len(words), length)]

    def answer(self, rng: random.Random) -> list[Word]:
        """What a person says when a spelling is read back."""
        kind = rng.choices(list(_ANSWER_KINDS), list(_ANSWER_KINDS.values()))[0]
        return answer_script(answer_phrase(kind, rng))

    def letters(self, rng: random.Random) -> list[Word]:
        """Plain letters, with more of those that accents bring together, and a digit or two."""
        pool = spoken.LETTERS + tuple("abdeghjkprtvz") + spoken.DIGITS[:: rng.choice((2, 3))]
        target = "".join(rng.choices(pool, k=rng.randint(5, 9)))
        return self.spelling(target, rng, "plain")

    def invented_name(self, rng: random.Random) -> Word:
        """The start of one name and the end of another, so that its sounds can't be guessed."""
        while True:
            first, second = (dictionary()[rng.choice(self.names)][0] for _ in range(2))
            cuts = [
                [place for place, phone in enumerate(phones) if phone[-1].isdigit()]
                for phones in (first, second)
            ]
            if all(cuts):
                phones = first[: rng.choice(cuts[0])] + second[rng.choice(cuts[1]) :]
                if 2 < len(phones) < 9 and "".join(phones).count("1") == 1:
                    return Word("", spoken.other_word(phones[0][0].lower()), phones)

    def _example(self, letter: str, rng: random.Random) -> Word:
        if rng.random() < 0.2:
            return self.say(spoken.code_word(letter), rng)
        word = rng.choice(self.examples[letter])
        is_code = word == spoken.CODE_WORDS[letter]
        return self.say(spoken.code_word(letter), rng) if is_code else ordinary(word)
