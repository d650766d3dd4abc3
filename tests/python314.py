"""A new user's first hour on Python 3.14, which has no pocketsphinx: `make test-3.14`.

After `sayspell prepare`, every command runs offline, and must neither download nor compile.
"""

import os
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import openpyxl
import pytest

DEMOS = Path(__file__).resolve().parent.parent / "demos"
SAID, SPELLED = DEMOS / "kowalski-said.wav", DEMOS / "kowalski-spelled.wav"
SAMPLES = Path(__file__).resolve().parent / "compatibility" / "samples"


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("home")


@pytest.fixture(scope="module")
def run(home):
    own = {"SAYSPELL_CACHE": f"{home}/cache", "SAYSPELL_LEXICON": f"{home}/words.db"}
    offline = {"HF_HUB_OFFLINE": "1", "HF_HUB_CACHE": f"{home}/hub"}

    def run(*words, online=False, **more):
        environment = os.environ | own | ({} if online else offline) | more
        command = [sys.executable, "-m", "sayspell", *words]
        return subprocess.run(command, capture_output=True, text=True, cwd=home, env=environment)

    return run


@pytest.fixture(scope="module")
def sayspell(run):
    prepared = run("prepare", online=True)
    assert prepared.stdout.startswith("ready"), prepared.stderr

    def output(*words):
        result = run(*words)
        assert result.returncode == 0 and "compiling" not in result.stderr, result.stderr
        assert "warning" not in result.stderr
        return result.stdout

    return output


def test_this_is_a_python_without_pocketsphinx():
    assert sys.version_info >= (3, 14) and find_spec("pocketsphinx") is None


def test_learning(sayspell, home):
    (home / "names.csv").write_text("Name,Phone\nKowalski,555\n")
    pair = "--said", SAID, "--spelled", SPELLED
    for flags in ([], ["--kind", "name", "--names", "names.csv"]):
        assert sayspell("learn", *pair, *flags).lower().startswith("kowalski ")


def test_search_by_words_and_by_phones(sayspell):
    sayspell("index", SAID, "--output", "index")
    for lattices in ("words", "phones"):
        hits = sayspell("search", "index", "kowalski", "umbrella", "--lattices", lattices)
        assert [line.split()[-1] for line in hits.splitlines()] == ["kowalski"]


def test_text(sayspell):
    assert sayspell("normalize", "FBI paid $3") == "F B I paid three dollars\n"
    assert sayspell("stress", "--lang", "ru", "вода") == "вода́\n"
    model = SAMPLES / "classifier-maxent.npz"
    assert sayspell("classify", "lamp on", "--model", model).startswith("lamp\t")


def test_contacts(sayspell, home):
    (home / "a.vcf").write_text("BEGIN:VCARD\nN:;Niamh\nX-PHONETIC-FIRST-NAME:neev\nEND:VCARD\n")
    book = openpyxl.Workbook()
    book.active.append(["Kim"])
    book.save(home / "b.xlsx")
    sayspell("lexicon", "import", "a.vcf", "b.xlsx")
    assert sayspell("lexicon", "export") == "kim K IH1 M\nniamh N IY1 V\n"


def test_the_missing_recognizer_is_explained_and_never_fallen_back_to(run, home):
    named = run("learn", SPELLED, "--recognizer", "pocketsphinx")
    assert named.returncode == 1 and "no wheel for Python 3.14" in named.stderr
    unprepared = run("learn", SPELLED, SAYSPELL_CACHE=f"{home}/empty")
    (error,) = unprepared.stderr.splitlines()
    assert "cannot be downloaded" in error and "pocketsphinx" not in error
