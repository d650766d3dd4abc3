import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sayspell.decoding import NOTHING, slots_of
from sayspell.recognizer import Lattice


def slots(*frames):
    """Each frame has the probabilities of the blank, of b and of d."""
    probs = np.array(frames, np.float32).reshape(-1, 3) + 1e-12
    return slots_of(Lattice("bd", np.log(probs), np.arange(len(probs)) / 50))


def test_two_readings_of_one_word_share_a_slot():
    (slot,) = slots((1, 0, 0), (0, 0.6, 0.4), (0, 0.45, 0.55), (1, 0, 0))
    assert np.exp([-slot.costs["b"], -slot.costs["d"]]) == pytest.approx([27 / 49, 22 / 49])


def test_words_in_a_row_and_faint_ones_have_slots_of_their_own():
    found = slots((0, 1, 0), (0, 0, 1), (0.9, 0, 0.1), (0, 0, 1), (1, 0, 0), (0.9, 0.1, 0))
    assert [slot.best for slot in found] == ["b", "d", "d", NOTHING]
    assert found[-1].costs["b"] == pytest.approx(-np.log(0.1))


@given(st.integers(0, 2**32 - 1), st.integers(0, 30))
def test_slots_cover_the_frames_with_distributions(seed, length):
    found = slots(*np.random.default_rng(seed).dirichlet([0.6, 0.2, 0.2], length))
    covered = [frame for slot in found for frame in range(length)[slot.frames]]
    assert covered == (list(range(length)) if found else [])
    for slot in found:
        assert np.exp(-np.array([*slot.costs.values()])).sum() == pytest.approx(1, abs=1e-4)
