"""Keeping users' models loaded between calls of a hook, without serving a stale one."""

from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import TypeVar

Model = TypeVar("Model")


def cached_until_changed(load: Callable[[Path], Model]) -> Callable[[Path], Model]:
    """Remember what `load` gave for the last few files, for as long as each stays the same."""

    @lru_cache(maxsize=8)
    def load_version(path: Path, *version: int) -> Model:
        return load(path)

    def cached(path: Path) -> Model:
        try:
            status = path.stat()
        except (OSError, ValueError):
            return load(path)  # which words the error
        return load_version(path, status.st_ino, status.st_mtime_ns, status.st_size)

    return cached
