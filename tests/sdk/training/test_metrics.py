import pytest

from sayspell.training.metrics import calibration_error


def test_gaps_cancel_inside_a_bin_and_not_between_bins():
    assert calibration_error([0.5, 0.5], [True, False]) == 0
    assert calibration_error([0.25, 0.75], [True, False]) == 0.75


def test_certainty_is_in_the_top_bin():
    assert calibration_error([1.0, 0.9], [0, 1]) == pytest.approx(0.45)
