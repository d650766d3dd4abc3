"""Telling a Windows code page by which one makes words of the bytes.

A statistical detector needs a few sentences, and a list of names may have a single accent. So each
page has its languages' alphabets instead, and two patterns: what they never write, and what they
seldom write.
"""

import re
from itertools import islice
from typing import NamedTuple

_NON_ASCII_WORD = re.compile(rb"(?<![^\s,;])[^\s,;\x80-\xff]*+[\x80-\xff][^\s,;]*+")
_MOST_WORDS, _LONGEST_WORD = 2000, 100
_IMPOSSIBLE_COST, _SURE_MARGIN = 3, 2
_TOLERATED_SHARE, _UNREMARKED_SHARE = 0.2, 0.05

_LETTER = r"[^\W\d_¹²³¼½¾ºªµƒˆˇ]"
_RARE_SIGN = "[¢¤¥¦§¨¬¯±¶¸¼½¾÷ƒˆˇ˘˙˛˜˝†‡‰]"
_SMALL = "a-zà-ÿăąćčďđęěğıĺľłńňőœŕřśşšţťůűźżžа-џґ"
_CAPITAL = "À-ÖØ-ÞĂĄĆČĎĐĘĚĞİĹĽŁŃŇŐŒŔŘŚŞŠŢŤŮŰŸŹŻŽЀ-ЯҐ"
_NEVER = (
    rf"[\ufffd\x00-\x08]|(?-i:[{_SMALL}][{_CAPITAL}])|{_LETTER}{_RARE_SIGN}|{_RARE_SIGN}{_LETTER}"
    rf"|{_LETTER}[‚„¿¡£©°«»“”€•™®¹²³ºªµ]{_LETTER}|{_LETTER}[‚„¿¡£]|[£¹³]{_LETTER}"
)
_ACCENTED = rf"(?:(?![\x00-\x7f]){_LETTER})"
_NEVER_IN_LATIN = (
    rf"{_NEVER}|[^\x00-\xa0\u2010-\u2026]{{4}}|(?<![\w'’-])(?![àáåèéíóôöø]\b){_ACCENTED}+(?![\w'’])"
)
_NEVER_IN_CYRILLIC = (
    rf"{_NEVER}|[a-z][а-џ]|[а-џ][a-z]|\b[ьы]\w|[аеиоуыэюя][ьъы]|[бвгджзклмнпрстфхцчшщ]й"
    r"|(?-i:[бвгджзклмнпрстфхцчшщ]{6})"
)
_VOWEL, _CONSONANT = "[aeiouyáéíóúýěů]", "[bcdfghjklmnpqrstvwxzšž]"
# Most of these are what the other page's letter of the same byte does all the time.
_SELDOM_IN_WESTERN = (
    rf"[èøæò](?=[aeiouáéíýì])|(?<=[aeuáéíý])[øæ]|(?<=[aeáéíý])[èòï](?!{_CONSONANT})|(?<=i)æ|\bè\w"
    rf"|(?<={_CONSONANT})ï|[ìù](?=\w)|ñ(?!{_VOWEL})|ã(?![oes]|\b)|ãs\w|\wã\b|õ(?!e)|œ(?![ui])|ÿ"
    r"|(?<![mt])[¹³]|[ºª](?=\w)"
)
_SELDOM_IN_CENTRAL = (
    rf"[ĺŕ]|(?<={_CONSONANT})č(?={_CONSONANT})|ř(?={_CONSONANT})|(?<![aeiouyóąęśźćr])ć"
    rf"|ń(?={_VOWEL})|(?<={_CONSONANT})[ňń]|ă(?=[oe])|ő(?=e)|ď(?![kmt])(?={_CONSONANT})|\b[ęěů]"
    rf"|(?<={_VOWEL})[ůűě]|ę(?=[mnrv]|{_VOWEL})|ś(?=u)|(?<={_CONSONANT})č\b|ł\d"
)


