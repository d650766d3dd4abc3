from hypothesis import given
from hypothesis import strategies as st

from sayspell.training.alignment import align

entries = st.lists(
    st.tuples(
        st.text("abx", min_size=1, max_size=6),
        st.lists(st.sampled_from("ABKS"), min_size=1, max_size=6).map(tuple),
    ),
    min_size=1,
    max_size=8,
)


@given(entries)
def test_an_alignment_keeps_every_letter_and_phone(entries):
    for (word, phones), graphones in zip(entries, align(entries), strict=True):
        if len(phones) > 2 * len(word):
            assert graphones is None
        else:
            assert "".join(letter for letter, _ in graphones) == word
            assert sum((sounds for _, sounds in graphones), ()) == phones


def test_letters_get_the_sounds_that_they_have_elsewhere():
    words = {
        "axe": "AE K S",
        "at": "AE T",
        "tax": "T AE K S",
        "ta": "T AE",
        "ate": "AE T",
        "a": "AE",
    }
    found = align([(word, tuple(phones.split())) for word, phones in words.items()])
    assert found[0] == [("a", ("AE",)), ("x", ("K", "S")), ("e", ())]
