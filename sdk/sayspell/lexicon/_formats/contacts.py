"""Address books, which are read only. Each given name, surname, nickname and company is a word."""

from collections.abc import Iterable, Iterator

from sayspell.io.contacts import ContactName
from sayspell.lexicon._formats.rows import Row, unpronounced


def read(names: Iterable[ContactName]) -> Iterator[Row]:
    """A name that many contacts share comes once, and with a respelling if any gives one."""
    ways: dict[str, dict[str, Row]] = {}
    for line, text, respelling, is_repeat in names:
        if not is_repeat:
            row = unpronounced(f"line {line}", text, text)._replace(respelling=respelling)
            ways.setdefault(text.casefold(), {}).setdefault(respelling, row)
    for rows in ways.values():
        yield from (row for row in rows.values() if row.respelling or len(rows) == 1)
