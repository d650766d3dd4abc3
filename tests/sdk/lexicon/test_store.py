import os
import pickle
import shutil
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from sayspell import InputError, Lexicon, ModelError
from sayspell.lexicon import Entry, default_path
from tests.benchmarks.lexicon_kills import kill_writers


@pytest.fixture
def lexicon(tmp_path):
    with Lexicon(tmp_path / "my words #1?.db") as opened:
        yield opened


def listed(lexicon):
    return [f"{entry.spelling} {' '.join(entry.phones)}" for entry in lexicon]


def test_words_last_and_are_found_whatever_their_case_and_accents(lexicon):
    lexicon.add("Zoë", "z ow1 iy", 0.5)
    lexicon.add("C++", ["S", "IY1", "P", "L", "AH1", "S"])
    with Lexicon(lexicon.path, create=False) as again:
        assert again.lookup(" ZOE ") == [Entry("Zoë", ("Z", "OW1", "IY0"), 0.5)]
        assert again.sounding("Z OW IY1") == again.lookup("zoe")
        assert "c++" in again and "c" not in again and None not in again and "\udcff" not in again
        assert len(again) == 2
    assert os.listdir(lexicon.path.parent) == [lexicon.path.name]


def test_the_latest_pronunciation_is_first_and_a_batch_keeps_its_order(lexicon):
    one, two, three = (Entry("a", (phone,)) for phone in ("AA1", "EY1", "AH0"))
    assert lexicon.update([one, two, one]) == 2
    assert list(lexicon) == [one, two]
    lexicon.add("a", "AH0")
    assert list(lexicon) == [three, one, two]
    assert lexicon.update([two, one]) == 0
    assert list(lexicon) == [two, one, three]


def test_adding_again_loses_no_stress_capital_or_confidence(lexicon):
    lexicon.add("McKay", "M AH K EY", 0.9)
    lexicon.add("mckay", "M AH0 K EY1", 0.2)
    lexicon.add("mckay", "M AH K EY", 0.3)
    assert list(lexicon) == [Entry("McKay", ("M", "AH0", "K", "EY1"), 0.9)]


def test_removing_a_pronunciation_or_a_word(lexicon):
    for phones in ("R IY1 D", "R EH1 D", "R EY1 D"):
        lexicon.add("read", phones)
    before = lexicon.revision
    assert lexicon.remove("Read", "R EH D") == [Entry("read", ("R", "EH1", "D"))]
    assert listed(lexicon) == ["read R EY1 D", "read R IY1 D"] and lexicon.revision > before
    assert len(lexicon.remove("read")) == 2
    assert lexicon.remove("read") == [] == listed(lexicon)


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        (Entry("--", ("K",)), "no letter or digit"),
        (Entry(None, ("K",)), "is text"),
        (Entry("a\0b", ("K",)), "cannot be printed"),
        (Entry("a" * 201, ("K",)), "longer than 200"),
        (Entry("cat", ()), "no phones"),
        (Entry("cat", ("K",) * 801), "more than 800"),
        (Entry("cat", ("Q",)), "not an ARPAbet phone"),
        (Entry("cat", ("K",), float("nan")), "between 0 and 1"),
    ],
)
def test_one_bad_entry_stops_them_all(lexicon, entry, cause):
    with pytest.raises(InputError, match=cause):
        lexicon.update([Entry("dog", ("D", "AO1", "G")), entry])
    assert listed(lexicon) == []


def test_threads_and_processes_make_and_fill_one_file_together(tmp_path):
    path = tmp_path / "words.db"
    script = "import sayspell, sys\nfor n in range(15):\n"
    script += "    sayspell.Lexicon(sys.argv[1]).add(f'{sys.argv[2]}{n}', 'K')"
    children = [subprocess.Popen([sys.executable, "-c", script, path, name]) for name in "pq"]
    with ThreadPoolExecutor(8) as pool:
        shared, *_ = pool.map(Lexicon, [path] * 8)
        added = pool.map(lambda n: shared.add(f"t{n}", "T").spelling in shared, range(40))
        assert all(added)
    assert [child.wait(120) for child in children] == [0, 0]
    assert len(shared) == 70 == len(pickle.loads(pickle.dumps(shared)))


def test_kills_lose_no_confirmed_word_and_leave_no_half_import(tmp_path):
    counts = kill_writers(tmp_path / "words.db", 12)
    assert counts["kills"] == 12 <= counts["confirmed writes"]
    assert counts["lost"] == counts["damaged"] == counts["half imported"] == 0


def test_a_file_that_was_replaced_or_deleted_is_noticed(lexicon, tmp_path):
    lexicon.add("old", "OW1 L D")
    assert "old" in lexicon
    with Lexicon(tmp_path / "backup.db") as backup:
        backup.add("new", "N UW1")
    backup.path.replace(lexicon.path)
    assert listed(lexicon) == ["new N UW1"]
    lexicon.path.unlink()
    assert listed(lexicon) == []


def newer(path):
    Lexicon(path).close()
    with closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA user_version = 2")


def foreign_with_a_log(path):
    with closing(sqlite3.connect(path.with_name("live"))) as database:
        database.executescript("PRAGMA journal_mode = WAL; CREATE TABLE entries (x)")
        shutil.copy(path.with_name("live"), path)
        shutil.copy(path.with_name("live-wal"), f"{path}-wal")


def truncated(path):
    Lexicon(path).close()
    os.truncate(path, 5000)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (newer, "version 2.*upgrade"),
        (foreign_with_a_log, "another kind of database"),
        (truncated, "damaged"),
        (lambda path: path.write_text("cat K AE1 T\n"), "not a sayspell lexicon.*import"),
        (lambda path: path.write_text("a"), "not a sayspell lexicon"),
    ],
)
def test_another_file_is_refused_untouched(tmp_path, make, cause):
    make(tmp_path / "words.db")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    with pytest.raises(ModelError, match=f"words.db: .*{cause}"):
        Lexicon(tmp_path / "words.db")
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_only_the_default_lexicon_has_its_folder_made(tmp_path, monkeypatch):
    for path, create, cause in [
        (tmp_path / "typo" / "words.db", True, "no such folder"),
        (tmp_path / "words.db", False, "no such lexicon"),
        (tmp_path, True, "not a folder"),
    ]:
        with pytest.raises(ModelError, match=cause):
            Lexicon(path, create=create)
    monkeypatch.setenv("SAYSPELL_LEXICON", str(tmp_path / "data" / "own.db"))
    Lexicon(default_path()).close()
    assert [path.name for path in tmp_path.rglob("*")] == ["data", "own.db"]
