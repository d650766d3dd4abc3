"""Accents of English for the neural voices: other names for letters, and other sounds for phones.

The tables are written by a model from general descriptions of each accent. A speaker has only some
of an accent's traits, so each trait is drawn afresh for each script.
"""

import random
from dataclasses import dataclass, field, replace

from recipes.speech.scripts import Word
from sayspell.text import spoken
from sayspell.text.phones import VOWELS, to_ipa

_TRAIT_CHANCE = 0.75
_OTHER_NAME_CHANCE = 0.5
# The neural voices were trained on espeak's IPA, which marks length.
_LONG = {"AA": "ɑː", "AO": "ɔː", "UW": "uː", "IY1": "iː", "IY2": "iː", "ER1": "ɜː", "ER2": "ɜː"}


def _table(text: str) -> dict[str, list[str]]:
    """Read "key=one|other, key=…"."""
    entries = (entry.strip().partition("=") for entry in text.split(",") if entry.strip())
    return {key: values.split("|") for key, _, values in entries}


@dataclass(frozen=True)
class Accent:
    """`sounds` has IPA for phones, and `letter_names` ARPAbet for letters, in `_table`'s form."""

    sounds: str = ""
    letter_names: str = ""
    is_rhotic: bool = True
    always: dict[str, str] = field(default_factory=dict)

    def renamed(self, words: list[Word], rng: random.Random) -> list[Word]:
        """A script in which letters may have this accent's names."""
        names = {
            letter: tuple(rng.choice(choices).split())
            for letter, choices in _table(self.letter_names).items()
            if rng.random() < _OTHER_NAME_CHANCE or letter == "z"
        }
        return [
            replace(word, phones=names.get(word.token, word.phones))
            if word.token in spoken.LETTERS and word.text in (word.token, "zed", "zee")
            else word
            for word in words
        ]

    def ipa(self, words: list[Word], rng: random.Random | None = None) -> str:
        """A script in the IPA that the neural voices read. Without `rng` it has no traits."""
        sounds = _LONG | self.always
        for phone, choices in _table(self.sounds).items() if rng else ():
            if rng and rng.random() < _TRAIT_CHANCE:
                sounds = {key: sound for key, sound in sounds.items() if key[:-1] != phone}
                sounds[phone] = rng.choice(choices)
        return " ".join(self._word_ipa(word.phones, sounds) + word.pause for word in words)

    def _word_ipa(self, phones: tuple[str, ...], sounds: dict[str, str]) -> str:
        written = []
        for phone, following in zip(phones, (*phones[1:], ""), strict=True):
            if not self.is_rhotic and phone == "R" and following[:2] not in VOWELS:
                continue
            sound = sounds.get(phone) or sounds.get(phone[:2]) or to_ipa([phone]).lstrip("ˈˌ")
            written.append({"1": "ˈ", "2": "ˌ"}.get(phone[-1], "") + sound)
        return "".join(written)


_ZED = "z=Z EH1 D"
_HAITCH = f"{_ZED}, h=HH EY1 CH"
_BRITISH = {"OW": "əʊ", "ER0": "ə"}

ACCENTS = {
    "american": Accent(),
    "british": Accent("", _HAITCH, False, _BRITISH),
    "irish": Accent(
        "EY=eː, OW=oː, AY=ɔɪ|əɪ, TH=t, DH=d, AH1=ʊ", f"{_HAITCH}, r=AO1 R, j=JH EY1|JH AY1"
    ),
    "australian": Accent(
        "EY=æɪ|ʌɪ, AY=ɑɪ|ɒɪ, IY1=əi|ɪi, EH=e, OW=əʊ|ɐʊ, AA=aː", _HAITCH, False, _BRITISH
    ),
    "indian": Accent(
        "T=ʈ, D=ɖ, EY=eː, OW=oː, V=ʋ|ʋ|w, W=ʋ, R=ɾ|r, TH=tʰ, DH=d, EH=e|ɛ, AA=aː, AY=aːi|aːɪ, "
        "CH=c|ʧ, JH=ɟ|ʤ, ER=əɾ, AH=ə, IY=iː, AE=ɛː|æ",
        "z=Z EH1 D|Z EH1 D|JH EH1 D, h=HH EH1 CH|EH1 CH|Y EH1 CH, m=Y EH1 M, n=Y EH1 N, "
        "l=Y EH1 L, s=Y EH1 S, f=Y EH1 F, x=Y EH1 K S, a=Y EY1|EY1, o=W OW1|OW1, e=Y IY1|IY1, "
        "w=D AH1 B L Y UW0|D AH1 B L UW0",
    ),
    "spanish": Accent(
        "V=b|β|v, Z=s, EY=ei|e, OW=o|ou, R=ɾ|r, IH=i, IY=i, UW=u, AE=a, AH=a|o, AA=a, EH=e, "
        "JH=ʝ|ʤ, HH=x, TH=t, DH=d, ER=eɾ, AY=ai, Y=ʝ|j",
        "w=D AO1 B AH0 L Y UW0|D AO1 B L UW0, z=Z IY1|Z EH1 D",
    ),
    "chinese": Accent(
        "V=w|v, TH=s, DH=z|d, B=p|b, D=t|d, P=pʰ, T=tʰ, K=kʰ, EY=ei, OW=ou, IH=i, IY=i, AE=a|ɛ, "
        "JH=ʨ|ʤ, AY=ai, R=ɻ, ER=ɚ",
        "f=EH1 F UH0, h=EY1 CH IY0|EH1 CH, l=EH1 L OW0|EH1 L, m=EH1 M UH0, n=AH1 N|EH1 N, "
        "s=EH1 S AH0, x=EH1 K AH0 S, r=AA1 ER0, w=D AH1 B L IY0 UW0, z=Z EY1|Z IY1|Z EH1 D",
    ),
    "arabic": Accent(
        "R=r, EY=eː, OW=oː, AE=a, AA=aː, IH=i, EH=e|ɪ, ER=er, JH=ʒ|ʤ, CH=tʃ, AH=a, AY=aj",
        f"{_ZED}, h=EH1 CH, w=D AH1 B IH0 L Y UW0",
    ),
    "french": Accent(
        "R=ʁ, TH=s|f, DH=z, EY=e|ɛj, OW=o, IH=i, IY=i, UW=u, AE=a, AA=a, AH=œ|ə, ER=œʁ, AY=aj, "
        "JH=dʒ|ʒ",
        f"{_HAITCH}, w=D AH1 B AH0 L Y UW0",
    ),
    "german": Accent(
        "R=ʁ|ɐ, W=v, TH=s, DH=z, EY=eː, OW=oː, AE=ɛ, AA=aː, AH1=a, JH=tʃ|dʒ, ER=ɐ, P=pʰ, T=tʰ",
        "z=Z EH1 T|Z EH1 D|S EH1 T, v=W IY1|V IY1",
    ),
    "west-african": Accent(
        "TH=t, DH=d, EY=e, OW=o, IH=i, IY=i, UW=u, AE=a, AA=a, AH=ɔ|a, ER=a|ɛ, AY=ai, R=ɾ",
        f"{_HAITCH}, w=D AO1 B L UW0|D AO1 B UH0 L Y UW0, l=EH1 L UW0|EH1 L",
        False,
    ),
}
