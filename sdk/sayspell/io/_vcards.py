"""The name fields of vCard 2.1, 3.0 and 4.0."""

import io
import re
from collections.abc import Iterator

from sayspell.errors import InputError

_SOUND_FIELDS = {
    "X-PHONETIC-FIRST-NAME": "given sound",
    "X-PHONETIC-MIDDLE-NAME": "middle sound",
    "X-PHONETIC-LAST-NAME": "family sound",
    "X-PHONETIC-ORG": "company sound",
    "X-PRONUNCIATION-FIRST-NAME": "given sound",
    "X-PRONUNCIATION-LAST-NAME": "family sound",
}
_SINGLE_FIELDS = {"FN": "full", "X-MAIDENNAME": "other", **_SOUND_FIELDS}
_PARTS_OF_N = ("family", "given", "middle", "affix", "affix")
_PROPERTY = re.compile(r"(?:[\w-]+\.)?([\w-]+)[;:]")
_MARK = re.compile(r"\s*(BEGIN|END):\s*VCARD\s*", re.IGNORECASE)
_JOINED = re.compile(r"(?i)(?<=END:VCARD)\ufeff?(?=BEGIN:VCARD)")
_ANDROID_NICKNAME = "vnd.android.cursor.item/nickname"


def is_vcard(lines: list[str]) -> bool:
    """Whether a card begins among the first lines."""
    return any(map(_MARK.fullmatch, lines[:30]))


def read_cards(lines: list[str], name: str) -> Iterator[tuple[int, dict[str, str]]]:
    """Each card's first line and its fields. The values of one field are on a line each.

    Only the properties with names are parsed, so a broken photo or address does no harm.
    """
    from vobject.base import VObjectError, getLogicalLines

    start, fields = 0, dict[str, str]()
    for text, number in getLogicalLines(io.StringIO(_JOINED.sub("\n", "\n".join(lines)))):
        if mark := _MARK.fullmatch(text):
            if (mark[1].upper() == "BEGIN") == bool(start):
                cause = f"the card of line {start} has no end" if start else "no card has begun"
                raise InputError(f"{name}: line {number}: {cause}")
            if start:
                yield start, fields
            start, fields = 0 if start else number, {}
            continue
        try:
            for field, value in _fields(text):
                fields[field] = f"{fields.get(field, '')}\n{value}".strip()
        except (VObjectError, ValueError, LookupError):
            raise InputError(f"{name}: line {number}: cannot read {text[:40]!r}") from None
    if start:
        raise InputError(f"{name}: line {start}: the card has no END:VCARD; is the file cut short?")


def _fields(text: str) -> Iterator[tuple[str, str]]:
    from vobject.base import textLineToContentLine
    from vobject.icalendar import stringToTextValues
    from vobject.vcard import splitFields

    label = found[1].upper() if (found := _PROPERTY.match(text)) else ""
    if label not in (*_SINGLE_FIELDS, "N", "NICKNAME", "ORG", "X-ANDROID-CUSTOM"):
        return
    # vobject knows this encoding in capitals only.
    value = textLineToContentLine(re.sub("(?i)quoted-printable", "QUOTED-PRINTABLE", text)).value
    parts = [[part] if isinstance(part, str) else part for part in splitFields(value)]
    if label == "N":
        yield from zip(_PARTS_OF_N, map("\n".join, parts), strict=False)
    elif label == "NICKNAME":
        yield "other", "\n".join(stringToTextValues(value))
    elif label == "ORG":  # its departments follow
        yield "company", ",".join(parts[0])
    elif label in _SINGLE_FIELDS:
        yield _SINGLE_FIELDS[label], ",".join(stringToTextValues(value))
    elif parts[0] == [_ANDROID_NICKNAME] and parts[1:]:
        yield "other", "\n".join(parts[1])
