import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from sayspell import Candidate, Lexicon, Word
from sayspell.io import sqlite
from sayspell.lexicon._answers import favouring
from sayspell.lexicon._snapshot import Snapshot

RELEASED = Path(__file__).parents[2] / "compatibility" / "samples" / "lexicon.db"
MCDONALD = "M AH0 K D AA1 N AH0 L D"


@pytest.fixture
def old(tmp_path):
    return Path(shutil.copy(RELEASED, tmp_path))


def test_a_word_keeps_its_written_form_and_a_second_pronunciation(tmp_path):
    lexicon = Lexicon(tmp_path / "words.db")
    lexicon.add("jose", "HH OW0 Z EY1", 0.9, written="José", other_phones="ZH OW0 Z EY1")
    lexicon.add("jose", "HH OW0 Z EY1")
    for reader in (Lexicon(lexicon.path), Snapshot.of(lexicon)):
        assert [(e.spelling, e.written, e.phones[0]) for e in reader.lookup("José")] == [
            ("jose", "José", "HH"), ("jose", "José", "ZH"),
        ]  # fmt: skip
    assert replace(lexicon.lookup("jose")[0], spelling="joe").written == "joe"
    lexicon.remove("jose")
    lexicon.add("jose", "JH OW1 Z")
    assert [entry.written for entry in lexicon] == ["jose"]


def test_a_word_is_found_as_it_is_written(tmp_path):
    lexicon = Lexicon(tmp_path / "words.db")
    lexicon.add("oneil", "OW0 N IY1 L", written="O'Neil")
    assert [(e.spelling, e.written) for e in lexicon.lookup("O’Neil")] == [("o'neil", "O'Neil")]


def test_favouring_keeps_what_belongs_to_the_winner(tmp_path):
    rival = Candidate("jon", ("JH",), 0.4, phones_confidence=0.3, written="Jon")
    own = {"phones_confidence": 0.8, "written": "Joan", "other_phones": ("ZH",)}
    word = Word("joan", ("JH",), 0.5, (rival,), **own)
    for learned, expected in [("joan", (0.8, "Joan", ("ZH",))), ("jon", (0.3, "Jon", ()))]:
        (lexicon := Lexicon(tmp_path / learned)).add(learned, "JH")
        found = favouring(lexicon, word)
        assert tuple(getattr(found, name) for name in own) == expected


def test_a_released_lexicon_is_read_without_a_write(old, monkeypatch):
    # File modes don't bind root, so SQLite is told what it would find out.
    monkeypatch.setattr("sayspell.lexicon._database.connect", lambda p, _: sqlite.connect(p, "ro"))
    lexicon = Lexicon(old)
    for reader in (lexicon, Snapshot.of(lexicon)):
        assert [entry.written for entry in reader] == ["Siobhán", "xavi"]
    assert old.read_bytes() == RELEASED.read_bytes()


def test_an_open_reader_sees_the_first_written_form(old):
    reader = Lexicon(old)
    assert reader.lookup("mcdonald") == []
    Lexicon(old).add("mcdonald", MCDONALD, written="McDonald")
    assert reader.lookup("mcdonald")[0].written == "McDonald"


def test_the_release_can_go_on_sharing_the_file(old):
    with closing(sqlite3.connect(old, isolation_level=None)) as release:
        assert release.execute("SELECT count(*) FROM entries").fetchone() == (2,)
        Lexicon(old).add("mcdonald", MCDONALD, written="McDonald")
        assert release.execute("PRAGMA user_version").fetchone() == (1,)
        release.execute("INSERT INTO entries VALUES (NULL, 'ng', 'Ng', 'IH1 NG', 'IH NG', 1, 9)")
    assert [entry.written for entry in Lexicon(old)] == ["McDonald", "Ng", "Siobhán", "xavi"]


def test_a_name_that_was_learned_as_one_word_is_favoured_with_a_pause_in_it(tmp_path):
    lexicon = Lexicon(tmp_path / "words.db")
    lexicon.add("calderfuchs", "K AO1 L D ER0 F Y UW1 K S")
    word = Word("calber fuchs", (), 0.6, (Candidate("calder fuchs", (), 0.3),))
    assert favouring(lexicon, word).spelling == "calder fuchs"
