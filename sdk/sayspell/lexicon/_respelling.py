"""English respellings to ARPAbet: shiv-AWN, KWEE-va, neev.

A syllable is read by the key that newspapers and Wikipedia share, and capitals mark the stress.
What the key doesn't cover, such as "sequel" or the "night" of NIGHT-lee, is read as English text.
"""

import re
import unicodedata
from collections.abc import Callable, Iterator

from sayspell.errors import InputError
from sayspell.text.phones import VOWELS, without_stress

Phones = tuple[str, ...]


def _key(text: str) -> dict[str, Phones]:
    pairs = (pair.split("=") for pair in text.split())
    return {letters: tuple(phones.split("-")) for letters, phones in pairs}


_VOWELS = _key("""a=AE aa=AA ah=AA ai=EY air=EH-R ar=AA-R arr=AE-R au=AO aw=AO ay=EY e=EH ee=IY
    eer=IH-R eh=EH er=ER err=EH-R ew=Y-UW ey=EY eye=AY i=IH igh=AY ih=IH ir=ER irr=IH-R o=AA oa=OW
    oh=OW oi=OY oo=UW oor=UH-R or=AO-R orr=AO-R ow=AW oy=OY u=AH uh=AH ur=ER urr=ER uu=UH y=AY
    ə=AH ər=ER""")
_STRESSED_OPEN = _key("a=AA e=IY i=AY o=OW u=UW")
_UNSTRESSED_OPEN = _key("a=AH e=AH o=OW u=UW y=IY ey=IY")
_UNSTRESSED_CLOSED = _key("a=AH e=AH o=AH")
_BEFORE_SILENT_E = _key("a=EY e=IY i=AY o=OW u=UW y=AY")
_CONSONANTS = _key("""b=B c=K ch=CH ck=K d=D dh=DH f=F g=G h=HH j=JH k=K kh=K l=L m=M n=N ng=NG
    ngk=NG-K nk=NG-K p=P ph=F qu=K-W r=R s=S sh=SH t=T tch=CH th=TH v=V w=W wh=W x=K-S y=Y z=Z
    zh=ZH""")
_NO_GLIDE_AFTER = {"CH", "JH", "L", "R", "SH", "Y", "ZH"}

_CONSONANT = re.compile("|".join(sorted(_CONSONANTS, key=len, reverse=True)))
_VOWEL = "|".join(sorted(_VOWELS, key=len, reverse=True))
_SYLLABLE = re.compile(
    rf"(?!c[eiy]|kn|wr)((?:qu|gh|[b-df-hj-npr-tvwxz]|y(?=[aeiouə]))*)({_VOWEL})"
    r"(?:([bdfklmnptvz])e|(?!g?h)([b-df-hj-npr-tvxz]*))"
)
_AS_IN_BOOK = re.compile("ook|[ghw]ood")
_KEY_VOWEL = re.compile("ee|oo(?![kd])|[aeiou]h|ay|uu|ə")
_SYLLABLE_BREAK = re.compile(r"[-‐‑–·•.]|(?<=[a-zə])(?=[A-Z])|(?<=[A-Z]{2})(?=[a-zə])")
_OTHER_CHARACTER = re.compile(r"[^A-Za-zə'’‐‑–·•.\s-]")
_ACCENT = re.compile(r"[\u0300-\u036f]")


def read_respelling(text: str, as_english: Callable[[str], Phones]) -> Phones:
    """The phones of a respelling. `as_english` gives the usual phones of ordinary text."""
    plain = _ACCENT.sub("", unicodedata.normalize("NFKD", text)).replace("Ə", "ə")
    if other := _OTHER_CHARACTER.search(plain):
        raise InputError(
            f"{other[0]!r} in {text[:40]!r} is not part of a respelling such as shiv-AWN"
        )
    words = [
        syllables
        for word in re.sub("['’]", "", plain).split()
        if (syllables := [part for part in _SYLLABLE_BREAK.split(word) if part])
    ]
    joined = [syllable for word in words for syllable in word]
    if len(joined) == len(words) and _marks_stress(joined):
        words = [joined]  # spaces stand for hyphens: shiv AWN
    return tuple(phone for syllables in words for phone in _word(syllables, as_english))


def _word(syllables: list[str], as_english: Callable[[str], Phones]) -> Iterator[str]:
    if len(syllables) == 1:
        letters = syllables[0].lower()
        # "Joe", "lie" and "now" are words, and G2P knows them. The key is for what is not.
        keyed = _by_key(letters, True) if _KEY_VOWEL.search(letters) else None
        yield from _stressed(keyed, "1") if keyed else as_english(letters.replace("ə", "uh"))
        return
    is_marked = _marks_stress(syllables)
    strong = [place for place, syllable in enumerate(syllables) if _is_capitals(syllable)]
    for place, syllable in enumerate(syllables):
        letters, is_strong = syllable.lower(), place in strong
        is_full = is_strong if is_marked else place < len(syllables) - 1
        # Before the stress, a closed syllable keeps its vowel: al-uh-BAM-uh, but YOH-han.
        is_reduced = not is_full and (not is_marked or place > strong[0])
        phones = _by_key(letters, is_full, is_reduced) or as_english(letters.replace("ə", "uh"))
        if place == len(syllables) - 1 and not is_full and re.fullmatch("[^aeiou]*i", letters):
            phones = (*phones[:-1], "IY")  # no English word ends in the vowel of "bit"
        if not is_marked:
            yield from without_stress(phones)
        else:  # of two stresses the later is the primary one, as in "KANG-guh-ROO"
            yield from _stressed(phones, "0" if not is_strong else "21"[place == strong[-1]])


def _by_key(syllable: str, is_stressed: bool, is_reduced: bool = False) -> Phones | None:
    if _CONSONANTS.keys() >= set(syllable) and "y" not in syllable:
        return _consonants(syllable)  # as in "m-BAH-pay"
    if not (parts := _SYLLABLE.fullmatch(syllable)):
        return None
    onset, vowel, before_e, coda = (part or "" for part in parts.groups())
    if before_e:
        special = _BEFORE_SILENT_E
    elif not coda:
        special = _STRESSED_OPEN if is_stressed else _UNSTRESSED_OPEN
    else:
        special = _UNSTRESSED_CLOSED if is_reduced and coda[0] in "lmns" else {}
    start, nucleus = _consonants(onset.replace("gh", "g")), special.get(vowel) or _VOWELS[vowel]
    if _AS_IN_BOOK.search(syllable):
        nucleus = ("UH",)
    if nucleus[0] == "Y" and start and start[-1] in _NO_GLIDE_AFTER:
        nucleus = nucleus[1:]
    return (*start, *nucleus, *_consonants(before_e or coda))


def _consonants(letters: str) -> Phones:
    single = re.sub(r"(.)\1", r"\1", letters)
    return tuple(phone for group in _CONSONANT.findall(single) for phone in _CONSONANTS[group])


def _stressed(phones: Phones, digit: str) -> Iterator[str]:
    """The phones with the digit on their stressed vowel, or on their only one."""
    for phone, bare in zip(phones, without_stress(phones), strict=True):
        yield bare + digit if bare in VOWELS and phone[-1] not in "02" else phone


def _marks_stress(syllables: list[str]) -> bool:
    return len(set(map(_is_capitals, syllables))) == 2


def _is_capitals(syllable: str) -> bool:
    return syllable.replace("ə", "").isupper()
