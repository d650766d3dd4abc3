"""The one way that hot loops are compiled: by numba, cached on disk, without the GIL."""

import sys
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])
Index = int | np.int64
"""Pass a constant as `np.int64`, or numba compiles the function again for that value."""


class _Notice(event.Listener):
    """Tells a person at a terminal, once, why the first run is slow."""

    def __init__(self) -> None:
        self._is_due = sys.stderr is not None and sys.stderr.isatty()

    def on_start(self, started: Any) -> None:
        if self._is_due and started.data["dispatcher"].py_func.__module__.startswith("sayspell"):
            self._is_due = False
            print("sayspell: compiling for this machine, once", file=sys.stderr)

    def on_end(self, ended: Any) -> None:
        return None


event.register("numba:compile", _Notice())


def compiled(function: Function) -> Function:
    """Compile a function at its first call."""
    try:
        return cast(Function, numba.njit(cache=True, nogil=True)(function))
    except RuntimeError:  # no folder can be written to, as in a read-only container
        return cast(Function, numba.njit(nogil=True)(function))


def compiled_inner(function: Function) -> Function:
    """Compile a function into the compiled ones that call it. It may not allocate an array.

    It has no entry from Python and counts no references, so it compiles sooner and runs faster.
    """
    return cast(Function, register_jitable(_nrt=False, no_cfunc_wrapper=True)(function))
