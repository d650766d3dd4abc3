from hypothesis import given
from hypothesis import strategies as st

from sayspell.training.heldout import hold_out


@given(st.lists(st.tuples(st.text("abcdef", max_size=3), st.integers()), min_size=20))
def test_a_tenth_of_the_keys_is_held_out_whole_in_any_order(examples):
    training, held_out = hold_out(examples, lambda example: example[0])
    assert sorted(training + held_out) == sorted(examples)
    assert not dict(training).keys() & dict(held_out).keys()
    assert len(dict(held_out)) == len(dict(examples)) // 10
    assert hold_out(examples[::-1], lambda example: example[0])[1] == held_out[::-1]
