"""Finding the recordings in folders."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from sayspell.io.files import StrPath

_SUFFIXES = frozenset(
    """.aif .aifc .aiff .au .caf .flac .mp3 .oga .ogg .opus .rf64 .sph .w64 .wav .wave
    .3gp .aac .amr .m4a .m4b .mka .mov .mp4 .webm .wma""".split()
)


def find_recordings(paths: Iterable[StrPath]) -> list[Path]:
    """Expand folders, recursively, to their audio files. Other paths pass through.

    Hidden files and folders are skipped. An unreadable folder is returned itself, so that indexing
    it reports the cause.
    """
    return list(dict.fromkeys(found for path in paths for found in _under(Path(path), ())))


def _under(path: Path, above: tuple[str, ...]) -> Iterator[Path]:
    try:
        names = sorted(os.listdir(path))
    except (OSError, ValueError):
        yield path
        return
    if (real := os.path.realpath(path)) in above:  # a link that leads in a circle
        return
    for child in (path / name for name in names if not name.startswith(".")):
        if os.path.isdir(child) or child.suffix.lower() in _SUFFIXES:
            yield from _under(child, (*above, real))
