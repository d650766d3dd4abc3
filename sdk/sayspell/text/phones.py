"""The English phone set: ARPAbet as in CMUdict, with stress as a digit after each vowel."""

from collections.abc import Iterable, Sequence

from sayspell.errors import InputError

_IPA = {
    "AA": "ɑ", "AE": "æ", "AH": "ʌ", "AO": "ɔ", "AW": "aʊ", "AY": "aɪ", "B": "b", "CH": "tʃ",
    "D": "d", "DH": "ð", "EH": "ɛ", "ER": "ɝ", "EY": "eɪ", "F": "f", "G": "ɡ", "HH": "h",
    "IH": "ɪ", "IY": "i", "JH": "dʒ", "K": "k", "L": "l", "M": "m", "N": "n", "NG": "ŋ",
    "OW": "oʊ", "OY": "ɔɪ", "P": "p", "R": "ɹ", "S": "s", "SH": "ʃ", "T": "t", "TH": "θ",
    "UH": "ʊ", "UW": "u", "V": "v", "W": "w", "Y": "j", "Z": "z", "ZH": "ʒ",
}  # fmt: skip
_REDUCED_IPA = {"AH0": "ə", "ER0": "ɚ"}
_STRESS_MARKS = {"1": "ˈ", "2": "ˌ"}
_ONSET_CLUSTERS = frozenset(
    tuple(cluster.split("-"))
    for cluster in """P-L P-R P-Y B-L B-R B-Y T-R T-W D-R D-W K-L K-R K-W K-Y G-L G-R G-W F-L F-R
    F-Y V-Y TH-R SH-R HH-Y M-Y S-P S-T S-K S-M S-N S-L S-W S-F S-P-L S-P-R S-P-Y S-T-R S-K-R S-K-W
    S-K-Y""".split()
)

PHONES = tuple(_IPA)
VOWELS = frozenset(phone for phone in PHONES if phone[0] in "AEIOU")
SIMILAR_PHONES = tuple(
    tuple(group.split())
    for group in (
        "P B", "T D", "K G", "P T K", "B D G", "F V", "F TH", "TH DH", "V B", "V W", "D DH", "T TH",
        "S Z", "S SH", "S TH", "SH ZH CH JH", "M N NG", "R ER", "Y IY", "W UW", "L OW",
        "IY IH", "IH EH EY", "EH AE", "AE AA AO", "AO OW", "UH UW OW", "AA AW AY", "OY AO",
        "AH IH EH", "AH AA AE", "AH UH OW", "AH ER",
    )
)  # fmt: skip
"""Groups of phones that listeners and dictionaries confuse."""


def without_stress(phones: Iterable[str]) -> tuple[str, ...]:
    """Drop the stress digits."""
    return tuple([phone.rstrip("012") for phone in phones])


def parse_phones(text: str) -> tuple[str, ...]:
    """Read phones separated by white space, in either case, with or without stress."""
    phones = tuple(text.upper().split())
    for phone in phones:
        if phone not in _IPA and not (phone[:-1] in VOWELS and phone[-1] in "012"):
            raise InputError(f"{phone[:20]!r} is not an ARPAbet phone; try 'K AE1 T'")
    return phones


def to_ipa(phones: Sequence[str]) -> str:
    """Write one word in IPA, with each stress mark before the longest onset English allows.

    Symbols that are not ARPAbet, as a user's own model may give, stay as they are.
    """
    bare = without_stress(phones)
    written = [
        _REDUCED_IPA.get(phone) or _IPA.get(base, base)
        for phone, base in zip(phones, bare, strict=True)
    ]
    after_vowel = 0
    for position, phone in enumerate(phones):
        if bare[position] not in VOWELS:
            continue
        start = after_vowel
        while after_vowel and start < position and not _is_onset(bare[start:position]):
            start += 1
        written[start] = _STRESS_MARKS.get(phone[-1], "") + written[start]
        after_vowel = position + 1
    return "".join(written)


def _is_onset(consonants: tuple[str, ...]) -> bool:
    return consonants in _ONSET_CLUSTERS or (len(consonants) == 1 and consonants != ("NG",))


def with_s_ending(phones: Sequence[str]) -> tuple[str, ...]:
    """The phones of a word's plural or possessive."""
    if phones[-1] in ("S", "Z", "SH", "ZH", "CH", "JH"):
        return (*phones, "IH0", "Z")
    return (*phones, "S" if phones[-1] in ("P", "T", "K", "F", "TH") else "Z")
