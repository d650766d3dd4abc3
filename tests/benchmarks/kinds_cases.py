"""What callers say when they give an email address, a phone number, a code or a full name.

Where a wording has two lists, the first is for tuning and the second for evaluation.
"""

import random
import re
import subprocess
import unicodedata
import zlib
from collections import defaultdict
from typing import NamedTuple

import soundfile

from recipes.corpora import read_rows
from recipes.speech.cases import transcript_spelling
from recipes.speech.splice import joined
from recipes.speech.voices import RATE, flite_with_phones, piper
from sayspell.text.spoken import CODE_WORDS

DIGITS = "zero one two three four five six seven eight nine".split()
TENS = dict(
    zip("23456789", "twenty thirty forty fifty sixty seventy eighty ninety".split(), strict=True)
)
ACCENTS = {
    "\u0301": ["with an accent", "with an acute accent", "acute"],
    "\u0300": ["with a grave accent"], "\u0308": ["with an umlaut", "umlaut"],
    "\u0303": ["with a tilde"], "\u0327": ["with a cedilla"], "\u0302": ["with a circumflex"],
}  # fmt: skip
MARKS = {"-": "hyphen", "'": "apostrophe", ".": "dot", "_": "underscore", "+": "plus", "/": "slash"}
PROVIDERS = "gmail.com gmail.com outlook.com yahoo.com hotmail.com icloud.com yahoo.co.uk".split()


class Case(NamedTuple):
    kind: str
    says: str
    written: str
    path: object = None


