import csv
import gzip
import io
import os
import sys
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sayspell import InputError, Names, SayspellWarning
from sayspell.io.manifest import read_manifest
from sayspell.io.textfiles import (
    decode_text,
    parse_table,
    read_lines,
    read_table,
    split_rows,
    stream_lines,
)

TABLE = "spelled\tsaid\né 1.wav\tb.wav\nc.wav\n"


@pytest.mark.parametrize(
    "content",
    [
        TABLE.encode(),
        TABLE.encode("utf-8-sig"),
        TABLE.encode("utf-16"),
        TABLE.encode("utf-16-le"),
        TABLE.encode("utf-16-be"),
        TABLE.encode("cp1252"),
        ("sep=|\n" + TABLE.replace("\t", "|")).encode("utf-8-sig"),
        ("Audio, March\n\n" + TABLE).encode(),
        (TABLE + "\x1a").encode(),
        TABLE.replace("c.wav", "\ufeffSpelled\tSaid\nc.wav\t-").encode(),
        gzip.compress(TABLE.encode(), mtime=0),
        TABLE.replace("\n", "\r\n").encode(),
        TABLE.replace("\n", "\r").encode(),
        TABLE.replace("\t", ";").encode(),
        TABLE.replace("\t", ", ").encode(),
        TABLE.replace("spelled\tsaid", '"Spelled"\t"SAID"').encode(),
        ("Our recordings\n\n" + TABLE + "\t\n\n").encode(),
    ],
)
def test_a_manifest_reads_the_same_however_it_was_saved(tmp_path, content):
    (tmp_path / "m.tsv").write_bytes(content)
    rows = [(row.spelled, row.said) for row in read_manifest(tmp_path / "m.tsv")]
    assert rows == [(tmp_path / "é 1.wav", tmp_path / "b.wav"), (tmp_path / "c.wav", None)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"file\na.wav\n", "needs the columns 'spelled', or 'audio'"),
        (TABLE.encode() + "é.wav\n".encode("cp1252"), "line 4 is not UTF-8"),
        (TABLE.encode("utf-16")[:-1], "line 3: the UTF-16 text is cut"),
        (b"PK\x03\x04\x14\0", "a workbook"),
        (bytes(300), "not text"),
        (b"audio\taudio\n", "appears twice"),
    ],
)
def test_a_bad_manifest_is_named_with_the_cause(tmp_path, content, cause):
    (tmp_path / "m.tsv").write_bytes(content)
    with pytest.raises(InputError, match=f"m.tsv: .*{cause}"):
        read_manifest(tmp_path / "m.tsv")


cells = (st.text("ab ,;\t\"'é") | st.text('ab,;"\n', max_size=20)).map(str.strip).filter(bool)


@given(st.lists(st.tuples(cells, cells)), st.sampled_from("\t,;"))
def test_what_a_spreadsheet_writes_is_read_back(tmp_path_factory, rows, delimiter):
    path = tmp_path_factory.getbasetemp() / "table.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows([("label", "text"), *rows])
    assert [tuple(row.cells.values()) for row in read_table(path, ["label", "text"])] == rows


def test_stray_quotes_in_a_plain_table_join_no_rows():
    rows = parse_table(["label\ttext", 'a\t"hello', 'b\tsix"'], "t", ["text"])
    assert [row.cells["text"] for row in rows] == ['"hello', 'six"']


def test_rows_keep_their_line_numbers_below_a_cell_of_two_lines():
    rows = parse_table(["label, text", 'a, "one,', 'two"', "", "b, three"], "t", ["text"])
    assert [(row.line, row.cells["text"]) for row in rows] == [(2, "one,\ntwo"), (5, "three")]


@pytest.mark.parametrize(
    "text", ["a, b\tB\n\nc\tD", '"a, b",B\n,\nc,D', "a, b;B\n;\nc; D", "sep=|\na, b|B\nc|D"]
)
def test_a_table_with_no_header(text):
    assert [cells for _, cells in split_rows(text.split("\n"))] == [["a, b", "B"], ["c", "D"]]


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1252", "Zoë"),
        ("cp1252", "Il va à Paris"),
        ("cp1252", "It’s €5 – “or £4” at 20°C"),
        ("cp1252", "José Núñez\nSøren Kjær\nMichèle\nJoão\nMüller"),
        ("cp1251", "да"),
        ("cp1251", "Её замок на Windows 10"),
        ("cp1251", "Ні, це Київ"),
        ("cp1250", "Wałęsa"),
        ("cp1250", "Antonín Dvořák, Jiří Černý"),
        ("cp1254", "Ayşe Yılmaz, Çağrı Öztürk"),
        ("utf-16-le", "замок"),
        ("utf-16-be", "a"),
    ],
)
def test_an_unmarked_encoding_is_told(encoding, text):
    assert decode_text(text.encode(encoding), "file") == text


