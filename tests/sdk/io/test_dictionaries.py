import os

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sayspell import InputError
from sayspell.io.dictionaries import read_dictionary

ENTRIES = [
    ("read", ("R", "IY1", "D")),
    ("read", ("R", "EH1", "D")),
    ("café", ("K", "AE", "F", "EY")),
]


@pytest.mark.parametrize(
    "text",
    [
        ";;; a comment\nREAD  R IY1 D\nREAD(1)  R EH1 D\n\nCAFÉ  K AE F EY\n",
        "# a comment\nread R IY1 D # present\nread(2) R EH1 D\ncafe\u0301 K AE F EY",
        "read\tR IY1 D\t\r\nread\tR EH1 D\r\nread\tR EH1 D\r\ncafé\tK AE F EY\r\n",
        "word\tphones\nread\tR IY1 D\nread\tR EH1 D\ncafé\tK AE F EY\n",
        '\ufeffMy words\nNote;Phones;Word\n;R IY1 D;Read\npast;"R EH1 D";read\n;K AE F EY;Café\n',
    ],
)
def test_each_layout_gives_the_same_entries(tmp_path, text):
    (tmp_path / "words").write_text(text, "utf-8", newline="")
    assert read_dictionary(tmp_path / "words") == ENTRIES


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no words"),
        ("word\tphones\n", "no words"),
        ("cat K AE T\ndog\n", "line 2: 'dog' has no phones"),
        ("word,phones\ncat,K AE T\n,D AO G\n", "line 3: the phones have no word"),
        ("cat\tK AE T\tnoun\n", "line 1: with more columns"),
        ("word\tphones\ncat\tkæt\n", "line 2: put spaces"),
        ("spelling\tsounds\ncat\tK AE T\n", "line 1: .*header"),
        ("a" * 300 + " AH\n", "line 1: over 200"),
    ],
)
def test_a_malformed_dictionary_is_refused(tmp_path, text, message):
    (tmp_path / "words").write_text(text, "utf-8")
    with pytest.raises(InputError, match=message):
        read_dictionary(tmp_path / "words")


@given(st.text('ab \t\n#;,"(1)'))
def test_any_text_is_read_or_refused(tmp_path_factory, text):
    path = tmp_path_factory.getbasetemp() / "any.dict"
    path.write_text(text)
    try:
        assert all(word and phones for word, phones in read_dictionary(path))
    except InputError as error:
        assert str(path) in str(error)


def test_a_table_can_come_through_a_pipe():
    reading, writing = os.pipe()
    os.write(writing, b"word\tphones\ncat\tK AE1 T\n")
    os.close(writing)
    assert read_dictionary(f"/dev/fd/{reading}") == [("cat", ("K", "AE1", "T"))]
    os.close(reading)
