"""An index of recordings."""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from functools import partial
from pathlib import Path
from typing import NamedTuple

from sayspell.audio import Audio, read_blocks
from sayspell.errors import InputError, SayspellError
from sayspell.executor import WorkerKilled, in_order
from sayspell.frontend import Frontend
from sayspell.io.files import StrPath, open_input
from sayspell.results import Hit
from sayspell.search._store import Piece, Store

_LATTICES = ("hybrid", "phones", "words")


class Added(NamedTuple):
    """The outcome of adding a recording: newly indexed (`is_new`), unchanged, or an `error`."""

    file: StrPath
    is_new: bool
    error: SayspellError | None = None


class _Step(NamedTuple):
    """A section of a recording; or with no `seconds`, its end. No `stamp` means nothing to add."""

    file: StrPath
    stamp: str | None
    seconds: float | None = None
    error: InputError | None = None


_Done = tuple[_Step, Future[list[Piece]]]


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

        `progress` is called with the seconds heard since its last call. If the recording cannot be
        read, `InputError` is raised and the index stays as it was.
        """
        (added,) = self.add_all([file], progress=progress)
        if added.error:
            raise added.error
        return added.is_new

    def add_all(
        self,
        files: Iterable[StrPath],
        *,
        executor: Executor | None = None,
        progress: Callable[[float], object] | None = None,
    ) -> Iterator[Added]:
        """Lazily `add` each recording, and yield its outcome. A failure does not stop the rest.

        Recognition runs on `executor`; only this process reads the files and writes the index. A
        recording that is named twice counts once.
        """
        steps = in_order(executor, self._steps(files))
        for step, future in steps:
            own = _to_the_end((step, future), steps)
            try:
                if step.stamp:
                    self._store.put(os.path.abspath(step.file), step.stamp, _stored(own, progress))
                elif step.error:
                    raise step.error
                added = Added(step.file, bool(step.stamp))
            except InputError as error:
                added = Added(step.file, False, error)
            except WorkerKilled as error:
                added = Added(step.file, False, WorkerKilled(f"{os.fspath(step.file)}: {error}"))
            yield added
            for _ in own:  # what is left of a recording that failed
                pass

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
        """Find a word or a phrase. Hits come in order of falling confidence.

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

    def _steps(
        self, files: Iterable[StrPath]
    ) -> Iterator[tuple[_Step, partial[list[Piece]] | None]]:
        from sayspell.search._sections import sections

        seen = set()
        for file in files:
            if (path := os.path.abspath(file)) in seen:
                continue
            seen.add(path)
            try:
                stamp = self._new_stamp(file)
                for start, audio in sections(read_blocks(file)) if stamp else ():
                    job = partial(_heard, self._frontend, audio, start)
                    yield _Step(file, stamp, audio.seconds), job
                yield _Step(file, None), None
            except InputError as error:
                yield _Step(file, None, error=error), None

    def _new_stamp(self, file: StrPath) -> str | None:
        """What tells this state of a recording from others, or None if the index has it."""
        if not os.path.isfile(file):
            if not os.path.exists(file) or os.path.isdir(file):
                open_input(file).close()  # which words the error
            raise InputError(f"{os.fspath(file)}: a pipe or a device cannot be indexed")
        status = os.stat(file)
        stamp = f"{status.st_size} {status.st_mtime_ns} {self._frontend.recognizer.name}"
        return None if self._store.stamp(os.path.abspath(file)) == stamp else stamp


def _heard(frontend: Frontend, section: Audio, start: float) -> list[Piece]:
    from sayspell.search._pieces import pieces

    return pieces(frontend.recognizer, section, start)


def _to_the_end(first: _Done, rest: Iterator[_Done]) -> Iterator[_Done]:
    """One recording's steps. It takes none of the next, which would delay storing this one."""
    yield (done := first)
    while done[0].seconds is not None:
        yield (done := next(rest))


def _stored(steps: Iterable[_Done], progress: Callable[[float], object] | None) -> Iterator[Piece]:
    for step, future in steps:
        if step.error:
            raise step.error
        if step.seconds is not None:
            yield from future.result()
            if progress:
                progress(step.seconds)
