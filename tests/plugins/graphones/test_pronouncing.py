import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from recipes.corpora import read_rows
from sayspell.text import spoken
from sayspell.text.phones import PHONES, VOWELS, parse_phones, to_ipa, without_stress


@pytest.mark.parametrize(
    ("spelling", "phones"),
    [
        ("Kowalski", "K AH0 W AA1 L S K IY0"),
        ("blorfing", "B L AO1 R F IH0 NG"),
        ("Zoë", "Z OW1 IY0"),
        ("Ann-Marie Kim", "AE1 N M ER0 IY1 K IH1 M"),
        ("QZ47", "K Y UW1 Z IY1 F AO1 R S EH1 V AH0 N"),
        ("ab1", "EY1 B IY1 W AH1 N"),
    ],
)
def test_words_names_and_codes(cli, spelling, phones):
    assert cli("pronounce", spelling).out == phones + "\n"


def test_without_the_lexicon_nothing_is_looked_up(frontend):
    assert without_stress(frontend.letters_to_sounds("w.")[0].phones)[:3] == ("D", "AH", "B")
    assert frontend.letters_to_sounds("mr")[0].phones == parse_phones("M IH1 S T ER0")
    assert frontend.letters_to_sounds("mr", use_lexicon=False)[0].phones == parse_phones(
        "EH1 M AA1 R"
    )


def test_reverse_and_ipa(cli):
    assert cli("pronounce", "--reverse", "K AH0 W AA1 L S K IY0").out == "kowalski\n"
    assert cli("pronounce", "--reverse", "--no-lexicon", "b", "l", "ao", "r", "t").out == "blort\n"
    assert set(cli("pronounce", "--reverse", "--nbest", 3, "N AY T").out.split()) == {
        "night",
        "knight",
        "nite",
    }
    assert cli("pronounce", "--ipa", "kowalski", "extreme").out == "kəˈwɑlski\nɛkˈstɹim\n"
    assert to_ipa(parse_phones("S IH1 NG IH2 NG")) == "ˈsɪŋˌɪŋ"


def test_a_line_out_for_each_line_in(cli):
    outcome = cli("pronounce", stdin="cat\n\nкот\ndog")
    assert outcome.out == "K AE1 T\n\n\nD AO1 G\n"
    assert outcome.status == 1
    assert outcome.err.startswith("sayspell: standard input: line 3: ")
    assert "'XX' is not an ARPAbet phone" in cli("pronounce", "--reverse", "K XX").err


@given(st.text(spoken.ALPHABET, max_size=15).filter(lambda text: any(map(str.isalnum, text))))
def test_any_spelling_gets_a_ranked_list_of_stressed_phones(frontend, spelling):
    found = frontend.letters_to_sounds(spelling, 5)
    scores = [entry.log_prob for entry in found]
    assert 1 <= len(found) <= 5
    assert scores == sorted(scores, reverse=True)
    assert sum(map(math.exp, scores)) <= 1 + 1e-6
    for entry in found:
        assert entry.phones == parse_phones(" ".join(entry.phones))
        assert not VOWELS & set(entry.phones)


@given(
    st.text(spoken.LETTERS, min_size=1, max_size=9),
    st.lists(st.sampled_from(PHONES), min_size=1, max_size=9),
)
def test_scoring_keeps_the_phones_and_stresses_every_vowel(frontend, spelling, sounds):
    scored = frontend.score_pronunciation(spelling, sounds)
    assert without_stress(scored.phones) == tuple(sounds)
    assert not VOWELS & set(scored.phones)
    assert scored.log_prob <= 1e-9


def test_the_phone_v_gets_no_stress_and_takes_none(frontend):
    assert frontend.score_pronunciation("niamh", "V IY V").phones == ("V", "IY1", "V")
    assert frontend.score_pronunciation("kowalski", "K AA V S K IY").phones[:3] == ("K", "AA1", "V")


def test_phones_that_ignore_the_letters_score_low_and_still_get_stress(frontend):
    odd = frontend.score_pronunciation("cholmondeley", "CH AH M L IY")
    assert odd.phones == ("CH", "AH1", "M", "L", "IY0")
    assert odd.log_prob < frontend.score_pronunciation("chumley", "CH AH M L IY").log_prob - 5


def test_unseen_words_come_out_mostly_right(frontend, corpora):
    rows = read_rows(corpora / "lexicons/cmudict-test.tsv")[::25]
    guesses = [frontend.letters_to_sounds(row["word"], use_lexicon=False)[0].phones for row in rows]
    right = sum(
        " ".join(without_stress(g)) == row["phones"] for g, row in zip(guesses, rows, strict=True)
    )
    # Above 0.85, the test words would have leaked into training.
    assert 0.65 < right / len(rows) < 0.85
