"""One recording, in the forms that recorders, phones, browsers and pipes give it."""

import os
import shutil
import subprocess
import sys
from functools import cache

import numpy as np
import psutil
import pytest
import soundfile
from hypothesis import given, settings
from hypothesis import strategies as st

from sayspell import InputError
from sayspell.audio import audio_seconds, load_audio, read_blocks
from tests.speech import SPELLED

VIDEO = "-f lavfi -i color=s=32x32:r=5:d=9"
# A form that ends in - is written to a pipe, so its header has no length.
FORMS = {
    "8.wav": "-c:a pcm_u8",
    "24.wav": "-c:a pcm_s24le -ar 48000",
    "32.wav": "-c:a pcm_s32le -ac 2",
    "float.wav": "-c:a pcm_f32le -ar 44100",
    "mulaw.wav": "-c:a pcm_mulaw -ar 8000",
    "g722.wav": "-c:a g722",
    "piped.wav": "-f wav -",
    "a.flac": "",
    "piped.flac": "-f flac -",
    "piped.aiff": "-f aiff -",
    "a.mp3": "-ar 44100",
    "piped.mp3": "-q:a 4 -f mp3 -",
    "a.ogg": "-c:a libvorbis",
    "a.opus": "",
    "speex.ogg": "-c:a libspeex",
    "index-last.m4a": "-ar 44100",
    "index-first.m4a": "-movflags faststart -ac 2",
    "lossless.m4a": "-c:a alac",
    "surround.m4a": "-ac 8",
    "safari.mp4": "-movflags empty_moov -frag_duration 1000000 -f mp4 -",
    "video.mp4": f"{VIDEO} -c:v mpeg4",
    "video.mov": f"{VIDEO} -c:v mpeg4 -c:a pcm_s16le -ac 2",
    "video.avi": f"{VIDEO} -c:v mpeg4 -c:a pcm_s16le",
    "a.3gp": "-c:a aac",
    "a.aac": "",
    "a.webm": "",
    "browser.webm": "-live 1 -f webm -",
    "video.webm": f"{VIDEO} -c:v libvpx -f webm -",
    "a.caf": "",
    "ima4.caf": "-c:a adpcm_ima_qt",
    "a.wma": "",
    "a.amr": None,
    "amr.3gp": None,
}
# These state no length, and a cut leaves nothing amiss.
OPEN_ENDED = {"piped.wav", "piped.aiff", "piped.mp3"}
NEED_PYAV = ["a.amr", "amr.3gp", "g722.wav", "ima4.caf", "speex.ogg"]
# libsndfile does not read these.
SECOND_DECODER = [
    name
    for name in FORMS
    if name.endswith(("m4a", "mp4", "mov", "avi", "a.3gp", "aac", "webm", "wma", "piped.mp3"))
]
INSTALL = r'needs PyAV; in sayspell.s folder, run pip install "\.\[media\]"'


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    if not shutil.which("ffmpeg"):
        pytest.skip("needs ffmpeg")
    folder = tmp_path_factory.mktemp("forms")

    @cache
    def save(name, options=None):
        path, options = folder / name, options or FORMS[name]
        if options is None:
            return save_amr(path)
        command = ["ffmpeg", "-v", "error", "-i", SPELLED, *options.split()]
        if options.endswith(" -"):
            path.write_bytes(subprocess.run(command, check=True, capture_output=True).stdout)
        else:
            subprocess.run([*command, path], check=True)
        return path

    return save


@pytest.fixture
def no_pyav(monkeypatch):
    """Gives a function that hides PyAV, as after a plain install."""
    return lambda: monkeypatch.setitem(sys.modules, "av", None)


@pytest.fixture(params=["pyav", "avioflow"])
def each_decoder(request, no_pyav):
    if request.param == "avioflow":
        no_pyav()


def save_amr(path):
    """No encoder is at hand, so these are 12.2 kbit/s frames of arbitrary bits, and a pause."""
    frames = np.random.default_rng(0).integers(0, 256, (round(CLEAN.seconds * 50), 32), np.uint8)
    frames[:, 0] = 0x3C
    pause = b"\x44" + bytes(5) + b"\x7c" * 19
    raw = path.with_suffix(".amr")
    raw.write_bytes(b"#!AMR\n" + frames[:9].tobytes() + pause + frames[29:].tobytes())
    if path != raw:
        subprocess.run(["ffmpeg", "-v", "error", "-i", raw, "-c", "copy", path], check=True)
    return path


CLEAN = load_audio(SPELLED)


@pytest.mark.parametrize("name", FORMS)
def test_each_form_gives_the_word(saved, frontend, name):
    audio = load_audio(saved(name))
    assert audio.seconds == pytest.approx(CLEAN.seconds, abs=0.2)
    assert audio_seconds(saved(name)) == pytest.approx(CLEAN.seconds, abs=0.2)
    blocks = list(read_blocks(saved(name)))
    assert max(block.seconds for block in blocks) == 1
    assert sum(len(block.samples) for block in blocks) == len(audio.samples)
    if FORMS[name] is not None:
        assert frontend.acquire_word(audio, iterations=0).spelling == "kowalski"


