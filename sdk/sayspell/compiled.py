"""The one way that hot loops are compiled: by numba, cached on disk, without the GIL."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])
Index = int | np.int64
"""Pass a constant as `np.int64`, or numba compiles the function again for that value."""


def compiled(function: Function) -> Function:
    """Compile a function at its first call."""
    try:
        return cast(Function, numba.njit(cache=True, nogil=True)(function))
    except RuntimeError:  # no folder can be written to, as in a read-only container
        return cast(Function, numba.njit(nogil=True)(function))
