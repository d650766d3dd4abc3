"""Modules that have moved can still be imported by their released paths, in every way."""

import importlib
import subprocess
import sys

import pytest

from sayspell._compat import ALIASES


@pytest.mark.parametrize(("old", "new"), ALIASES.items())
def test_both_paths_give_one_module_under_its_present_name(old, new):
    module = importlib.import_module(old)
    assert module is importlib.import_module(new)
    assert module.__name__ == module.__spec__.name == new


@pytest.mark.parametrize(
    "statement",
    [
        "import sayspell.spoken; tokens = sayspell.spoken.TOKENS",
        "import sayspell.spoken as old; tokens = old.TOKENS",
        "import sayspell; tokens = sayspell.spoken.TOKENS",
        "from sayspell import spoken; tokens = spoken.TOKENS",
        "from sayspell.spoken import TOKENS as tokens",
        "import pickle; tokens = pickle.loads(b'csayspell.spoken\\nTOKENS\\n.')",
    ],
)
def test_an_old_path_works_as_a_programs_first_import(statement):
    check = "from sayspell.text.spoken import TOKENS; assert tokens is TOKENS"
    subprocess.run([sys.executable, "-W", "error", "-c", f"{statement}; {check}"], check=True)
