import pytest
from hypothesis import given
from hypothesis import strategies as st

from sayspell import Frontend, ModelError, Stress, hookimpl
from sayspell.text.phones import PHONES, VOWELS, without_stress


@pytest.mark.parametrize(
    ("word", "marked", "phones"),
    [
        ("Cholmondeley", "Cho\u0301lmondeley", "CH AH1 M L IY0"),
        ("banana", "bana\u0301na", "B AH0 N AE1 N AH0"),
        ("record", "re\u0301cord", "R EH1 K ER0 D"),
        ("record", "reco\u0301rd", "R IH0 K AO1 R D"),
        ("house", "house", "HH AW1 S"),
        ("hmm", "hmm", "HH M"),
    ],
)
def test_phones_get_their_stress(frontend, word, marked, phones):
    best = frontend.predict_stress(word, lang="en", phones=phones)[0]
    assert (best.marked, " ".join(best.phones)) == (marked, phones)


@given(st.text(max_size=12), st.lists(st.sampled_from(PHONES), min_size=1, max_size=30))
def test_any_phones_get_one_primary_stress_whatever_the_letters(frontend, word, phones):
    for answer in frontend.predict_stress(word, lang="en", phones=phones):
        levels = [phone[-1] for phone in answer.phones if phone[-1].isdigit()]
        assert list(without_stress(answer.phones)) == phones
        assert len(levels) == sum(phone in VOWELS for phone in phones)
        assert levels.count("1") == min(1, len(levels))


def test_a_model_of_letters_refuses_phones(frontend):
    with pytest.raises(ModelError, match="not trained on phones"):
        frontend.predict_stress("kat", lang="nl", phones="K AA T")


class LastVowel:
    @hookimpl
    def predict_stress(self, word, phones):
        last = max(place for place, phone in enumerate(phones) if phone in VOWELS)
        levels = (str(int(n == last)) * (phone in VOWELS) for n, phone in enumerate(phones))
        return [Stress(word, 1.0, tuple(map(str.__add__, phones, levels)))]


def pattern(pronunciation):
    return "".join(phone[-1] for phone in pronunciation.phones if phone[-1].isdigit())


def test_pronouncing_asks_the_hook_about_all_but_listed_words(frontend):
    other = Frontend(plugins=[LastVowel()])
    assert pattern(other.letters_to_sounds("banana blorfington")[0]) == "010" + "001"
    assert pattern(other.score_pronunciation("banana", "B AH N AE N AH")) == "010"
    assert pattern(other.score_pronunciation("banana", "K UW Z IY")) == "01"
    usual, changed = (f.letters_to_sounds("blorfington", 12) for f in (frontend, other))
    assert pattern(usual[0]) == "100"
    assert pattern(other.score_pronunciation("blorfington", usual[-1].phones)).endswith("01")
    assert [(without_stress(p.phones), p.log_prob) for p in usual] == [
        (without_stress(p.phones), p.log_prob) for p in changed
    ]


def test_pronouncing_ignores_an_answer_without_phones(frontend):
    class LettersOnly:
        @hookimpl
        def predict_stress(self, word):
            return [Stress(word, 1.0)]

    assert pattern(Frontend(plugins=[LettersOnly()]).letters_to_sounds("blorfington")[0]) == "100"
