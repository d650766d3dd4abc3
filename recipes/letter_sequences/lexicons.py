"""Labels from pronouncing dictionaries: a word is spelled where its phones are letter names."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from recipes.corpora import dictionary, read_rows
from sayspell.text.phones import without_stress
from sayspell.text.spoken import LETTERS
from sayspell_plugins.rankers.letters.ranker import has_vowel

_WIKIPRON = {"de": "deu", "es": "spa", "fr": "fra", "it": "ita", "nl": "nld"}
# The names of a to z as patterns, over IPA that `_coarse` has simplified.
_IPA_NAMES = {
    "de": "a be tse de e ef ge ha i jot ka el em en o pe ku e[ra] es te u fau ve iks .psilon tset",
    "es": "a be [θs]e de e efe xe atʃe i xota ka ele eme ene o pe ku ere ese te u ube ubedoble "
    "ekis igrjega [θs]eta",
    "fr": "a be se de [eəø] ef ʒe aʃ i ʒi ka el em en o pe ky er es te y ve dubləve iks igrek zed",
    "it": "a bi tʃi di e efe dʒi aka i dʒe[ij] kapa ele eme ene o pi ku ere ese ti u v[iu] vu iks "
    "ipsilon dzeta",
    "nl": "j?a be se de e ef [ɣx]e [hɦ]a i je ka el em en o pe ky er es te y ve [ʋw]e iks ei zet",
}
_ALIKE = str.maketrans("ɛɔɪʊʏɑɐʁʀɾɡ", "eoiuyaarrrg")


@cache
def spelled_or_said(corpora: Path, lang: str) -> tuple[set[str], set[str]]:
    """A dictionary's entries whose first pronunciation is their letters' names, and the others."""
    entries, name_of = _pronunciations(corpora, lang), _letter_names(lang)

    def is_spelled(word: str) -> bool:
        if len(word) > 7 or not set(word.lower()) <= name_of.keys():
            return False
        # Where the dictionary has case, this is a word that sounds like letters: Italian "ai".
        if lang != "en" and word[1:].islower() and has_vowel(word.lower()):
            return False
        return bool(re.fullmatch("".join(name_of[c] for c in word.lower()), entries[word]))

    words = {word for word in entries if len(word) > 1 and word.replace("'", "").isalpha()}
    spelled = {word for word in words if is_spelled(word)}
    # Capitals with no vowel or with many phones are spelled in some other way, as in English.
    unclear = {
        word
        for word in filter(str.isupper, words)
        if not has_vowel(word.lower()) or len(entries[word]) > len(word) + 1
    }
    return spelled, {word for word in words - unclear if word.removesuffix("'s") not in spelled}


def mixed_entries(corpora: Path, lang: str) -> dict[str, str]:
    """The tags of entries that sound like letters' names and then another entry, or the reverse.

    A vowel's name is often just its sound, so the letters must hold a consonant. Nor may they
    follow a vowel, or "hotel" would be "hote" and L.
    """
    entries, name_of = _pronunciations(corpora, lang), _letter_names(lang)
    if lang == "nl":  # only this dictionary has hyphenated compounds, such as "T-shirt"
        rows = read_rows(corpora / "lexicons" / "ipa-dict-nld.tsv.gz")
        compounds = (row for row in reversed(rows) if "-" in row["word"])
        entries = {r["word"].replace("-", ""): _coarse(r["phones"]) for r in compounds} | entries
    spelled, said = spelled_or_said(corpora, lang)
    sounds = {word.lower(): entries[word] for word in sorted(said) if len(word) > 2}

    def are_named(letters: str, phones: str) -> bool:
        if all(map(has_vowel, letters)) or not set(letters) <= name_of.keys():
            return False
        return bool(re.fullmatch("".join(name_of[letter] for letter in letters), phones))

    found = {}
    for token, phones in entries.items():
        lower = token.lower()
        for size in range(1, 5) if token.isalpha() and token not in spelled else ():
            last, first = sounds.get(lower[size:]), sounds.get(lower[:-size])
            if last and phones.endswith(last) and are_named(lower[:size], phones[: -len(last)]):
                found[lower] = ("L" * size).ljust(len(token), "A")
            elif (
                first
                and phones.startswith(first)
                and not has_vowel(lower[-size - 1])
                and are_named(lower[-size:], phones[len(first) :])
            ):
                found[lower] = ("L" * size).rjust(len(token), "A")
    return found


@cache
def _pronunciations(corpora: Path, lang: str) -> dict[str, str]:
    """Each entry's first pronunciation, in the form that `_letter_names` has."""
    if lang == "en":
        return {word: _joined(variants[0]) for word, variants in dictionary().items()}
    rows = read_rows(corpora / "lexicons" / f"wikipron-{_WIKIPRON[lang]}.tsv.gz")
    return {row["word"]: _coarse(row["phones"]) for row in reversed(rows)}


def _letter_names(lang: str) -> dict[str, str]:
    """For each letter, a pattern that matches the phones of its name."""
    if lang == "en":
        names = [_joined(dictionary()[f"{letter}."][0]) for letter in LETTERS]
    else:
        names = _IPA_NAMES[lang].split()
    return dict(zip(LETTERS, names, strict=True)) | {"ä": "e", "ö": "ø", "ü": "y"}


def _joined(phones: Iterable[str]) -> str:
    return "".join(f"{phone} " for phone in without_stress(phones))


def _coarse(ipa: str) -> str:
    """IPA without length, diacritics, glottal stops and doubled consonants."""
    parts = unicodedata.normalize("NFD", ipa).translate(_ALIKE)
    plain = "".join(p for p in parts if unicodedata.category(p) == "Ll")
    return re.sub(r"([^aeiouy])\1", r"\1", plain)
