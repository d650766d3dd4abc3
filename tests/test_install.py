import os
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path

from tests.speech import SAID, SPELLED

PROJECT = Path(__file__).resolve().parent.parent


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

    # -S leaves out the editable install of the checkout; the dependencies are still found.
    libraries = os.pathsep.join([str(tmp_path / "site"), sysconfig.get_path("purelib")])
    result = subprocess.run(
        [sys.executable, "-S", "-m", "sayspell", "learn", "--said", SAID, "--spelled", SPELLED],
        cwd=tmp_path, env=os.environ | {"PYTHONPATH": libraries}, capture_output=True, text=True,
    )  # fmt: skip
    assert result.stdout.startswith("kowalski   K "), result.stderr
    assert "warning" not in result.stderr
