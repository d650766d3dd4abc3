"""Pickles jobs and results. Front ends, names and lexicons are cached by each worker."""

import hashlib
import io
import os
import pickle
import threading
import traceback
import zlib
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import cloudpickle  # type: ignore[import-untyped]

from sayspell import Frontend, Lexicon, Names
from sayspell.executor._errors import WorkerError
from sayspell.executor._recipe import Recipe
from sayspell.lexicon._snapshot import Snapshot

ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
_MOST_KEPT = 6

_attached: WeakKeyDictionary[Names | Lexicon, tuple[int, str, bytes]] = WeakKeyDictionary()
_kept: dict[str, Any] = {}
_keeping = threading.Lock()  # a Dask worker may have several threads


class Parcel(NamedTuple):
    """A pickle, and by their digests, the front ends, names and lexicons that it refers to."""

    body: bytes
    attachments: Mapping[str, bytes]


class _Missing(Exception):
    """A parcel came without an attachment that is not kept here."""


def pack(value: object) -> Parcel:
    """Pickle a value, with any functions and front ends in it."""
    buffer = io.BytesIO()
    pickler = _Pickler(buffer)
    try:
        pickler.dump(value)
    except (pickle.PicklingError, TypeError) as error:
        raise WorkerError(f"this cannot be sent between processes: {error}") from error
    return Parcel(buffer.getvalue(), pickler.attachments)


def unpack(parcel: Parcel) -> Any:
    """The inverse of `pack`."""
    try:
        return _Unpickler(parcel).load()
    except (ImportError, AttributeError) as error:
        raise WorkerError(f"the workers' packages differ from this process's: {error}") from error


def perform(job: Parcel) -> Parcel | None:
    """On a worker: a job's result and its error, or None if it needs the job's attachments."""
    _keep_to_one_thread()
    try:
        return pack((unpack(job)(), None))
    except _Missing:
        return None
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


class _Attachment(NamedTuple):
    digest: str
    content: bytes

    @classmethod
    def of(cls, build: Callable[[], object]) -> "_Attachment":
        content = zlib.compress(cloudpickle.dumps(build), 1)
        return cls(hashlib.sha256(content).hexdigest(), content)


def _attachment(words: Names | Lexicon) -> _Attachment:
    """Packed once, or for a lexicon, once for each revision."""
    revision = words.revision if isinstance(words, Lexicon) else 0
    if words not in _attached or _attached[words][0] != revision:
        frozen = Snapshot.of(words) if isinstance(words, Lexicon) else words
        _attached[words] = revision, *_Attachment.of(lambda: frozen)
    return _Attachment(*_attached[words][1:])


class _Pickler(cloudpickle.Pickler):
    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file)
        self.attachments: dict[str, bytes] = {}

    def reducer_override(self, value: object) -> Any:
        if not isinstance(value, Frontend):
            return super().reducer_override(value)
        # The lexicon goes apart, so that a change to it doesn't reload the recognizer.
        lexicon = None if value.lexicon is None else _attachment(value.lexicon)
        return Frontend.with_lexicon, (_Attachment.of(Recipe.of(value).frontend), lexicon)

    def persistent_id(self, value: object) -> str | None:
        if isinstance(value, Names):
            value = _attachment(value)
        if not isinstance(value, _Attachment):
            return None
        self.attachments[value.digest] = value.content
        return value.digest


class _Unpickler(pickle.Unpickler):
    def __init__(self, parcel: Parcel) -> None:
        super().__init__(io.BytesIO(parcel.body))
        self._attachments = parcel.attachments

    def persistent_load(self, digest: str) -> Any:
        with _keeping:
            if digest in _kept:
                value = _kept.pop(digest)
            elif digest in self._attachments:
                value = pickle.loads(zlib.decompress(self._attachments[digest]))()
            else:
                raise _Missing
            _kept[digest] = value  # last, as the latest to be used
            if len(_kept) > _MOST_KEPT:
                del _kept[next(iter(_kept))]
            return value
