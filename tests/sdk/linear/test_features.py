import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sayspell import InputError
from sayspell.linear import Choice, Groups, LinearModel, Rows, feature_index

CANDIDATES = st.lists(st.dictionaries(st.text(max_size=3), st.integers(-4, 4)), max_size=5)


def test_indices_never_change_because_stored_models_depend_on_them():
    found = [feature_index(name, 2**20) for name in ("bias", "ё", "\ud800")]
    assert found == [18216, 57509, 731617]


@given(st.text(), st.integers(1, 2**31))
def test_an_index_is_inside_the_table(name, size):
    assert 0 <= feature_index(name, size) < size


def test_alike_names_collide_no_more_than_random_ones():
    used = {feature_index(f"suffix={number}", 4096) for number in range(4096)}
    assert len(used) > 0.95 * 4096 * (1 - 1 / np.e)


@given(CANDIDATES)
def test_rows_multiply_like_the_dense_matrix_even_where_features_collide(candidates):
    dense = np.zeros((len(candidates), 7))
    for row, features in enumerate(candidates):
        for name, value in features.items():
            dense[row, feature_index(name, 7)] += value
    rows, weights, by_row = Rows.hashed(candidates, 7), np.arange(7.0), np.arange(len(dense)) + 1.0
    assert rows.dot(weights) == pytest.approx(dense @ weights)
    assert rows.weighted_sum(by_row) == pytest.approx(by_row @ dense)


def test_bare_names_have_the_value_one():
    scores = LinearModel(np.arange(64.0)).scores([iter("ab"), {"a": 1, "b": 1}, []])
    assert list(scores) == [feature_index("a", 64) + feature_index("b", 64)] * 2 + [0]


@pytest.mark.parametrize(
    ("choices", "message"),
    [([], "no examples"), ([Choice([["a"]], [0]), Choice([["a"]], [1])], "example 2 has no")],
)
def test_examples_that_teach_nothing_are_refused(choices, message):
    with pytest.raises(InputError, match=message):
        Groups.hashed(choices, 8)


def test_probabilities_survive_huge_scores():
    model = LinearModel(np.full(8, 1000.0))
    assert model.probabilities([["a"], ["b"], []]) == pytest.approx([0.5, 0.5, 0])


def test_a_model_survives_being_stored():
    model = LinearModel(np.linspace(-1, 1, 9))
    assert list(LinearModel.from_arrays(model.to_arrays()).weights) == list(model.weights)


@pytest.mark.parametrize("weights", [[], [[1.0]], [np.nan], [np.inf]])
def test_unusable_weights_are_refused(weights):
    with pytest.raises(ValueError, match="finite"):
        LinearModel.from_arrays({"weights": np.array(weights)})


@given(st.lists(st.text() | st.just("\ud800")), st.integers(1, 2**31))
def test_rows_hash_names_as_feature_index_does(names, size):
    assert Rows.hashed([names], size).indices.tolist() == [feature_index(n, size) for n in names]
