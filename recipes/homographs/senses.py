"""The corpus's readings, each with ARPAbet phones and word classes."""

import re
from collections import defaultdict
from pathlib import Path

from recipes.corpora import dictionary, read_rows
from sayspell.text._ipa import read_ipa
from sayspell.text.phones import VOWELS, with_s_ending
from sayspell_plugins.rankers.homographs.model import Sense

# The corpus has slips in these transcriptions, or marks no stress where one is needed.
_IPA = {
    "abuses_vrb": "ə'bjuːzəz", "approximate_vrb": "ə'pɹɑːksəˌmeɪt", "entrance_vrb": "ɪn'tɹæns",
    "document_nou": "'dɑːkjəmənt", "elaborate_vrb": "ɪ'læbɚˌeɪt", "conflict_nou": "'kɑːnflɪkt",
    "convict_nou": "'kɑːnvɪkt", "permit_nou": "'pɚˌmɪt", "addict_nou": "'æˌdɪkt",
    "object_nou": "'ɑːbʤɛkt", "subject_adj-nou": "'sʌbʤɪkt", "conduct_vrb": "kən'dʌkt",
    "graduate_adj-nou": "'ɡɹæʤuət", "graduate_vrb": "'ɡɹæʤuˌeɪt", "august": "'ɔːɡəst",
    "august_adj": "ɔː'ɡʌst", "tear_nou": "'tɪɹ", "reading_en": "'ɹiːdɪŋ", "reading_geo": "'ɹɛdɪŋ",
    "moderate_vrb": "'mɑːdɚˌeɪt",
}  # fmt: skip
# These labels name a meaning, and no word class.
_CLASSES = {
    reading: word_class
    for word_class, readings in {
        "noun": """analyses_nou axes_nou axes_nou-vrb bass bass_corp bow_nou-knot buffet_nou dove
            expose_nou job lead_nou pasty_nou recount_nou resume_nou sake sake_jp tear_nou row_1
            row_2""",
        "verb": "analyses_vrb buffet_vrb read_present recount_vrb tear_vrb",
        "past": "blessed_vrb dove_vrb learned_vrb moped_vrb read_past wound_vrb",
    }.items()
    for reading in readings.split()
}
_ACCENTED = {"résumé": "resume_nou", "resumé": "resume_nou", "exposé": "expose_nou"}
_WITH_S = frozenset("abuses analyses axes confines diagnoses lives uses winds".split())
_ONE_PLURAL = frozenset("close house mouth perfect nestle".split())


def read_senses(path: Path) -> dict[str, list[Sense]]:
    """Each homograph's readings, and those of "records" as well as "record"."""
    senses = defaultdict(list)
    for row in read_rows(path):
        word, name = row["homograph"], row["reading"]
        phones = read_ipa(_IPA.get(name) or re.sub("[01]", "", row["ipa"]))
        senses[word].append(
            Sense(name, _as_listed(word, phones), _classes(word, name, row["label"]))
        )
    for word, own in list(senses.items()):
        plural = f"{word}es" if word.endswith(("s", "sh")) else f"{word}s"
        is_pair = sorted(sense.classes[0] for sense in own) == ["noun", "verb"]
        if is_pair and plural not in senses and word not in _ONE_PLURAL:
            senses[plural] = [
                Sense(name, with_s_ending(phones), [f"{classes[0]}s"])
                for name, phones, classes in own
            ]
    for word, name in _ACCENTED.items():
        senses[word] = [s for s in senses[name.partition("_")[0]] if s.name == name]
    return dict(senses)


def _classes(word: str, name: str, label: str) -> list[str]:
    parts = [_CLASSES[name]] if name in _CLASSES else re.split("[-/ ]+", label)
    found = [each for each in ("noun", "adjective", "verb", "past") if each in parts]
    return [each + "s" * (word in _WITH_S) for each in found] or ["other"]


def _as_listed(word: str, phones: tuple[str, ...]) -> tuple[str, ...]:
    """CMUdict's form of a reading where it has one: the corpus writes most weak vowels as ə."""
    listed = (each for each in dictionary().get(word, []) if _outline(each) == _outline(phones))
    return next(listed, tuple(re.sub("(IY|UW|OW)2", r"\g<1>0", phone) for phone in phones))


def _outline(phones: tuple[str, ...]) -> list[str]:
    """What tells readings apart: the consonants, the primary stress and the full vowels."""

    def merged(phone: str) -> str:
        if phone[:2] not in VOWELS:
            return phone
        if phone[-1] == "1":
            return phone.replace("AO", "AA")
        return "AH" if phone[:2] == "IH" else phone[:2]

    return list(map(merged, phones))
