"""The tutorial, run as it is written."""

import re
from pathlib import Path

from tests.plugin_making import new_shell

PAGE = Path(__file__).parents[1] / "docs/extending/tutorial.md"
BLOCK = re.compile(
    r"(?:`(?P<file>[^`\n]+)`:\n\n)?^```(?P<kind>\w+)\n(?P<text>.*?)^```$", re.M | re.S
)


def test_the_tutorial_works(tmp_path):
    shell, folder, outputs = new_shell(tmp_path), tmp_path, []
    for file, kind, text in BLOCK.findall(PAGE.read_text("utf-8")):
        if kind == "sh":
            *output, place = shell(f"{text}\npwd", folder).splitlines()
            folder, outputs = Path(place), outputs + output
        elif kind == "console":
            for command, expected in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", text, re.M):
                assert shell(command, folder) == expected
        else:
            assert file, f"the page does not say where this goes:\n{text}"
            (folder / file).write_text(text, "utf-8")
    assert "3 passed" in outputs[-1]
