"""Keeping what is slow to make from a model in the user's cache folder, ready to be mapped."""

import hashlib
import json
import mmap
import os
import zlib
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
from numpy.lib.format import descr_to_dtype, dtype_to_descr

from sayspell.errors import InputError
from sayspell.io.files import cache_folder, replacing
from sayspell.models.modelfile import Arrays

Pieces = Sequence[bytes | memoryview]

_CHECKSUM_BYTES = _LENGTH_BYTES = 4
_ALIGNMENT = 64
_CHUNK_BYTES = 2**16


def kept_bytes(
    name: str, make: Callable[[], Pieces], if_unkept: Callable[[Exception], None] | None = None
) -> memoryview:
    """The pieces end to end, from the cache. A copy that is missing or damaged is made anew.

    Where the cache cannot be written to, `if_unkept` is told why, and nothing else changes.
    """
    path = cache_folder() / f"{name}.crc"
    if content := _mapped(path):
        return content
    pieces, checksum = make(), 0
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as file:
            for piece in pieces:
                file.write(piece)
                checksum = zlib.crc32(piece, checksum)
            file.write(checksum.to_bytes(_CHECKSUM_BYTES, "big"))
    except (OSError, InputError) as error:
        if if_unkept:
            if_unkept(error)
    return _mapped(path) or memoryview(bytearray().join(pieces))


def kept_arrays(name: str, make: Callable[[], Arrays]) -> Arrays:
    """Flat arrays from the cache. Processes that map the same ones share their memory."""

    def pieces() -> Pieces:
        arrays = make()
        layout = [(key, dtype_to_descr(array.dtype), len(array)) for key, array in arrays.items()]
        header = json.dumps(layout).encode()
        flat: list[bytes | memoryview] = [len(header).to_bytes(_LENGTH_BYTES, "big") + header]
        flat += [array.view(np.uint8).data for array in arrays.values()]
        return [piece for part in flat for piece in (part, bytes(-len(part) % _ALIGNMENT))]

    content, arrays = kept_bytes(name, pieces), {}
    end = _LENGTH_BYTES + int.from_bytes(content[:_LENGTH_BYTES], "big")
    for key, description, length in json.loads(bytes(content[_LENGTH_BYTES:end])):
        start = end + -end % _ALIGNMENT
        arrays[key] = np.frombuffer(content, descr_to_dtype(description), length, start)
        end = start + arrays[key].nbytes
    return arrays


def named_after(prefix: str, source: Path, *settings: object) -> str:
    """A name in the cache that changes with a file's contents, and with the `settings`."""
    try:
        with source.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256")
    except (OSError, ValueError):
        return f"{prefix}-unreadable"  # nothing is kept: reading the model will say what is wrong
    digest.update(repr(settings).encode())
    return f"{prefix}-{digest.hexdigest()[:16]}"


def _mapped(path: Path) -> memoryview | None:
    """A file without its checksum. Only the parts that come to be used take up memory."""
    try:
        with path.open("rb") as file:
            size, checksum = file.seek(-_CHECKSUM_BYTES, os.SEEK_END), 0
            file.seek(0)
            for start in range(0, size, _CHUNK_BYTES):
                checksum = zlib.crc32(file.read(min(_CHUNK_BYTES, size - start)), checksum)
            if not size or file.read() != checksum.to_bytes(_CHECKSUM_BYTES, "big"):
                return None
            # Writable, or numba would compile everything again for read-only arrays.
            return memoryview(mmap.mmap(file.fileno(), size, access=mmap.ACCESS_COPY))
    except (OSError, ValueError):
        return None
