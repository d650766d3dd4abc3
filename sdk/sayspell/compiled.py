"""The one way that hot loops are compiled: by numba, cached on disk, without the GIL."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys
from numba.extending import register_jitable

from sayspell.io._progress import COMPILE_NOTICE

Function = TypeVar("Function", bound=Callable[..., Any])
Index = int | np.int64
"""Pass a constant as `np.int64`, or numba compiles the function again for that value."""


class _Listener(event.Listener):
    """Passes on the start and the end of each compilation of sayspell's own."""

    def on_start(self, started: Any) -> None:
        if (function := started.data["dispatcher"].py_func).__module__.startswith("sayspell"):
            COMPILE_NOTICE.start(function.__name__.strip("_"))

    def on_end(self, ended: Any) -> None:
        if ended.data["dispatcher"].py_func.__module__.startswith("sayspell"):
            COMPILE_NOTICE.end()


event.register("numba:compile", _Listener())


class _QuickCache(FunctionCache):
    """Loads machine code without first importing numba's whole compiler and SciPy, as it would."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            rtsys.initialize(context)
            return self._load_overload(signature, context)
        except (AttributeError, TypeError, OSError):  # these are internals, which may change
            return super().load_overload(signature, context)


def compiled(function: Function) -> Function:
    """Compile a function at its first call.

    Plain loops compile and load far sooner than NumPy's reductions, whose code imports SciPy.
    """
    dispatcher = numba.njit(nogil=True, no_cfunc_wrapper=True)(function)
    with suppress(RuntimeError):  # no folder can be written to, as in a read-only container
        dispatcher._cache = _QuickCache(function)
    return cast(Function, dispatcher)


def compiled_inner(function: Function) -> Function:
    """Compile a function into the compiled ones that call it. It may not allocate an array.

    It has no entry from Python and counts no references, so it compiles sooner and runs faster.
    """
    return cast(Function, register_jitable(_nrt=False, no_cfunc_wrapper=True)(function))