def test_a_doubtful_code_page_is_announced():
    with pytest.warns(SayspellWarning, match="line 2 .*1252, with 'Erdõs'.*'Erdős'"):
        decode_text("Ann\nErdős".encode("cp1250"), "file")
    with pytest.warns(SayspellWarning, match="if that is wrong"):
        decode_text("José Zoë café naïve Müller".encode("cp1252") + b" h\x87ir", "file")


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1253", "Καλημέρα, τι κάνεις;"),
        ("koi8-r", "Привет, Мир"),
        ("cp866", "Привет, мир"),
        ("cp850", "Müller, café"),
        ("gbk", "你好世界"),
        ("cp932", "こんにちは"),
    ],
)
def test_another_code_page_is_refused(encoding, text):
    with pytest.raises(InputError, match=r"file: line 2 is not UTF-8.*save it as UTF-8"):
        decode_text(f"ok\r{text}".encode(encoding), "file")


class Trickle(io.RawIOBase):
    """A pipe that gives a few bytes at a time."""

    def __init__(self, content, size):
        self.pieces = (content[at : at + size] for at in range(0, len(content), size))
        self.buffer = self

    def read1(self, size):
        return next(self.pieces, b"")


@given(
    lines=st.lists(st.sampled_from(["", "замок", "a b", "Её дом"]), min_size=1),
    end=st.sampled_from(["\n", "\r\n", "\r"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1251"]),
    size=st.integers(1, 40),
)
def test_a_pipe_gives_the_lines_however_it_is_cut(lines, end, encoding, size):
    with pytest.MonkeyPatch.context() as patch:
        content = "".join(line + end for line in lines).encode(encoding)
        patch.setattr(sys, "stdin", Trickle(content, size if "-16-" not in encoding else 2 * size))
        assert list(stream_lines("-")) == lines


def test_a_line_is_given_before_the_pipe_ends():
    reading, writing = os.pipe()
    os.write(writing, b"one\rtw")
    lines = stream_lines(f"/dev/fd/{reading}")
    assert next(lines) == "one"
    os.write(writing, b"o\n")
    assert next(lines) == "two"
    os.close(writing)
    os.close(reading)


PIECES = [b"audio", b"said", b"sep=", b"\xff\xfe", b"\xef\xbb\xbf", b"\x1f\x8b", b"\xc3\xa9"]
PIECES += [bytes([byte]) for byte in b'\t,;"\r\n\n\0 -/\\\xe9\x81']


@given(st.lists(st.sampled_from(PIECES) | st.binary(max_size=3)).map(b"".join), st.booleans())
def test_any_bytes_are_read_or_refused(tmp_path_factory, content, has_header):
    path = tmp_path_factory.getbasetemp() / "any.tsv"
    path.write_bytes(b"audio,said\n" * has_header + content)
    with warnings.catch_warnings(action="ignore", category=SayspellWarning):
        try:
            assert not {"\r", "\n"} & set("".join(read_lines(path)))
            assert all(row.spelled or row.error for row in read_manifest(path))
        except InputError as error:
            assert str(error).startswith(f"{path}: ")


def test_a_manifest_finds_a_name_whose_accent_is_stored_apart(tmp_path):
    (tmp_path / "e\u0301.wav").touch()
    (tmp_path / "m.tsv").write_text("audio\n.\\é.wav\n", "utf-8")
    assert read_manifest(tmp_path / "m.tsv")[0].spelled.exists()


def test_names_match_as_they_are_spelled_aloud():
    names = Names(["Mary O’Neil", " JOSÉ ", "Łukasz", "", "Иван"])
    assert all(name in names for name in ["mary o'neil", "maryoneil", "oneil", "jose", "lukasz"])
    assert len(names) == 7


def test_a_list_with_no_usable_name_is_refused(tmp_path):
    (tmp_path / "names.txt").write_text("\nИван\n", encoding="utf-8")
    with pytest.raises(InputError, match=r"names\.txt: no line holds a name"):
        Names.read(tmp_path / "names.txt")
