from contextlib import redirect_stdout
from dataclasses import replace

import numpy as np
import pytest
import soundfile
from hypothesis import given
from hypothesis import strategies as st

from sayspell import Audio, Classification, Frontend, InputError, ModelError, hookimpl
from sayspell.cli import main
from sayspell.models.modelfile import open_model
from sayspell.recognizer import PHONE_TOKENS
from sayspell_plugins.routing.confidence import confidence, fit_confidence
from sayspell_plugins.routing.words import split_words
from tests.speech import lattice, say

EXAMPLES = {
    "yes": ["yes", "yeah", "that's right", "correct", "yes it is", "yes that's correct"],
    "no": ["no", "nope", "that's wrong", "no it isn't", "no that's not right", "wrong"],
    "restart": ["start over", "let's start again", "back to step 1", "try again", "start again"],
}
TABLE = "label\ttext\n" + "".join(f"{k}\t{text}\n" for k, own in EXAMPLES.items() for text in own)


def trained(folder, *options, table=TABLE):
    (folder / "table.tsv").write_text(table, encoding="utf-8")
    paths = [str(folder / "table.tsv"), "--output", str(folder / "model.npz")]
    with redirect_stdout(None):
        assert main(["train", "classifier", *paths, *options]) == 0
    return folder / "model.npz"


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    return trained(tmp_path_factory.mktemp("maxent"))


@pytest.fixture(scope="module")
def bigrams(tmp_path_factory):
    return trained(tmp_path_factory.mktemp("cml"), "--method", "cml", "--order", "2")


def heard(phones):
    return lattice(phones.split(), PHONE_TOKENS)


@pytest.mark.parametrize("kind", ["model", "bigrams"])
def test_five_examples_a_class_route_new_sentences(request, cli, kind):
    lines = "Yes, please!\nno thanks\ncan we START over\n\npurple monkeys\n"
    result = cli("classify", "--model", request.getfixturevalue(kind), "--json", stdin=lines)
    assert [each["label"] for each in result.objects] == ["yes", "no", "restart", None, None]
    assert result.status == 0


def test_the_threshold_can_be_lowered_and_raised(cli, model):
    assert cli("classify", "--model", model, "correkt", "--min-confidence", 0).out[:4] == "yes\t"
    assert cli("classify", "--model", model, "yes", "--min-confidence", 1).out[:2] == "-\t"


def test_the_threshold_holds_for_any_plugin():
    class Unsure:
        @hookimpl
        def classify_utterance(self):
            return Classification("maybe", 0.4)

    found = Frontend(plugins=[Unsure()]).classify_utterance("hi", min_confidence=0.5)
    assert found == Classification(None, 0.4)


def test_examples_out_of_scope_get_no_label(tmp_path, frontend, model):
    others = ["is it raining", "is it late", "it is cold", "what time is it", "is it far"]
    table = TABLE + "".join(f"other\t{text}\n" for text in others)
    wary = trained(tmp_path, "--out-of-scope", "other", table=table)
    assert frontend.classify_utterance("is it", model=model).label == "yes"
    assert frontend.classify_utterance("is it", model=wary).label is None
    assert frontend.classify_utterance("is it late", model=wary, min_confidence=0).label in EXAMPLES


def test_the_order_of_the_rows_does_not_matter(tmp_path, model):
    header, *rows = TABLE.splitlines(keepends=True)
    assert trained(tmp_path, table=header + "".join(rows[::-1])).read_bytes() == model.read_bytes()


@pytest.mark.filterwarnings("default::sayspell.SayspellWarning")
@pytest.mark.parametrize("method", ["maxent", "ml", "cml"])
def test_one_example_a_class_trains_with_a_warning(tmp_path, capsys, frontend, method):
    model = trained(tmp_path, "--method", method, table="label,text\nда,да\nनहीं,नहीं\n")
    assert "too few: 'да'" in capsys.readouterr().err
    assert frontend.classify_utterance("नहीं", model=model).label == "नहीं"
    assert frontend.classify_speech(heard("D AA"), model=model).label is None


@given(st.text())
def test_any_text_gets_a_probability(frontend, model, bigrams, text):
    for each in model, bigrams:
        assert 0 <= frontend.classify_utterance(text, model=each).confidence <= 1


def test_words_keep_their_apostrophes_and_marks():
    assert split_words("It’s 'CAFE\u0301' no_2, नहीं") == ["it's", "café", "no", "2", "नहीं"]


