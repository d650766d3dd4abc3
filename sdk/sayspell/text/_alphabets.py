"""ARPAbet in the phone alphabets that voices were trained on.

Unlike dictionary IPA, these put a stress mark directly before its vowel.
"""

import re
from collections.abc import Sequence

from sayspell.text.phones import PHONES, VOWELS, to_ipa


def _table(text: str) -> dict[str, str]:
    return dict(entry.split("=") for entry in text.split())


_IPA = {phone: to_ipa([phone]) for phone in PHONES}
# eSpeak NG's American ɚ is garbled by a voice that was trained on its British IPA.
_ESPEAK_IPA = _IPA | _table("AA=ɑː AO=ɔː UW=uː IY=iː IY0=i ER=ɜː ER0=əɹ AH0=ə")
_MISAKI = _IPA | _table("AY=I AW=W EY=A OW=O OY=Y CH=ʧ JH=ʤ ER=ɜɹ ER0=əɹ AH0=ə")
_MNEMONICS = {phone: phone.lower() for phone in PHONES} | _table(
    """AA=A: AE=a AH=V AH0=@ AO=O: AW=aU AY=aI EH=E ER=3: ER0=3 EY=eI IH=I IY=i: IY0=i OW=oU OY=OI
    UH=U UW=u: CH=tS DH=D HH=h JH=dZ NG=N SH=S TH=T Y=j ZH=Z"""
)
# eSpeak NG has one phoneme for a vowel and the r that closes it.
_R_COLORED = _table("AA=A@ AO=O@ OW=o@ EH=e@ EY=e@ AE=e@ IH=i@3 IY=i@3 UH=U@ UW=U@")
_IPA_STRESS = {"1": "ˈ", "2": "ˌ"}
_MNEMONIC_STRESS = {"1": "'", "2": ","}


class _StressedIpa(dict[str, str]):
    def __missing__(self, phone: str) -> str:
        self[phone] = _IPA_STRESS.get(phone[-1], "") + _symbol(_ESPEAK_IPA, phone)
        return self[phone]


_STRESSED_IPA = _StressedIpa()
_R_BEFORE_VOWEL = re.compile("ɜː(?=[ˈˌaeiouæɑɔəɛɜɪʊʌ])")


def espeak_ipa(phones: Sequence[str]) -> str:
    """IPA as eSpeak NG writes American English, which Piper and Kokoro both read."""
    ipa = "".join(map(_STRESSED_IPA.__getitem__, phones)).replace("iːɹ", "ɪɹ").replace("iɹ", "ɪɹ")
    ipa = f"ɐ{ipa[1:]}" if ipa.startswith("ə") else ipa
    return _R_BEFORE_VOWEL.sub("ɜːɹ", ipa)


def misaki_phonemes(phones: Sequence[str]) -> str:
    """The alphabet of misaki, Kokoro's own G2P."""
    return "".join(_IPA_STRESS.get(phone[-1], "") + _symbol(_MISAKI, phone) for phone in phones)


def espeak_mnemonics(phones: Sequence[str]) -> str:
    """eSpeak NG's ASCII phoneme names, separated where two would read as one."""
    written: list[str] = []
    for place, phone in enumerate(phones):
        previous = phones[place - 1] if place else ""
        closes = phone == "R" and VOWELS.isdisjoint(p[:2] for p in phones[place + 1 : place + 2])
        if closes and previous[:2] in _R_COLORED:
            written[-1] = _MNEMONIC_STRESS.get(previous[-1], "") + _R_COLORED[previous[:2]]
            continue
        symbol = "3" if closes and previous[:2] in VOWELS else _symbol(_MNEMONICS, phone)
        if written and (
            written[-1][-1] + symbol[0] in ("tS", "dZ") or _are_vowels(previous, phone)
        ):
            written.append("|")
        written.append(_MNEMONIC_STRESS.get(phone[-1], "") + symbol)
    return "".join(written)


def _symbol(alphabet: dict[str, str], phone: str) -> str:
    return alphabet.get(phone) or alphabet.get(phone.rstrip("012"), phone)


def _are_vowels(*phones: str) -> bool:
    return VOWELS.issuperset(phone[:2] for phone in phones)
