"""No slip of an output's name destroys a file, and no failed write gives a traceback."""

import csv
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import sayspell
from sayspell import InputError, Lexicon, Trainer, hookimpl
from sayspell.models.modelfile import ModelFile
from tests.speech import SAID

SAMPLES = Path(__file__).parents[2] / "compatibility" / "samples"
REQUESTS = "intent,utterance,Notes,Notes\n" + "".join(
    f"{label},{label} number {number}\n" for label in ("lamp", "music") for number in "abcde"
)


def contents():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SAYSPELL_LEXICON", str(tmp_path / "own.db"))
    Lexicon("own.db").add("=cat", "K AE1 T")
    for sample in ("lexicon.db", "index.db", "stress.npz", "classifier-maxent.npz"):
        shutil.copy(SAMPLES / sample, sample)
    shutil.copy(SAID, "said.wav")
    Path("requests.csv").write_text(REQUESTS)
    Path("contacts.csv").write_text("Name,Phone\nKim,555\n")
    os.symlink("lexicon.db", "link.txt")


WRITERS = {
    "export": "lexicon export --format ipa",
    "train": "train classifier requests.csv --output",
    "index": "index said.wav --output",
    "add": "lexicon add cat K AE1 T --lexicon",
}
OWN_KIND = {("index", "index.db"), ("add", "lexicon.db"), ("add", "link.txt")}
TARGETS = ["lexicon.db", "link.txt", "index.db", "stress.npz", "said.wav", "contacts.csv"]


@pytest.mark.parametrize(
    ("writer", "target"), [(w, t) for w in WRITERS for t in TARGETS if (w, t) not in OWN_KIND]
)
def test_no_writer_replaces_a_file_of_another_kind(cli, writer, target):
    before = contents()
    outcome = cli(*WRITERS[writer].split(), target)
    assert outcome.status == 1 and outcome.err.startswith(f"sayspell: {target}: ")
    assert outcome.err.count("\n") == 1 and contents() == before


@pytest.mark.parametrize(
    ("command", "advice"),
    [
        ("lexicon export lexicon.db", "run `sayspell lexicon export --lexicon lexicon.db`"),
        ("lexicon export contacts.csv", "run `sayspell lexicon import contacts.csv`"),
        ("lexicon export typo.db", "use --lexicon"),
        ("lexicon export out.xlsx --format ipa", "use one of .txt"),
        ("lexicon export out.yaml", "name a format with --format"),
        ("lexicon export out.csv --format kaldi", "kaldi is not CSV"),
        ("train classifier requests.csv --output stress.npz", "stress model.*with --model"),
        ("train classifier requests.csv --output ./requests.csv", "the command's inputs"),
        ("classify --model classifier-maxent.npz said.wav", "--audio said.wav"),
        ("classify --model classifier-maxent.npz requests.csv", "--file requests.csv"),
        ("lexicon add contacts.csv", "lexicon import"),
    ],
)
def test_the_error_says_what_was_probably_meant(cli, command, advice):
    before = contents()
    outcome = cli(*command.split())
    assert outcome.status == 1 and all(part in outcome.err for part in advice.split(".*"))
    assert contents() == before


def test_an_empty_lexicon_empties_no_file(cli):
    Path("words.dict").write_text("dog D AO1 G\n")
    Path("own.db").unlink()
    assert "has no words" in cli("lexicon", "export", "words.dict").err
    assert Path("words.dict").read_text() == "dog D AO1 G\n"


def test_an_output_replaces_its_own_kind(cli):
    before = contents()
    assert cli(*WRITERS["train"].split(), "classifier-maxent.npz").status == 0
    after = contents()
    assert [name for name in after if after[name] != before[name]] == ["classifier-maxent.npz"]
    assert cli("classify", "music", "--model", "classifier-maxent.npz").out.startswith("music\t")
    for _ in range(2):
        assert cli("lexicon", "export", "out.csv").status == 0
    with open("out.csv", encoding="utf-8-sig") as file:
        assert list(csv.reader(file)) == [["word", "ipa"], ["'=cat", "ˈkæt"]]


@pytest.fixture
def train(cli, monkeypatch):
    """Run a plugin's trainer that writes with no care, and says nothing of its kind."""

    def careless(arguments, frontend):
        arguments.output.write_text("weights")
        if arguments.fail:
            raise InputError("it failed")
        return {}

    def add_arguments(parser):
        parser.add_argument("--start-from")
        parser.add_argument("--fail", action="store_true")

    class Plugin:
        @hookimpl
        def register_trainers(self):
            return [Trainer("careless", "anything", careless, add_arguments)]

    monkeypatch.setattr(
        "sayspell.cli._main.Frontend", lambda: sayspell.Frontend(plugins=[Plugin()])
    )
    return lambda words: cli("train", "careless", "requests.csv", "--output", *words.split())


@pytest.mark.parametrize(
    "words",
    ["lexicon.db", "index.db", "contacts.csv --start-from contacts.csv", "contacts.csv --fail"],
)
def test_a_plugins_trainer_is_guarded_too(train, words):
    before = contents()
    assert train(words).status == 1 and contents() == before


def test_a_plugins_model_of_another_kind_is_put_beside_the_old_one(train):
    before = contents()
    outcome = train("stress.npz")
    (aside,) = contents().keys() - before.keys()
    assert outcome.status == 1 and aside in outcome.err
    assert contents() == before | {aside: b"weights"}


def test_python_is_guarded_too():
    before = contents()
    for target in ("lexicon.db", "stress.npz"):
        with pytest.raises(InputError, match="would destroy it"):
            ModelFile("mine", 1, {}, {}).save(target)
        with pytest.raises(InputError, match="would destroy it"):
            sayspell.lexicon.export([]).save(target)
    assert contents() == before


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs Linux's /dev/full")
@pytest.mark.parametrize("command", ["lexicon list", "lexicon export"])
def test_a_full_disk_under_standard_output(command):
    with open("/dev/full", "w") as full:
        run = [sys.executable, "-m", "sayspell", *command.split()]
        result = subprocess.run(run, stdout=full, stderr=subprocess.PIPE, text=True)
    assert result.returncode == 1
    assert result.stderr == "sayspell: cannot write the output: no space left on device\n"
