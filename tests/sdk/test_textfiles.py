import csv
import gzip

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sayspell import InputError, Names
from sayspell.manifest import read_manifest
from sayspell.textfiles import read_table

TABLE = "spelled\tsaid\né 1.wav\tb.wav\nc.wav\n"


@pytest.mark.parametrize(
    "content",
    [
        TABLE.encode(),
        TABLE.encode("utf-8-sig"),
        TABLE.encode("utf-16"),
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
        (TABLE.encode("cp1252"), "line 2 is not UTF-8"),
        (b"audio\taudio\n", "appears twice"),
    ],
)
def test_a_bad_manifest_is_named_with_the_cause(tmp_path, content, cause):
    (tmp_path / "m.tsv").write_bytes(content)
    with pytest.raises(InputError, match=f"m.tsv: .*{cause}"):
        read_manifest(tmp_path / "m.tsv")


cells = st.text("ab ,;\t\"'é", min_size=1).map(str.strip).filter(bool)


@given(st.lists(st.tuples(cells, cells)), st.sampled_from("\t,;"))
def test_what_a_spreadsheet_writes_is_read_back(tmp_path_factory, rows, delimiter):
    path = tmp_path_factory.getbasetemp() / "table.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows([("label", "text"), *rows])
    assert [tuple(row.cells.values()) for row in read_table(path, ["label", "text"])] == rows


def test_names_match_as_they_are_spelled_aloud():
    names = Names(["Mary O’Neil", " JOSÉ ", "Łukasz", "", "Иван"])
    assert all(name in names for name in ["mary o'neil", "maryoneil", "oneil", "jose", "lukasz"])
    assert len(names) == 7


def test_a_list_with_no_usable_name_is_refused(tmp_path):
    (tmp_path / "names.txt").write_text("\nИван\n", encoding="utf-8")
    with pytest.raises(InputError, match=r"names\.txt: no line holds a name"):
        Names.read(tmp_path / "names.txt")
