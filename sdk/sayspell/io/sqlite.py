"""Opening the SQLite files that processes and threads share: lexicons and indexes."""

import sqlite3
from pathlib import Path

from sayspell.errors import ModelError

WAIT_SECONDS = 60
"""How long a connection waits for another's lock."""


def connect(path: Path, mode: str) -> sqlite3.Connection:
    """A connection in autocommit, which any thread may use. `path` is absolute.

    `mode` is SQLite's `ro`, `rw` or `rwc`. Even a reader should ask for `rw`, to roll back what a
    killed writer left: SQLite opens a write-protected file for reading all the same.
    """
    address = f"{path.as_uri()}?mode={mode}"
    return sqlite3.connect(
        address, WAIT_SECONDS, isolation_level=None, check_same_thread=False, uri=True
    )


def pragma(database: sqlite3.Connection, name: str) -> int:
    """A number of the file's header, such as `application_id`."""
    return database.execute(f"PRAGMA {name}").fetchone()[0]


def check_version(database: sqlite3.Connection, name: str, newest: int) -> None:
    """Refuse the file `name` if a later release wrote it."""
    if (version := pragma(database, "user_version")) > newest:
        raise ModelError(
            f"{name}: its format is version {version}, and this release reads up to "
            f"version {newest}; upgrade sayspell"
        )


def error_code(error: Exception) -> int:
    """SQLite's primary result code. An error with none, such as bad UTF-8, counts as corruption."""
    return getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT) & 0xFF
