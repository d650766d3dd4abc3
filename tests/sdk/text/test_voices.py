from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sayspell import InputError, Lexicon
from sayspell.text.voices import VOICES, mark_letter, mark_spans, mark_word

WORDS = {
    "Niamh": "N IY1 V",
    "SQL": "S IY1 K W AH0 L",
    "José Ruiz": "HH OW0 Z EY1 R UW0 IY1 S",
    "AT&T": "AE1 T",
    "C++": "S IY1",
    "Node.js": "N OW1 D",
    "R2D2": "AA1 R T UW0",
    "Nice": "N IY1 S",
    "Luca": "L UW1 K AH0",
    "Yahoo!": "Y AA1 HH UW0",
}


@pytest.fixture(scope="module")
def taught(frontend, tmp_path_factory):
    with Lexicon(tmp_path_factory.mktemp("voices") / "words.db") as lexicon:
        for word, phones in WORDS.items():
            lexicon.add(word, phones)
        yield frontend.with_lexicon(lexicon)


@pytest.mark.parametrize(
    ("voice", "spoken"),
    [
        (None, "Niamh has two"),
        ("respell", "neev has two"),
        ("ssml", '<phoneme alphabet="ipa" ph="ˈniv">Niamh</phoneme> has two'),
        ("piper", "[[nˈiːv]] has two"),
        ("espeak", "[[n'i:v]] has two"),
        ("kokoro", "[Niamh](/nˈiv/) has two"),
    ],
)
def test_a_learned_word_carries_its_sound(taught, cli, voice, spoken):
    assert taught.normalize("Niamh has 2", voice=voice).text == spoken
    options = ["--voice", voice] if voice else []
    outcome = cli("normalize", "--lexicon", taught.lexicon.path, *options, "Niamh has 2")
    assert outcome.out == f"{spoken}\n"


@pytest.mark.parametrize(
    ("written", "spoken"),
    [
        ("niamh NIAMH", "[niamh](/nˈiv/) [NIAMH](/nˈiv/)"),
        ("Niamh’s, Nice's", "[Niamh’s](/nˈivz/), [Nice's](/nˈisɪz/)"),
        ("Niamh'll go", "[Niamh'll](/nˈivəl/) go"),
        ("jose  ruiz's car", "[jose  ruiz's](/hOzˈAɹuˈisɪz/) car"),
        ("José Ruizes", "José Ruizes"),
        ("SQL-based", "[SQL](/sˈikwəl/)-based"),
        ("@niamh", "at [niamh](/nˈiv/)"),
        ("sql@example.org", "[sql](/sˈikwəl/) at example dot org"),
        ("two SQLs, the Lucas", "two [SQLs](/sˈikwəlz/), the [Lucas](/lˈukəz/)"),
        ("ask Lucas", "ask Lucas"),
        ("Nice is nice", "[Nice](/nˈis/) is nice"),
        ("**Yahoo!** and C++.", "[Yahoo!](/jˈɑhu/) and [C++](/sˈi/)."),
    ],
)
def test_a_learned_word_is_found_as_people_write_it(taught, written, spoken):
    assert taught.normalize(written, voice="kokoro").text == spoken


@pytest.mark.parametrize("text", ["SQL", "SQL's", "SQL/R2D2", "AT&T and C++", "Node.js-based"])
def test_a_learned_word_is_never_spelled_out(frontend, taught, text):
    assert taught.normalize(text).text == text != frontend.normalize(text).text


def test_a_word_is_used_as_soon_as_it_is_learned(frontend, tmp_path):
    with Lexicon(tmp_path / "words.db") as lexicon:
        stream = frontend.with_lexicon(lexicon).normalize_stream(voice="respell")
        assert stream.finish("SQL") == frontend.normalize("SQL")
        lexicon.add("sql", "S IY K W AH L")
        assert stream.finish("SQL").tokens[0].kind == "learned"