class Callers:
    """Draws cases, each from its own seed, so that a longer set starts with a shorter one."""

    def __init__(self, corpora, is_eval):
        self.is_eval, self.rng = is_eval, random.Random()
        names = corpora / "names"
        self.first = [row["name"] for row in read_rows(names / "first-names.tsv.gz")[:600]]
        self.last = [row["name"].title() for row in read_rows(names / "surnames.tsv.gz")[:1500]]
        self.last = [name for name in self.last if not name.startswith(("Mc", "Mac", "De", "O"))]
        self.world = defaultdict(list)
        for row in read_rows(names / "by-country.tsv.gz"):
            plain = unicodedata.normalize("NFD", row["name"]).translate(
                dict.fromkeys(map(ord, ACCENTS))
            )
            if re.fullmatch("[A-Za-z'-]{3,9}", plain):
                is_plain = plain == row["name"] == plain.capitalize()
                self.world[row["kind"], is_plain].append(row["name"])

    def draw(self, name, count):
        cases = []
        for number in range(count):
            self.rng.seed(f"{name} {self.is_eval} {number}")
            cases.append(getattr(self, name)())
        return cases

    def wording(self, for_tuning, for_evaluation):
        return self.rng.choice((for_evaluation if self.is_eval else for_tuning).split("|"))

    def spelled(self, text, code_rate=0.0):
        said = []
        for match in re.finditer(
            r"([a-z])\1|.[\u0300-\u036f]?", unicodedata.normalize("NFD", text.lower())
        ):
            character, rest = match[0][0], match[0][1:]
            name = DIGITS[int(character)] if character.isdigit() else MARKS.get(character)
            is_code = not name and not rest and self.rng.random() < code_rate
            name = name or (CODE_WORDS[character] if is_code else character.upper())
            if rest in ACCENTS:
                said.append(f"{name} {self.rng.choice(ACCENTS[rest])}")
            elif rest:
                said += self.rng.choice(
                    [[name, name]] * 2 + [[f"double {name}"], [f"two {name}'s"]]
                )
            else:
                said.append(name)
        return said

    def email(self):
        rng = self.rng
        first, last = rng.choice(self.first).lower(), rng.choice(self.last).lower()
        mark, digits = rng.choice("..._-+"), str(rng.randrange(10, 100))
        parts = rng.choice([[first], [first[0] + last], [first, mark, last], [first, digits]])
        is_said = parts[0] == first and rng.random() < 0.3
        local = [
            part if is_said and part.isalpha() else ", ".join(self.spelled(part)) for part in parts
        ]
        domain = rng.choice(PROVIDERS)
        said = domain.replace(".uk", ".U K").replace(".", " dot ").replace("icloud", "I cloud")
        if rng.random() < 0.3:
            host, ending = (
                rng.choice(self.last).lower()[:6],
                rng.choice(["com", "org", "net", "io"]),
            )
            domain, said = f"{host}.{ending}", f"{', '.join(self.spelled(host))}, dot {ending}"
        said = said.replace("dot io", "dot I, O").replace("gmail", "G mail")
        lead = self.wording(
            "||my email is |it's ", "||the address is, |sure, it is |that would be "
        )
        at = self.wording("at|at|at sign,", "at|at|at|at symbol,")
        says = f"{lead}{', '.join(local).replace('hyphen', 'dash')}, {at} {said}"
        return Case("email", says, f"{''.join(parts)}@{domain}")

    def group(self, digits, zero):
        """Some digits, in one of the ways in which people run them together."""
        names = [zero if digit == "0" else DIGITS[int(digit)] for digit in digits]
        if re.fullmatch("[1-9]00", digits):
            return f"{names[0]} hundred"
        if re.fullmatch("([2-9][1-9]){2}", digits) and self.rng.random() < 0.4:
            return f"{TENS[digits[0]]} {names[1]}, {TENS[digits[2]]} {names[3]}"
        said = " ".join(names)
        if self.rng.random() < 0.5:
            said = re.sub(
                r"\b(\w+) \1\b", r"double \1", re.sub(r"\b(\w+) \1 \1\b", r"triple \1", said)
            )
        return said

    def digits(self, count):
        return "".join(self.rng.choices("0123456789", k=count))

    def phone(self):
        rng, area = self.rng, self.rng.choice("23456789") + self.digits(2)
        line = [rng.choice("23456789") + self.digits(2), self.digits(4)]
        lead = self.wording("||my number is ", "||you can call me on |the number is, ")
        written, prefix, groups = rng.choice([
            ("", lead, [area, *line]), ("", "area code ", [area, *line]), ("", lead, line),
            ("", lead, ["1", rng.choice(["800", "900"]), *line]),
            ("+", "plus ", [rng.choice(["44", "91", "61"]), area, *line]),
            ("", lead, ["07", area, self.digits(3), self.digits(3)]),
        ])  # fmt: skip
        zero = rng.choice(["oh", "zero"])
        says = prefix + ", ".join(self.group(group, zero) for group in groups)
        written += "".join(groups)
        if rng.random() < 0.2:
            extension = str(rng.randrange(11, 999))
            says, written = (
                f"{says}, extension {self.group(extension, zero)}",
                f"{written} x{extension}",
            )
        return Case("phone", says, written)

    def code(self):
        rng, said, written = self.rng, [], ""
        code_rate, has_cases = rng.choice([0, 0, 0.3, 1]), rng.random() < 0.15
        for place in range(length := rng.randint(4, 7)):
            character = rng.choice([*CODE_WORDS, *"0123456789" * 2]).upper()
            name = self.spelled(character, code_rate)[0]
            if name == "O" or (name == "zero" and rng.random() < 0.5):
                name = "the letter O" if name == "O" else "the number zero"
            elif has_cases and character.isalpha():
                is_lower = rng.random() < 0.5
                case = self.wording("lower case", "lower case|small") if is_lower else "capital"
                name, character = f"{case} {name}", character.lower() if is_lower else character
            said.append(name)
            written += character
            if place < length - 1 and written[-1].isalnum() and rng.random() < 0.06:
                said.append(rng.choice(["slash", "dash"]))
                written += "/" if said[-1] == "slash" else "-"
        lead = self.wording("||the code is ", "||the reference is, |okay, it's ")
        return Case("code", lead + ", ".join(said), written)

    def name(self):
        rng = self.rng
        first, last = (
            rng.choice(rng.choice([usual, usual, self.world[kind, True], self.world[kind, False]]))
            for usual, kind in ((self.first, "first-name"), (self.last, "surname"))
        )
        wording = self.wording(
            "first name, {0}. last name, {1}|{0}, new word, {1}|{2}, {0}. {3}, {1}|{0}, space, {1}",
            "my first name is, {0}, and my last name is, {1}|{0}. surname, {1}|{0}, next word, {1}|"
            "{2}, {0}. {3}, {1}|first name, {0}. family name, {1}|{0}, space, {1}",
        )
        letters = (", ".join(self.spelled(word)) for word in (first, last))
        return Case("name", wording.format(*letters, first, last), f"{first} {last}")

    def slip(self):
        rng, kind = self.rng, self.rng.choice(["name", "name", "code", "phone", "email"])
        written = {
            "name": rng.choice(self.last), "phone": rng.choice("23456789") + self.digits(6),
            "code": "".join(rng.choices("ABCDEFGHJKLMNPQRSTUVWXYZ" + "123456789" * 2, k=5)),
            "email": rng.choice(self.first).lower(),
        }[kind]  # fmt: skip
        said = [self.spelled(character)[0] for character in written]
        place = rng.randrange(1, len(said))
        others = DIGITS if written[place].isdigit() else "ABCDEFGHKLMNPRSTUVW"
        wrong = [*said[:place], rng.choice([each for each in others if each != said[place]])]
        how = rng.choice(["replace", "replace", "erase", "restart", "twice", "twice"])
        if how == "replace":
            marker = self.wording(
                "no sorry|I mean|no wait|sorry",
                "oops|no, I meant|wait, no|actually|sorry, I mean|no, make that",
            )
            said = [*wrong, marker, *said[place:]]
        elif how == "erase":
            said = [
                *wrong,
                self.wording("backspace|delete", "backspace|delete that"),
                *said[place:],
            ]
        elif how == "restart":
            marker = self.wording(
                "scratch that|let me start again",
                "sorry, let me start over|no, scratch that|I'll start again",
            )
            said = [*wrong, marker, *said]
        else:
            marker = self.wording(
                ".|. that's|. I repeat", ".|. that is|. once again|. I'll repeat that"
            )
            code_rate = float(kind != "phone" and rng.random() < 0.3)
            again = [self.spelled(character, code_rate)[0] for character in written]
            said = [*said[:-1], said[-1] + marker, *again]
        if kind == "email":
            said, written = [*said, "at outlook dot com"], f"{written}@outlook.com"
        return Case(kind, ", ".join(said).replace("., ", ". "), written)


