"""Opening users' files with clear errors, and writing files whole or not at all."""

import io
import os
import sys
import uuid
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import BinaryIO, cast

from sayspell.errors import InputError

StrPath = str | os.PathLike[str]

_MAX_PIPE_BYTES = 2**28
_CHUNK_BYTES = 2**20


def input_name(path: StrPath) -> str:
    """What messages call a file."""
    return "standard input" if os.fspath(path) == "-" else os.fspath(path)


def open_input(path: StrPath, check: Callable[[bytes, int], None] | None = None) -> BinaryIO:
    """Open a file for reading; `-` is standard input. The result can seek, even from a pipe.

    As a pipe fills, `check` gets its first bytes and its size so far, and can raise to end it.
    """
    if os.path.isfile(path) and os.fspath(path) != "-":
        with _named_errors(path):
            return open(path, "rb")
    content, start = io.BytesIO(), b""
    for chunk in read_chunks(path):
        content.write(chunk)
        if content.tell() > _MAX_PIPE_BYTES:
            limit = _MAX_PIPE_BYTES // 2**20
            raise InputError(f"{input_name(path)}: a pipe may hold at most {limit} MB")
        if check:
            start += chunk[: 4096 - len(start)]
            check(start, content.tell())
    content.seek(0)
    return content


def read_chunks(path: StrPath) -> Iterator[bytes]:
    """A file's bytes, as soon as they arrive; `-` is standard input."""
    with _named_errors(path), ExitStack() as stack:
        if os.fspath(path) != "-":
            file = stack.enter_context(open(path, "rb"))
        elif sys.stdin is None:
            raise ValueError("it is closed")
        else:
            file = cast(io.BufferedReader, sys.stdin.buffer)
        while chunk := file.read1(_CHUNK_BYTES):
            yield chunk


@contextmanager
def replacing(path: StrPath) -> Iterator[BinaryIO]:
    """Write to a file that takes the place of `path` only once it is complete."""
    target = Path(path)
    partial = target.parent / f".{target.name}.{uuid.uuid4().hex}.partial"
    try:
        try:
            with partial.open("xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{target}: cannot write: {_cause(error)}") from None


def cache_folder() -> Path:
    """Where converted models are kept: `SAYSPELL_CACHE`, or the user's cache folder."""
    import platformdirs

    return Path(os.environ.get("SAYSPELL_CACHE") or platformdirs.user_cache_dir("sayspell"))


@contextmanager
def _named_errors(path: StrPath) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:
        raise InputError(f"{input_name(path)}: {_cause(error)}") from None


def _cause(error: OSError | ValueError) -> str:
    return str(getattr(error, "strerror", None) or error).lower()
