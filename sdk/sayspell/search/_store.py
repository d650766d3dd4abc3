"""The index file: an SQLite database with a row for each recording and for each of its pieces."""

import os
import sqlite3
import zlib
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

from sayspell.errors import ModelError
from sayspell.io.sqlite import check_version, connect, error_code, pragma

_APPLICATION, _VERSION = int.from_bytes(b"SaIx"), 1
_SCHEMA = f"""
PRAGMA application_id = {_APPLICATION};
PRAGMA user_version = {_VERSION};
CREATE TABLE recordings (
    id INTEGER PRIMARY KEY, path BLOB NOT NULL UNIQUE, stamp TEXT NOT NULL,
    checksum INTEGER NOT NULL
);
CREATE TABLE pieces (
    recording INTEGER NOT NULL, number INTEGER NOT NULL,
    times BLOB NOT NULL, entries BLOB NOT NULL, words BLOB NOT NULL,
    PRIMARY KEY (recording, number)
);
"""


class Piece(NamedTuple):
    """A stretch of a recording, as `_phones` and `_words` pack it. Pieces join end to end."""

    times: bytes
    entries: bytes
    words: bytes


class Store:
    """Each call has its own connection, so threads and processes can share the file."""

    def __init__(self, path: Path, create: bool) -> None:
        self._path = Path(os.path.abspath(path))
        self._name = os.fspath(path)
        if create and (not os.path.exists(path) or _is_empty_file(path)):
            self._create()
        # Only SQLite may open the file: closing it here would drop the locks of every thread.
        if not os.path.exists(path):
            raise ModelError(f"{self._name}: no such file or directory")
        if not os.path.isfile(path):
            raise ModelError(f"{self._name}: an index is a file, not a folder, pipe or device")
        with self._reading() as database:
            self._check_header(database)

    def stamp(self, file: str) -> str | None:
        """What was noted about a recording when it was added, if it was."""
        with self._reading() as database:
            query = "SELECT stamp FROM recordings WHERE path = ?"
            return next((stamp for (stamp,) in database.execute(query, [os.fsencode(file)])), None)

    def files(self) -> list[str]:
        """The recordings' paths, sorted."""
        with self._reading() as database:
            return [os.fsdecode(path) for _, path, _ in _recordings(database)]

    def put(self, file: str, stamp: str, pieces: Iterable[Piece]) -> None:
        """Add or replace a recording, whole or not at all.

        The pieces wait in a temporary file, so the index is locked only while they are copied.
        """
        path = os.fsencode(file)
        with self._connected() as database:
            database.execute("CREATE TEMP TABLE waiting (number, times, entries, words)")
            sums = [0, 0, 0]
            for number, piece in enumerate(pieces):
                database.execute("INSERT INTO waiting VALUES (?, ?, ?, ?)", [number, *piece])
                sums = list(map(zlib.crc32, piece, sums))
            database.execute("BEGIN IMMEDIATE")
            _delete(database, path)
            row = [path, stamp, _checksum(path, sums)]
            added = database.execute("INSERT INTO recordings VALUES (NULL, ?, ?, ?)", row)
            database.execute("INSERT INTO pieces SELECT ?, * FROM waiting", [added.lastrowid])
            database.execute("COMMIT")

    def delete(self, file: str) -> None:
        """Take a recording out, if it is there."""
        with self._connected() as database:
            database.execute("BEGIN IMMEDIATE")
            _delete(database, os.fsencode(file))
            database.execute("COMMIT")

    def recordings(self) -> Iterator[tuple[str, Piece]]:
        """Each recording's path, and its pieces as one."""
        query = "SELECT times, entries, words FROM pieces WHERE recording = ? ORDER BY number"
        with self._reading() as database:
            for number, path, checksum in _recordings(database):
                rows = database.execute(query, [number]).fetchall()
                whole = Piece(*map(b"".join, zip(*rows, strict=True)))
                if checksum != _checksum(path, map(zlib.crc32, whole)):
                    raise sqlite3.DatabaseError("a checksum is wrong")
                yield os.fsdecode(path), whole

    def _create(self) -> None:
        """Under SQLite's lock, since another writer may be creating it too."""
        if not os.path.isdir(self._path.parent):
            raise ModelError(f"{self._name}: cannot write: no such file or directory")
        with self._connected("rwc") as database:
            database.execute("BEGIN IMMEDIATE")
            if not database.execute("SELECT 1 FROM sqlite_master").fetchone():
                for statement in _SCHEMA.split(";"):
                    database.execute(statement)
            database.execute("COMMIT")

    def _check_header(self, database: sqlite3.Connection) -> None:
        if pragma(database, "application_id") != _APPLICATION:
            raise ModelError(f"{self._name}: not a sayspell index")
        # A view can give rows without end.
        if database.execute("SELECT 1 FROM sqlite_master WHERE type = 'view'").fetchone():
            raise sqlite3.DatabaseError("it has a view")
        check_version(database, self._name, _VERSION)

    @contextmanager
    def _reading(self) -> Iterator[sqlite3.Connection]:
        with self._connected() as database:
            database.execute("BEGIN")
            try:
                yield database
            except TypeError:
                raise sqlite3.DatabaseError("a row is missing or misshapen") from None

    @contextmanager
    def _connected(self, mode: str = "rw") -> Iterator[sqlite3.Connection]:
        try:
            with closing(connect(self._path, mode)) as database:
                yield database
        except (sqlite3.Error, UnicodeDecodeError) as error:
            code = error_code(error)
            if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR):
                cause = "not a sayspell index, or damaged"
            else:
                cause = "cannot use the index"
            raise ModelError(f"{self._name}: {cause} ({error})") from None


def _is_empty_file(path: Path) -> bool:
    return path.is_file() and not path.stat().st_size


def _recordings(database: sqlite3.Connection) -> list[tuple[int, bytes, int]]:
    return database.execute("SELECT id, path, checksum FROM recordings ORDER BY path").fetchall()


def _delete(database: sqlite3.Connection, path: bytes) -> None:
    owner = "SELECT id FROM recordings WHERE path = ?"
    database.execute(f"DELETE FROM pieces WHERE recording = ({owner})", [path])
    database.execute("DELETE FROM recordings WHERE path = ?", [path])


def _checksum(path: bytes, sums: Iterable[int]) -> int:
    return zlib.crc32(path + b"".join(value.to_bytes(4) for value in sums))
