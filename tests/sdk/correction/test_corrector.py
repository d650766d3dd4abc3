from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sayspell import InputError, Lexicon
from sayspell.correction import Corrector, key_terms
from tests.frameworks import example
from tests.speech import SAID, say

WORDS = {
    "Siobhan": "SH IH0 V AO1 N",
    "Saoirse": "S IH1 R SH AH0",
    "José Muñoz": "HH OW0 Z EY1 M UW1 N Y OW0 Z",
    "wojcik": "V OY1 CH IH0 K",
    "Kaitlyn": "K EY1 T L IH0 N",
    "nakashima": "N AA2 K AH0 SH IY1 M AH0",
    "wil": "W IH1 L",
    "Mark": "M AA1 R K",
    "greene": "G R IY1 N",
    "knight": "N AY1 T",
}


@pytest.fixture
def lexicon(tmp_path):
    with Lexicon(tmp_path / "words.db") as lexicon:
        yield lexicon


@pytest.fixture(scope="module")
def corrector(frontend, tmp_path_factory):
    with Lexicon(tmp_path_factory.mktemp("correction") / "words.db") as lexicon:
        for spelling, phones in WORDS.items():
            lexicon.add(spelling, phones)
        lexicon.add("mcleod", "M AH0 K L AW1 D", written="McLeod")
        yield Corrector(frontend, lexicon)


@pytest.mark.parametrize(
    ("written", "corrected"),
    [
        (" Call Shivon, please.", " Call Siobhan, please."),
        ("Call Sersha.", "Call Saoirse."),
        ("call sersha", "call Saoirse"),
        ("send a message to caitlin", "send a message to Kaitlyn"),
        ("is voy chick at home", "is wojcik at home"),
        ("Turn on Caitlin's lamp.", "Turn on Kaitlyn's lamp."),
        ("CALL KNOCK A SHIMA", "CALL NAKASHIMA"),
        ("Naka-Shima met Voychik", "Nakashima met Wojcik"),
        ("Call Jose Munoz.", "Call José Muñoz."),
        ("call jose munos", "call José Muñoz"),
        ("Ask Mr. Munoz.", "Ask Mr. Muñoz."),
        ("Ask Mcleod or McCloud.", "Ask McLeod or McLeod."),
        ("Call NAKASHIMA and kaitlyn.", "Call NAKASHIMA and Kaitlyn."),
    ],
)
def test_a_learned_word_is_written_as_it_was_learned(corrector, written, corrected):
    assert corrector.correct(written) == corrected


@pytest.mark.parametrize(
    "text",
    [
        "will you turn the lights green at night",
        "Will you call Wil? Green is fine.",
        "mark this as done",
        "Invite the Nakashimas.",
        "Write to caitlin@shivon.net or see www.sersha.com",
        "Позвони 李 at 10:30 ¿? ½ _ " + "a" * 300,
        "",
    ],
)
def test_ordinary_words_and_addresses_stay(corrector, text):
    assert corrector.correct(text) == text


@given(
    st.lists(st.sampled_from(["Shivon", "jose", "munoz", "the", "'s", " ", "-", "!", "\n", "İ"]))
)
def test_correcting_keeps_the_punctuation(corrector, parts):
    text = "".join(parts)
    assert [corrector.correct(text).count(mark) for mark in "!\n"] == list(map(text.count, "!\n"))


def test_the_audio_decides_between_a_learned_word_and_one_like_it(frontend, lexicon):
    lexicon.add("Dallin", "D AE1 L IH0 N")
    corrector = Corrector(frontend.with_lexicon(lexicon))
    for said in ("Dallin", "Dylan"):
        speech = say(f"Send a message to {said}.")
        assert corrector.correct("Send a message to Dylan.", speech).endswith(f"{said}.")


def test_the_audio_finds_a_name_that_was_written_as_common_words(corrector):
    text = "Send a message to search her."
    assert corrector.correct(text, say("Send a message to Seersha.")).endswith(" to Saoirse.")
    assert corrector.correct(text, say(text)) == text


def test_the_docs_transcriber_gives_hot_words_and_corrects(frontend, lexicon):
    class Model:
        def transcribe(self, path, hotwords):
            assert hotwords == "Kowalski"
            return [SimpleNamespace(text=" Co-Walsky.")], None

    lexicon.add("Kowalski", "K AH0 W AA1 L S K IY0")
    transcriber = example("Any recognizer")["transcriber"]
    assert transcriber(Model(), frontend.with_lexicon(lexicon))(SAID) == " Kowalski."


def test_a_word_counts_from_when_it_is_added_until_it_is_removed(frontend, lexicon):
    corrector = Corrector(frontend, lexicon)
    assert corrector.correct("Call Shivon.") == "Call Shivon."
    lexicon.add("Siobhan", WORDS["Siobhan"])
    assert corrector.correct("Call Shivon.") == "Call Siobhan."
    lexicon.remove("Siobhan")
    assert corrector.correct("Call Shivon.") == "Call Shivon."


def test_it_needs_a_lexicon(frontend):
    with pytest.raises(InputError, match="needs a lexicon"):
        Corrector(frontend)


def test_key_terms_are_the_latest_words_as_written_once_each(lexicon):
    lexicon.add("Zoe", "Z OW1 IY0")
    lexicon.add("Anna", "AE1 N AH0")
    lexicon.add("mcleod", "M AH0 K L AW1 D", written="McLeod")
    lexicon.add("Zoe", "Z OW1")
    assert key_terms(lexicon) == ["Zoe", "McLeod", "Anna"]
    assert key_terms(lexicon, 2) == ["Zoe", "McLeod"]
