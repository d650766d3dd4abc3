from itertools import product

import numpy as np
import pytest

from sayspell import InputError, ModelError
from sayspell.models.modelfile import ModelFile, open_model
from sayspell_plugins.rankers.stress import FEATURE_GROUPS
from sayspell_plugins.rankers.stress.data import Entry, read_entries
from sayspell_plugins.rankers.stress.model import shipped_model
from sayspell_plugins.rankers.stress.ranker import Settings, StressRanker
from sayspell_plugins.rankers.stress.train import letter_examples, split

# A synthetic language, in which the ending decides the stress.
STEMS = ["".join(letters) for letters in product("бдкмс", "аоу", "лнрт")]
WORDS = [word for s in STEMS for word in (f"{s}ёж", f"{s}и́ла", f"{s[:2]}\u0301{s[2]}ыш")]


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        (tmp_path / "data.txt").write_text(text, encoding)
        return tmp_path / "data.txt"

    return save


@pytest.mark.parametrize(
    "text",
    [
        "Вода́\n\nёжик\n",
        "# words\r\nвод+а \r\n+ёжик",
        "form\nвода́\nё́жик",
        'My words\nNote;Stressed\nx;"вода́"\n;ёжик\n',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_lists_and_tables_give_the_same_entries(saved, text, encoding):
    assert read_entries(saved(text, encoding)) == [Entry("вода́"), Entry("ё́жик")]


@pytest.mark.parametrize(
    "text",
    [";;; CMUdict\nABOUT(2)  AH0 B AW1 T # note\nA. EY1\n", "word,phones\nabout,AH0 B AW1 T"],
)
def test_a_dictionary_gives_letters_and_phones(saved, text):
    assert read_entries(saved(text)) == [Entry("abo\u0301ut", ("AH0", "B", "AW1", "T"))]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("вода́\nмолоко", "line 2: 'молоко' has no stress mark"),
        ("вода́\nвод\u0301а", "line 2: .* not a vowel"),
        ("вода́\nдва сло́ва", "line 2: .* not one word"),
        ("lemma\tform\nвода\tвода́\nвода\t", "line 3: '' is not one word"),
        ("form\nвода́\tлишнее", "line 2: more cells"),
        ("вода́\n" + "а" * 500, "line 2: .* longer than"),
        ("cat K AE1 T\ndog D AO G", "line 2: .* no stress digit"),
        ("cat K AE1 T\ndog D QQ1 G", "line 2: 'QQ1' is not an ARPAbet phone"),
        ("cat K AE1 T\ndog", "line 2: 'dog' has no phones"),
        ("", "no word has its stress marked"),
    ],
)
def test_a_malformed_file_is_refused_with_its_line(saved, text, cause):
    with pytest.raises(InputError, match=f"data.txt: {cause}"):
        read_entries(saved(text))


def test_a_word_that_looks_like_a_header_is_a_word(saved):
    assert read_entries(saved("báker\nform")) == [Entry("ba\u0301ker"), Entry("form")]


def test_a_trained_model_marks_new_words_and_keeps_its_exceptions(cli, saved, tmp_path):
    data, model = saved("\n".join([*WORDS, "ба́лила", "да́леж"])), tmp_path / "model"
    (figures,) = cli("train", "stress", data, "--output", model, "--json").objects
    assert figures["accuracy on held-out words"] > 0.85
    outcome = cli("stress", "--lang", "ru", "--model", model, "--json", "Пунила пунеж пуныш балила")
    assert outcome.objects[0]["text"] == "Пуни́ла пунёж пу́ныш бали́ла"
    assert outcome.objects[0]["words"][3]["alternatives"][0]["marked"] == "ба́лила"


def test_secondary_stress_is_learned_where_the_data_has_it(cli, saved, tmp_path):
    data = saved("\n".join([*WORDS, *(f"сро\u0300чно{stem}и́ла" for stem in STEMS)]))
    cli("train", "stress", data, "--output", tmp_path / "model")
    outcome = cli("stress", "--lang", "ru", "--model", tmp_path / "model", "срочнопунила")
    assert outcome.out == "сро\u0300чнопуни́ла\n"


def test_a_dictionary_trains_a_model_of_phones(cli, frontend, saved, tmp_path):
    lines = [f"{a}a{b}ee {a} AE2 {b} IY1" for a, b in product("BDFKLM", repeat=2)]
    cli("train", "stress", saved("\n".join(lines)), "--output", tmp_path / "model")
    found = frontend.predict_stress(
        "sanee", lang="en", phones="S AE N IY", model=tmp_path / "model"
    )
    assert (found[0].marked, found[0].phones) == ("sane\u0301e", ("S", "AE2", "N", "IY1"))


@pytest.mark.parametrize("group", FEATURE_GROUPS)
def test_each_feature_group_learns_alone(saved, group):
    examples = letter_examples(read_entries(saved("\n".join(WORDS))))
    assert StressRanker.trained(examples[30:], Settings([group])).accuracy(examples[:30]) == 1
    assert StressRanker.trained(examples[30:], Settings([])).accuracy(examples[:30]) < 0.5


def test_held_out_words_and_families_are_not_trained_on():
    training, held = split([Entry(word, family=word[0] + word[-1]) for word in WORDS])
    assert sorted(e.reading for e in training + held["words"] + held["lemmas"]) == sorted(WORDS)
    assert held["words"]
    assert held["lemmas"]
    assert {e.family for e in training}.isdisjoint(e.family for e in held["lemmas"])


@pytest.mark.parametrize(
    "damage",
    [
        {"letters/weights": np.zeros(0, np.int8)},
        {"letters/scale": np.array(np.nan)},
        {"letters/patterns": np.array(["0x1"])},
        {"listing/weights": np.ones(1)},
    ],
)
def test_a_damaged_model_is_refused(frontend, tmp_path, damage):
    with open_model(shipped_model("nl"), "stress", 1) as file:
        ModelFile("stress", 1, file.settings, {**file.arrays, **damage}).save(tmp_path / "model")
    with pytest.raises(ModelError, match="damaged"):
        frontend.stress("water", lang="nl", model=tmp_path / "model")


@pytest.mark.parametrize(("lang", "megabytes"), [("ru", 10), ("en", 3), ("nl", 3)])
def test_the_shipped_models_are_small(lang, megabytes):
    assert shipped_model(lang).stat().st_size < megabytes * 10**6
