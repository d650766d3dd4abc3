"""Tables of recordings to learn words from."""

import os
from dataclasses import dataclass
from pathlib import Path

from sayspell.files import StrPath
from sayspell.textfiles import read_table


@dataclass(frozen=True)
class ManifestRow:
    """A row's line number and its recordings. An empty cell is None."""

    line: int
    spelled: Path | None
    said: Path | None


def read_manifest(path: StrPath) -> list[ManifestRow]:
    """Read the columns `spelled` and `said`, or `audio`. Paths are relative to the manifest."""
    folder = Path(path).parent

    def located(cell: str | None) -> Path | None:
        if not cell:
            return None
        # A manifest from Windows has backslashes.
        return folder / (cell if os.path.exists(folder / cell) else cell.replace("\\", "/"))

    return [
        ManifestRow(
            row.line,
            located(row.cells.get("spelled") or row.cells.get("audio")),
            located(row.cells.get("said")),
        )
        for row in read_table(path, ["spelled"], ["audio"])
    ]
