"""Adds a type stub to the wheel for each old import path, since type checkers run no aliases."""

import runpy
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class AliasStubs(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._folder = tempfile.TemporaryDirectory()
        if version == "editable":  # the stubs would make a second `sayspell` folder
            return
        for old, new in runpy.run_path(f"{self.root}/sdk/sayspell/_compat.py")["ALIASES"].items():
            stub = Path(self._folder.name, old)
            stub.write_text(f"from {new} import *\n")
            build_data["force_include"][str(stub)] = f"{old.replace('.', '/')}.pyi"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._folder.cleanup()
