"""The commands give the same with workers as without."""

import os
import shutil
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing, nullcontext
from pathlib import Path

import numpy as np
import psutil
import pytest
import soundfile

from sayspell import Audio, Frontend, Lexicon, Word, hookimpl
from sayspell.executor import WorkerKilled, Workers
from sayspell.recognizer import PHONE_TOKENS
from sayspell.search import Index
from tests.cluster import die, die_once, is_running
from tests.speech import SAID, SPELLED, lattice, say

pytestmark = pytest.mark.filterwarnings("ignore:worker .* died")


@pytest.fixture(params=["workers", "cluster"])
def flags(request):
    if request.param == "workers":
        return "--workers", 2
    return "--scheduler", request.getfixturevalue("dask").address


def dumped(index):
    with closing(sqlite3.connect(index)) as database:
        return list(database.iterdump())


def write(path, audio):
    soundfile.write(path, audio.samples, audio.rate)
    return path


@pytest.fixture(scope="module")
def recordings(tmp_path_factory):
    folder = tmp_path_factory.mktemp("recordings")
    write(folder / "a.wav", say("the yellow umbrella"))
    (folder / "b.wav").write_text("not sound")
    write(folder / "c.wav", say("the purple elephant"))
    return folder


def test_an_index_is_the_same(cli, dask, recordings, tmp_path, monkeypatch):
    monkeypatch.chdir(recordings)
    alone = cli("index", ".", "--output", tmp_path / "alone")
    shared = cli("index", ".", "--output", tmp_path / "shared", "--scheduler", dask.address)
    assert (shared.status, shared.out) == (1, alone.out.replace("alone", "shared"))
    assert "2 indexed, 1 unreadable" in shared.out
    assert dumped(tmp_path / "shared") == dumped(tmp_path / "alone")


def test_a_manifest_is_the_same_though_a_worker_is_killed(cli, flags, tmp_path, monkeypatch):
    class Killing:
        @hookimpl
        def acquire_word(self, request):
            if os.getpid() != client and request.said is None:
                die_once(tmp_path / "mark")

    client = os.getpid()
    monkeypatch.setattr("sayspell.cli._main.Frontend", lambda: Frontend(plugins=[Killing()]))
    monkeypatch.chdir(tmp_path)
    shutil.copy(SPELLED, "spelled.wav")
    both = f"spelled.wav\t{SAID}"
    Path("m.tsv").write_text("\n".join(["spelled\tsaid", both, "gone.wav", "spelled.wav", both]))
    Path("names").write_text("Kowalski\nNowak")

    def learned(lexicon, *flags):
        with Lexicon(lexicon) as words:
            words.add("kowalski", "K OW0 V AA1 L S K IY0", 0.5)
            command = "learn", "--manifest", "m.tsv", "--names", "names", "--json", "--trace"
            outcome = cli(*command, "--lexicon", lexicon, *flags)
            return outcome.status, [row | {"seconds": 0} for row in outcome.objects], list(words)

    status, rows, _ = shared = learned("shared.db", *flags)
    assert Path("mark").exists()
    assert shared == learned("alone.db")
    assert (status, rows[0]) == (1, rows[3])
    assert [row["spelling"] for row in rows] == ["kowalski", None, "kowalski", "kowalski"]


def test_a_fatal_row_is_an_error_and_the_others_go_on(cli, tmp_path, monkeypatch):
    class Killing:
        @hookimpl
        def acquire_word(self, request):
            return die() if request.said else Word("cat", ("K", "AE1", "T"), 1.0)

    monkeypatch.setattr("sayspell.cli._main.Frontend", lambda: Frontend(plugins=[Killing()]))
    (tmp_path / "m.tsv").write_text(f"spelled\tsaid\n{SPELLED}\t{SAID}\n{SPELLED}")
    outcome = cli("learn", "--manifest", tmp_path / "m.tsv", "--json", "--workers", 2)
    assert (outcome.status, [row["spelling"] for row in outcome.objects]) == (1, [None, "cat"])
    assert "m.tsv: line 2: 4 workers in a row died on it (killed" in outcome.err