class _Page(NamedTuple):
    never: str
    seldom: str
    alphabets: str  # each language's letters outside ASCII
    handicap: int  # 1252 is by far the commonest


_PAGES = {
    1252: _Page(
        _NEVER_IN_LATIN,
        rf"{_SELDOM_IN_WESTERN}|(?<=\w)þ|\bð|ý",
        "äöüßé àâæçèéêëîïôùûüœ áéíñóúüºª àèéìòù àáâãçéêíóôõúºª áéèëïóöü åäöé åæøéòô äöåšž "
        "àçèéíïòóúü áæðéíóöúýþ",
        0,
    ),
    1250: _Page(
        _NEVER_IN_LATIN,
        _SELDOM_IN_CENTRAL,
        "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž áéíóöőúüű čćđšž ăâîşţ",
        1,
    ),
    1254: _Page(_NEVER_IN_LATIN, rf"{_SELDOM_IN_WESTERN}|\bğ", "âçğıîöşûü", 1),
    1251: _Page(
        _NEVER_IN_CYRILLIC, r"\b\w\b|[ђјѕѓ]", "абвгдеёжзийклмнопрстуфхцчшщъыьэюяґєіїўђјљњћџ", 1
    ),
}


class Guess(NamedTuple):
    """The likeliest page. If there is doubt, a word that shows it, and perhaps a rival page."""

    page: int
    word: bytes = b""
    rival: int | None = None


class _Fit(NamedTuple):
    cost: int
    page: int
    readings: list[str]
    impossible: list[bytes]
    unusual: list[bytes]


def telling_words(content: bytes, earlier: list[bytes]) -> list[bytes]:
    """The first distinct words that are not ASCII, after the `earlier` ones."""
    found = islice(_NON_ASCII_WORD.finditer(content), _MOST_WORDS - len(earlier))
    return list(dict.fromkeys([*earlier, *(match[0][:_LONGEST_WORD] for match in found)]))


def guess_code_page(words: list[bytes]) -> Guess | None:
    """None if no page fits the words, or if some of them are UTF-8."""
    best, *others = sorted((_fit(words, page) for page in _PAGES), key=lambda fit: fit.cost)
    # In UTF-8, each Western accent starts with this byte.
    suspects = [*best.impossible, *(word for word in words if b"\xc3" in word)]
    if len(best.impossible) > _TOLERATED_SHARE * len(words) or any(map(_is_utf8, suspects)):
        return None
    for rival in others:
        for word, taken, other in zip(words, best.readings, rival.readings, strict=True):
            if taken != other and rival.cost - best.cost < _SURE_MARGIN:
                return Guess(best.page, word, rival.page)
    odd = best.impossible + best.unusual
    return Guess(best.page, odd[0] if len(odd) > _UNREMARKED_SHARE * len(words) else b"")


def _fit(words: list[bytes], page: int) -> _Fit:
    never, seldom, alphabets, handicap = _PAGES[page]
    readings = [word.decode(f"cp{page}", "replace") for word in words]
    pairs = list(zip(words, readings, strict=True))
    impossible = [word for word, reading in pairs if re.search(never, reading, re.IGNORECASE)]
    unusual = [word for word, reading in pairs for _ in re.finditer(seldom, reading.lower())]
    letters = set(re.findall(_ACCENTED, "".join(readings).lower()))
    # A list of names mixes languages, so that counts only up to a point.
    foreign = min(_IMPOSSIBLE_COST, *(len(letters - set(own)) for own in alphabets.split()))
    cost = _IMPOSSIBLE_COST * len(impossible) + len(unusual) + foreign + handicap
    # What is unusual is no cause for doubt if all the letters are one language's.
    return _Fit(cost, page, readings, impossible, unusual if foreign else [])


def _is_utf8(word: bytes) -> bool:
    return word.decode(errors="ignore").encode() == word
