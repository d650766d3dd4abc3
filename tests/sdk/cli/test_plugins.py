import json
from pathlib import Path

import pytest

from tests.plugin_making import new_shell


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_a_new_project_passes_its_tests_installs_and_is_listed(cli, folder):
    (made,) = cli("plugins", "new", "chat-Words", "--json").objects
    assert all(Path(file).is_file() for file in made["files"])
    shell = new_shell(folder)
    assert "3 passed" in shell("cd chat-Words; pytest")
    shell("pip install ./chat-Words; rm -r chat-Words")
    listed = json.loads(shell("sayspell plugins --json").splitlines()[0])
    assert listed == {
        "name": "chat-Words", "version": "0.1.0", "hooks": ["normalize_token"], "error": None
    }  # fmt: skip
    assert shell("sayspell normalize 'BRB in 5'") == "be right back in five\n"


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        *((name, "cannot name a plugin") for name in ("", "9lives", "../up", "a b", "a.b", "é")),
        *((name, "cannot name a plugin") for name in ("a-", "a\n", "a" * 65)),
        *((name, "keyword or module") for name in ("class", "json", "winreg", "NumPy", "sayspell")),
        ("turbo", "installed already"),
    ],
)
def test_a_bad_name_is_refused(cli, folder, name, cause):
    outcome = cli("plugins", "new", name)
    assert (outcome.status, outcome.err.count("\n"), list(folder.iterdir())) == (1, 1, [])
    assert cause in outcome.err


@pytest.mark.parametrize("make", [Path.mkdir, Path.touch, lambda path: path.symlink_to("gone")])
def test_what_is_there_is_left_alone(cli, folder, make):
    make(folder / "mine")
    assert "there already" in cli("plugins", "new", "mine").err
    assert list(folder.glob("*/*")) == []


def test_a_full_disk_leaves_no_half_project(cli, folder, monkeypatch):
    def fail(*arguments):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_text", fail)
    assert "mine: cannot write: no space" in cli("plugins", "new", "mine").err
    assert list(folder.iterdir()) == []