def test_ctrl_c_ends_the_run_and_keeps_its_words(flags, tmp_path):
    (tmp_path / "m.tsv").write_text("audio\n" + f"{SPELLED}\n" * 10000)
    command = ["learn", "--manifest", "m.tsv", "--lexicon", "words.db", *map(str, flags)]
    with subprocess.Popen(
        [sys.executable, "-m", "sayspell", *command],
        cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
    ) as client:  # fmt: skip
        assert client.stdout.readline().startswith("kowalski")
        workers = psutil.Process(client.pid).children()
        client.send_signal(signal.SIGINT)
        errors = client.communicate(timeout=60)[1]
    assert client.returncode == 130
    assert errors.splitlines()[-1] == "sayspell: interrupted; the rows that were shown are done"
    assert "Traceback" not in errors
    assert not any(is_running(worker.pid) for worker in workers)
    assert "kowalski" in Lexicon(tmp_path / "words.db")


class Fragile:
    """A recognizer that dies once on anything, and always on a second of sound."""

    name = "fragile"

    def __init__(self, mark):
        self.mark = mark

    def listen(self, audio):
        die() if audio.seconds == 1 else die_once(self.mark)
        return self

    def phones(self):
        return lattice(["K", "AE", "T"], PHONE_TOKENS)

    def words(self):
        return []


def test_a_fatal_recording_is_skipped(tmp_path):
    files = [write(tmp_path / f"{n}.wav", Audio(np.zeros(n * 8000), 8000)) for n in (250, 1, 2)]
    frontend = Frontend(recognizer=Fragile(tmp_path / "mark"))
    shared, alone = (Index(tmp_path / name, frontend, create=True) for name in ("shared", "alone"))
    with Workers(2) as workers:
        added = list(shared.add_all([*files, files[0]], executor=workers))
    assert [each[:2] for each in added] == list(zip(files, (True, False, True), strict=True))
    assert isinstance(added[1].error, WorkerKilled)
    assert str(added[1].error).startswith(f"{files[1]}: 4 workers in a row died")
    assert all(map(alone.add, files[::2]))
    assert dumped(tmp_path / "shared") == dumped(tmp_path / "alone")


def table(kind):
    onsets = dict(zip("bdfklmnpst", "BDFKLMNPST", strict=True))
    pairs = [(a, b) for a in onsets for b in onsets]
    if kind == "letters":
        return ["token\tlabel", *(f"{a}a{b}o\tword\n{(a + b).upper()}C\tletters" for a, b in pairs)]
    if kind == "classifier":
        return ["label\ttext", *(f"{a < b}\tplay {a}at or {b}et" for a, b in pairs[:40])]
    return [f"{a}a{b}{b}o {onsets[a]} AA{+(a < b)} {onsets[b]} OW{+(a >= b)}" for a, b in pairs]


@pytest.mark.parametrize("kind", ["classifier", "graphones", "letters", "segmenter", "stress"])
def test_a_model_is_the_same(cli, executor, kind, tmp_path, monkeypatch):
    (data := tmp_path / "data").write_text("\n".join(table(kind)))
    command = "train", kind, data, "--output", tmp_path / "model", "--json"
    alone, model = cli(*command), (tmp_path / "model").read_bytes()
    (tmp_path / "model").unlink()
    # The same workers serve every kind, which saves starting them.
    monkeypatch.setattr("sayspell.cli._workers._opened", lambda _: nullcontext(executor))
    before = executor.submitted
    assert cli(*command, "--workers", 2).objects == alone.objects != []
    assert executor.submitted >= before + 2
    assert (tmp_path / "model").read_bytes() == model


def test_a_trainer_with_nothing_to_share_says_so(cli, tmp_path):
    (tmp_path / "data").write_text("query\traw\tcorrect\ncat\t0.9\t1\ncat\t0.1\t0")
    outcome = cli(
        "train", "calibrator", tmp_path / "data", "--output", tmp_path / "m", "--workers", 2
    )
    assert outcome.status == 0
    assert "'calibrator' has no work to share" in outcome.err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--workers", 0), "workers must be from 1 to 1024, not 0"),
        (("--workers", 2, "--job-seconds", "nan"), "must be above 0 seconds, not nan"),
        (("--scheduler", ""), "address is empty"),
        (("--scheduler", "odd://"), "cannot reach a Dask scheduler at odd://"),
    ],
)
def test_bad_flags_get_one_line(cli, recordings, tmp_path, flags, message):
    outcome = cli("index", recordings, "--output", tmp_path / "index", *flags)
    assert (outcome.status, outcome.err.count("\n")) == (1, 1)
    assert message in outcome.err
    assert not (tmp_path / "index").exists()


def test_without_dask_the_extra_is_named(cli, recordings, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    outcome = cli("index", recordings, "--output", tmp_path / "index", "--scheduler", "odd://")
    assert 'pip install ".[dask]"' in outcome.err
