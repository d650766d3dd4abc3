"""The check that every writer makes first: an output replaces only a file of its own kind."""

import json
import os
import re
import zlib
from collections.abc import Iterable

from sayspell.errors import InputError
from sayspell.io._encodings import wide_encoding
from sayspell.io.files import StrPath

TEXT, LEXICON, INDEX, RECORDING = "a text file", "a lexicon", "an index", "a recording"
DAMAGED_MODEL, UNKNOWN = "a damaged model", "a file of another kind"

_START_BYTES, _MOST_HEADER_BYTES = 4096, 2**25
_DATABASES = {b"SaLx": LEXICON, b"SaIx": INDEX}
_RECORDING = re.compile(
    rb"(?s)RF64|RIFF....(WAVE|AVI )|fLaC|OggS|ID3[\2-\4]|FORM....AIF|caff\0|#!AMR|....ftyp"
    rb"|\x1aE\xdf\xa3|0&\xb2u|\xff[\xe2\xe3\xf1\xf2\xf3\xf9\xfa\xfb][^\0]*\0"
)
_CONTROL = re.compile(rb"[\0-\x08\x0e-\x19]")
_FLAG_OF_KIND = {LEXICON: "--lexicon", INDEX: "`sayspell search INDEX`"}


def model_of(kind: str) -> str:
    """What `kind_of` calls a model file whose header names this kind."""
    return f"a {kind} model"


def is_model(kind: str | None) -> bool:
    """Whether `kind_of` found one of sayspell's model files."""
    return kind is not None and kind.endswith(" model")


def kind_of(path: StrPath) -> str | None:
    """What a file holds, in the words of a message. None if it is missing or empty."""
    if not os.path.isfile(path) or not os.path.getsize(path):
        return None
    try:
        with open(path, "rb") as file:
            start = file.read(_START_BYTES)
        if start.startswith(b"\x1f\x8b"):
            start = zlib.decompressobj(wbits=31).decompress(start, _START_BYTES)
    except (OSError, zlib.error):
        return "a file that cannot be read"
    if start.startswith(b"SQLite format 3\0"):
        return _DATABASES.get(start[68:72], "another program's database")
    if start.startswith(b"PK\x03\x04"):
        is_ours = start[30:].startswith(b"header.json")
        return _model_in(path) if is_ours else "a workbook or an archive"
    if _RECORDING.match(start):
        return RECORDING
    is_text = wide_encoding(start) or not _CONTROL.search(start)
    return TEXT if is_text and not start.startswith(b"%PDF") else UNKNOWN


def check_output(
    path: StrPath, kind: str | None, inputs: Iterable[StrPath] = (), *, also: Iterable[str] = ()
) -> None:
    """Raise `InputError` if writing `kind` to the path would destroy something else.

    It may replace none of the `inputs`, and only a file of the same kind or of one in `also`.
    With no `kind`, it may replace any model.
    """
    if not os.path.exists(path):
        return
    if not os.path.isfile(path):
        raise InputError(f"{path}: cannot write: it is a folder or a device, not a file")
    if any(os.path.isfile(other) and os.path.samefile(path, other) for other in inputs):
        raise InputError(
            f"{path}: the output would overwrite one of the command's inputs; name a new file"
        )
    found = kind_of(path)
    if found in (None, kind, *also):
        return
    if is_model(found) and (kind is None or (found == DAMAGED_MODEL and is_model(kind))):
        return
    flag = "--model" if is_model(found) else _FLAG_OF_KIND.get(str(found))
    meant = f"to use it, name it with {flag}; " if flag else ""
    raise InputError(
        f"{path}: this is {found}, and writing {kind or 'a model'} would destroy it; {meant}"
        "for the output, name a new file"
    )


def _model_in(path: StrPath) -> str:
    import zipfile

    try:
        with zipfile.ZipFile(path) as archive, archive.open("header.json") as header:
            if archive.getinfo("header.json").compress_type > zipfile.ZIP_DEFLATED:
                return DAMAGED_MODEL
            return model_of(str(json.loads(header.read(_MOST_HEADER_BYTES))["kind"])[:40])
    except Exception:  # zipfile, zlib and json each have several for a damaged file
        return DAMAGED_MODEL
