"""Model files: a zip of NumPy arrays with a JSON header. They hold data only, never code."""

import json
import os
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sayspell.errors import InputError, ModelError
from sayspell.io.files import StrPath, input_name, open_input, replacing
from sayspell.io.outputs import TEXT, UNKNOWN, check_output, model_of

Arrays = Mapping[str, NDArray[Any]]

_HEADER = "header.json"
_MAX_BYTES = 2**31
_MAX_HEADER_BYTES = 2**25
# Sparse weights shrink a thousandfold, so only a large model is held to a ratio.
_SMALL_BYTES, _HIGHEST_RATIO = 2**28, 50


@dataclass(frozen=True)
class ModelFile:
    """A model's kind, format version, JSON settings and arrays. Each kind has its own versions."""

    kind: str
    version: int
    settings: Mapping[str, Any]
    arrays: Arrays

    @classmethod
    def of_parts(
        cls, kind: str, version: int, settings: Mapping[str, Any], **parts: Arrays
    ) -> "ModelFile":
        """Bundle several models' arrays in one file, each under its name; see `part`."""
        arrays = {f"{name}/{key}": a for name, part in parts.items() for key, a in part.items()}
        return cls(kind, version, settings, arrays)

    def save(self, path: StrPath) -> None:
        """Write the file whole or not at all. The same model always gives the same bytes.

        It never replaces a lexicon, an index, a recording or a model of another kind.
        """
        check_output(path, model_of(self.kind), also=(TEXT, UNKNOWN))
        header = {"kind": self.kind, "version": self.version, "settings": self.settings}
        with replacing(path) as file, zipfile.ZipFile(file, "w") as archive:
            archive.writestr(_entry(_HEADER), json.dumps(header, ensure_ascii=False))
            for name, array in self.arrays.items():
                with archive.open(_entry(f"{name}.npy"), "w") as member:
                    np.lib.format.write_array(member, np.asarray(array), allow_pickle=False)

    def part(self, name: str) -> Arrays:
        """The arrays that `of_parts` stored under a name."""
        prefix = f"{name}/"
        return {key[len(prefix) :]: a for key, a in self.arrays.items() if key.startswith(prefix)}


@contextmanager
def open_model(path: StrPath, kind: str, version: int) -> Iterator[ModelFile]:
    """Read a model of one kind, of `version` or older.

    Build the model inside the block: a missing or misshapen part then becomes a `ModelError` that
    names the file.
    """
    name = input_name(path)
    try:
        with open_input(path) as file, zipfile.ZipFile(file) as archive:
            _check_sizes(name, archive, file.seek(0, os.SEEK_END))
            header = json.loads(archive.open(_HEADER).read(_MAX_HEADER_BYTES))
            _check_header(name, header, kind, version)
            arrays = {
                entry.filename.removesuffix(".npy"): _array(archive, entry)
                for entry in archive.infolist()
                if entry.filename != _HEADER
            }
        yield ModelFile(kind, header["version"], header["settings"], arrays)
    except InputError as error:
        raise ModelError(str(error)) from None
    except (
        zipfile.BadZipFile, zlib.error, TokenError, ArithmeticError, AttributeError, EOFError,
        LookupError, MemoryError, OSError, RuntimeError, SyntaxError, TypeError, ValueError,
    ) as error:  # fmt: skip
        raise ModelError(f"{name}: not a sayspell model, or damaged ({error})") from None


def _check_sizes(name: str, archive: zipfile.ZipFile, packed: int) -> None:
    entries = archive.infolist()
    # The other methods unpack without regard to the size that is stated.
    if {entry.compress_type for entry in entries} - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
        raise ValueError("it is packed by an unknown method")
    unpacked = sum(entry.file_size for entry in entries)
    if unpacked > _MAX_BYTES:
        raise ModelError(f"{name}: a model may unpack to at most 2 GB")
    if unpacked > max(_SMALL_BYTES, _HIGHEST_RATIO * packed):
        raise ModelError(
            f"{name}: a model of over {_SMALL_BYTES // 2**20} MB may unpack to at most "
            f"{_HIGHEST_RATIO} times its file's size"
        )
    if archive.getinfo(_HEADER).file_size > _MAX_HEADER_BYTES:
        raise ModelError(f"{name}: a model's header may hold at most {_MAX_HEADER_BYTES >> 20} MB")


def _array(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> NDArray[Any]:
    with archive.open(entry) as member:
        array: NDArray[Any] = np.lib.format.read_array(member)
        # The checksum is tested only at the end, which a damaged shape would not reach.
        if member.read(1) or not array.itemsize:
            raise ValueError(f"{entry.filename} has the wrong size")
    return array


def _check_header(name: str, header: Mapping[str, Any], kind: str, version: int) -> None:
    if header["kind"] != kind:
        raise ModelError(f"{name}: this is a {header['kind']} model, not a {kind} model")
    if header["version"] > version:
        raise ModelError(
            f"{name}: its format is version {header['version']}, and this release reads up to "
            f"version {version}; upgrade sayspell"
        )


def _entry(name: str) -> zipfile.ZipInfo:
    entry = zipfile.ZipInfo(name)
    entry.compress_type = zipfile.ZIP_DEFLATED
    return entry
