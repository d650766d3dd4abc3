"""Validates `Frontend`'s arguments, and converts them to what the hooks take."""

from collections.abc import Callable, Sequence
from pathlib import Path

from sayspell.errors import InputError
from sayspell.io.files import StrPath
from sayspell.lexicon import Lexicon
from sayspell.text.names import as_spelled
from sayspell.text.phones import parse_phones

LONGEST_WORD = 200
_MOST_ANSWERS = 10000


def as_path(path: StrPath | None) -> Path | None:
    return None if path is None else Path(path)


def as_lexicon(lexicon: object) -> Lexicon | None:
    if lexicon is not None and not isinstance(lexicon, Lexicon):
        raise InputError(f"lexicon must be a sayspell.Lexicon(path), not {lexicon!r}")
    return lexicon


def as_word(text: str) -> str:
    if len(text) > LONGEST_WORD:
        raise InputError(f"{text[:20]!r}... is longer than {LONGEST_WORD} characters")
    spelling = as_spelled(text)
    if not spelling.strip("'-. "):
        raise InputError(f"{text!r} has no Latin letter or digit to pronounce")
    return spelling


def as_phones(
    phones: str | Sequence[str], parse: Callable[[str], Sequence[str]] = parse_phones
) -> tuple[str, ...]:
    parsed = tuple(parse(phones if isinstance(phones, str) else " ".join(phones)))
    if not 0 < len(parsed) <= 8 * LONGEST_WORD:
        raise InputError(f"a word has from 1 to {8 * LONGEST_WORD} phones, not {len(parsed)}")
    return parsed


def as_count(count: int) -> int:
    if not 1 <= count <= _MOST_ANSWERS:
        raise InputError(f"count must be from 1 to {_MOST_ANSWERS}, not {count}")
    return count
