import pytest
from hypothesis import given
from hypothesis import strategies as st

from sayspell import InputError
from sayspell.lexicon import read_pronunciation
from sayspell.text.phones import parse_phones

READINGS = {
    "N IY1 V": "N IY1 V", "n iy v": "N IY V", "N\xa0IY1\xa0V": "N IY1 V",
    "ˈniv": "N IY1 V", "/niv/": "N IY V", "ʃɪˈvɔːn": "SH IH0 V AO1 N", "[ˈkiːvə]": "K IY1 V AH0",
    "neev": "N IY1 V", "NEEV": "N IY1 V", "Neev": "N IY1 V", "/NEEV/": "N IY1 V",
    "shiv-AWN": "SH IH0 V AO1 N", "shiv AWN": "SH IH0 V AO1 N", "shivAWN": "SH IH0 V AO1 N",
    "shi‑VAWN": "SH IH0 V AO1 N", "shə-VAWN": "SH AH0 V AO1 N", "shiv-awn": "SH IH V AO N",
    "KWEE-va": "K W IY1 V AH0", "kweeva": "K W IY1 V AH0", "SUR-shuh": "S ER1 SH AH0",
    "EE-fa": "IY1 F AH0", "wah-KEEN": "W AA0 K IY1 N", "ZHAHK": "ZH AA1 K",
    "hoh-ZAY roo-EES": "HH OW0 Z EY1 R UW0 IY1 S", "OH-in": "OW1 IH0 N",
    "al-uh-BAM-uh": "AE0 L AH0 B AE1 M AH0", "BROOK-lin": "B R UH1 K L IH0 N",
    "sequel": "S IY1 K W AH0 L",
    "KANG-guh-ROO": "K AE2 NG G AH0 R UW1", "her-MY-uh-nee": "HH ER0 M AY1 AH0 N IY0",
    "CHUM-lee": "CH AH1 M L IY0", "KNIGHT-ly": "N AY1 T L IY0", "m-BAH-pay": "M B AA1 P EY0",
    "KATE-lin": "K EY1 T L IH0 N", "YOH-han": "Y OW1 HH AH0 N", "GHEE-doh": "G IY1 D OW0",
}  # fmt: skip


@pytest.mark.parametrize("text", READINGS)
def test_each_notation_is_told_and_read(frontend, text):
    assert " ".join(read_pronunciation(text, frontend)) == READINGS[text]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("K QQ", "'QQ' is not an ARPAbet"),
        ("K AE4 T", "'AE4' is not an ARPAbet"),
        ("ˈʁuʒ", "not a sound of English"),
        ("シボーン", "not part of a respelling"),
        ("-", "no sounds"),
        ("", "no sounds"),
    ],
)
def test_what_is_none_of_them_is_refused(frontend, text, cause):
    with pytest.raises(InputError, match=cause):
        read_pronunciation(text, frontend)


@given(st.text("aeioyhgknrwqcAEHWY1əˈ/ -'", max_size=12))
def test_any_text_gives_phones_or_an_error(frontend, text):
    try:
        phones = read_pronunciation(text, frontend)
    except InputError:
        return
    assert phones and parse_phones(" ".join(phones)) == phones
