import re
import shutil

import numpy as np
import pytest
import soundfile

from sayspell import Lexicon
from tests.speech import SAID, SPELLED, say


def test_the_line_for_people(cli):
    outcome = cli("learn", "--said", SAID, "--spelled", SPELLED)
    assert re.fullmatch(r"kowalski   K \w+ W \w+1 L S K IY0   (0\.9\d|1\.00)\n", outcome.out)
    assert outcome.status == 0


def test_json_and_the_trace(cli):
    (word,) = cli(
        "learn", SPELLED, "--said", SAID, "--json", "--trace", "--iterations", 1, "--n1", 2
    ).objects
    assert set(word) == {
        "spelling",
        "written",
        "phones",
        "phones_confidence",
        "confidence",
        "alternatives",
        "seconds",
        "iterations",
    }
    assert [step["spellings"][0]["text"] for step in word["iterations"]] == ["kowalski"] * 2
    assert all(len(step["spellings"]) <= 2 for step in word["iterations"])


def test_a_manifest_goes_on_past_a_bad_row(cli, tmp_path):
    shutil.copy(SPELLED, tmp_path / "spelled.wav")
    soundfile.write(tmp_path / "silence.wav", np.zeros(8000), 8000)
    rows = [
        "spelled\tsaid",
        f"spelled.wav\t{SAID}",
        "gone.wav",
        "silence.wav",
        "\tx.wav",
        "a\tb\tc",
        "spelled.wav",
    ]
    (tmp_path / "m.tsv").write_text("\n".join(rows))
    outcome = cli("learn", "--manifest", tmp_path / "m.tsv", "--json")
    words = outcome.objects
    assert [word["spelling"] for word in words] == ["kowalski", None, None, None, None, "kowalski"]
    assert ["error" in word for word in words] == [False, True, False, True, True, False]
    assert words[2]["reason"] == "no speech was heard"
    assert re.search(r"m\.tsv: line 3: .*gone\.wav: no such file", outcome.err)
    assert "6/6" in outcome.err
    assert outcome.status == 1


def test_no_spelling_is_no_error_in_a_manifest(cli, tmp_path):
    soundfile.write(tmp_path / "silence.wav", np.zeros(8000), 8000)
    (tmp_path / "m.tsv").write_text("audio\nsilence.wav\n")
    outcome = cli("learn", "--manifest", tmp_path / "m.tsv")
    assert (outcome.status, outcome.out) == (0, "(no word: no speech was heard)\n")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.wav"], "missing.wav: no such file"),
        ([SPELLED, "--said", __file__], "test_learn.py: not audio"),
        ([SPELLED, "--names", "missing.txt"], "missing.txt: no such file"),
        ([SPELLED, "--recognizer", "siri"], "no recognizer is named 'siri'"),
        (
            [SPELLED, "--recognizer-model", "nowhere"],
            "nowhere: not a folder with model.safetensors",
        ),
        ([SPELLED, "--workers", "2"], "share the rows of a --manifest"),
        ([SPELLED, "--kind", "fax"], "no kind is named 'fax'; choose from name, email"),
        ([SPELLED, "--pattern", "[A-Z"], "is not a regular expression"),
        ([SPELLED, "--iterations", "-1"], "iterations must be"),
    ],
)
def test_bad_input_gets_one_line(cli, arguments, message):
    outcome = cli("learn", *arguments)
    assert (outcome.status, outcome.out) == (1, "")
    assert message in outcome.err
    assert outcome.err.count("\n") == 1


def test_a_number_is_shown_and_never_stored(cli, tmp_path):
    said = say("one, eight hundred, five five five, oh one four two")
    soundfile.write(tmp_path / "number.wav", said.samples, 16000)
    (tmp_path / "m.tsv").write_text("audio\nnumber.wav\n")
    stored = "--lexicon", tmp_path / "words.db"
    assert cli("learn", tmp_path / "number.wav", *stored).out.startswith("18005550142 ")
    asked = "--kind", "phone", "--pattern", r"1-\d{3}-\d{7}", "--workers", 1, "--json"
    (word,) = cli("learn", "--manifest", tmp_path / "m.tsv", *stored, *asked).objects
    assert (word["written"], word["phones"]) == ("1-800-5550142", "")
    assert cli("learn", SPELLED, "--kind", "name", *stored).out.startswith("Kowalski   K ")
    assert [entry.written for entry in Lexicon(tmp_path / "words.db")] == ["Kowalski"]
