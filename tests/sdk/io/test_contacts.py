"""Address books give the same names to `--names` and to `lexicon import`."""

import io
import zipfile

import openpyxl
import pytest

from sayspell import InputError, Names, SayspellWarning
from sayspell.io.textfiles import read_table
from sayspell.lexicon import export, read_entries
from sayspell.text.names import as_spelled


def card(*lines, version="3.0"):
    return "\r\n".join(["BEGIN:VCARD", f"VERSION:{version}", *lines, "END:VCARD", ""])


def workbook(*sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


@pytest.fixture
def file(tmp_path):
    def write(content):
        (tmp_path / "book").write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / "book"

    return write


BOOKS = {
    "iPhone": (
        card("N:Ruiz;José;Inés;Dr.;Jr.", "FN:Dr. José Inés Ruiz Jr.", "NICKNAME:Pepe,Jo",
             "ORG:Acme\\, Inc.;Sales;", "item1.TEL;type=pref:+1 555 0100",
             "PHOTO;ENCODING=b;TYPE=JPEG:/9j/4A", " not base64", "NOTE:N:Nobody"),
        ["José", "Inés", "Ruiz", "Pepe", "Jo", "Acme, Inc."],
    ),
    "Android": (
        card("N;CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:=4D=75=C3=B1=", "oz;Zo=C3=AB;;;",
             "X-ANDROID-CUSTOM:vnd.android.cursor.item/nickname;Zo;1;;", "TEL;CELL:555",
             version="2.1"),
        ["Zoë", "Muñoz", "Zo"],
    ),
    "only shown names": (
        card("FN:Mum ❤️", version="4.0").strip() + card("fn:Oisín Kava", " nagh", "N:;;;;")
        + card("FN:+1 555 0100") + card("FN:kim@example.org"),
        ["Mum", "Oisín Kavanagh"],
    ),
    "shown otherwise": (card("N:Okafor;Robert", "FN:Bob Okafor"), ["Bob", "Robert", "Okafor"]),
    "Google": (
        "First Name,Middle Name,Last Name,Name Prefix,Nickname,Organization Name,Organization Title"
        ",Labels,Phone 1 - Label\nAoife,,Nowak,Ms,Eef ::: Fifi,,Chief,* myContacts,Company\n"
        ",,,,,Ortiz Roofing,,* myContacts,Work\n",
        ["Aoife", "Nowak", "Eef", "Fifi", "Ortiz Roofing"],
    ),
    "older Google": (
        "Name,Given Name,Additional Name,Family Name,Organization 1 - Name\n"
        "Anh Thu Tran,Anh,Thu,Tran,Zalo\n".encode("utf-16"),
        ["Anh", "Thu", "Tran", "Zalo"],
    ),
    "Outlook": (
        '"Title","First Name","Last Name","Company","Job Title","Notes","Manager\'s Name"\r\n'
        '"Mr","Søren","Kjær","Ørsted","Clerk","one\r\ntwo","Boss"\r\n'.encode("cp1252"),
        ["Søren", "Kjær", "Ørsted"],
    ),
    "German Outlook": ("Vorname;Nachname;Telefon\nJörg;Weiß;030 1\n", ["Jörg", "Weiß"]),
    "a program's": ("id,first_name,lastName\n7,Ines,Silva\n8,Ines,\n", ["Ines", "Silva"]),
    "whole names": ("Guests\n\nName,Phone\nKim Ng,555-0100\n", ["Kim Ng"]),
    "one column": ("Surname\nNg\nGuest\n", ["Ng", "Guest"]),
    "a list": ("Ng\nGuest\nLast\nName\n", ["Ng", "Guest", "Last", "Name"]),
    "a workbook": (
        workbook([["Team"], [], [None, "Given name", "Surname", "Tel"], [1, "Zoë", 'O"Hara', 555]]),
        ["Zoë", 'O"Hara'],
    ),
}  # fmt: skip


@pytest.mark.parametrize("book", BOOKS)
def test_the_names_are_read_and_nothing_else(frontend, file, book):
    content, expected = BOOKS[book]
    path = file(content)
    assert [entry.written for entry in read_entries(path, frontend=frontend)] == expected
    names, wanted = Names.read(path), Names(expected)
    assert set(names) >= set(wanted)
    # Beyond those there are only full names, with their titles.
    known = {*wanted, "dr.", "dr", "jr.", "jr"}
    assert all(set(name.split()) <= known for name in names if " " in name)
    assert all(
        any(as_spelled(part)[:2] in name for part in expected) for name in set(names) - known
    )


@pytest.mark.parametrize(
    "content",
    [
        card("N:Byrne;Niamh") + card("N:Byrne;Niamh;;;", "X-PHONETIC-FIRST-NAME:Neev"),
        "First Name,Last Name,Phonetic First Name,Phonetic Last Name\nNiamh,Byrne,neev,\n",
        "First Name,Last Name,Given Yomi\nNiamh,Byrne,NEEV\n",
        "First Name,Last Name,Pronunciation\nNiamh,Byrne,neev burn\n",
        "Name,Pronunciation\nNiamh,NEEV\nByrne,\n",
        "Niamh,neev\nByrne,burn\n",
        "Niamh\tˈniv\nByrne\tBURN\n",
        workbook([["Word", "Sounds like"], ["Niamh", "neev"], ["Byrne", "B ER1 N"]]),
    ],
    ids=range(8),
)
def test_a_phonetic_name_is_a_respelling(frontend, file, content):
    assert [(e.written, e.phones) for e in read_entries(file(content), frontend=frontend)] == [
        ("Niamh", ("N", "IY1", "V")), ("Byrne", ("B", "ER1", "N")),
    ]  # fmt: skip


def test_plain_letters_are_ipa_in_a_column_of_ipa(frontend, file):
    for content in ("word,ipa\nseat,sit\n", "word,pronunciation\nseat,sit\nship,ʃɪp\n"):
        assert read_entries(file(content), frontend=frontend)[0].phones == ("S", "IY", "T")


def test_a_contact_that_cannot_be_used_stops_no_other(frontend, file):
    path = file(card("N:;Ken", "X-PHONETIC-FIRST-NAME:ケン") + card("FN:東京"))
    with pytest.warns(SayspellWarning, match="not used: line 1: .*respelling.*line 6: '東京'"):
        (entry,) = read_entries(path, frontend=frontend)
    assert (entry.written, entry.phones) == ("Ken", ("K", "EH1", "N"))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (card("FN:Kim")[:-12], "line 1: the card has no END"),
        (card("FN;CHARSET=none;ENCODING=QUOTED-PRINTABLE:a"), "line 3: cannot read"),
        ("Who,Phone\nKim,555\n", "not clear"),
        ("Name,Name,Phone\nKim,Ng,555\n", "'name' appears twice"),
        (workbook([["Name"], ["Kim"]]).replace(b"PK\x01\x02", b"PK\0\0"), "workbook is truncated"),
    ],
    ids=range(5),
)
def test_what_is_unclear_gets_a_message(frontend, file, content, cause):
    for read in (Names.read, lambda path: read_entries(path, frontend=frontend)):
        with pytest.raises(InputError, match=f"book: .*{cause}"):
            read(file(content))


