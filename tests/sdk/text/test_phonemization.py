import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sayspell import Frontend, Lexicon, Pronunciation, hookimpl
from sayspell.text.phones import parse_phones

FRAGMENTS = [
    *"the The a A apple cat read live record close-up records has to I 12 $3 Dr. FBI".split(),
    *"Привет's ' , . ? ( ) — * <break/> <spell> </spell> [[nˈiːv]] Zyxwell 🎉".split(),
    *[" "] * 25, "\n",
]  # fmt: skip


def phones_of(frontend, text, word):
    return next(" ".join(t.phones) for t in frontend.phonemize(text).tokens if t.written == word)


@pytest.mark.parametrize(
    ("text", "word", "phones"),
    [
        ("They read the forecast every evening.", "read", "R IY1 D"),
        ("Nobody had read the manual.", "read", "R EH1 D"),
        ("My cousins live upstairs.", "live", "L IH1 V"),
        ("Here is a live broadcast.", "live", "L AY1 V"),
        ("That beats the old record.", "record", "R EH1 K ER0 D"),
        ("Record the meeting.", "Record", "R AH0 K AO1 R D"),
        ("She records her lectures.", "records", "R AH0 K AO1 R D Z"),
        ("Sort the medical records.", "records", "R EH1 K ER0 D Z"),
        ("The record's sleeve is torn.", "record's", "R EH1 K ER0 D Z"),
        ("Close the gate.", "Close", "K L OW1 Z"),
        ("The hotel is close to the sea.", "close", "K L OW1 S"),
        ("a live-action film", "live-action", "L AY1 V AE1 K SH AH0 N"),
        ("Increase volume", "Increase", "IH2 N K R IY1 S"),
        ("café résumé", "résumé", "R EH1 Z AH0 M EY2"),
        ("Buy two LEDs", "LEDs", "EH1 L IY1 D IY1 Z"),
        ("She led the way", "led", "L EH1 D"),
        ("Turn on lamp 15", "15", "F IH0 F T IY1 N"),
        ("on Oak Dr. today", "Dr.", "D R AY1 V"),
        ("A cat", "A", "AH0"),
        ("A as in alfa", "A", "EY1"),
        ("at 6 am", "am", "EY1 EH1 M"),
        ("the hour", "the", "DH IY0"),
        ("the 8 cats", "the", "DH IY0"),
        ("the unit", "the", "DH AH0"),
        ("the café’s door", "café’s", "K AH0 F EY1 Z"),
        ("<spell>a7</spell>", "<spell>a7</spell>", "EY1 S EH1 V AH0 N"),
        ("ask [Bo](/bˈu/)", "[Bo](/bˈu/)", "B UW1"),
    ],
)
def test_a_word_is_pronounced_in_its_sentence(frontend, text, word, phones):
    assert phones_of(frontend, text, word) == phones


@settings(max_examples=150)
@given(
    st.lists(st.sampled_from(FRAGMENTS), max_size=40).map("".join), st.integers(1, 9), st.booleans()
)
def test_pieces_give_the_same_result_as_the_whole(frontend, text, size, ipa):
    stream = frontend.phonemize_stream(ipa=ipa)
    results = [stream.feed(text[at : at + size]) for at in range(0, len(text), size)]
    results.append(stream.finish())
    whole = frontend.phonemize(text, ipa=ipa)
    assert "".join(result.text for result in results) == whole.text
    assert tuple(token for result in results for token in result.tokens) == whole.tokens
    for token in whole.tokens:
        assert text[token.start : token.end] == token.written
        assert parse_phones(" ".join(token.phones)) == token.phones


def test_a_stream_holds_a_homograph_only_for_its_context(frontend):
    stream = frontend.phonemize_stream()
    assert stream.feed("We live ").text == "W IY1"
    assert stream.feed("here. ").text == " | L IH1 V | HH IY1 R"


def test_the_lexicon_comes_first(frontend, tmp_path):
    with Lexicon(tmp_path / "words.db") as lexicon:
        taught = frontend.with_lexicon(lexicon)
        assert phones_of(taught, "SQL", "SQL") == "EH1 S K Y UW1 EH1 L"
        lexicon.add("SQL", "S IY1 K W AH0 L")
        lexicon.add("Reading", "R EH1 D IH0 NG")
        assert taught.phonemize("SQL's SQL-free reading Reading").text == (
            "S IY1 K W AH0 L Z | S IY1 K W AH0 L | F R IY1 | R IY1 D IH0 NG | R EH1 D IH0 NG"
        )


def test_plugins_come_before_the_dictionary_and_the_ranker():
    class Own:
        @hookimpl
        def letters_to_sounds(self, spelling):
            return [Pronunciation(("K", "IH1", "T"), 0.0)] if spelling == "cat" else None

        @hookimpl
        def pronounce_homograph(self, word, before):
            vowel = "UW1" if before else "OW1"
            return [Pronunciation(("S", vowel, "ER0"), 0.0)] if word == "sewer" else None

    result = Frontend(plugins=[Own()]).phonemize("sewer cat sewer")
    assert result.text == "S OW1 ER0 | K IH1 T | S UW1 ER0"


def test_the_command(cli):
    assert cli("phonemize", stdin="Hi, 2 cats!\n\n").out == "HH AY1 | T UW1 | K AE1 T S\n\n"
    (result,) = cli("phonemize", "--ipa", "--json", "It is $1, sir.").objects
    assert result["text"] == "ɪt ɪz wˈʌn dˈɑːləɹ, sˈɜː."
    assert result["tokens"][2] == {
        "written": "$1", "spoken": "one dollar", "phones": "W AH1 N D AA1 L ER0",
        "start": 6, "end": 8,
    }  # fmt: skip


def test_a_word_in_another_script_is_reported(cli):
    outcome = cli("phonemize", "Hi 世界")
    assert (outcome.status, outcome.out) == (0, "HH AY1\n")
    assert "no English phones for '世界'" in outcome.err


@pytest.mark.parametrize(
    ("line", "is_text"),
    [
        ("pay $3.50", True),
        ("turn off the light", True),
        ("Mary Ann Lee Jr.", False),
        ("R2D2", False),
    ],
)
def test_pronounce_points_here_when_given_a_sentence(cli, line, is_text):
    outcome = cli("pronounce", line)
    assert outcome.status == 0
    assert ("sayspell phonemize" in outcome.err) == is_text
