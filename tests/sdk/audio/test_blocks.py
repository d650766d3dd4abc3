import numpy as np
import pytest
import soundfile

from sayspell import InputError
from sayspell.audio import audio_seconds, load_audio, read_blocks

TONE = 0.3 * np.sin(np.arange(56000) ** 1.2 / 50)


@pytest.mark.parametrize("suffix", ["wav", "flac", "ogg", "mp3"])
def test_blocks_join_to_the_whole(tmp_path, suffix):
    path = tmp_path / f"tone.{suffix}"
    soundfile.write(path, np.column_stack([TONE, TONE]), 16000)
    blocks = list(read_blocks(path))
    assert max(block.seconds for block in blocks) == 1
    joined = np.concatenate([block.samples for block in blocks])
    np.testing.assert_allclose(joined, load_audio(path).samples, atol=1e-5)
    assert audio_seconds(path) == pytest.approx(3.5, abs=0.1)


@pytest.mark.parametrize("suffix", ["wav", "flac", "ogg", "mp3"])
def test_a_truncated_file_is_named(tmp_path, suffix):
    path = tmp_path / f"tone.{suffix}"
    soundfile.write(path, TONE, 16000)
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 2 // 3])
    with pytest.raises(InputError, match=r"tone\..*truncated"):
        list(read_blocks(path))


def test_blocks_keep_to_one_of_two_opposite_channels(tmp_path):
    hiss = np.random.default_rng(0).normal(0, 0.01, (len(TONE), 2))
    soundfile.write(tmp_path / "a.wav", np.column_stack([TONE, -TONE]) + hiss, 4000)
    joined = np.concatenate([block.samples for block in read_blocks(tmp_path / "a.wav")])
    np.testing.assert_allclose(joined, TONE, atol=0.06)
