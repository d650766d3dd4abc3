import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sayspell import Frontend, InputError, Stress, hookimpl


def unmarked(text):
    return unicodedata.normalize("NFD", text).replace("\u0301", "").replace("\u0308", "")


@pytest.mark.parametrize(
    ("written", "stressed"),
    [
        ("Тяжелый самолет еще шел", "Тяжёлый самолёт ещё шёл"),
        ("ЧЕРНЫЙ кот, СОБАКА", "ЧЁРНЫЙ кот, СОБА́КА"),
        ("мо́локо и молоко", "мо́локо и молоко́"),
        ("берёт, бере́т, всё, сёла", "берёт, бере́т, всё, сёла"),
        ("трехэтажный трёхэтажный", "трёхэта́жный трёхэта́жный"),
        ("новыи\u0306 ее\u0308 моло\u00adко", "но́выи\u0306 ее\u0308 моло\u00adко́"),
        ("«вода» 42 USB 水 🙂\t\x00мoлоко їжака", "«вода́» 42 USB 水 🙂\t\x00мoлоко їжака"),
        ("кто-нибудь по\u2011новому из-за", "кто́-нибудь по\u2011но́вому из-за́"),
        ("он-то сине-зеленый IT-компания", "о́н-то си́не-зелёный IT-компа́ния"),
        ("ди́ван-кровать 5-ого 5-летний", "ди́ван-крова́ть 5-ого 5-ле́тний"),
        ("https://пример.рф/вода почта@пример.рф", "https://пример.рф/вода почта@пример.рф"),
        ("", ""),
    ],
)
def test_russian_text(frontend, written, stressed):
    assert frontend.stress(written, lang="ru").text == stressed


@pytest.mark.parametrize(
    "stressed",
    [
        "из окна́", "э́ти о́кна", "две руки́", "свои́ ру́ки", "в лесу́", "к ле́су", "всё равно́",
        "все они́", "о чём", "он стои́т на", "ско́лько сто́ит", "бо́льшая часть", "вы смо́трите",
    ],
)  # fmt: skip
def test_the_context_chooses_among_homographs(frontend, stressed):
    written = stressed.replace("\u0301", "").replace("ё", "е")
    assert frontend.stress(written, lang="ru").text == stressed


def test_a_homograph_has_its_readings_and_its_place(frontend):
    word = frontend.stress("— Замок!", lang="ru-RU").words[0]
    assert (word.written, word.start, word.end) == ("Замок", 2, 7)
    assert {reading.marked for reading in word.readings} == {"За́мок", "Замо́к"}
    best, other = (reading.probability for reading in word.readings)
    assert best >= other > 0.1
    assert best + other == pytest.approx(1)


@pytest.mark.parametrize(
    ("lang", "stressed"),
    [("en", "The house of photo\u0301graphy, café, вода"), ("nl", "De ki\u0301nderen, één huis")],
)
def test_english_and_dutch(frontend, lang, stressed):
    assert frontend.stress(stressed.replace("\u0301", ""), lang=lang).text == stressed


@given(
    st.text(
        st.sampled_from("аеёЕЁйнтСaeEzİß'’-\u2011\u0301\u0300\u0308\u00ad² 1") | st.characters()
    ),
    st.sampled_from(["ru", "en", "nl"]),
)
def test_nothing_but_marks_is_added_to_any_text(frontend, text, lang):
    stressed = frontend.stress(text, lang=lang)
    assert unmarked(stressed.text) == unmarked(text)
    for word in stressed.words:
        assert text[word.start : word.end] == word.written
        assert 0 < sum(reading.probability for reading in word.readings) <= 1 + 1e-9


@pytest.mark.parametrize("piece", ["ма", "а-", "а\u0301", "\u0301", "1.", "@", "\ud800"])
def test_a_megabyte_token_passes_through(frontend, piece):
    text = piece * (2**20 // len(piece))
    assert frontend.stress(text, lang="ru").text == text


@pytest.mark.parametrize("text", ["", "слово"])
def test_an_unknown_language_is_an_error(frontend, text):
    with pytest.raises(InputError, match="language 'xx'"):
        frontend.stress(text, lang="xx")


def test_a_plugin_is_asked_first_and_sees_the_context():
    class Plugin:
        @hookimpl
        def predict_stress(self, word, before):
            return [Stress("во́да", 1.0)] if (word, before) == ("вода", "моя ") else None

    assert Frontend(plugins=[Plugin()]).stress("моя вода вода", lang="ru").text == "моя́ во́да вода́"


@pytest.mark.parametrize(
    ("written", "stressed"),
    [
        ("+Это зам+ок", "+Это зам+ок"),
        ("З+АМОК, молоко", "З+АМОК, молоко́"),
        ("светло-зел+еный", "светло-зел+еный"),
        ("темно-с+иний", "тёмно-с+иний"),
        ("молоко + вода, C++", "молоко́ + вода́, C++"),
    ],
)
def test_a_plus_before_a_vowel_is_a_typed_mark(frontend, written, stressed):
    assert frontend.stress(written, lang="ru").text == stressed
