"""Reading a value back in groups, as text for a voice. Commas are the pauses."""

import re
import unicodedata

ACCENTS = {
    "acute": "\u0301", "grave": "\u0300", "umlaut": "\u0308", "tilde": "\u0303",
    "cedilla": "\u0327", "circumflex": "\u0302", "caron": "\u030c", "ring": "\u030a",
}  # fmt: skip
"""The combining character of each accent, by its name."""

USUAL_DOMAINS = {
    "gmail": "gmail", "yahoo": "yahoo", "hotmail": "hotmail", "outlook": "outlook",
    "icloud": "i cloud", "live": "live", "aol": "A O L", "msn": "M S N", "me": "me", "mac": "mac",
    "mail": "mail", "proton": "proton", "protonmail": "proton mail", "fastmail": "fast mail",
    "googlemail": "google mail", "ymail": "Y mail", "gmx": "G M X", "zoho": "zoho",
    "yandex": "yandex", "rediffmail": "rediff mail", "comcast": "comcast", "verizon": "verizon",
    "att": "A T T", "cox": "cox", "btinternet": "B T internet", "sky": "sky", "orange": "orange",
    "web": "web", "example": "example", "com": "com", "net": "net", "org": "org", "edu": "E D U",
    "gov": "gov", "co": "co", "info": "info", "biz": "biz", "dev": "dev", "app": "app",
}  # fmt: skip
"""The labels of domains that people say as words, each with how it is said."""

_DIGITS = "zero one two three four five six seven eight nine".split()
_MARKS = {
    "'": "apostrophe", "-": "dash", " ": "space", ".": "dot", "@": "at", "_": "underscore",
    "+": "plus", "/": "slash", "#": "hash", ":": "colon",
}  # fmt: skip
_SLASHED = {"ø": "O", "ł": "L", "đ": "D"}
# Calling codes are prefix-free: 1 and 7 have one digit, these have two, and the rest three.
_CALLING_CODE = re.compile(r"[17]|2[07]|3[0-469]|4[013-9]|5[1-8]|6[0-6]|8[1246]|9[0-58]|\d{1,3}")


def read_name(written: str) -> str:
    """Letter by letter, with accents and with the capitals inside a word."""
    said = []
    for before, character in zip(" " + written, written, strict=False):
        is_inner_capital = character.isupper() and before.islower()
        name = "hyphen" if character == "-" else _character(character)
        said.append("capital " * is_inner_capital + name)
    return ", ".join(said)


def read_email(written: str) -> str:
    """Letter by letter, but for the usual words of a domain."""
    local, at, domain = written.rpartition("@")
    if not at:
        return ", ".join(map(_character, written))
    labels = [
        USUAL_DOMAINS.get(label) or ", ".join(map(_character, label)) + ","
        for label in domain.split(".")
    ]
    return ", ".join([*map(_character, local), "at " + " dot ".join(labels)]).rstrip(", ")


def read_phone(written: str) -> str:
    """The calling code, then groups of three or four digits, then the extension."""
    number, _, extension = written.lower().partition("x")
    runs, said = re.findall(r"\d+", number), []
    if number.startswith("+") and runs and (code := _CALLING_CODE.match(runs[0])):
        said.append("plus " + _digits(code[0]))
        runs[0] = runs[0][code.end() :]
    elif len(runs) == 1 and len(runs[0]) == 11 and runs[0][0] == "1":
        runs = ["1", runs[0][1:]]
    said += [_digits(group) for run in runs for group in _groups(run)]
    return ", ".join(said + ["extension " + _digits(extension)] * bool(extension))


def read_code(written: str) -> str:
    """Letters one by one and digits in groups. A zero is never "oh" here."""
    said = []
    for run in re.findall(r"[0-9]+|\S", written):
        if run.isascii() and run.isdigit():
            said += [" ".join(map(_character, group)) for group in _groups(run)]
        elif run.isalpha() or run in _MARKS:
            case = "lower case " if run.islower() else "the letter " if run == "O" else ""
            said.append(case + _character(run))
    return ", ".join(said)


def _groups(digits: str) -> list[str]:
    """Threes, with fours at the end where they leave no digit over."""
    if len(digits) in (12, 16):
        return re.findall("....", digits)
    fours = len(digits) % 3 if len(digits) not in (1, 2, 5) else 0
    split = len(digits) - 4 * fours
    return re.findall(".{1,3}", digits[:split]) + re.findall("....", digits[split:])


def _digits(group: str) -> str:
    return " ".join("oh" if digit == "0" else _character(digit) for digit in group)


def _character(character: str) -> str:
    if character in "0123456789":
        return _DIGITS[int(character)]
    if character.lower() in _SLASHED:
        return f"{_SLASHED[character.lower()]} with a slash"
    parts = unicodedata.normalize("NFD", character)
    letter, marks = parts[0], parts[1:]
    for name, mark in ACCENTS.items():
        if mark in marks:
            article = "an" if name[0] in "au" else "a"
            accent = f"{name} accent" if name in ("acute", "grave") else name
            return f"{letter.upper()} with {article} {accent}"
    return _MARKS.get(character, letter.upper())
