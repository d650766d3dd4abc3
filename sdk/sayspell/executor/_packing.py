"""Jobs and results as bytes. A worker builds each front end and each list of names once."""

import io
import os
import pickle
import threading
import traceback
import warnings
import zlib
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import cloudpickle  # type: ignore[import-untyped]

from sayspell import Frontend, Names, SayspellWarning, __version__
from sayspell.executor._errors import WorkerError
from sayspell.recognizer import Recognizer

ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)

_packed_names: WeakKeyDictionary[Names, bytes] = WeakKeyDictionary()
_building = threading.RLock()


def pack(value: object) -> bytes:
    """Pickle a value, with any functions and front ends in it."""
    buffer = io.BytesIO()
    try:
        _Pickler(buffer).dump(value)
    except (pickle.PicklingError, TypeError) as error:
        raise WorkerError(f"this cannot be sent between processes: {error}") from error
    return buffer.getvalue()


def unpack(packed: bytes) -> Any:
    """The inverse of `pack`."""
    try:
        return pickle.loads(packed)
    except (ImportError, AttributeError) as error:
        cause = f"the workers' packages differ from this process's: {error}"
        raise WorkerError(cause) from error


def perform(job: bytes) -> bytes:
    """On a worker: a packed job's result and its error, one of them None."""
    _keep_to_one_thread()
    try:
        return pack((unpack(job)(), None))
    except Exception as error:
        error.add_note(f"On the worker:\n{traceback.format_exc()}")
        try:
            unpack(reply := pack((None, error)))
        except Exception:  # not every exception survives pickling
            return pack((None, WorkerError(f"a worker failed: {error!r}")))
        return reply


@cache
def _keep_to_one_thread() -> None:
    from threadpoolctl import threadpool_limits  # type: ignore[import-untyped]

    os.environ.update(ONE_THREAD)  # for the libraries that are yet to load
    threadpool_limits(1)


class _Pickler(cloudpickle.Pickler):
    def reducer_override(self, value: object) -> Any:
        if isinstance(value, Frontend):
            return _built, (_frontend, pack(_Recipe.of(value)))
        if isinstance(value, Names):
            if value not in _packed_names:
                _packed_names[value] = zlib.compress(cloudpickle.dumps(value), 1)
            return _built, (_names, _packed_names[value])
        return super().reducer_override(value)


class _Recipe(NamedTuple):
    """How to make a front end again, and the installed plugins that it must find."""

    installed: list[str]
    plugins: list[object]
    recognizer: str | Recognizer | None
    model: Path | None

    @classmethod
    def of(cls, frontend: Frontend) -> "_Recipe":
        found = {plugin.name for plugin in frontend.plugins if plugin.version}
        registered = reversed(frontend._host.manager.list_name_plugin())
        given = [plugin for name, plugin in registered if name not in found]
        recognizer, model = frontend._recognizer, frontend._recognizer_model
        # By its name, a worker loads the same recognizer or fails; it never falls back.
        if isinstance(recognizer, Recognizer) and recognizer.name in frontend.recognizers():
            recognizer = recognizer.name
        return cls(sorted(_installed(frontend)), given, recognizer, model and model.absolute())


def _installed(frontend: Frontend) -> set[str]:
    """The packages that can change a result."""
    return {f"sayspell {__version__}"} | {
        f"{plugin.name} {plugin.version}"
        for plugin in frontend.plugins
        if plugin.version and not all(hook.startswith("register_") for hook in plugin.hooks)
    }


def _built(build: Any, packed: bytes) -> Any:
    with _building:  # a Dask worker may have several threads
        return build(packed)


@lru_cache(maxsize=2)
def _frontend(packed: bytes) -> Frontend:
    installed, plugins, recognizer, model = unpack(packed)
    with warnings.catch_warnings(action="ignore", category=SayspellWarning):  # the client gave them
        frontend = Frontend(plugins=plugins, recognizer=recognizer, recognizer_model=model)
    if differing := sorted(set(installed) ^ _installed(frontend)):
        raise WorkerError(
            f"a worker's plugins differ from this process's, in {', '.join(differing)}; "
            "install the same on both"
        )
    return frontend


@lru_cache(maxsize=2)
def _names(packed: bytes) -> Names:
    return unpack(zlib.decompress(packed))
