import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing

import numpy as np
import pytest
import soundfile

from sayspell import Audio, InputError, ModelError
from sayspell.search import Index, find_recordings
from tests.speech import in_a_row, say

SENTENCE = "Yesterday the doctor paid five dollars for a yellow umbrella"


def write(path, audio):
    soundfile.write(path, audio.samples, audio.rate)
    return path


@pytest.fixture(scope="module")
def recording(tmp_path_factory):
    """The last sentence straddles the end of the first piece."""
    first = in_a_row(say(SENTENCE), say("Please call Zorblanski tomorrow"))
    pause = Audio(np.zeros(int((28 - first.seconds) * 16000)), 16000)
    return write(
        tmp_path_factory.mktemp("audio") / "talk.wav", in_a_row(first, pause, say(SENTENCE))
    )


@pytest.fixture(scope="module")
def built(recording, frontend):
    path = recording.with_name("talk.index")
    Index(path, frontend, create=True).add(recording)
    return path


@pytest.fixture
def copy(built, tmp_path):
    return shutil.copy(built, tmp_path / "my index?.db")


@pytest.mark.parametrize("lattices", ["hybrid", "phones", "words"])
@pytest.mark.parametrize("query", ["umbrella", "Yellow Umbrella!", "$5", "DOCTOR", "for a yellow"])
def test_a_query_is_found_in_each_piece(built, frontend, recording, query, lattices):
    hits = Index(built, frontend).search(query, lattices=lattices, min_confidence=0.3)
    assert [(hit.query, hit.file) for hit in hits] == [(query, str(recording))] * 2
    assert abs(hits[0].start - hits[1].start) == pytest.approx(28.6, abs=0.15)


def test_an_unknown_word_is_found_by_its_sound(built, frontend):
    best = Index(built, frontend).search("Zorblanski")[0]
    assert best.word_raw is None
    assert best.confidence > 0.5
    assert 0.5 < best.start - say(SENTENCE).seconds < 1.5


def test_what_was_not_said_is_not_found(built, frontend):
    assert Index(built, frontend).search("submarine", min_confidence=0.1) == []


@pytest.mark.parametrize(
    ("query", "cause"),
    [(" ", "empty"), ("?!", "no pronunciation"), ("the 東京", "no pronunciation")],
)
def test_bad_queries(built, frontend, query, cause):
    with pytest.raises(InputError, match=cause):
        Index(built, frontend).search(query)


def test_only_what_changed_is_indexed_again(tmp_path, frontend):
    index = Index(tmp_path / "index", frontend, create=True)
    file = write(tmp_path / "note.wav", say("the yellow umbrella"))
    read = []
    assert index.add(file, progress=read.append)
    assert not index.add(file, progress=read.append)
    assert sum(read) == pytest.approx(say("the yellow umbrella").seconds)
    assert index.add(write(file, say("the purple elephant")))
    assert [len(index.search(q, min_confidence=0.5)) for q in ("umbrella", "elephant")] == [0, 1]
    file.write_bytes(file.read_bytes()[:9000])
    with pytest.raises(InputError, match="truncated"):
        index.add(file)
    assert index.search("elephant")
    index.remove(file)
    assert index.files() == index.search("elephant") == []


KILLED = """
import os, sys
from pathlib import Path
from sayspell.search import _store
class Dying(_store.sqlite3.Connection):
    def execute(self, statement, *values):
        return os._exit(9) if statement == "COMMIT" else super().execute(statement, *values)
connect = _store.sqlite3.connect
_store.sqlite3.connect = lambda *a, **k: connect(*a, **k, factory=Dying)
_store.Store(Path(sys.argv[1]), False).put(sys.argv[2], "", [(bytes(10**6), b"", b"")] * 9)
"""


