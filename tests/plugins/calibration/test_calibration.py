import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sayspell import Hit, InputError, ModelError
from sayspell.models.modelfile import ModelFile
from sayspell_plugins.calibration.train import fit_calibrator

SHORT, LONG = "cat dog sun pig hat".split(), "umbrella yesterday elephant hospital holiday".split()


def hit(query, raw, **sources):
    return Hit(query, "a.wav", 1.0, 2.0, raw, **sources)


def judged(count):
    """An engine that is too sure of short words, and too unsure of long ones."""
    rng = np.random.default_rng(0)
    pairs = zip(rng.choice(SHORT + LONG, count).tolist(), rng.random(count).tolist(), strict=True)
    return [(q, raw, bool(rng.random() < raw ** (3 if q in SHORT else 0.3))) for q, raw in pairs]


@pytest.mark.parametrize("form", ["table", "json"])
def test_another_engine_is_calibrated(cli, frontend, tmp_path, form):
    rows = judged(2000)
    lines = ["query\traw\tcorrect", *("\t".join(map(str, row)) for row in rows)]
    if form == "json":
        lines = [
            json.dumps({"query": q, "raw": r, "correct": c, "word_raw": None}) for q, r, c in rows
        ]
    (tmp_path / "hits").write_text("\n".join(lines))
    model = tmp_path / "model"
    (figures,) = cli("train", "calibrator", tmp_path / "hits", "--output", model, "--json").objects
    assert figures["calibration_error_after"] < figures["calibration_error_before"] / 2
    asked = [hit("bed", 0.5), hit("tomorrow's", 0.5), hit("bed", 0.5, phone_raw=0.1, word_raw=0.9)]
    found = [h.confidence for h in frontend.calibrate_hits(asked, model=model)]
    assert found == pytest.approx([0.5**3, 0.5**0.3, 0.5**3], abs=0.12)


def test_the_papers_mapping_meets_its_constraint_and_adds_sources(frontend):
    rows = judged(1000)
    views = [
        [(hit(q, r, **{name: r}), c) for q, r, c in rows] for name in ("phone_raw", "word_raw")
    ]
    model = fit_calibrator(views, frontend, "paper", rho=1.0)
    short = [(h, c) for h, c in views[0] if h.query in SHORT]
    predicted = sum(h.confidence for h in model.calibrate([h for h, _ in short], frontend))
    assert predicted == pytest.approx(sum(c for _, c in short), abs=0.5)
    asked = [hit("cat", 0.4, phone_raw=0.4, word_raw=w) for w in (None, 0.0, 0.4)]
    alone, with_nothing, both = (h.confidence for h in model.calibrate(asked, frontend))
    assert (with_nothing, both) == pytest.approx((alone, 2 * alone), rel=0.02)


def test_rank_weights_favour_the_best_hits(frontend):
    hits = [(hit("cat", 0.5 - rank * 1e-6), rank < 10) for rank in range(100)]
    for rho, expected in ((1.0, 0.1), (0.9, 1 - 0.9**10)):
        (found,) = fit_calibrator([hits], frontend, "paper", rho).calibrate([hits[0][0]], frontend)
        assert found.confidence == pytest.approx(expected, abs=0.01)


@given(st.lists(st.builds(hit, st.sampled_from(["cat", "$5", "서울", ""]), st.floats(0, 1))))
def test_hits_come_back_in_order_with_probabilities(frontend, hits):
    found = frontend.calibrate_hits(hits)
    assert [replace(h, confidence=None) for h in found] == hits
    assert all(0 <= h.confidence <= 1 for h in found)


def test_a_long_word_needs_less_phone_posterior(frontend):
    short, long = frontend.calibrate_hits(
        [hit(q, 0.02, phone_raw=0.02) for q in ("cat", "catastrophe")]
    )
    assert short.confidence < 0.2 < 0.6 < long.confidence


@pytest.mark.parametrize("raw", [-3.0, 80.0, float("nan")])
def test_a_score_is_no_posterior(frontend, raw):
    with pytest.raises(InputError, match="from 0 to 1"):
        frontend.calibrate_hits([hit("cat", raw)])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("query,raw\ncat,0.5", "line 1: the header needs"),
        ("query,raw,correct\ncat,0.5,1", "both right and wrong"),
        ("query,raw,correct\ncat,0.5,1\ncat,high,0", "line 3: raw must be"),
        ("query,raw,correct\ncat,0.5,", "line 2: correct must be"),
        ("query,raw,correct\n,0.5,1", "line 2: query must be"),
        ('{"query": "cat", "raw": 0.5, "correct": true}\n[]', "line 2: not a JSON object"),
    ],
)
def test_bad_tables(cli, tmp_path, content, cause):
    (tmp_path / "hits").write_text(content)
    outcome = cli("train", "calibrator", tmp_path / "hits", "--output", tmp_path / "model")
    assert (outcome.status, cause in outcome.err) == (1, True)


@pytest.mark.parametrize(("version", "cause"), [(1, "damaged"), (2, "upgrade")])
def test_bad_models(frontend, tmp_path, version, cause):
    ModelFile("calibrator", version, {}, {}).save(tmp_path / "model")
    with pytest.raises(ModelError, match=cause):
        frontend.calibrate_hits([], model=tmp_path / "model")
