import sys

import pytest

from sayspell.compiled import compiled
from sayspell.io import _progress
from sayspell.io._progress import CompileNotice


@pytest.fixture
def notice(monkeypatch):
    monkeypatch.delenv("SAYSPELL_COMPILE_NOTICE")
    monkeypatch.setattr("sayspell.compiled.COMPILE_NOTICE", fresh := CompileNotice())
    return fresh


def compile_one():
    """A function with no source file has no cache, so numba compiles it every time."""
    names = {"__name__": "sayspell.compiled"}
    exec("def _twice(x): return 2 * x", names)
    assert compiled(names["_twice"])(2) == 4


def test_a_command_logs_its_progress_now_and_then(notice, capsys, monkeypatch):
    compile_one()
    assert capsys.readouterr().err == ""
    notice.is_logged = True
    monkeypatch.setattr(_progress, "_SECONDS_BETWEEN_LINES", 1e6)
    compile_one()
    compile_one()
    monkeypatch.setattr(_progress, "_SECONDS_BETWEEN_LINES", -1)
    compile_one()
    first, later = capsys.readouterr().err.splitlines()
    assert "sayspell prepare" in first and later.endswith("function 3 (twice)")


def test_a_terminal_is_left_with_one_line(notice, capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    compile_one()
    first, rest = capsys.readouterr().err.split("\n")
    shown, blank, _ = rest.split("\r")
    assert "once" in first and "twice" in shown and blank.isspace() and len(blank) >= len(shown)


def test_prepare_needs_a_cache_to_write_to(cli, tmp_path, monkeypatch):
    (tmp_path / "cache").touch()
    monkeypatch.setenv("SAYSPELL_CACHE", str(tmp_path / "cache"))
    outcome = cli("prepare")
    assert outcome.status == 1 and "set SAYSPELL_CACHE" in outcome.err
