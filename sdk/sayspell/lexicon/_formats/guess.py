"""Telling a file's format from what it holds."""

import re
from collections import Counter

from sayspell.io.contacts import is_address_book, is_name
from sayspell.io.textfiles import split_lines
from sayspell.lexicon._formats import dictionary, table
from sayspell.text.phones import PHONES

CONTACTS = "contacts"
"""The guess for an address book, which is no format to write."""

_XML = re.compile(r"^[ \t]*<(\?xml|!--|!DOCTYPE|(\w+:)?lexicon)", re.MULTILINE)
_JSON = re.compile(r'^[ \t]*(\[\s*["\d{\[\]]|\{\s*")', re.MULTILINE)
_KALDI_SYMBOL = re.compile(r"^(<unk>|!sil|<eps>)\s", re.IGNORECASE | re.MULTILINE)
_IPA = re.compile(r"[\u0250-\u02af\u02c8\u02cc\u02d0θŋ]|/.+/|[\t,;]\s*\S*[æð]")
_COLUMN_OF_PHONES = re.compile(r'[,;]\s*"?[A-Z]{1,2}\d?(\s[A-Z]{1,2}\d?)+')
_RESPELLED = re.compile(r'[\s,;]"?([a-zə]+-[A-Z]{2}|[A-Z]{2,}-[a-zə])')
_CELL_END = re.compile(r"\t|;|,(?! )|, (?=[\d+(]|\S+@)")
_PHONE_LIKE = re.compile(r"[A-Z]{1,3}|[A-Za-z]{1,2}\d")
_SAMPLE_CHARACTERS, _LONGEST_LISTED_NAME = 200_000, 6


def guessed_format(text: str) -> str | None:
    """The format, if clear. A list is the answer only if no line looks as if it had phones."""
    sample = text[:_SAMPLE_CHARACTERS]
    written = split_lines(sample)
    if table.columns(written):
        return "ipa"
    if is_address_book(written):
        return CONTACTS
    if _XML.search(sample):
        return "pls"
    if _JSON.search(sample):
        return "vosk"
    lines = list(dictionary.lines(sample))
    kinds = Counter(_kind(line, written[line.number - 1].strip()[:500]) for line in lines)
    if kinds["dictionary"] > kinds["ipa"] and 2 * kinds["dictionary"] >= kinds["list"]:
        is_repeating = len({(line.word, line.variant) for line in lines}) < len(lines)
        is_kaldi = is_repeating or _KALDI_SYMBOL.search(sample) or lines[0].numbers
        return "kaldi" if is_kaldi and not any(line.variant for line in lines) else "cmudict"
    if kinds["ipa"] and 2 * kinds["ipa"] >= kinds["list"]:
        return "ipa"
    return "list" if kinds["list"] == len(lines) else None


def _kind(line: dictionary.Line, whole: str) -> str:
    symbols = [symbol.partition("_")[0] for symbol in line.phones.split()]
    known = sum(symbol.upper().rstrip("012") in PHONES for symbol in symbols)
    alike = sum(bool(_PHONE_LIKE.fullmatch(symbol)) for symbol in symbols)
    if _COLUMN_OF_PHONES.search(whole) or (_IPA.search(whole) and re.search(r"[\s,;]", whole)):
        return "ipa"
    # One initial after a name is not a pronunciation.
    if max(known, alike) > max(1, len(symbols) / 2) or (known and line.phones[-1] in "012"):
        return "dictionary"
    if _RESPELLED.search(whole):
        return "ipa"
    word, *others = _CELL_END.split(re.sub(r'"[^"]*"', lambda q: q[0].replace(",", " "), whole))
    if others := [cell.strip('" ') for cell in others if cell.strip('" ')]:
        # Niamh,neev is a respelling, and Niamh,Byrne could be anything.
        is_sound = word.strip('"').istitle() and (others[0].islower() or others[0].isupper())
        return "ipa" if is_sound and len(others) == 1 and is_name(others[0]) else "other"
    return "list" if "\t" not in whole and len(symbols) < _LONGEST_LISTED_NAME else "other"
