"""Named features, hashed into sparse rows."""

import zlib
from array import array
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from sayspell.arrays import Floats

Features = Mapping[str, float] | Iterable[str]
"""One candidate's features: names with values, or just names, each with the value 1."""


_Checksum = TypeVar("_Checksum", int, NDArray[np.integer])
_BLOCK = 2**20
_ONE = array("f", [1])


def feature_index(name: str, size: int) -> int:
    """Hash a feature's name to an index below `size`. Stored models depend on this hash."""
    return _spread(zlib.crc32(name.encode("utf-8", "surrogatepass")), size)


def _spread(checksum: _Checksum, size: int) -> _Checksum:
    # CRC-32 is linear, so similar names would collide in patterns; the multiplication breaks them.
    return (((checksum * 0x9E3779B1) & 0xFFFFFFFF) * size) >> 32


@dataclass(frozen=True)
class Rows:
    """A sparse matrix with `size` columns; row i is entries `starts[i]` to `starts[i + 1]`."""

    starts: NDArray[np.int64]
    indices: NDArray[np.int32]
    values: NDArray[np.float32]
    size: int

    @classmethod
    def hashed(cls, candidates: Iterable[Features], size: int) -> "Rows":
        """Hash each candidate's features into one row."""
        # Lists of Python numbers would take six times the memory.
        starts, checksums, values = array("q", [0]), array("I"), array("f")
        for features in candidates:
            checksums.fromlist([zlib.crc32(n.encode("utf-8", "surrogatepass")) for n in features])
            count = len(checksums) - starts[-1]
            values.extend(features.values() if isinstance(features, Mapping) else _ONE * count)
            starts.append(len(checksums))
        indices = np.asarray(checksums)
        for start in range(0, len(indices), _BLOCK):  # in place, to keep the peak memory low
            block = indices[start : start + _BLOCK]
            block[:] = _spread(block.astype(np.uint64), int(size))
        return cls(np.asarray(starts), indices.view(np.int32), np.asarray(values), size)

    def __len__(self) -> int:
        return len(self.starts) - 1

    def dot(self, weights: Floats) -> Floats:
        """Each row's score."""
        products = weights[self.indices] * self.values
        return np.bincount(self._row_of_entry, products, len(self)).astype(np.float64, copy=False)

    def weighted_sum(self, row_weights: Floats) -> Floats:
        """The sum of the rows, each times its weight."""
        products = row_weights[self._row_of_entry] * self.values
        return np.bincount(self.indices, products, self.size).astype(np.float64, copy=False)

    @cached_property
    def _row_of_entry(self) -> NDArray[np.int64]:
        return np.repeat(np.arange(len(self)), np.diff(self.starts))
