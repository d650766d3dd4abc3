"""The words that were learned."""

import os
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Self

from sayspell.io.files import StrPath
from sayspell.lexicon._database import Database
from sayspell.lexicon._entry import Entry, checked
from sayspell.text.names import folded
from sayspell.text.phones import without_stress


def default_path() -> Path:
    """The user's own lexicon: `SAYSPELL_LEXICON`, or a file in their data folder."""
    import platformdirs

    named = os.environ.get("SAYSPELL_LEXICON")
    return Path(named) if named else Path(platformdirs.user_data_dir("sayspell"), "lexicon.db")


class Lexicon:
    """Words and their pronunciations in one file, which threads and processes can share.

    With `create`, a missing file is made. One that cannot be used raises `ModelError`, and is left
    as it is. Words are found whatever their case and accents. A word can have several entries, the
    latest first.
    """

    def __init__(self, path: StrPath, *, create: bool = True) -> None:
        if create and Path(path) == default_path():
            with suppress(OSError):  # opening the file gives the error
                Path(path).parent.mkdir(parents=True, exist_ok=True)
        self._database = Database(path, create)

    @property
    def path(self) -> Path:
        """The file's absolute path."""
        return self._database.path

    @property
    def revision(self) -> int:
        """A number that grows whenever any process writes."""
        return self._database.rows("SELECT revision FROM state")[0][0]

    def add(
        self,
        spelling: str,
        phones: str | Sequence[str],
        confidence: float = 1.0,
        *,
        written: str | None = None,
        other_phones: str | Sequence[str] = (),
    ) -> Entry:
        """Make ARPAbet phones a word's first pronunciation. On return it is on the disk.

        `written` is the word with its capitals and accents, and `other_phones` become its second
        pronunciation.
        """
        entry = checked(spelling, phones, confidence, written)
        second = [checked(spelling, other_phones, confidence, written)] if other_phones else []
        self.update([entry, *second])
        return entry

    def update(self, entries: Iterable[Entry]) -> int:
        """Add all the entries or none, keeping their order, and say how many were new."""
        valid = [checked(e.spelling, e.phones, e.confidence, e.written) for e in entries]
        with self._database.writing() as (database, revision):
            return sum(_put(database, entry, revision) for entry in valid)

    def remove(self, spelling: str, phones: str | Sequence[str] | None = None) -> list[Entry]:
        """Take out a word, or only its entries with these phones, and give what was taken out."""
        wanted = None if phones is None else checked(spelling, phones).phones
        with self._database.writing() as (database, _):
            rows = database.execute(_select("key = ?"), [_key(spelling)])
            gone = [
                entry
                for entry in _entries(rows)
                if wanted in (None, entry.phones, without_stress(entry.phones))
            ]
            database.executemany(
                "DELETE FROM entries WHERE key = ? AND phones = ?",
                [(_key(spelling), " ".join(entry.phones)) for entry in gone],
            )
            database.execute(
                "DELETE FROM written WHERE spelling NOT IN (SELECT spelling FROM entries)"
            )
        return gone

    def lookup(self, spelling: str) -> list[Entry]:
        """A word's entries."""
        return _entries(self._database.rows(_select("key = ?"), _key(spelling)))

    def sounding(self, phones: str | Sequence[str]) -> list[Entry]:
        """The entries that have these phones, with any stress."""
        sounds = without_stress(phones.split() if isinstance(phones, str) else phones)
        return _entries(self._database.rows(_select("sounds = ?"), " ".join(sounds).upper()))

    def latest(self, count: int) -> list[Entry]:
        """The first entry of each of the last `count` words to be added, the latest first."""
        keys = "SELECT key FROM entries GROUP BY key ORDER BY max(revision) DESC, min(id) LIMIT ?"
        entries = _entries(self._database.rows(_select(f"key IN ({keys})"), max(0, count)))
        first: dict[str, Entry] = {}
        for entry in entries:
            first.setdefault(_key(entry.spelling), entry)
        return list(first.values())

    def close(self) -> None:
        """Let go of the file. Nothing waits to be written, and a later use opens it again."""
        self._database.close()

    def __iter__(self) -> Iterator[Entry]:
        """Every entry as of now, in the order of the alphabet."""
        # The plus makes SQLite sort, which beats visiting the rows in the order of the index.
        return iter(_entries(self._database.rows(_select("TRUE", order="+key,"))))

    def __len__(self) -> int:
        return self._database.rows("SELECT count(*) FROM entries")[0][0]

    def __contains__(self, spelling: object) -> bool:
        return isinstance(spelling, str) and bool(self.lookup(spelling))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[type[Self], tuple[Path]]:
        return type(self), (self.path,)

    def __repr__(self) -> str:
        return f"Lexicon({str(self.path)!r})"


def _key(spelling: str) -> str:
    """Bytes that were not text, as a command line may give, match nothing."""
    return folded(spelling).encode(errors="backslashreplace").decode()


def _select(condition: str, order: str = "") -> str:
    return f"""SELECT spelling, phones, confidence, ifnull(written, '')
        FROM entries LEFT JOIN written USING (spelling)
        WHERE {condition} ORDER BY {order} revision DESC, id"""


def _entries(rows: Iterable[tuple[str, str, float, str]]) -> list[Entry]:
    return [
        Entry(spelling, tuple(phones.split()), confidence, written=written)
        for spelling, phones, confidence, written in rows
    ]


def _put(database: sqlite3.Connection, entry: Entry, revision: int) -> bool:
    """Store an entry, and say if it is new. If not, it loses no stress, capital or confidence."""
    key, spelling, confidence = _key(entry.spelling), entry.spelling, entry.confidence
    phones, sounds = " ".join(entry.phones), " ".join(without_stress(entry.phones))
    known = database.execute(
        """SELECT id, spelling, phones, confidence, revision FROM entries INDEXED BY by_sounds
        WHERE key = :key AND sounds = :sounds AND (:phones = sounds OR phones IN (sounds, :phones))
        ORDER BY revision DESC, id""",
        {"key": key, "sounds": sounds, "phones": phones},
    ).fetchone()
    number = None
    if known:
        old_number, old_spelling, old_phones, old_confidence, old_revision = known
        spelling = old_spelling if spelling == key else spelling
        phones = old_phones if phones == sounds else phones
        confidence = max(confidence, old_confidence)
        number = old_number if old_revision == revision else None
        database.execute("DELETE FROM entries WHERE id = ?", [old_number])
    row = (number, key, spelling, phones, sounds, confidence, revision)
    database.execute("INSERT INTO entries VALUES (?, ?, ?, ?, ?, ?, ?)", row)
    if entry.written != entry.spelling:
        form = entry.spelling, entry.written
        database.execute("INSERT OR REPLACE INTO written VALUES (?, ?)", form)
    return not known
