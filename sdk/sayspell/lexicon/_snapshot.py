"""A lexicon as it was at one moment."""

import sqlite3
import threading
from contextlib import closing
from pathlib import Path
from typing import Any, cast

from sayspell.errors import ModelError
from sayspell.io.sqlite import connect
from sayspell.lexicon._database import Database, for_reading
from sayspell.lexicon._lexicon import Lexicon


class Snapshot(Lexicon):
    """A copy in memory, for reading only. Unlike a lexicon, it is pickled with its words."""

    def __init__(self, path: Path, content: bytes) -> None:
        self._copy = _Copy(path, content)
        self._database = cast(Database, self._copy)

    @classmethod
    def of(cls, lexicon: Lexicon) -> "Snapshot":
        """A lexicon's words as of now."""
        if isinstance(lexicon, Snapshot):
            return lexicon
        try:
            with closing(connect(lexicon.path, "ro")) as file:
                return cls(lexicon.path, file.serialize())
        except sqlite3.Error as error:
            raise ModelError(f"{lexicon.path}: cannot use the lexicon ({error})") from None

    def __reduce__(self) -> tuple[Any, Any]:
        return type(self), (self.path, self._copy.content())


class _Copy:
    """The part of `Database` that reads."""

    def __init__(self, path: Path, content: bytes) -> None:
        self.path = path
        self._lock = threading.Lock()
        self._memory = sqlite3.connect(":memory:", check_same_thread=False)
        self._memory.deserialize(content)
        for_reading(self._memory)

    def rows(self, query: str, *values: object) -> list[Any]:
        try:
            with self._lock:
                return self._memory.execute(query, values).fetchall()
        except (sqlite3.Error, UnicodeDecodeError) as error:
            raise ModelError(f"{self.path}: the lexicon is damaged ({error})") from None

    def content(self) -> bytes:
        with self._lock:
            return self._memory.serialize()

    def writing(self) -> None:
        raise ModelError(f"{self.path}: a job has only a copy of the lexicon, and cannot add to it")

    def close(self) -> None:
        return None

    def __del__(self) -> None:
        self._memory.close()
