import io
import json
import os
import signal
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import settings

import sayspell
from sayspell.cli import main

PROJECT = Path(__file__).resolve().parent.parent

# The first example may have to wait for numba.
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


def pytest_configure(config):
    config.addinivalue_line("markers", "unobtainable: needs something that CI cannot get")
    # Run in the background, the suite would ignore Ctrl-C, and so would the programs under test.
    signal.signal(signal.SIGINT, signal.default_int_handler)


NO_CORPORA = "set SAYSPELL_CORPORA to the folder of corpora"


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    must_run = os.environ.get("SAYSPELL_NO_SKIPS") and not item.get_closest_marker("unobtainable")
    # The corpora are not part of the project, so a machine without them can't fetch them.
    is_skipped = report.skipped and not hasattr(report, "wasxfail")
    if is_skipped and must_run and NO_CORPORA not in str(report.longrepr):
        report.outcome, report.longrepr = "failed", f"skipped, which CI forbids: {report.longrepr}"
    return report


@pytest.fixture(scope="session", autouse=True)
def _without_the_developers_lexicon(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SAYSPELL_LEXICON", str(tmp_path_factory.mktemp("default") / "lexicon.db"))
        # Or what a command prints would depend on which test was the first to need a function.
        patch.setenv("SAYSPELL_COMPILE_NOTICE", "0")
        yield


@pytest.fixture(scope="module")
def ovos_configuration(tmp_path_factory):
    """The file that OpenVoiceOS reads in place of the developer's.

    It finds its folders when it is first imported, so every test that may import it needs this.
    """
    folder = tmp_path_factory.getbasetemp() / "ovos"
    configuration = folder / "mycroft" / "mycroft.conf"
    configuration.parent.mkdir(parents=True, exist_ok=True)
    configuration.write_text("{}")
    with pytest.MonkeyPatch.context() as patch:
        for name in ("XDG_CONFIG_HOME", "XDG_CONFIG_DIRS", "XDG_DATA_HOME", "XDG_STATE_HOME"):
            patch.setenv(name, str(folder))
        for name in ("MYCROFT_SYSTEM_CONFIG", "OVOS_DISTRIBUTION_CONFIG"):
            patch.setenv(name, str(folder / "none.conf"))
        yield configuration


@pytest.fixture(scope="session")
def corpora():
    folder = Path(os.environ.get("SAYSPELL_CORPORA", PROJECT.parent / "shared" / "corpora"))
    if not folder.is_dir():
        pytest.skip(NO_CORPORA)
    return folder


@pytest.fixture(scope="session")
def frontend():
    return sayspell.Frontend()


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def objects(self):
        return [json.loads(line) for line in self.out.split("\n") if line]


@pytest.fixture
def cli(capsys, monkeypatch):
    """Run the command line in this process."""

    def run(*arguments, stdin=b""):
        content = stdin.encode() if isinstance(stdin, str) else stdin
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return Outcome(status, *capsys.readouterr())

    return run
