import numpy as np
import pytest

from sayspell import Audio
from sayspell.search._sections import sections


@pytest.mark.parametrize("block", [700, 1000, 300_000])
def test_sections_join_to_the_recording_and_are_cut_in_its_pauses(block):
    samples = np.random.default_rng(0).normal(0, 0.1, 300_000).astype(np.float32)
    samples[100_000:100_400] = samples[205_000:205_400] = 0
    blocks = (Audio(samples[at : at + block], 1000) for at in range(0, len(samples), block))
    starts, parts = zip(*sections(blocks), strict=True)
    assert starts == pytest.approx((0, 100.2, 205.2), abs=0.02)
    assert np.array_equal(np.concatenate([part.samples for part in parts]), samples)
