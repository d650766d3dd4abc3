import json
import os
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest
import soundfile

from sayspell import Lexicon
from sayspell.audio import load_audio
from tests.pulse import PATIENCE_SECONDS, private_pulse
from tests.speech import SAID, SPELLED, in_a_row, say


@pytest.fixture
def recording(tmp_path):
    def write(*turns, pause_seconds=3, rate=16000):
        parts = [say(turn) if isinstance(turn, str) else load_audio(turn) for turn in turns]
        audio = in_a_row(*parts, pause_seconds=pause_seconds).resampled(rate)
        soundfile.write(tmp_path / "side.wav", audio.samples, rate)
        return tmp_path / "side.wav"

    return write


def named(name, events):
    return [event for event in events if event["event"] == name]


def test_a_recording_teaches_a_word_after_another_and_stores_them(cli, recording, tmp_path):
    side = recording(SAID, SPELLED, "yes", "Smith", "S, M, I, T, H", "yes", rate=44100)
    result = cli("talk", "--input", side, "--lexicon", tmp_path / "words.db", "--json")
    assert (result.status, result.err) == (0, "")
    assert [event["spelling"] for event in named("learned", result.objects)] == [
        "kowalski",
        "smith",
    ]
    assert result.objects[-1]["event"] == "learned"
    assert named("letters", result.objects)
    with Lexicon(tmp_path / "words.db") as lexicon:
        assert {entry.spelling for entry in lexicon} == {"kowalski", "smith"}


def test_without_a_lexicon_it_says_that_nothing_is_stored_and_silence_adds_nothing(cli, recording):
    turns = in_a_row(load_audio(SAID), load_audio(SPELLED), pause_seconds=3)
    result = cli("talk", "--input", recording(turns, pause_seconds=22), "--accept-above", 0.5)
    last = result.out.splitlines()[-1]
    assert last.startswith(" learned  kowalski   K ")
    assert last.endswith("(not stored; --lexicon DB keeps it)")
    assert "Is that right" not in result.out


def test_the_users_own_lexicon_is_read_and_left_alone(cli, recording, tmp_path, monkeypatch):
    monkeypatch.setenv("SAYSPELL_LEXICON", str(tmp_path / "own.db"))
    with Lexicon(tmp_path / "own.db") as own:
        own.add("smith", "S M AY1 DH")
        side, revision = recording("S, M, I, T, H", "yes"), own.revision
        result = cli("talk", "--input", side, "--json")
        assert result.objects[-1]["phones"] == "S M AY1 DH" and own.revision == revision


def test_a_number_is_printed_and_not_stored(cli, recording, tmp_path):
    side = recording("five five five, zero one four two", "yes")
    result = cli("talk", "--input", side, "--kind", "phone", "--lexicon", tmp_path / "words.db")
    assert result.out.splitlines()[-1].startswith(" learned  5550142   ")
    assert result.err == "" and not list(Lexicon(tmp_path / "words.db"))


@pytest.mark.parametrize(
    ("turn", "options", "reason"),
    [
        ("cancel", [], "cancelled"),
        (SAID, [], "audio_ended"),
        (SAID, ["--silence-seconds", 0.5], "timed_out"),
    ],
)
def test_a_dialogue_that_learns_nothing_is_no_failure(cli, recording, turn, options, reason):
    result = cli("talk", "--input", recording(turn), "--json", *options)
    assert result.status == 0
    assert result.objects[-1] == {"event": "abandoned", "reason": reason}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--input", "missing.wav"], "missing.wav: no such file"),
        (["--input", __file__], "not audio"),
        (["--input", SAID, "--pause-seconds", 3], "must be less than"),
        (["--input", SAID, "--accept-above", 2], "from 0 to 1"),
        (["--input", SAID, "--recognizer", "nobody"], "no recognizer is named"),
        (["--input", SAID, "--kind", "colour"], "no kind is named"),
        (["--input", SAID, "--pattern", "("], "not a regular expression"),
    ],
)
def test_bad_input_is_one_line_before_any_event(cli, options, message):
    result = cli("talk", *options)
    assert (result.status, result.out) == (1, "")
    (line,) = result.err.splitlines()
    assert message in line


def test_devices_are_listed():
    with private_pulse() as pulse, pulse.python("-m", "sayspell", "talk", "--list-devices") as talk:
        out, _ = talk.communicate(timeout=PATIENCE_SECONDS)
    assert "Hz   (default)" in out


def test_a_muted_microphone_times_out_with_advice():
    options = ["-m", "sayspell", "talk", "--no-voice", "--silence-seconds", 0.2]
    with private_pulse() as pulse, pulse.python(*options) as talk:
        out, err = talk.communicate(timeout=PATIENCE_SECONDS)
    assert talk.returncode == 0 and out.endswith("nothing learned: nobody spoke\n")
    assert "gave only silence; unmute it" in err


def test_with_loudspeakers_it_hears_the_person_and_not_itself(recording):
    """The first two prompts are left to play, and the person speaks over the third."""
    turns = {"word": SAID, "spelling": SPELLED, "confirmation": "yes"}
    events = []
    with private_pulse("mic") as pulse, pulse.python("-m", "sayspell", "talk", "--json") as talk:
        for line in talk.stdout:
            events.append(event := json.loads(line))
            if event["event"] == "prompt" and event["expects"] in turns:
                pulse.wait_for_sound()
                time.sleep(0.3 if event["expects"] == "confirmation" else 2)
                pulse.speak(recording(turns.pop(event["expects"]), pause_seconds=0))
        assert (talk.wait(), "Traceback" in talk.stderr.read()) == (0, False)
    assert len(named("speech_started", events)) == 3
    assert (events[-1]["event"], events[-1]["spelling"]) == ("learned", "kowalski")


def test_a_terminal_gets_a_meter_and_live_letters(recording):
    terminal, its_end = os.openpty()
    options = ["-m", "sayspell", "talk", "--no-voice", "--accept-above", "0.5"]
    with private_pulse() as pulse:
        pulse.env["TERM"] = "xterm"
        with pulse.python(*options, stderr=its_end) as talk, ThreadPoolExecutor() as pool:
            os.close(its_end)
            screen = pool.submit(read_all, terminal)
            assert talk.stdout.readline() == "sayspell  What's the word?\n"
            pulse.speak(recording(SAID, SPELLED, pause_seconds=1.5))
            out, _ = talk.communicate(timeout=PATIENCE_SECONDS)
    assert "[######" in screen.result() and "]  K O W" in screen.result()
    assert screen.result().endswith(" \r")
    assert "learned  kowalski" in out and "letters" not in out


def read_all(terminal):
    shown = b""
    with suppress(OSError), open(terminal, "rb", buffering=0) as file:  # Linux ends it with EIO
        while part := file.read(4096):
            shown += part
    return shown.decode()
