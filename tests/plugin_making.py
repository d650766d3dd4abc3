"""Plugins for tests: made on the spot, or installed by pip in an environment of their own."""

import os
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

from sayspell import hookimpl


def plugin_with(hook, function, name="Odd", **options):
    """A plugin of one hook."""
    return type(name, (), {hook: staticmethod(hookimpl(**options)(function))})()


def answering(hook, answer):
    return plugin_with(hook, lambda: answer)


def new_shell(folder):
    """Run scripts in `folder`, where pip installs to a new environment that sees this one too."""
    home = folder / "environment"
    venv.create(home, symlinks=True)
    site = Path(sysconfig.get_path("purelib", "venv", {"base": home}))
    (site / "outer.pth").write_text("\n".join(map(os.path.abspath, filter(None, sys.path))))
    for program in ("pip", "pytest", "sayspell"):
        (home / "bin" / program).write_text(f'#!/bin/sh\nexec python -m {program} "$@"\n')
        (home / "bin" / program).chmod(0o755)
    variables = os.environ | {
        "PATH": f"{home / 'bin'}{os.pathsep}{os.environ['PATH']}",
        "PIP_NO_INDEX": "1",
        "PIP_NO_BUILD_ISOLATION": "0",  # pip reads this one the wrong way round
        "PIP_DISABLE_PIP_VERSION_CHECK": "1",
        "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
    }

    def run(script, cwd=folder):
        command = ["bash", "-euo", "pipefail", "-c", script]
        result = subprocess.run(command, cwd=cwd, env=variables, capture_output=True, text=True)
        assert result.returncode == 0, f"{script}\n{result.stdout}\n{result.stderr}"
        return result.stdout

    return run
