import subprocess
import sys

import pytest


@pytest.mark.parametrize("extra", ["livekit", "ovos", "pipecat"])
def test_a_missing_extra_says_what_to_install(extra):
    program = f"""
import sys

class Uninstalled:
    def find_spec(self, name, path, target=None):
        if name.startswith({extra!r}):
            raise ModuleNotFoundError(name=name)

sys.meta_path.insert(0, Uninstalled())
import sayspell.integrations.{extra}
"""
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert result.stderr.splitlines()[-1].endswith(f'pip install ".[{extra}]"')
