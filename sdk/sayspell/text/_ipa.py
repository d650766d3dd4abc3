"""English IPA to ARPAbet, and back without loss."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import pairwise

from sayspell.errors import InputError
from sayspell.text.phones import PHONES, VOWELS, _is_onset, to_ipa, without_stress

# Other accents' and dictionaries' symbols, as the nearest American sounds.
_OTHER_SYMBOLS = {
    "AA": "a ɒ", "AH": "ə ɐ", "AW": "ɑʊ æʊ", "CH": "ʧ", "EH": "e", "ER": "ɚ əɹ ər ɜ ɜɹ ɜr",
    "EY": "eː", "G": "g", "IH": "ɨ ᵻ", "JH": "ʤ", "K": "x", "L": "ɫ", "M": "ɱ", "OW": "o əʊ",
    "OY": "oɪ", "R": "r ɻ", "T": "ɾ ʔ", "UH": "ᵿ", "UW": "ʉ", "W": "ʍ",
}  # fmt: skip
_PHONE_OF = {to_ipa([phone]): phone for phone in PHONES} | {
    symbol: phone for phone, symbols in _OTHER_SYMBOLS.items() for symbol in symbols.split()
}
_SYMBOL = re.compile("|".join([*sorted(_PHONE_OF, key=len, reverse=True), "."]))
_STRESS_OF = {"ˈ": "1", "'": "1", "ˌ": "2"}
_BREAKS = frozenset(" .-‿ː")
_SYLLABIC = re.compile("(.)[\u0329\u030d]")
_DETAIL = re.compile(r"[\u0300-\u036fʰʷʲˠ˺ˑ()/\[\]]|(?<!e)ː")
_SPLIT_DIPHTHONG = re.compile("(?<=[aeoɔ]) (?=[ɪʊ]( |$))")
_READ_AS_ONE = {
    ("T", "SH"), ("D", "ZH"), ("AO", "IH"), ("AA", "UH"), ("AE", "UH"), ("AH", "UH"), ("AH", "R"),
}  # fmt: skip
_X_SAMPA = str.maketrans('"%:=@{36AEIOQUVDNSTZ45?`', "ˈˌː\u0329əæɜɐɑɛɪɔɒʊʌðŋʃθʒɾɫʔɹ")


def read_ipa(text: str) -> tuple[str, ...]:
    """The phones of a word. They have stress if it is marked, or if every vowel is a schwa."""
    plain = _SYLLABIC.sub(r"ə\1", unicodedata.normalize("NFD", text).replace(":", "ː"))
    plain = _SPLIT_DIPHTHONG.sub("", _DETAIL.sub("", plain).replace("ɜ˞", "ɝ").replace("ə˞", "ɚ"))
    phones, stress, is_reduced = [], "0", True
    for symbol in _SYMBOL.findall(plain):
        if symbol in _STRESS_OF:
            stress = _STRESS_OF[symbol]
        elif (phone := _PHONE_OF.get(symbol)) in VOWELS:
            phones.append(f"{phone}{stress}")
            stress, is_reduced = "0", is_reduced and symbol in ("ə", "ɚ")
        elif phone:
            phones.append(phone)
        elif symbol not in _BREAKS:
            raise InputError(f"{symbol!r} in {text[:40]!r} is not a sound of English in IPA")
    is_marked = is_reduced or any(mark in plain for mark in _STRESS_OF)
    return tuple(phones) if is_marked else without_stress(phones)


def read_x_sampa(text: str) -> tuple[str, ...]:
    """As `read_ipa`, for IPA's ASCII form."""
    return read_ipa(text.replace("r\\", "r").translate(_X_SAMPA))


def written_ipa(phones: Sequence[str]) -> str:
    """IPA with a syllable break between two sounds that would read as one, as in "courtship"."""
    apart = list(phones[:1])
    for (before, after), phone in zip(pairwise(without_stress(phones)), phones[1:], strict=True):
        is_ambiguous = (before, after) in _READ_AS_ONE and (before != "AH" or apart[-1] == "AH0")
        apart += [".", phone] if is_ambiguous else [phone]
    return re.sub(r"\.(?=[ˈˌ])|(?<=[ˈˌ])\.", "", to_ipa(apart))


def syllabified_ipa(phones: Sequence[str]) -> str:
    """IPA with a dot between all syllables. Without them, Azure stresses the one before a mark."""
    sounds, starts = without_stress(phones), [0]
    for vowel, following in pairwise(n for n, sound in enumerate(sounds) if sound in VOWELS):
        onsets = (n for n in range(vowel + 1, following) if _is_onset(sounds[n:following]))
        starts.append(next(onsets, following))
    return ".".join(written_ipa(phones[a:b]) for a, b in pairwise([*starts, len(phones)]))
