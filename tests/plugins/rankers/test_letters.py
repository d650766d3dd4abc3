import itertools
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sayspell import ModelError, Reading
from sayspell_plugins.rankers.letters import normalize_token
from sayspell_plugins.rankers.letters.model import LANGUAGES, shipped_model
from sayspell_plugins.rankers.letters.ranker import features, splits
from sayspell_plugins.rankers.letters.train import Example, score
from sayspell_plugins.segmentation import shipped_model as segmenter_model


def read(token, lang="en", model=None):
    return normalize_token(token, "", "", lang, model)


def say(text, lang="en"):
    def spoken(match):
        before, after = text[: match.start()], text[match.end() :]
        reading = normalize_token(match[0], before, after, lang, None)
        return reading.spoken if reading else match[0]

    return re.sub(r"[\w'’]+", spoken, text)


@pytest.mark.parametrize(
    ("token", "spoken", "kind"),
    [
        ("FBI", "F B I", "letters"),
        ("QZRT", "Q Z R T", "letters"),
        ("GPUs", "G P U's", "letters"),
        ("CEO’s", "C E O's", "letters"),
        ("PhDs", "P H D's", "letters"),
        ("DMed", "D M'ed", "letters"),
        ("usb", "U S B", "letters"),
        ("tvs", "T V's", "letters"),
        ("GMail", "G Mail", "mixed"),
        ("WinNT", "Win N T", "mixed"),
        ("RStudio", "R Studio", "mixed"),
        ("WebRTC", "Web R T C", "mixed"),
        ("JPEG", "J PEG", "mixed"),
    ],
)
def test_letters_and_mixed_tokens(token, spoken, kind):
    assert read(token) == Reading(spoken, kind)


def test_words_and_names_are_left_alone():
    words = """NATO NASA's UNESCO STOP NOT NO DON'T IT'S O'BRIEN O'Neil McDonald YouTube iPhone
    Ng us it who ids Ira rhythm nth hmmmm Shhh Mrs KOWALCZYK ZUCKERBERG
    A I ЦСКА 東京 B2B U.S. 'S FBI-"""
    assert [word for word in words.split() if read(word)] == []


@pytest.mark.parametrize(
    ("text", "spoken"),
    [
        ("TELL US WHO DID IT", "TELL US WHO DID IT"),
        ("HELP US!", "HELP US!"),
        ("TURN IT OFF. The IT desk is shut.", "TURN IT OFF. The I T desk is shut."),
        ('She wrote "LET US IN" on it.', 'She wrote "LET US IN" on it.'),
        ("GIVE IT TO THE FBI", "GIVE IT TO THE F B I"),
        ("the US ARMY base", "the U S ARMY base"),
        ("US, UN, NATO, UK", "U S, U N, NATO, U K"),
    ],
)
def test_a_sentence_in_capitals_is_not_spelled_out(text, spoken):
    assert say(text) == spoken


@pytest.mark.parametrize(
    ("lang", "text", "spoken"),
    [
        ("de", "Der TÜV prüft die LKWs der ÖBB NICHT", "Der TÜV prüft die L K W's der Ö B B NICHT"),
        ("de-AT", "O\u0308VP", "Ö V P"),
        ("es", "la ONU pide el DNI", "la ONU pide el D N I"),
        ("fr", "l'UE, l’OTAN et la SNCF", "l'U E, l’OTAN et la S N C F"),
        ("it", "la RAI parla dell'FBI", "la RAI parla dell'F B I"),
        ("nl", "cd's van de NAVO en de KLM", "C D's van de NAVO en de K L M"),
        ("sv", "FBI", "FBI"),
    ],
)
def test_other_languages(lang, text, spoken):
    assert (say(text, lang) if " " in text else getattr(read(text, lang), "spoken", text)) == spoken


@given(st.text() | st.text("ABXsed'İßé\u0301"), st.text(), st.sampled_from(LANGUAGES))
def test_any_token_is_read_without_losing_a_letter(token, around, lang):
    reading = normalize_token(token, around, around, lang, None)
    if reading and token.isascii():
        assert re.sub("[ ']", "", reading.spoken).lower() == token.replace("'", "").lower()