@pytest.mark.parametrize("voice", [None, *VOICES])
@pytest.mark.parametrize(
    "markup",
    [
        '<break time="1.5s"/>',
        '<say-as interpret-as="date">3/5/2024</say-as>',
        '<phoneme alphabet="ipa" ph="ˈnaɪæm">Niamh</phoneme>',
        '<sub alias="5 km">SQL</sub>',
        '<mstts:express-as style="calm"\n  styledegree="2">',
        "<spell>A7 X9</spell>",
        '<expr type="spell">A7X9</expr>',
        '<emotion value="sad" />',
        "<!-- 5 km -->",
        "[[pause 300]]",
        "[[n'aI@m]]",
        "<<slow: A B 7>>",
        "<<m|ɛ|t|ˈ|ɔ>>",
        "[Niamh](/nˈIæm/)",
    ],
)
def test_markup_passes_through(taught, voice, markup):
    assert taught.normalize(f"1 {markup} 2", voice=voice).text == f"one {markup} two"


def test_an_ssml_document_stays_one_and_its_text_is_read(frontend):
    document = "<speak><p><emphasis>5</emphasis> km &amp; 2 &lt;b&gt;</p></speak>"
    assert frontend.normalize(document).text == (
        "<speak><p><emphasis>five</emphasis> kilometers and two less than b greater than"
        "</p></speak>"
    )
    assert frontend.normalize("<speak>Q &amp; R</speak>", "de").text == "<speak>Q &amp; R</speak>"


@given(
    st.lists(st.sampled_from([*"<>&\"' \x01\x1c;", "AT&T", "Niamh", "<x>", "&lt;", "]]>"])),
    st.sampled_from(["en", "de"]),
)
def test_text_stays_text_in_ssml(taught, parts, lang):
    spoken = taught.normalize(" ".join(parts), lang, voice="ssml").text
    root = ElementTree.fromstring(f"<speak>{spoken}</speak>")
    assert [(each.tag, each.text) for each in root] == [
        ("phoneme", part) for part in parts if part in WORDS
    ]


@pytest.mark.parametrize(
    ("voice", "spoken"),
    [
        ("espeak", "(( ask ( [[n'i:v]]), ok"),
        ("piper", "(( ask ( [[nˈiːv,]] ok"),
        ("kokoro", "(( ask ([Niamh](/nˈiv/)), ok"),
    ],
)
def test_stray_brackets_open_no_markup(taught, voice, spoken):
    assert taught.normalize("[[ ask [Niamh], ok", voice=voice).text == spoken


@pytest.mark.parametrize(
    ("written", "spoken"),
    [
        ("A as in alfa", "eigh as in alfa"),
        ("I have B, A, D.", "I have B, eigh, D."),
        ("Take plan A today at 6 am", "Take plan eigh today at six eigh M"),
        ("the A/C in 4A", "the eigh C in four eigh"),
        ("A dog. Once Upon A Time. IT IS A DOG", "A dog. Once Upon A Time. IT IS A DOG"),
    ],
)
def test_the_letter_a_is_not_the_article(frontend, written, spoken):
    assert frontend.normalize(written, voice="respell").text == spoken


def test_marking_needs_no_lexicon():
    assert mark_word("<Bo>", "b ow1", "ssml") == (
        '<phoneme alphabet="ipa" ph="ˈboʊ">&lt;Bo&gt;</phoneme>'
    )
    assert [mark_letter(letter, "espeak") for letter in "ab"] == ["[['eI]]", "B"]
    spans = [(6, 8, "B OW1"), (0, 1, None)]
    assert mark_spans("a, or Bo?", spans, "piper") == "[[ˈeɪ,]] or [[bˈoʊ?]]"


def test_an_unknown_voice_is_an_error(frontend):
    with pytest.raises(InputError, match="'polly'; choose from respell, ssml"):
        frontend.normalize("", voice="polly")
