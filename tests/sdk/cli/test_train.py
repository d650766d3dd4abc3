import numpy as np
import pytest

import sayspell
from sayspell import Trainer, hookimpl


@pytest.fixture
def calls(monkeypatch):
    """Add a plugin with a trainer, and give the arguments of each of its runs."""
    seen = []

    def train(arguments, frontend):
        seen.append(arguments)
        arguments.output.write_text(arguments.data.read_text() * arguments.times)
        return {"rows": 3, "accuracy": np.float32(0.5), "loss": float("nan")}

    def add_arguments(parser):
        parser.add_argument("--times", type=int, default=1)
        parser.add_argument("--scheduler")

    class Plugin:
        @hookimpl
        def register_trainers(self):
            return [Trainer("echo", "repeat 100% of the data", train, add_arguments)]

    monkeypatch.setattr(
        "sayspell.cli._main.Frontend", lambda: sayspell.Frontend(plugins=[Plugin()])
    )
    return seen


@pytest.fixture
def data(tmp_path):
    (tmp_path / "data").write_text("ab")
    return tmp_path / "data"


def test_a_plugins_trainer_runs_with_its_own_arguments(cli, calls, data, tmp_path):
    outcome = cli("train", "echo", data, "--output", tmp_path / "model", "--times", 2)
    assert (tmp_path / "model").read_text() == "abab"
    assert outcome.out.splitlines()[:2] == ["rows: 3", "accuracy: 0.5"]


def test_a_plugins_trainer_gets_the_executor_and_keeps_its_own_flags(cli, calls, data, tmp_path):
    command = "train", "echo", data, "--output", tmp_path / "model"
    assert (
        cli(*command, "--scheduler", "cosine").status == cli(*command, "--workers", 3).status == 0
    )
    assert (calls[0].scheduler, calls[0].executor, calls[1].executor.size) == ("cosine", None, 3)


@pytest.mark.parametrize("start", [("--json", "echo"), ("echo", "--json")])
def test_json_goes_before_or_after_the_kind(cli, calls, data, tmp_path, start):
    output = str(tmp_path / "model")
    outcome = cli("train", *start, data, "--output", output)
    assert outcome.objects == [{"rows": 3, "accuracy": 0.5, "loss": None, "output": output}]


def test_help_lists_the_kinds_and_their_arguments(cli, calls):
    assert all(kind in cli("train", "--help").out for kind in ("echo", "letters", "segmenter"))
    assert "--times" in cli("train", "echo", "--help").out


@pytest.mark.parametrize(
    ("output", "cause"),
    [
        ("none/model", "no such file"),
        (".", "a folder"),
        ("data", "overwrite"),
        ("data/x", "not a dir"),
    ],
)
def test_a_bad_output_is_refused_before_training(cli, calls, data, tmp_path, output, cause):
    outcome = cli("train", "echo", data, "--output", tmp_path / output)
    assert (outcome.status, calls, data.read_text()) == (1, [], "ab")
    assert cause in outcome.err