def test_a_table_with_no_header_gives_no_numbers(frontend, file):
    path = file("Kim,555-0100\nZoë,zoe@example.org\n")
    assert list(Names.read(path)) == ["kim", "zoe"]
    with pytest.raises(InputError, match="not clear; give a table a header"):
        read_entries(path, frontend=frontend)
    with pytest.warns(SayspellWarning, match="no header"):
        Names.read(file("Kim,Ng,Cork\nZoë,Ott,Bern\n"))


def test_a_list_remembers_how_it_writes_a_name():
    names = Names(["José McLeod", "SMITH"])
    assert list(map(names.written, ["jose", "jose mcleod", "smith"])) == [
        "José", "José McLeod", None,
    ]  # fmt: skip


def test_the_longest_sheet_is_read_and_the_others_are_named(file):
    with pytest.warns(SayspellWarning, match="only the sheet 'Sheet2' was read, not 'Sheet1'"):
        assert list(Names.read(file(workbook([["Cover"]], [["Name"], ["Kim"]])))) == ["kim"]


def test_a_workbook_that_unpacks_to_too_much_is_refused(file, monkeypatch):
    monkeypatch.setattr("sayspell.io._workbooks._MOST_UNPACKED_BYTES", 2**20)
    path = file(workbook([["Kim"]]))
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(2**20))
    with pytest.raises(InputError, match="at most 1 MB"):
        Names.read(path)


@pytest.mark.parametrize("content", [card("FN:Kim"), "Name,Tel\nKim,5\n", workbook([["Kim"]])])
def test_an_address_book_is_not_extended(file, content):
    with pytest.raises(InputError, match="extended"):
        export([], extend=file(content))


def test_a_repeated_column_matters_only_if_it_is_read(file):
    (row,) = read_table(file("label,text,Notes,Notes\na,b,c,d\n"), ["label", "text"])
    assert (row.cells["label"], row.cells.get("text")) == ("a", "b")
    with pytest.raises(InputError, match="book: line 1: the column 'notes' appears twice"):
        row.cells.get("notes")


def test_a_column_may_have_another_name_if_that_is_clear(file):
    def labels(header):
        rows = read_table(file(f"{header}\na,b\n"), ["label"], aliases={"label": ["intent", "tag"]})
        return [row.cells["label"] for row in rows]

    assert (labels("text,Intent"), labels("label,intent")) == (["b"], ["a"])
    with pytest.raises(InputError, match="the label could be 'intent' or 'tag'"):
        labels("intent,tag")