def test_a_kill_in_the_middle_of_a_write_loses_nothing(copy, recording, frontend):
    before, size = Index(copy, frontend).search("umbrella"), copy.stat().st_size
    assert subprocess.run([sys.executable, "-c", KILLED, copy, recording]).returncode == 9
    assert copy.stat().st_size > size
    assert Index(copy, frontend).search("umbrella") == before


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("PRAGMA user_version = 2", "version 2.*upgrade"),
        ("PRAGMA application_id = 0", "not a sayspell index"),
        ("DELETE FROM pieces WHERE number = 1", "damaged"),
        ("DELETE FROM pieces", "damaged"),
        ("UPDATE pieces SET entries = zeroblob(length(entries))", "damaged"),
        ("DROP TABLE pieces", "damaged"),
    ],
)
def test_a_changed_index_is_refused(copy, frontend, statement, cause):
    with closing(sqlite3.connect(copy, isolation_level=None)) as database:
        database.execute(statement)
    with pytest.raises(ModelError, match=cause):
        Index(copy, frontend).search("umbrella")


def test_other_files_are_refused_and_left_alone(copy, recording):
    copy.write_bytes(copy.read_bytes()[:9000])
    for path in (copy, recording):
        content = path.read_bytes()
        with pytest.raises(ModelError, match="not a sayspell index, or damaged"):
            Index(path, create=True)
        assert path.read_bytes() == content


def test_a_recognizer_may_bring_its_own_words(tmp_path, frontend):
    index = Index(tmp_path / "index", frontend.with_recognizer("pocketsphinx"), create=True)
    index.add(write(tmp_path / "note.wav", say("the president of the company")))
    (hit,) = index.search("president", lattices="words", min_confidence=0.5)
    index = Index(tmp_path / "index", frontend)
    assert index.add(tmp_path / "note.wav")
    (usual,) = index.search("president", min_confidence=0.5)
    assert (hit.start, hit.end) == pytest.approx((usual.start, usual.end), abs=0.12)


def test_opening_an_index_keeps_the_locks_of_other_threads(copy, frontend):
    write_to_it = "import sqlite3, sys; sqlite3.connect(sys.argv[1], 0).execute('BEGIN IMMEDIATE')"
    with closing(sqlite3.connect(copy, isolation_level=None)) as writer:
        writer.execute("BEGIN IMMEDIATE")
        Index(copy, frontend)
        other = subprocess.run([sys.executable, "-c", write_to_it, copy], capture_output=True)
    assert b"database is locked" in other.stderr


def test_a_folder_is_no_index(tmp_path):
    with pytest.raises(ModelError, match="an index is a file"):
        Index(tmp_path, create=True)


def test_folders_are_walked(tmp_path):
    for name in ("b/deep/x.FLAC", "a.wav", "notes.txt", ".trash/y.wav", "._a.wav"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    (tmp_path / "b" / "circle").symlink_to(tmp_path)
    found = find_recordings([tmp_path, tmp_path / "a.wav", tmp_path / "gone"])
    assert found == [tmp_path / name for name in ("a.wav", "b/deep/x.FLAC", "gone")]


def test_the_commands_go_on_after_a_bad_recording_or_query(cli, tmp_path):
    good = write(tmp_path / "good.wav", say("the yellow umbrella"))
    (tmp_path / "bad.wav").write_text("not sound")
    index = tmp_path / "index"
    made = cli("index", tmp_path, "--output", index, "--json")
    assert (made.status, made.objects[0]["indexed"], made.objects[0]["unreadable"]) == (1, 1, 1)
    assert "bad.wav: not audio" in made.err
    found = cli("search", index, "--json", "--queries", "-", stdin="???\n\numbrella\n")
    assert (found.status, found.objects[0]["file"]) == (1, str(good))
    assert {"query", "start", "end", "confidence", "raw"} < set(found.objects[0])
    assert "line 1: '???' has no pronunciation" in found.err
    assert (
        cli("search", index, "--lattices", "words", "umbrella")
        .out.split()[1]
        .startswith("0:00:00.")
    )
    assert "give a query" in cli("search", index).err
    assert "no such file" in cli("search", tmp_path / "missing", "umbrella").err
    good.rename(tmp_path / "bad.wav")
    assert "1 indexed, 1 removed" in cli("index", tmp_path, "--output", index, "--prune").out
