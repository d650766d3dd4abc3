"""Telling ARPAbet, IPA and respellings apart."""

import re
from functools import partial
from typing import Literal

from sayspell.errors import InputError
from sayspell.lexicon._pronouncer import DefaultPronouncer, Pronouncer, predicted
from sayspell.text.phones import PHONES, VOWELS, parse_phones

Notation = Literal["arpabet", "ipa", "respelling"]

_LONGEST = 4000
_ONLY_IPA = r"[\u0250-\u0258\u025a-\u02af\u02c8\u02cc\u02d0\u0329æðθŋᵻᵿ:]|^\s*[/\[']"
_ONLY_RESPELLING = r"[A-Z]|[cqy]|[aeiou]h|[stz]h|ee|oo|[aeo]w(?![aeiouə])"


def read_pronunciation(text: str, frontend: Pronouncer | None = None) -> tuple[str, ...]:
    """The phones of ARPAbet (`N IY1 V`), of IPA (`ˈniv`) or of a respelling (`neev`, `shiv-AWN`).

    Plain letters are a respelling, unless slashes make them IPA: `/niv/`. `frontend` reads the
    parts of a respelling that are ordinary English.
    """
    from sayspell.lexicon._respelling import read_respelling
    from sayspell.text._ipa import read_ipa

    if len(text) > _LONGEST:
        raise InputError(f"a pronunciation may have at most {_LONGEST:,} characters")
    found = notation(text)
    if found == "arpabet":
        phones = parse_phones(text)
    elif found == "ipa":
        phones = read_ipa(text)
    else:
        as_english = partial(predicted, frontend or DefaultPronouncer())
        phones = read_respelling(text.strip("/[] "), as_english)
    if not phones:
        raise InputError(f"{text[:40]!r} has no sounds; write N IY1 V, ˈniv or neev")
    return phones


def notation(text: str) -> Notation | None:
    """How a pronunciation is written, or None for letters that could be IPA or a respelling."""
    symbols = text.upper().split()
    known = [symbol for symbol in symbols if symbol in PHONES]
    if text.isascii() or "".join(symbols).isascii():
        is_misspelt = text.isupper() and not VOWELS.issuperset(known) and max(map(len, symbols)) < 4
        if known == symbols or is_misspelt or re.search(r"\d", text):
            return "arpabet"
    if re.search(_ONLY_IPA, text) and not re.search("[A-Z]{2}", text):
        return "ipa"
    if re.search(_ONLY_RESPELLING, text):
        return "respelling"
    return "ipa" if "ə" in text and "-" not in text else None
