import pytest


@pytest.mark.parametrize(
    ("lang", "written", "spoken"),
    [
        ("de", "21 Tage, -3,14", "einundzwanzig Tage, minus drei Komma eins vier"),
        ("de", "**1.200** oder 10-20", "eintausendzweihundert oder zehn bis zwanzig"),
        ("es", "101 casas y 2,25 %", "ciento uno casas y dos coma veinticinco por ciento"),
        ("fr", "l’an 80 : 2 000 000,5", "l'an quatre-vingts : deux millions virgule cinq"),
        ("fr", "12\u202f000 ans", "douze mille ans"),
        ("it", "28 giorni", "ventotto giorni"),
        ("nl", "45 dagen, 1.5", "vijfenveertig dagen, een punt vijf"),
    ],
)
def test_plain_numbers(frontend, lang, written, spoken):
    assert frontend.normalize(written, lang).text == spoken
