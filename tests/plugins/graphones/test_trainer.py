import itertools
from argparse import Namespace

import pytest

from sayspell import InputError, SayspellWarning
from sayspell_plugins.graphones.pronouncer import Pronouncer
from sayspell_plugins.graphones.trainer import TRAINER


def train(tmp_path, frontend, lines):
    (tmp_path / "words").write_text("\n".join(lines), "utf-8")
    figures = TRAINER.train(Namespace(data=tmp_path / "words", output=tmp_path / "model"), frontend)
    return figures, Pronouncer.load(tmp_path / "model")


def test_a_users_model_follows_their_dictionary(tmp_path, frontend, cli):
    sounds = {"ja": "Y AA", "jo": "Y OW", "wa": "V AA", "wi": "V IY", "ti": "T IY"}
    lines = [
        f"{a}{b}{c} {sounds[a]}1 {sounds[b]}0 {sounds[c]}0"
        for a, b, c in itertools.product(sounds, repeat=3)
    ]
    figures, pronouncer = train(tmp_path, frontend, [*lines, "Tiwó T UW1"])
    assert (figures["words"], figures["held_out"]) == (126, 12)
    assert figures["word_error_rate"] < 0.1
    assert pronouncer.pronounce("tiwo", 1, True)[0].phones == ("T", "UW1")
    pronounce = ["pronounce", "--model", tmp_path / "model"]
    assert cli(*pronounce, "jatiwajo").out == "Y AA1 T IY0 V AA0 Y OW0\n"
    assert cli(*pronounce, "--reverse", "V IY Y OW").out == "wijo\n"


def test_words_that_cannot_be_spelled_are_not_dropped_silently(tmp_path, frontend):
    with pytest.warns(SayspellWarning, match="left out 1 words .* 'да'"):
        figures, _ = train(tmp_path, frontend, ["cat K AE1 T", "да D AA1"])
    assert figures == {"words": 1, "held_out": 0}


@pytest.mark.parametrize(("line", "message"), [("да D AA1", "Latin"), ("w D AH B AH L", "twice")])
def test_a_dictionary_with_nothing_to_learn_is_refused(tmp_path, frontend, line, message):
    with pytest.raises(InputError, match=message):
        train(tmp_path, frontend, [line])


def test_a_users_model_may_have_phones_of_its_own(tmp_path, frontend, cli):
    train(tmp_path, frontend, ["schön ʃ øː n", "nasch n a ʃ"])
    pronounce = ["pronounce", "--model", tmp_path / "model"]
    assert cli(*pronounce, "--ipa", "nasch").out == "naʃ\n"
    assert cli(*pronounce, "--reverse", "n a ʃ").out == "nasch\n"
