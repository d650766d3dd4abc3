import itertools
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sayspell.models.modelfile import open_model
from sayspell_plugins.rankers.letters.model import shipped_model as letters_model
from sayspell_plugins.segmentation import METHODS, shipped_model
from sayspell_plugins.segmentation.boundaries import boundaries
from sayspell_plugins.segmentation.profiles import ProfileModel
from sayspell_plugins.segmentation.segmenter import Segmenter
from sayspell_plugins.segmentation.train import geminate_rule, total_error_rate


def spaced(word, starts):
    return word[0] + "".join(
        " " * start + letter for start, letter in zip(starts, word[1:], strict=True)
    )


@pytest.mark.parametrize("method", METHODS)
def test_the_papers_example(cli, method):
    assert cli("segment", "--method", method, "faithfully").out == "f ai th f u ll y\n"


def test_case_accents_and_other_text_pass_through(cli):
    outcome = cli("segment", stdin="Shéep's  THING\n\nche\u0301ck 東京 👩🏽‍🔬\n")
    assert outcome.out == "Sh ée p ' s     TH I NG\n\nch e\u0301 ck   東 京   👩🏽‍🔬\n"
    assert cli("segment", "--json", "ship").objects == [
        {"spelling": "ship", "segments": ["sh", "i", "p"]}
    ]


@given(st.text() | st.text("aeht İß$\u0301\u200d\ud800"), st.sampled_from(METHODS))
def test_segments_join_to_the_text(frontend, text, method):
    segments = frontend.segment_spelling(text, method=method)
    assert "".join(segments) == text
    assert all(segments)


@pytest.mark.parametrize("method", METHODS)
def test_a_very_long_word_is_segmented_throughout(frontend, method):
    assert frontend.segment_spelling("shop" * 10000, method=method).count("o") == 10000


def test_the_backward_profile_removes_what_the_forward_one_alone_finds():
    model = ProfileModel({"ai": (5, 0), "ll": (5, 0), "ful": (5, 0), "x": (-9, 5), "ss": (5, 0)})
    assert (
        spaced("faifully", [not joined for joined in model.forward("faifully")]) == "f ai f ull y"
    )
    assert spaced("faifully", model.boundaries("faifully")) == "f ai f u ll y"


def test_peaks_at_the_two_ends_of_a_trigram_are_one_contraction():
    weights = {"": (-2, -2), "tio": (5, 0)}
    assert (
        spaced("nation", ProfileModel(weights, strict=False).boundaries("nation")) == "n a ti o n"
    )
    assert all(ProfileModel(weights, strict=True).boundaries("nation"))


def test_a_last_letter_that_contracts_alone_joins_the_one_before():
    model = ProfileModel({"": (-2, -2), "q$": (5, 0), "lq$": (-5, 0)}, strict=False)
    assert spaced("qalq", model.boundaries("qalq")) == "q a lq"
    assert model.boundaries("q") == []


@pytest.mark.parametrize(("stated", "segments"), [(True, "n a ti o ns"), (False, "n a t i o n s")])
def test_a_file_without_a_threshold_is_read_as_it_was_at_first(tmp_path, stated, segments):
    model = ProfileModel({"tio": (5, 0), "ns": (1.8, 0)}, strict=False)
    Segmenter(model, "ainost").save(tmp_path / "model")
    with open_model(tmp_path / "model", "segmenter", 1) as file:
        kept = file.settings if stated else ("method", "alphabet", "weights")
        replace(file, settings={key: file.settings[key] for key in kept}).save(tmp_path / "copy")
    assert Segmenter.load(tmp_path / "copy").segments("nations") == segments.split()


def test_an_expansion_does_not_mask_a_contraction():
    model = ProfileModel({"ex": (-9, 5), "ss": (5, 0)})
    assert spaced("excess", model.boundaries("excess")) == "e x c e ss"


@pytest.mark.parametrize(
    ("alignment", "segments"),
    [
        ("k: n:N i:AY1 g: h: t:T", "kn igh t"),
        ("s:S i:IH1 n: g:NG", "s i ng"),
        ("o: u:AW1 t:T", "ou t"),
        ("g:G u: e:EH1 s:S s:", "gu e ss"),
        ("n:N a:EY1 t:SH i:AH0 o: n:N", "n a ti o n"),
        ("b:B e:IY1 a: n:N", "b ea n"),
        ("c:CH h: e:IY1 a: p:P", "ch ea p"),
        ("l:L i:IH1 t:T t:AH0 l:L e:", "l i tt le"),
    ],
)
def test_alignments_give_the_segments_that_a_reader_expects(alignment, segments):
    graphones = [(part[0], tuple(part[2:].split())) for part in alignment.split()]
    assert spaced(segments.replace(" ", ""), boundaries(graphones)) == segments


def test_the_error_rate_counts_missed_and_false_boundaries_among_all_gaps():
    assert (
        total_error_rate(geminate_rule, {"shell": [False, True, True, False], "zoo": [True, True]})
        == 2 / 6
    )


@pytest.mark.parametrize("method", METHODS)
def test_a_users_segmenter_learns_their_spelling(cli, tmp_path, method):
    syllables = [
        (c + v, f"{p} {v}")
        for c, p in zip(["sh", "k", "t", "h", "s"], "ʃkths", strict=True)
        for v in "aoi"
    ]
    lines = [f"{a}{b} {p} {q}" for (a, p), (b, q) in itertools.product(syllables, repeat=2)]
    (tmp_path / "words").write_text("\n".join(lines), "utf-8")
    model = tmp_path / "model"
    outcome = cli(
        "train", "segmenter", tmp_path / "words", "--output", model, "--method", method, "--json"
    )
    assert (
        outcome.objects[0]["total_error_rate"] == 0 < outcome.objects[0]["geminate_rule_error_rate"]
    )
    assert cli("segment", "--model", model, "kashito").out == "k a sh i t o\n"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--method", "guess"], "method 'guess'"),
        (["--model", "missing.npz"], "missing.npz: no such file"),
        (["--model", letters_model("en")], "a letters model, not a segmenter model"),
        (["--model", shipped_model("profiles"), "--method", "aligned"], "method is 'profiles'"),
    ],
)
def test_a_wrong_method_or_model_is_one_error(cli, options, message):
    outcome = cli("segment", *options, "one", "two")
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (1, "", 1)
    assert message in outcome.err
