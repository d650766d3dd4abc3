"""Words without phones: a plain list with one on each line, and a Vosk grammar."""

import json
from collections.abc import Callable, Iterator, Sequence

from sayspell.errors import InputError, ModelError
from sayspell.extras import needing
from sayspell.io.dictionaries import COMMENT
from sayspell.io.files import StrPath
from sayspell.io.textfiles import split_lines
from sayspell.lexicon._entry import Entry, Refusal
from sayspell.lexicon._formats.rows import (
    Row,
    Written,
    appended,
    as_cell,
    unguarded,
    unpronounced,
    unquoted,
)
from sayspell.lexicon._formats.table import WORD_COLUMNS
from sayspell.text.names import folded

_UNKNOWN = "[unk]"


def read_list(text: str) -> Iterator[Row]:
    for number, line in enumerate(split_lines(text), 1):
        cell = unquoted(COMMENT.sub("", line).strip().rstrip(",;") if line[:1] != '"' else line)
        is_heading = number == 1 and line.strip().lower() in WORD_COLUMNS
        if "\t" in cell:
            yield Row(f"line {number}", error="a list has one word or name on a line, and no tab")
        elif cell and not is_heading:
            yield unpronounced(f"line {number}", unguarded(cell), cell)


def write_list(entries: Sequence[Entry], base: str) -> Written:
    had = {folded(row.spelling) for row in read_list(base)}
    words = dict.fromkeys(entry.written for entry in entries if folded(entry.spelling) not in had)
    lines = list(map(as_cell, words))
    if lines and not base and lines[0].lower() in WORD_COLUMNS:
        lines[0] = f'"{lines[0]}"'
    return Written(appended(base, lines), len(lines))


def read_grammar(text: str) -> Iterator[Row]:
    for number, phrase in enumerate(_phrases(text), 1):
        if not isinstance(phrase, str):
            yield Row(f"item {number}", error=f"{json.dumps(phrase)[:40]} is not text")
        elif words := phrase.replace(_UNKNOWN, " ").strip():
            yield unpronounced(f"item {number}", words, words)


def write_grammar(entries: Sequence[Entry], base: str, model: StrPath | None) -> Written:
    """With a `model`, the words that it would ignore are refused."""
    old = _phrases(base) if base.strip() else []
    had = {phrase for phrase in old if isinstance(phrase, str)}
    is_known = (lambda word: True) if model is None else _vocabulary(model)
    added, refused = [], []
    phrases = {e.token.replace("_", " "): e.spelling for e in entries}
    for phrase, spelling in phrases.items():
        if unknown := [word for word in phrase.split() if not is_known(word)]:
            reason = f"the Vosk model has no word {unknown[0]!r}, and a grammar cannot add one"
            refused.append(Refusal(spelling, reason))
        elif phrase not in had:
            added.append(phrase)
    # Without it, Vosk hears one of the phrases in any sound.
    ending = [] if old or _UNKNOWN in added else [_UNKNOWN]
    # Vosk's parser doesn't read \u escapes.
    text = json.dumps([*old, *added, *ending], ensure_ascii=False, indent=0)
    return Written(text + "\n", len(added), refused)


def _phrases(text: str) -> list[object]:
    try:
        phrases = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: not JSON ({error.msg.lower()})") from None
    except (RecursionError, ValueError):
        phrases = None
    if not isinstance(phrases, list):
        raise InputError('line 1: a Vosk grammar is a list of phrases, such as ["yes", "no"]')
    return phrases


def _vocabulary(folder: StrPath) -> Callable[[str], bool]:
    with needing("vosk"):
        import vosk
    vosk.SetLogLevel(-1)
    try:
        model = vosk.Model(str(folder))
    except Exception:  # all that vosk raises
        raise ModelError(f"{folder}: not a Vosk model folder") from None
    return lambda word: model.vosk_model_find_word(word) >= 0
