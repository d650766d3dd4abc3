"""The lexicon's file: an SQLite database that processes and threads share.

It keeps SQLite's rollback journal, so that between writes the one file holds everything, and can
be copied, or read from a folder that cannot be written.

The table `written` is optional. Release 0.1.0 ignores it, so the format is still version 1: an old
file needs no migration, and a process of that release can go on sharing it.
"""

import os
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from sayspell.errors import ModelError
from sayspell.io.files import StrPath
from sayspell.io.sqlite import WAIT_SECONDS, check_version, connect, error_code, pragma

_APPLICATION, _VERSION = int.from_bytes(b"SaLx"), 1
_SCHEMA = (
    f"PRAGMA application_id = {_APPLICATION}",
    f"PRAGMA user_version = {_VERSION}",
    # `key` is the folded spelling, and `sounds` are the phones without stress.
    """CREATE TABLE entries (
        id INTEGER PRIMARY KEY, key TEXT NOT NULL, spelling TEXT NOT NULL, phones TEXT NOT NULL,
        sounds TEXT NOT NULL, confidence REAL NOT NULL, revision INTEGER NOT NULL,
        UNIQUE (key, phones)
    )""",
    "CREATE INDEX by_sounds ON entries (sounds, key)",
    "CREATE TABLE state (revision INTEGER NOT NULL)",
    "INSERT INTO state VALUES (0)",
)
_WRITTEN = "written (spelling TEXT PRIMARY KEY, written TEXT NOT NULL) WITHOUT ROWID"


def for_reading(database: sqlite3.Connection) -> sqlite3.Connection:
    """Give a connection an empty `written`, which SQLite uses for as long as the file has none."""
    database.execute("ATTACH ':memory:' AS absent")
    database.execute(f"CREATE TABLE absent.{_WRITTEN}")
    return database


class Database:
    """Reads share one connection. Each write has its own, so that its wait holds up no reader."""

    def __init__(self, path: StrPath, create: bool) -> None:
        self.path = Path(os.path.abspath(path))
        self._name, self._create = os.fspath(path), create
        self._lock = threading.Lock()
        self._reader: sqlite3.Connection | None = None
        self._reader_identity: object = None
        with self._explained():
            self._refuse_stranger()
        self.rows("SELECT revision FROM state")

    def rows(self, query: str, *values: object) -> list[Any]:
        """The answer to a query, with all that any process has written by now."""
        with self._lock, self._explained():
            identity = self._identity()
            if self._reader is None or identity is None or identity != self._reader_identity:
                self._disconnect()
                self._reader, self._reader_identity = for_reading(self._connect()), identity
            return self._reader.execute(query, values).fetchall()

    @contextmanager
    def writing(self) -> Iterator[tuple[sqlite3.Connection, int]]:
        """A transaction and its revision. At its end it is on the disk whole, or not at all."""
        with self._explained(), closing(self._connect()) as database:
            database.execute("PRAGMA synchronous = EXTRA")
            database.execute("PRAGMA cache_spill = OFF")  # readers go on until the commit
            database.execute("BEGIN IMMEDIATE")
            database.execute(f"CREATE TABLE IF NOT EXISTS {_WRITTEN}")
            database.execute("UPDATE state SET revision = revision + 1")
            yield database, database.execute("SELECT revision FROM state").fetchone()[0]
            database.execute("COMMIT")

    def close(self) -> None:
        """Let go of the file until the next use."""
        with self._lock:
            self._disconnect()

    def _disconnect(self) -> None:
        if self._reader is not None:
            self._reader.close()
            self._reader = None

    def _identity(self) -> tuple[int, int] | None:
        """What changes after a fork, or when another file takes this one's place."""
        try:
            return os.getpid(), os.stat(self.path).st_ino
        except OSError:
            return None

    def _connect(self) -> sqlite3.Connection:
        database = connect(self.path, "rwc" if self._create else "rw")
        try:
            database.execute("BEGIN")
            is_blank = self._is_blank(database)
            database.execute("COMMIT")
            if is_blank:
                database.execute("BEGIN IMMEDIATE")
                if not pragma(database, "application_id"):
                    for statement in _SCHEMA:
                        database.execute(statement)
                database.execute("COMMIT")
        except BaseException:
            database.close()
            raise
        return database

    def _refuse_stranger(self) -> None:
        """Look without a lock first: an ordinary connection would replay a stranger's journal."""
        if os.path.exists(self.path) and not os.path.isfile(self.path):
            raise ModelError(f"{self._name}: a lexicon is a file, not a folder, pipe or device")
        with suppress(sqlite3.Error), closing(connect(self.path, "ro&immutable=1")) as database:
            # SQLite takes a file of one byte for an empty one.
            if self._is_blank(database) and os.path.getsize(self.path) == 1:
                raise ModelError(f"{self._name}: not a sayspell lexicon")

    def _is_blank(self, database: sqlite3.Connection) -> bool:
        """Whether the file is empty. Anything else must be a lexicon that this release reads."""
        pages = pragma(database, "page_count")
        if pages and pragma(database, "application_id") != _APPLICATION:
            raise ModelError(f"{self._name}: not a sayspell lexicon, but another kind of database")
        check_version(database, self._name, _VERSION)
        return not pages

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, UnicodeDecodeError) as error:
            raise ModelError(f"{self._name}: {self._cause(error)}") from None

    def _cause(self, error: Exception) -> str:
        code = error_code(error)
        if code == sqlite3.SQLITE_NOTADB:
            return "not a sayspell lexicon; `sayspell lexicon import` reads a dictionary into one"
        if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_ERROR):
            return f"the lexicon is damaged ({error})"
        if code == sqlite3.SQLITE_BUSY:
            return f"another program has kept the lexicon locked for {WAIT_SECONDS} s"
        if not os.path.isdir(self.path.parent):
            return "no such folder"
        if not self._create and not os.path.exists(self.path):
            return "no such lexicon"
        return f"cannot use the lexicon ({error})"