def test_the_confidence_is_fitted_to_the_trials():
    random = np.random.default_rng(0)
    evidence = np.column_stack([np.ones(5000), random.normal(size=(5000, 4))])
    truth = np.array([1, 0.5, 0, -1, 2])
    is_right = random.random(5000) < confidence(evidence, truth)
    assert fit_confidence(evidence, is_right, np.ones(5000)) == pytest.approx(truth, abs=0.2)


@pytest.mark.parametrize("one_pass", [False, True])
@pytest.mark.parametrize(
    ("phones", "label", "text"),
    [
        ("Y EH S", "yes", "yes"),
        ("DH AE T S | R AO NG", "no", "that's wrong"),
        ("B AE K T AH S T EH P W AH N", "restart", "back to step 1"),
        ("P ER P AH L | M AH NG K IY Z", None, "<unk> <unk>"),
        ("", None, ""),
    ],
)
def test_lattices_are_routed_in_one_pass_or_two(frontend, bigrams, one_pass, phones, label, text):
    found = frontend.classify_speech(heard(phones), model=bigrams, one_pass=one_pass)
    assert found.label == label
    assert found.text == text or label is None


def test_recordings_are_routed_and_a_bad_one_is_named(tmp_path, cli, model):
    texts = ["yes please", "no, that's wrong", "start over", "what will the weather be tomorrow"]
    files = [tmp_path / f"{number}.wav" for number in range(6)]
    for file, audio in zip(files, [*map(say, texts), Audio(np.zeros(8000), 16000)], strict=False):
        soundfile.write(file, audio.samples, audio.rate)
    result = cli("classify", "--model", model, "--json", "--audio", *files)
    assert [each["label"] for each in result.objects] == ["yes", "no", "restart", None, None, None]
    assert result.objects[2]["text"] == "start over"
    assert (result.status, result.err.count("\n")) == (1, 1)
    assert "5.wav" in result.err


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("label\ttext\na\thi\na\tho\n", "only the class 'a'"),
        ("label\ttext\ncafé\thi\ncafe\u0301\tho\n", "only the class 'café'"),
        ("label\ttext\n", "no examples"),
        ("label\ttext\na\thi\n\tho\n", "line 3: the label is empty"),
        ("label\ttext\na\thi\nb\t?!\n", "line 3: the text has no words"),
        ("topic\ttext\na\thi\n", "needs the columns 'label' and 'text'"),
    ],
)
def test_a_bad_table_gets_one_line(tmp_path, cli, table, cause):
    (tmp_path / "bad.tsv").write_text(table)
    result = cli("train", "classifier", tmp_path / "bad.tsv", "--output", tmp_path / "model.npz")
    assert (result.status, result.err.count("\n")) == (1, 1)
    assert "bad.tsv" in result.err
    assert cause in result.err
    assert not (tmp_path / "model.npz").exists()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["a", "b", "--min-confidence", "50"], "between 0 and 1"),
        (["a", "--audio", "a.wav"], "not both"),
        (["a", "--one-pass"], "is for --audio"),
    ],
)
def test_bad_arguments_get_one_line(cli, model, arguments, cause):
    result = cli("classify", "--model", model, *arguments)
    assert (result.status, result.out, result.err.count("\n")) == (1, "", 1)
    assert cause in result.err


def test_one_pass_needs_class_models_and_any_pass_a_model(frontend, model):
    with pytest.raises(InputError, match="--method cml"):
        frontend.classify_speech(heard("N OW"), model=model, one_pass=True)
    with pytest.raises(InputError, match="train classifier"):
        frontend.classify_utterance("no")


def test_a_newer_or_truncated_model_is_refused(tmp_path, cli, model):
    with open_model(model, "classifier", 1) as file:
        replace(file, version=2).save(tmp_path / "newer.npz")
    (tmp_path / "cut.npz").write_bytes(model.read_bytes()[:-200])
    assert "upgrade sayspell" in cli("classify", "--model", tmp_path / "newer.npz", "hi").err
    assert "damaged" in cli("classify", "--model", tmp_path / "cut.npz", "hi").err


@pytest.mark.parametrize("kind", ["model", "bigrams"])
def test_a_model_with_any_array_cut_short_is_refused(request, tmp_path, frontend, kind):
    with open_model(request.getfixturevalue(kind), "classifier", 1) as file:
        pass
    for number, (name, array) in enumerate(file.arrays.items()):
        path = tmp_path / f"{number}.npz"
        replace(file, arrays={**file.arrays, name: array[: len(array) // 2]}).save(path)
        with pytest.raises(ModelError, match="damaged"):
            frontend.classify_speech(heard("N OW"), model=path)
