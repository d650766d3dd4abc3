import ast
import os
import re
import subprocess
import sys
import sysconfig
import tomllib
import zipfile
from importlib.metadata import distributions
from pathlib import Path

from tests.speech import SAID, SPELLED

PROJECT = Path(__file__).resolve().parent.parent
COMES_WITH = {
    "distributed": ["dask"],
    "livekit_agents": ["livekit"],
    "ovos_plugin_manager": ["ovos_bus_client", "ovos_config", "ovos_utils"],
    "pipecat_ai": ["pipecat"],
}


def test_the_wheel_learns_a_word_from_outside_the_checkout(tmp_path):
    build = [
        sys.executable,
        "-m",
        "hatchling",
        "build",
        "--target",
        "wheel",
        "--directory",
        tmp_path,
    ]
    subprocess.run(build, cwd=PROJECT, check=True, capture_output=True)
    (wheel,) = tmp_path.glob("*.whl")
    assert wheel.stat().st_size < 80_000_000
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
    (installed,) = distributions(path=[str(tmp_path / "site")])
    assert "sayspell.text.spoken" in (tmp_path / "site/sayspell/spoken.pyi").read_text()
    assert {"opm.stt", "opm.transformer.dialog"} <= installed.entry_points.groups

    # -S leaves out the editable install of the checkout; the dependencies are still found.
    libraries = os.pathsep.join([str(tmp_path / "site"), sysconfig.get_path("purelib")])
    result = subprocess.run(
        [sys.executable, "-S", "-m", "sayspell", "learn", "--said", SAID, "--spelled", SPELLED],
        cwd=tmp_path, env=os.environ | {"PYTHONPATH": libraries}, capture_output=True, text=True,
    )  # fmt: skip
    assert result.stdout.startswith("kowalski   K "), result.stderr
    assert "warning" not in result.stderr


def test_every_library_that_the_product_imports_is_required_by_it_or_by_an_extra():
    project = tomllib.loads((PROJECT / "pyproject.toml").read_text())["project"]
    extras = project["optional-dependencies"]
    requirements = project["dependencies"] + [
        line for name in extras.keys() - {"test", "lint", "benchmarks"} for line in extras[name]
    ]
    declared = {re.match(r"[\w-]+", line)[0].replace("-", "_") for line in requirements}
    declared |= {name for line in declared for name in COMES_WITH.get(line, ())}
    imported = {
        name
        for root in ("sdk", "plugins", "recognizers")
        for path in (PROJECT / root).rglob("*.py")
        for name in imports_of(path)
        if not name.startswith("sayspell")
    }
    assert imported - sys.stdlib_module_names - declared == set()


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.partition(".")[0]
