"""Named features, hashed into sparse rows."""

import zlib
from array import array
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from sayspell.arrays import Floats

Features = Mapping[str, float] | Iterable[str]
"""One candidate's features: names with values, or just names, each with the value 1."""


_ONE = array("f", [1])


def feature_index(name: str, size: int) -> int:
    """Hash a feature's name to an index below `size`. Stored models depend on this hash."""
    # CRC-32 is linear, so alike names would collide in patterns; the multiplication breaks them.
    mixed = (zlib.crc32(name.encode("utf-8", "surrogatepass")) * 0x9E3779B1) & 0xFFFFFFFF
    return (mixed * size) >> 32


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
        starts, indices, values = array("q", [0]), array("i"), array("f")
        for features in candidates:
            indices.fromlist([feature_index(name, size) for name in features])
            count = len(indices) - starts[-1]
            values.extend(features.values() if isinstance(features, Mapping) else _ONE * count)
            starts.append(len(indices))
        return cls(np.asarray(starts), np.asarray(indices), np.asarray(values), size)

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
