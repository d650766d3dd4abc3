import subprocess
import sys

import pytest

import sayspell

OURS = {"sayspell", "sayspell_plugins", "sayspell_recognizers", "pluggy"}
SLOW_STANDARD_MODULES = {"asyncio", "concurrent", "multiprocessing", "ssl"}
PROGRAM = """
import contextlib, sys
before = set(sys.modules)
with contextlib.suppress(SystemExit):
    {}
print(*{{name.partition(".")[0] for name in set(sys.modules) - before}})
"""


@pytest.mark.parametrize(
    "statement",
    [
        "import sayspell",
        "import sayspell.cli; sayspell.cli.main(['--help'])",
        "import sayspell.cli; sayspell.cli.main(['plugins'])",
    ],
)
def test_nothing_heavy_loads_until_it_is_used(statement):
    command = [sys.executable, "-c", PROGRAM.format(statement)]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = set(result.stdout.splitlines()[-1].split())
    assert "sayspell" in loaded
    assert loaded - OURS - (sys.stdlib_module_names - SLOW_STANDARD_MODULES) == set()


def test_the_dialogue_is_there_when_it_is_asked_for(frontend):
    assert isinstance(frontend.dialogue(), sayspell.Dialogue)
    assert set(sayspell.__all__) <= set(dir(sayspell))
    assert not hasattr(sayspell, "Monologue")
