"""Tables of recordings to learn words from."""

import os
from dataclasses import dataclass
from pathlib import Path
from unicodedata import normalize

from sayspell.io.files import StrPath
from sayspell.io.textfiles import read_table


@dataclass(frozen=True)
class ManifestRow:
    """A row's line number and its recordings. A row that cannot be used has an `error`."""

    line: int
    spelled: Path | None
    said: Path | None
    error: str | None


def read_manifest(path: StrPath) -> list[ManifestRow]:
    """Read the columns `spelled` and `said`, or `audio`.

    Paths are relative to the manifest, or to the current folder if it comes through a pipe.
    """
    is_piped = not os.path.isfile(path) or Path(path).parent in (Path("/dev"), Path("/dev/fd"))
    folder = Path() if is_piped else Path(path).parent

    def located(cell: str | None) -> Path | None:
        # In a cell, a dash means "none" and not standard input.
        if not cell or Path(cell) == Path("-"):
            return None
        # Windows has backslashes, and macOS may keep an accent apart from its letter.
        slashed = cell.replace("\\", "/")
        forms = (cell, slashed, normalize("NFKC", slashed), normalize("NFD", slashed))
        return folder / next((form for form in forms if os.path.exists(folder / form)), slashed)

    rows = []
    for row in read_table(path, ["spelled"], ["audio"], strict=False):
        spelled = located(row.cells.get("spelled") or row.cells.get("audio"))
        error = row.error or (None if spelled else "the row names no recording of the spelling")
        rows.append(ManifestRow(row.line, spelled, located(row.cells.get("said")), error))
    return rows