def test_a_huge_token_or_context_is_no_trouble():
    assert read("X" * 10**6) is None
    assert normalize_token("FBI", "a " * 10**6, " a" * 10**6, "en", None).spoken == "F B I"


def test_the_papers_splits_and_features():
    assert set(splits("mymsn")) == {"AAAAA", "LLLLL", "LAAAA", "AALLL", "AAALL", "AAAAL"}
    assert {"mym:AAL", "CYC:AAL", "#m:#A", "word part True 2"} <= set(
        features("mymsn", "AALLL", {"my": 5})
    )


def test_a_mixed_token_split_in_the_wrong_place_is_wrong():
    examples = [Example("GMail", "LAAAA"), Example("WinNT", "AAALL"), Example("FBI", "LLL")]
    found = {"GMail": "LAAAA", "WinNT": "AAAAL", "FBI": "LLL"}
    assert score(found.get, examples) == {
        "accuracy": 2 / 3,
        "letters_f_measure": 1,
        "mixed_f_measure": 0.5,
    }


@pytest.mark.parametrize("lang", LANGUAGES)
def test_models_stay_small(lang):
    assert shipped_model(lang).stat().st_size < 1.5e6


def test_a_model_for_a_new_language_is_trained_and_used(cli, tmp_path):
    rows = ["token,label", "ГПочта,mixed", "мойрф,AAALL"]
    for first, second in itertools.product("БВГДКМ", repeat=2):
        rows += [f"{first}{second}С,letters", f"{first}А{second}О,word"]
    (tmp_path / "tokens.csv").write_text("\n".join(rows), "utf-8")
    model = tmp_path / "ru.model"
    outcome = cli(
        "train", "letters", tmp_path / "tokens.csv", "--output", model, "--lang", "ru", "--json"
    )
    assert outcome.objects[0]["held_out"] == 7
    assert outcome.objects[0]["letters_f_measure"] > 0.8
    found = [read(token, "ru", model) for token in ("СМК", "САДО", "мойрф")]
    assert found == [Reading("С М К", "letters"), None, Reading("мой Р Ф", "mixed")]
    with pytest.raises(ModelError, match="for the language 'ru', not 'en'"):
        read("FBI", "en", model)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("token\tlabel\nFBI\tletters\nNATO\tacronym", "line 3: the label 'acronym'"),
        ("token\tlabel\nFBI\tLL", "line 2: the label 'LL'"),
        ("token\tlabel\nB2B\tletters", "line 2: 'B2B' is not a run"),
        ("token\tlabel\ngmail\tmixed", "line 2: the case of 'gmail' shows no split"),
        ("token\tlabel\nFBI\tletters", "needs both"),
        ("FBI\tletters", "line 1: the header needs"),
    ],
)
def test_a_malformed_table_is_refused(cli, tmp_path, table, message):
    (tmp_path / "tokens.tsv").write_text(table)
    outcome = cli("train", "letters", tmp_path / "tokens.tsv", "--output", tmp_path / "model")
    assert (outcome.status, (tmp_path / "model").exists()) == (1, False)
    assert message in outcome.err


def test_a_small_table_builds_on_the_shipped_lexicon_and_alphabet(cli, tmp_path):
    (tmp_path / "tokens.tsv").write_text("token\tlabel\nBBC\tletters\nCBS\tletters\nSAP\tword")
    cli("train", "letters", tmp_path / "tokens.tsv", "--output", tmp_path / "model")
    found = [read(token, model=tmp_path / "model") for token in ("XQZ", "SAP", "STOP")]
    assert found == [Reading("X Q Z", "letters"), None, None]


def test_a_model_of_another_kind_is_refused():
    with pytest.raises(ModelError, match="a segmenter model, not a letters model"):
        read("FBI", model=segmenter_model("profiles"))
