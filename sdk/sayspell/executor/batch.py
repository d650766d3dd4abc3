"""Learning the words of a manifest, here or on workers."""

import time
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import Any

from sayspell import Audio, Frontend, InputError, Kind, Lexicon, Names, TurboSettings, Word
from sayspell.audio import load_audio
from sayspell.executor import WorkerKilled, in_order
from sayspell.io.manifest import ManifestRow
from sayspell.lexicon._learned import store_word
from sayspell.lexicon._snapshot import Snapshot


@dataclass(frozen=True)
class LearnedRow:
    """A row's word, and the seconds that it took. A row with an `error` has an empty word."""

    row: ManifestRow
    word: Word
    seconds: float
    error: str | None = None


def learn_rows(
    frontend: Frontend,
    rows: Iterable[ManifestRow],
    *,
    names: Names | None = None,
    settings: TurboSettings | None = None,
    store: Lexicon | None = None,
    executor: Executor | None = None,
    kind: str | Kind | None = None,
    pattern: str | None = None,
) -> Iterator[LearnedRow]:
    """Each row's word, in order, added to `store` before it is given if it is a name or a word.

    Every row sees the front end's lexicon as it was at the start, so no row waits for another.
    Only this process reads the recordings and writes to `store`.
    """
    frontend.kind(kind, pattern)  # a bad one fails once, and not in each row
    _ = frontend.recognizer  # a fallback is settled here, for all workers
    if frontend.lexicon is not None:
        frontend = frontend.with_lexicon(Snapshot.of(frontend.lexicon))
    asked = {"names": names, "settings": settings, "kind": kind, "pattern": pattern}
    learn = partial(_timed, frontend, asked)
    for (row, seconds, error), future in in_order(executor, (_job(learn, row) for row in rows)):
        word = Word(None)
        try:
            if error is None:
                word, learning_seconds = future.result()
                seconds += learning_seconds
            if store is not None:
                store_word(store, word)
        except (InputError, WorkerKilled) as failure:
            word, error = Word(None), str(failure)
        yield LearnedRow(row, word, seconds, error)


def _job(
    learn: partial[tuple[Word, float]], row: ManifestRow
) -> tuple[tuple[ManifestRow, float, str | None], partial[tuple[Word, float]] | None]:
    """The row with the seconds that reading took and its error; and the job, if it has none."""
    started = time.perf_counter()
    try:
        if row.spelled is None:
            raise InputError(row.error)
        spelled, said = load_audio(row.spelled), None if row.said is None else load_audio(row.said)
    except InputError as error:
        return (row, time.perf_counter() - started, str(error)), None
    return (row, time.perf_counter() - started, None), partial(learn, spelled, said)


def _timed(
    frontend: Frontend, asked: dict[str, Any], spelled: Audio, said: Audio | None
) -> tuple[Word, float]:
    started = time.perf_counter()
    word = frontend.acquire_word(spelled, said, **asked)
    return word, time.perf_counter() - started