@pytest.mark.parametrize("name", sorted(FORMS.keys() - OPEN_ENDED))
def test_each_form_is_refused_when_cut(saved, tmp_path, capfd, name):
    whole = saved(name).read_bytes()
    for share in (0.31, 0.83):
        (tmp_path / name).write_bytes(whole[: int(len(whole) * share) | 1])
        with pytest.raises(InputError, match=f"{name}: .*truncated"):
            load_audio(tmp_path / name)
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize("name", ["Mój głos 1.WAV", "a.raw", "a.m3u8", "no extension"])
@pytest.mark.parametrize("form", ["24.wav", "a.mp3", "index-last.m4a"])
def test_the_name_does_not_matter(saved, tmp_path, form, name):
    shutil.copy(saved(form), tmp_path / name)
    assert np.array_equal(load_audio(tmp_path / name).samples, load_audio(saved(form)).samples)


@pytest.mark.parametrize("form", ["piped.wav", "index-last.m4a", "browser.webm"])
def test_standard_input(saved, each_decoder, cli, form):
    assert cli("learn", "-", stdin=saved(form).read_bytes()).out.startswith("kowalski ")


def test_empty_standard_input_is_named(cli):
    assert cli("learn", "-").err == "sayspell: standard input: the file is empty\n"


SPEECH = CLEAN.samples
SILENCE = np.zeros(30 * CLEAN.rate)
ROOM = np.random.default_rng(0).normal(0, 0.002, len(SILENCE))
FLAWS = {
    "quiet": SPEECH / 300,
    "clipped": (SPEECH * 10).clip(-1, 1),
    "offset": SPEECH / 3 + 0.5,
    "dead channel": np.c_[0 * SPEECH, SPEECH],
    "inverted channel": np.c_[SPEECH, -SPEECH],
    "silence first": np.r_[SILENCE, SPEECH],
    "room noise first": np.r_[ROOM, SPEECH],
}


@pytest.mark.parametrize("flaw", FLAWS)
def test_a_flawed_recording_gives_the_word(tmp_path, frontend, flaw):
    soundfile.write(tmp_path / "a.wav", FLAWS[flaw], CLEAN.rate)
    assert frontend.acquire_word(tmp_path / "a.wav").spelling == "kowalski"


def test_an_unfinished_wav_with_a_long_header(saved, tmp_path):
    content = saved("piped.wav").read_bytes().replace(b"data\xff\xff\xff\xff", b"data\0\0\0\0")
    assert content.index(b"data\0\0\0\0") > 36
    (tmp_path / "a.wav").write_bytes(content)
    assert np.array_equal(load_audio(tmp_path / "a.wav").samples, SPEECH)


def test_a_rate_that_changes_midway(saved, tmp_path):
    parts = saved("a.aac"), saved("other.aac", "-ar 44100 -ac 2")
    (tmp_path / "a.aac").write_bytes(b"".join(part.read_bytes() for part in parts))
    assert load_audio(tmp_path / "a.aac").seconds == pytest.approx(2 * CLEAN.seconds, abs=0.3)


def test_mp3_files_that_were_joined_and_padded(saved, each_decoder, tmp_path):
    (tmp_path / "a.mp3").write_bytes(2 * saved("piped.mp3").read_bytes() + bytes(3000))
    assert load_audio(tmp_path / "a.mp3").seconds == pytest.approx(2 * CLEAN.seconds, abs=0.3)


def test_a_phones_and_a_browsers_file_are_indexed_and_classified(saved, cli, tmp_path):
    files = [saved("video.mp4"), saved("browser.webm")]
    assert cli("index", *files, "--output", tmp_path / "index", "--json").objects[0]["indexed"] == 2
    table = "label,text\n" + "lights,lights on\nmusic,play jazz\n" * 5
    cli("train", "classifier", "-", "--output", tmp_path / "model", stdin=table.encode("utf-16"))
    outcome = cli("classify", "--model", tmp_path / "model", "--json", "--audio", *files)
    assert (outcome.status, [found["file"] for found in outcome.objects]) == (0, [*map(str, files)])


def test_a_video_with_no_sound(saved, each_decoder):
    with pytest.raises(InputError, match=r"mute\.mp4: the file has no sound track"):
        load_audio(saved("mute.mp4", f"{VIDEO} -c:v mpeg4 -an"))


@pytest.mark.parametrize(
    "playlist",
    ["ffconcat version 1.0\nfile a.aac\n", "#EXTM3U\n#EXT-X-TARGETDURATION:9\n#EXTINF:9,\na.aac\n"],
)
def test_a_playlist_is_not_followed(saved, each_decoder, playlist):
    path = saved("a.aac").with_name("list.m4a")
    path.write_text(playlist)
    with pytest.raises(InputError, match="not audio"):
        load_audio(path)


