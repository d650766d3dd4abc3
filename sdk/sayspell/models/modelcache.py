"""An in-memory cache of loaded models, invalidated when a file changes."""

from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import TypeVar

Model = TypeVar("Model")


def cached_until_changed(load: Callable[[Path], Model]) -> Callable[[Path], Model]:
    """Decorate `load(path)` to cache its last few results, each until its file changes."""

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
