import numpy as np
import pytest
import soundfile
from hypothesis import given
from hypothesis import strategies as st

from sayspell import Audio, InputError
from sayspell.audio import MAX_SECONDS, load_audio

TONE = (0.5 * np.sin(np.arange(32000) * 0.2) * np.sin(np.arange(32000) * 0.001)).astype(np.float32)
FORMATS = ["wav", "flac", "ogg", "mp3", "aiff"]


@pytest.mark.parametrize(
    "samples",
    [
        TONE.astype(np.float64),
        (TONE * 32768).astype(np.int16),
        (TONE * 32768).astype("<i2").tobytes(),
        (TONE * 32768).astype(np.int16).tolist(),
        (TONE * 2**31).astype(np.int32),
        (TONE * 128 + 128).astype(np.uint8),
        np.stack([TONE, TONE], axis=1),
        np.stack([TONE, TONE]),
        np.stack([TONE, -TONE], axis=1),
        np.stack([0 * TONE, TONE], axis=1),
    ],
    ids=lambda samples: f"{type(samples).__name__}",
)
def test_every_layout_gives_the_same_samples(samples):
    assert np.allclose(Audio(samples, 16000).samples, TONE, atol=0.01)


@pytest.mark.parametrize(
    ("samples", "rate"),
    [
        ([0.0, np.nan], 16000),
        (TONE, 0),
        (TONE, 1e9),
        (TONE, "16k"),
        (["a"], 16000),
        (b"odd", 16000),
    ],
    ids=["nan", "no rate", "vast rate", "text rate", "text", "half a sample"],
)
def test_unusable_samples_are_refused(samples, rate):
    with pytest.raises(InputError):
        Audio(samples, rate)


@given(gain=st.floats(1e-3, 1e3), offset=st.floats(-0.5, 0.5))
def test_leveling_undoes_gain_and_offset(gain, offset):
    changed = Audio((TONE + offset) * gain, 16000).leveled()
    assert np.allclose(changed.samples, Audio(TONE, 16000).leveled().samples, atol=1e-4)


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_whole_file_is_read_and_a_truncated_one_named(tmp_path, suffix):
    path = tmp_path / f"tone.{suffix}"
    soundfile.write(path, TONE + np.random.default_rng(0).normal(0, 0.05, len(TONE)), 16000)
    assert load_audio(path).seconds == pytest.approx(2, abs=0.1)
    whole = path.read_bytes()
    for share in (0.4, 0.7):
        path.write_bytes(whole[: int(len(whole) * share)])
        with pytest.raises(InputError, match=f"tone.{suffix}: .*truncated"):
            load_audio(path)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "no such file"),
        (b"", "empty"),
        (b"hello, world\n" * 99, "not audio"),
        (b"RIFF\0\0", "truncated"),
    ],
    ids=["missing", "empty", "text", "header only"],
)
def test_a_bad_file_is_named_with_the_cause(tmp_path, content, cause):
    path = tmp_path / "bad.wav"
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(InputError, match=f"bad.wav: .*{cause}"):
        load_audio(path)


@pytest.mark.parametrize("length", [b"\xff\xff\xff\xff", b"\x00\xf0\xff\x7f", b"\0\0\0\0"])
def test_a_wav_written_to_a_pipe_is_not_truncated(tmp_path, length):
    path = tmp_path / "piped.wav"
    soundfile.write(path, TONE, 16000)
    content = path.read_bytes()
    path.write_bytes(content[:4] + length + content[8:40] + length + content[44:])
    assert load_audio(path).seconds == 2


def test_the_length_limit(tmp_path):
    path = tmp_path / "long.flac"
    soundfile.write(path, np.zeros(8000 * (MAX_SECONDS + 1), np.int16), 8000)
    with pytest.raises(InputError, match=r"long.flac: .*181.0 s; the limit is 180 s"):
        load_audio(path)
    assert load_audio(Audio(np.zeros(8000 * MAX_SECONDS), 8000)).seconds == MAX_SECONDS
