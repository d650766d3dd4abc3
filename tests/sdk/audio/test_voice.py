import shutil

import numpy as np
import pytest

from sayspell.audio._voice import Voice, VoiceError, installed_voice
from sayspell.text.phones import PHONES, VOWELS


@pytest.fixture(params=["flite", "espeak-ng"])
def voice(request):
    if not shutil.which(request.param):
        pytest.skip(f"needs {request.param}")
    return Voice(request.param)


@pytest.mark.parametrize(
    ("text", "plain"),
    [("[[hello]]", "hello"), ("<b>hi</b>", "b hi b"), ("Zoë’s $(cat)", "Zoe's cat")],
)
def test_markup_is_only_text(voice, text, plain):
    assert voice.say(text).seconds == pytest.approx(voice.say(plain).seconds, abs=0.02)


def test_an_option_is_only_text(voice):
    assert voice.say("--version").seconds > 0.4


def test_every_phone_is_spoken_and_the_phones_decide_the_sound(voice):
    every = [phone + "1" * (phone in VOWELS) for phone in PHONES]
    assert voice.say_phones([*every, "AH0", "ER0", "IY2"]).seconds > 2.5
    one, other = (voice.say_phones(["T", vowel, "T"]).samples for vowel in ("EY1", "AA1"))
    assert not np.array_equal(one, other)


def test_a_missing_or_broken_voice_says_so(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(VoiceError, match="install flite or espeak-ng"):
        installed_voice()
    (tmp_path / "say").write_text("#!/bin/sh\nexit 1\n")
    (tmp_path / "say").chmod(0o755)
    with pytest.raises(VoiceError, match="say made no speech"):
        installed_voice().say("hello")
    with pytest.raises(VoiceError, match="install flite"):
        installed_voice(for_phones=True)
