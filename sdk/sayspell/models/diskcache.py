"""A disk cache of converted and unpacked models, which are memory-mapped when read.

Every file ends with a CRC-32 of the rest, so that a damaged one is rebuilt.
"""

import hashlib
import json
import mmap
import os
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

import numpy as np

from sayspell.errors import InputError
from sayspell.io.files import cache_folder, replacing
from sayspell.models.modelfile import Arrays

Pieces = Sequence[bytes | memoryview]

_CHECKSUM_BYTES = 4
_CHUNK_BYTES = 2**16
_NAMES = "names.crc"


def kept_bytes(
    name: str, make: Callable[[], Pieces], if_unkept: Callable[[Exception], None] | None = None
) -> memoryview:
    """The bytes cached under `name`. If they are missing or damaged, `make` gives their pieces.

    If the cache cannot be written to, the result is the same, and `if_unkept` gets the error.
    """
    path = cache_folder() / f"{name}.crc"
    if content := _mapped(path):
        return content
    pieces = make()
    try:
        with _writing(path) as file:
            for piece in pieces:
                file.write(piece)
    except (OSError, InputError) as error:
        if if_unkept:
            if_unkept(error)
    return _mapped(path) or memoryview(bytearray().join(pieces))


def kept_arrays(name: str, make: Callable[[], Arrays]) -> Arrays:
    """The arrays cached under `name`, or those that `make` gives. Processes share their memory."""
    folder = cache_folder() / name
    if kept := _mapped_arrays(folder):
        return kept
    arrays = make()
    with suppress(OSError, InputError):
        for number, array in enumerate(arrays.values()):
            with _writing(folder / f"{number}.npy") as file:
                np.save(file, array, allow_pickle=False)
        with _writing(folder / _NAMES) as file:
            file.write(json.dumps(list(arrays)).encode())
    return _mapped_arrays(folder) or arrays


def named_after(prefix: str, source: Path, *settings: object) -> str:
    """A name in the cache that changes with a file's contents, and with the `settings`."""
    try:
        with source.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256")
    except (OSError, ValueError):
        return f"{prefix}-unreadable"  # nothing is kept: reading the model will say what is wrong
    digest.update(repr(settings).encode())
    return f"{prefix}-{digest.hexdigest()[:16]}"


class _Checksummed:
    """A file for writing that keeps the CRC-32 of what it was given."""

    def __init__(self, file: BinaryIO) -> None:
        self._file, self.checksum = file, 0

    def write(self, piece: bytes | memoryview) -> None:
        self._file.write(piece)
        self.checksum = zlib.crc32(piece, self.checksum)


@contextmanager
def _writing(path: Path) -> Iterator[_Checksummed]:
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as file:
        yield (content := _Checksummed(file))
        file.write(content.checksum.to_bytes(_CHECKSUM_BYTES, "big"))


def _intact_size(file: BinaryIO) -> int:
    """The size without the checksum; `ValueError` if that is wrong."""
    size, checksum = file.seek(-_CHECKSUM_BYTES, os.SEEK_END), 0
    file.seek(0)
    # Not through the mapping, where every page that is read would count as resident memory.
    for start in range(0, size, _CHUNK_BYTES):
        checksum = zlib.crc32(file.read(min(_CHUNK_BYTES, size - start)), checksum)
    if not size or file.read() != checksum.to_bytes(_CHECKSUM_BYTES, "big"):
        raise ValueError("damaged")
    return size


def _mapped(path: Path) -> memoryview | None:
    with suppress(OSError, ValueError), path.open("rb") as file:
        return memoryview(mmap.mmap(file.fileno(), _intact_size(file), access=mmap.ACCESS_COPY))
    return None


def _mapped_arrays(folder: Path) -> Arrays | None:
    arrays = {}
    with suppress(OSError, ValueError):
        for number, name in enumerate(json.loads(bytes(_mapped(folder / _NAMES) or b""))):
            with (path := folder / f"{number}.npy").open("rb") as file:
                _intact_size(file)
            # Copy-on-write, or numba would compile everything again for read-only arrays.
            arrays[name] = np.asarray(np.load(path, mmap_mode="c"))
        return arrays
    return None
