"""Opening users' files with clear errors, and writing files whole or not at all."""

import io
import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from sayspell.errors import InputError

StrPath = str | os.PathLike[str]

_MAX_PIPE_BYTES = 2**28


def open_input(path: StrPath) -> BinaryIO:
    """Open a file for reading. The result can seek, even when the file is a pipe."""
    name = os.fspath(path)
    try:
        file = open(name, "rb")  # noqa: SIM115 - the caller closes it
    except (OSError, ValueError) as error:
        raise InputError(f"{name}: {_cause(error)}") from None
    if file.seekable():
        return file
    with file:
        content = file.read(_MAX_PIPE_BYTES + 1)
    if len(content) > _MAX_PIPE_BYTES:
        raise InputError(f"{name}: a pipe may hold at most {_MAX_PIPE_BYTES // 2**20} MB")
    return io.BytesIO(content)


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


def _cause(error: OSError | ValueError) -> str:
    return str(getattr(error, "strerror", None) or error).lower()
