"""An index of recordings."""

import os
from collections.abc import Callable, Iterator
from pathlib import Path

from sayspell.audio import Audio, read_blocks
from sayspell.errors import InputError
from sayspell.files import StrPath, open_input
from sayspell.frontend import Frontend
from sayspell.results import Hit
from sayspell.search._store import Store

_LATTICES = ("hybrid", "phones", "words")


class Index:
    """The phone and word lattices of recordings, in one file.

    With `create`, a missing file is made. A file that cannot be used raises `ModelError`. Threads
    and processes may add to an index and search it at the same time.
    """

    def __init__(
        self, path: StrPath, frontend: Frontend | None = None, *, create: bool = False
    ) -> None:
        self._store = Store(Path(path), create)
        self._frontend = frontend or Frontend()

    def files(self) -> list[str]:
        """The recordings' absolute paths, sorted."""
        return self._store.files()

    def add(self, file: StrPath, *, progress: Callable[[float], object] | None = None) -> bool:
        """Index a recording, unless it is there unchanged, and say whether it was indexed.

        `progress` is called with the seconds read since its last call. If the recording cannot be
        read, `InputError` is raised and the index stays as it was.
        """
        from sayspell.search._pieces import pieces

        def blocks() -> Iterator[Audio]:
            for block in read_blocks(file):
                if progress:
                    progress(block.seconds)
                yield block

        if not os.path.isfile(file):
            if not os.path.exists(file) or os.path.isdir(file):
                open_input(file).close()  # which words the error
            raise InputError(f"{os.fspath(file)}: a pipe or a device cannot be indexed")
        path, status, recognizer = os.path.abspath(file), os.stat(file), self._frontend.recognizer
        stamp = f"{status.st_size} {status.st_mtime_ns} {recognizer.name}"
        if self._store.stamp(path) == stamp:
            return False
        self._store.put(path, stamp, pieces(recognizer, blocks()))
        return True

    def remove(self, file: StrPath) -> None:
        """Take a recording out of the index, if it is there."""
        self._store.delete(os.path.abspath(file))

    def search(
        self,
        query: str,
        *,
        min_confidence: float = 0.01,
        lattices: str = "hybrid",
        model: StrPath | None = None,
    ) -> list[Hit]:
        """Where a word or a phrase was said, the surest place first.

        `lattices` is "phones", "words" or "hybrid". `model` is a calibrator's file. A query that is
        empty or has no pronunciation raises `InputError`.
        """
        from sayspell.search._hits import raw_hits

        if lattices not in _LATTICES:
            raise InputError(f"lattices must be one of {', '.join(_LATTICES)}, not {lattices!r}")
        if not 0 <= min_confidence <= 1:
            raise InputError(f"the least confidence lies between 0 and 1, not {min_confidence}")
        found = raw_hits(self._frontend, self._store, query, lattices)
        hits = self._frontend.calibrate_hits(found, model=model)
        kept = [hit for hit in hits if (hit.confidence or 0) >= min_confidence]
        return sorted(kept, key=lambda hit: -(hit.confidence or 0))
