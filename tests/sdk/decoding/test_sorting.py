import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from sayspell.decoding.sorting import best_first


@given(st.lists(st.floats(allow_nan=False) | st.floats(-20, 0) | st.just(-1.0), max_size=80))
def test_it_is_a_stable_sort_from_the_highest_down(scores):
    scores = np.array(scores, np.float64)
    assert best_first(scores).tolist() == np.argsort(-scores, kind="stable").tolist()


@given(st.lists(st.floats(), max_size=20))
def test_a_nan_loses_no_place(scores):
    assert sorted(best_first(np.array([*scores, np.nan]))) == list(range(len(scores) + 1))