@pytest.mark.parametrize("name", SECOND_DECODER)
def test_without_pyav_the_samples_are_the_same(saved, no_pyav, name):
    expected = load_audio(saved(name))
    no_pyav()
    audio = load_audio(saved(name))
    assert audio.rate == expected.rate
    # The two may drop a different lead-in of Opus.
    assert audio.seconds == pytest.approx(expected.seconds, abs=0.01)
    last = 5 * audio.rate
    np.testing.assert_allclose(audio.samples[-last:], expected.samples[-last:], atol=1e-3)


@pytest.mark.parametrize("name", ["index-last.m4a", "browser.webm"])
def test_without_pyav_and_ffmpeg_the_word_is_the_same(saved, no_pyav, monkeypatch, frontend, name):
    path = saved(name)
    no_pyav()
    monkeypatch.setenv("PATH", "")
    assert frontend.acquire_word(path, iterations=0).spelling == "kowalski"
    assert audio_seconds(path) == pytest.approx(CLEAN.seconds, abs=0.2)
    assert max(block.seconds for block in read_blocks(path)) == 1


@pytest.mark.parametrize("name", NEED_PYAV)
def test_without_pyav_a_rare_codec_says_what_to_install(saved, no_pyav, name):
    no_pyav()
    with pytest.raises(InputError, match=f"{name}: .*{INSTALL}"):
        load_audio(saved(name))


def test_without_pyav_its_limits_say_what_to_install(saved, no_pyav, tmp_path):
    no_pyav()
    parts = saved("a.aac"), saved("other.aac", "-ar 44100 -ac 2")
    (tmp_path / "joined").write_bytes(b"".join(part.read_bytes() for part in parts))
    os.truncate(shutil.copy(saved("index-last.m4a"), tmp_path / "large"), 2**28 + 1)
    wide = saved("wide.mov", "-ac 16 -c:a pcm_s16le")
    causes = {tmp_path / "joined": "midway", tmp_path / "large": "256 MB", wide: "8 channels"}
    for path, cause in causes.items():
        with pytest.raises(InputError, match=f"{cause}.* {INSTALL}"):
            load_audio(path)


@pytest.mark.parametrize("name", ["index-first.m4a", "safari.mp4", "browser.webm", "a.aac"])
def test_without_pyav_a_cut_is_refused_quietly(saved, no_pyav, tmp_path, capfd, name):
    no_pyav()
    whole = saved(name).read_bytes()
    (tmp_path / name).write_bytes(whole[: int(len(whole) * 0.83) | 1])
    with pytest.raises(InputError, match=f"{name}: .*truncated"):
        load_audio(tmp_path / name)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("name", "cause"), [("index-last.m4a", "lasts 5.1 s"), ("browser.webm", "goes on too long")]
)
def test_a_long_file_is_refused_and_leaves_no_process(saved, each_decoder, name, cause):
    path, before = saved(name), psutil.Process().children()
    with pytest.raises(InputError, match=f"{cause}; the limit is 2 s"):
        load_audio(path, max_seconds=2)
    assert set(psutil.Process().children()) <= set(before)


def test_a_file_that_crashes_avioflow_is_refused(saved, no_pyav, tmp_path, capfd):
    no_pyav()
    parts = [saved("a.aac")] * 3 + [saved("wide.aac", "-ac 16 -t 1")]
    (tmp_path / "a.aac").write_bytes(b"".join(part.read_bytes() for part in parts))
    with pytest.raises(InputError, match=r"a\.aac: .*(damaged|midway)"):
        load_audio(tmp_path / "a.aac")
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("fault", ["raise ImportError", "import signal; signal.raise_signal(4)"])
def test_a_broken_avioflow_is_not_blamed_on_the_file(saved, no_pyav, tmp_path, monkeypatch, fault):
    no_pyav()
    (tmp_path / "avioflow.py").write_text(fault)
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(InputError, match=f"this format {INSTALL}"):
        load_audio(saved("video.mov"))


CHANGES = st.dictionaries(st.integers(0, 700), st.integers(0, 255), min_size=1)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["24.wav", "a.flac", "a.caf", "index-first.m4a", "browser.webm"])
@given(changes=CHANGES)
def test_a_damaged_header_is_read_or_refused(saved, name, changes):
    check_read_or_refused(saved, name, changes)


@pytest.mark.filterwarnings("error")
@settings(max_examples=10)
@given(name=st.sampled_from(["index-first.m4a", "browser.webm"]), changes=CHANGES)
def test_without_pyav_a_damaged_header_is_read_or_refused(saved, name, changes):
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(sys.modules, "av", None)
        check_read_or_refused(saved, name, changes)


def check_read_or_refused(saved, name, changes):
    content = bytearray(saved(name).read_bytes())
    for place, byte in changes.items():
        content[place] = byte
    damaged = saved(name).with_name("damaged")
    damaged.write_bytes(content)
    try:
        assert np.isfinite(load_audio(damaged).samples).all()
    except InputError as error:
        assert str(error).startswith(f"{damaged}: ")