def synthesized(case, voice, folder):
    """The case with its recording, which is made once."""
    path = folder / f"{voice}-{zlib.crc32(case.says.encode()):08x}.flac"
    if not path.exists():
        text = case.says + "."
        if voice in ("john", "ljspeech"):
            clauses = re.sub(r"\bA\b(?!')", "[['eI]]", text.replace(". ", ", ")).replace(
                ", ", ",\n\n"
            )
            command = ["espeak-ng", "-q", "--ipa", "-v", "en", clauses]
            lines = subprocess.run(command, capture_output=True, text=True).stdout.split("\n")
            ipas = [line.strip() for line in lines if line.strip()]
            marks = re.findall("[,.]", text)
            samples = piper(
                voice, " ".join(map("".join, zip(ipas, marks, strict=True))), variation=0
            )
        else:
            plain = unicodedata.normalize("NFD", text).encode("ascii", "ignore").decode()
            plain = plain.replace("gmail", "G mail")  # or flite says it with no vowel
            samples = flite_with_phones(voice, re.sub(r"\bA\b(?!')", "eigh", plain), 1.0)[0]
        soundfile.write(path, samples, RATE)
    return case._replace(path=path)


def spliced(corpora, count, folder):
    """Codes, and names given twice, from one eval speaker's real letters, code words and digits."""
    clips = {
        (row["kind"] == "nato", row["symbol"].upper()): corpora / "letters" / row["audio"]
        for row in read_rows(corpora / "letters" / "manifest.tsv")
        if row["speaker"] == "richard"
    }
    names, cases = Callers(corpora, True).last, []
    for number in range(count):
        rng = random.Random(number)
        if number % 2:
            kind, written = "name", rng.choice([name for name in names if len(name) < 7])
            said = [(is_code, letter) for is_code in (False, True) for letter in written.upper()]
        else:
            kind, written = "code", "".join(rng.choices("ABCDEFGHIJKLMNPQRSTUVWXYZ0123456789", k=6))
            said = [(each.isalpha() and rng.random() < 0.3, each) for each in written]
        if not (path := folder / f"spliced-{number}.flac").exists():
            pieces = [soundfile.read(clips[each], dtype="float32")[0] for each in said]
            soundfile.write(path, joined(pieces, rng, 0.15).clip(-1, 1), RATE)
        cases.append(Case(kind, " ".join(symbol for _, symbol in said), written, path))
    return cases


def real_codes(corpora, split):
    """AN4's codes and numbers."""
    return [
        Case("code", row["text"], spelling.upper(), corpora / "an4" / row["audio"])
        for row in read_rows(corpora / "an4" / "manifest.tsv")
        if (row["split"], row["kind"]) == (split, "other")
        and len(spelling := transcript_spelling(row["text"]) or "") > 2
    ]
