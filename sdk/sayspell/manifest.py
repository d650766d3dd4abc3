"""Tables of recordings to learn words from."""

import os
from dataclasses import dataclass
from pathlib import Path

from sayspell.files import StrPath
from sayspell.textfiles import read_table


@dataclass(frozen=True)
class ManifestRow:
    """A row's line number and its recordings. A row that cannot be used has an `error`."""

    line: int
    spelled: Path | None
    said: Path | None
    error: str | None


def read_manifest(path: StrPath) -> list[ManifestRow]:
    """Read the columns `spelled` and `said`, or `audio`. Paths are relative to the manifest."""
    folder = Path(path).parent

    def located(cell: str | None) -> Path | None:
        if not cell:
            return None
        # A manifest from Windows has backslashes.
        return folder / (cell if os.path.exists(folder / cell) else cell.replace("\\", "/"))

    rows = []
    for row in read_table(path, ["spelled"], ["audio"], strict=False):
        spelled = located(row.cells.get("spelled") or row.cells.get("audio"))
        error = row.error or (None if spelled else "the row names no recording of the spelling")
        rows.append(ManifestRow(row.line, spelled, located(row.cells.get("said")), error))
    return rows
