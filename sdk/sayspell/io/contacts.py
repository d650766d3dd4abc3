"""The names in an address book: vCard, or a table from Google, Outlook or a spreadsheet."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from sayspell.errors import InputError
from sayspell.io._tables import Header, find_header, rows_under, split_rows
from sayspell.io._vcards import is_vcard, read_cards
from sayspell.io.files import StrPath, input_name

# Column names without their spaces, marks and accents. Outlook translates them.
_COLUMNS = {
    "full": """name names fullname displayname contact contactname customer customername person
        guest guestname employee employeename student studentname patientname clientname word
        words spelling nombrecompleto nomcomplet naam""",
    "given": """firstname firstnames givenname givennames forename forenames first given fname
        vorname prenom nombre nome voornaam""",
    "middle": """middlename middlenames additionalname middle weiterevornamen deuxiemeprenom
        segundonombre secondonome""",
    "family": """lastname lastnames familyname surname surnames last family lname nachname nom
        nomdefamille apellido apellidos cognome sobrenome achternaam""",
    "other": "nickname nicknames shortname preferredname maidenname spitzname surnom apodo",
    "company": """company companyname organization organisation organizationname organisationname
        organization1name firma societe organizacion empresa societa bedrijf""",
    "full sound": "pronunciation phonetic phoneticname respelling pronounced soundslike yominame",
    "given sound": "phoneticfirstname phoneticgivenname givennameyomi givenyomi",
    "middle sound": "phoneticmiddlename additionalnameyomi",
    "family sound": "phoneticlastname phoneticfamilyname familynameyomi surnameyomi",
    "company sound": "phoneticcompany companyyomi organization1yominame",
    "affix": "nameprefix namesuffix prefix suffix title",
}
_FIELD_OF = {column: field for field, columns in _COLUMNS.items() for column in columns.split()}
_LIST_TITLES = ("name", "names", "word", "words", "spelling")
_PARTS = ("given", "middle", "family")
_NAME_FIELDS = ("full", *_PARTS, "other", "company")
_EVERYDAY_WORDS = frozenset(
    """contact customer person guest employee student first given middle last family nom nome
    nombre company organization organisation firma""".split()
)
_OTHER_COLUMN = re.compile(
    r"(home|work|mobile|cell|business)?(phone|telephone|telefono?|tel|email)(number|address|\d*)"
    r"|mobile|address|city|birthday|id|notes"
)
_NOT_A_NAME = re.compile(r"[\W\d_]*((x|ext\.?) ?\d+)?|\S+@\S+\.\S+|(https?://|www\.)\S+")
_SEVERAL = re.compile(r" ::: |\n")
_TITLES = frozenset("mr mrs ms miss mx dr prof jr sr".split())


class ContactName(NamedTuple):
    """A name, its line in the file, and the respelling that the contact gives for it, if any.

    One that `is_repeat` says again what the contact's other names say, as a full name does beside
    the given name and the surname.
    """

    line: int
    text: str
    respelling: str = ""
    is_repeat: bool = False


def read_contacts(lines: list[str], path: StrPath) -> list[ContactName] | None:
    """The names of people and companies, or None if the lines are no address book.

    A table whose header names no column of names raises `InputError`.
    """
    if is_vcard(lines):
        contacts: Iterable[tuple[int, dict[str, str]]] = read_cards(lines, input_name(path))
    elif header := _header(lines):
        contacts = _table_contacts(header, lines, path)
    else:
        _refuse_other_header(lines, path)
        return None
    return [name for line, fields in contacts for name in _names(line, fields)]


def is_address_book(lines: list[str]) -> bool:
    """Whether the lines are a vCard file or a table of names, and not just a list with a title."""
    if (header := _header(lines)) is None:
        return is_vcard(lines)
    return (header.line, header.names) not in [(1, [title]) for title in _LIST_TITLES]


def is_name(cell: str) -> bool:
    """Whether a cell has letters, and is no telephone number, email address or link."""
    return not _NOT_A_NAME.fullmatch(cell[:500])


def _header(lines: list[str]) -> Header | None:
    def name_columns(columns: list[str]) -> int:
        keys = [key for key in map(_key, columns[:500]) if key]
        found = [key for key in keys if _FIELD_OF.get(key) in _NAME_FIELDS]
        known = [key for key in keys if key in _FIELD_OF or _OTHER_COLUMN.fullmatch(key)]
        # "Guest" and "Last" are surnames too, so they need another heading beside them.
        is_doubtful = len(known) == 1 and _EVERYDAY_WORDS.issuperset(found)
        return 0 if is_doubtful or not found else len(known)

    header = find_header(lines, name_columns)
    # In the middle of a plain list, "name" is one of its words.
    if header and len(header.names) == 1 and header.line > 2 and lines[header.line - 2].strip():
        return None
    return header


def _table_contacts(
    header: Header, lines: list[str], path: StrPath
) -> Iterator[tuple[int, dict[str, str]]]:
    wanted = [(c, _FIELD_OF[_key(c)]) for c in dict.fromkeys(header.names) if _key(c) in _FIELD_OF]
    for row in rows_under(header, lines, path):
        fields: dict[str, str] = {}
        for column, field in wanted:
            fields[field] = f"{fields.get(field, '')}\n{row.cells[column]}".strip()
        yield row.line, fields


def _refuse_other_header(lines: list[str], path: StrPath) -> None:
    for number, cells in split_rows(lines[:30]):
        if sum(map(bool, cells)) > 1:
            if any(_OTHER_COLUMN.fullmatch(_key(cell)) for cell in cells):
                raise InputError(
                    f"{input_name(path)}: line {number}: it is not clear which columns hold names; "
                    "call them Name, or First Name and Last Name"
                )
            return


def _names(line: int, fields: dict[str, str]) -> Iterator[ContactName]:
    def values(field: str) -> list[str]:
        found = (_plain(value) for value in _SEVERAL.split(fields.get(field, "")))
        return [value for value in found if is_name(value)]

    def named(field: str) -> list[ContactName]:
        sound = " ".join(fields.get(f"{field} sound", "").split())
        return [ContactName(line, text, sound * (not n)) for n, text in enumerate(values(field))]

    parts = [name for field in _PARTS for name in named(field)]
    wholes, sound = named("full"), " ".join(fields.get("full sound", "").split())
    if sound and parts:
        whole = wholes[0].text if wholes else " ".join(name.text for name in parts)
        if len(sounds := sound.split()) == len(whole.split()):
            sound_of = dict(zip(whole.split(), sounds, strict=True))
            parts = [_with_sounds(name, sound_of) for name in parts]
        else:
            yield ContactName(line, whole, sound)
            parts = [name._replace(is_repeat=not name.respelling) for name in parts]
    rest = named("other") + named("company")
    if parts:
        had = _words([*(name.text for name in parts + rest), *values("affix")]) | _TITLES
        for name in wholes:
            yield name._replace(is_repeat=True)
            new = [word.strip(',()"') for word in name.text.split() if not _words([word]) <= had]
            yield from (ContactName(line, word) for word in new if is_name(word))
    yield from parts or wholes
    yield from rest


def _with_sounds(name: ContactName, sound_of: dict[str, str]) -> ContactName:
    sounds = [sound_of.get(word, "") for word in name.text.split()]
    return name._replace(respelling=name.respelling or " ".join(sounds) * all(sounds))


def _words(texts: Sequence[str]) -> set[str]:
    """The words in lower case, without initials."""
    return {word for text in texts for word in re.findall(r"\w\w+", text.lower())}


def _plain(text: str) -> str:
    """A name without the emoji that people add."""
    text = text.replace("\0", "")
    kept = (c for c in text if unicodedata.category(c) not in ("So", "Sk", "Cf") and c != "\ufe0f")
    return " ".join((text if text.isascii() else "".join(kept)).split())


def _key(column: str) -> str:
    return re.sub(r"[^a-z0-9]", "", unicodedata.normalize("NFKD", column[:200].lower()))
