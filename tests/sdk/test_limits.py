"""Past a limit, a command refuses in one line, under a cap on its memory and its CPU time."""

import gzip
import io
import struct
import subprocess
import sys
import zipfile

import numpy as np
import pytest
import soundfile

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's resource limits")

CAPPED = """
import os, resource, sys
os.environ["OPENBLAS_NUM_THREADS"] = "1"
resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (10, 10))
from sayspell.cli import main
sys.exit(main())
"""
MEGABYTE = bytes(2**20)
HEADER = b'{"kind": "classifier", "version": 1, "settings": {}}'


def wav_header(rate=16000, channels=1, size=0xFFFFFFFF):
    layout = struct.pack("<IHHIIHH", 16, 1, channels, rate, rate * channels * 2, channels * 2, 16)
    return b"RIFF\xff\xff\xff\xffWAVEfmt " + layout + b"data" + struct.pack("<I", size)


def flac(seconds, stated_seconds):
    file = io.BytesIO()
    soundfile.write(file, np.zeros(8000 * seconds, np.int16), 8000, format="FLAC")
    content = bytearray(file.getvalue())
    content[21:26] = (0xF << 36 | 8000 * stated_seconds).to_bytes(5)
    return content


def model(header=HEADER, array=(), method=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method, compresslevel=1) as archive:
        archive.writestr("header.json", header)
        with archive.open("weights.npy", "w") as member:
            member.writelines(array)
    return file.getvalue()


def array_header(shape, dtype="<f8"):
    file = io.BytesIO()
    fields = {"descr": dtype, "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(file, fields)
    return file.getvalue()


def refusal(command, folder, stdin=subprocess.DEVNULL):
    result = subprocess.run(
        [sys.executable, "-c", CAPPED, *command.split()],
        stdin=stdin, capture_output=True, text=True, cwd=folder, timeout=300,
    )  # fmt: skip
    assert (result.returncode, result.stderr.count("\n")) == (1, 1), result.stderr[-1000:]
    return result.stderr


LEARN, TEXT = "learn file", "normalize --file file"
TABLE, MODEL = "learn --manifest file", "classify hello --model file"
FILES = {
    "rate": (LEARN, lambda: wav_header(rate=10**9) + MEGABYTE, "Hz, not 1000000000"),
    "no rate": (LEARN, lambda: wav_header(rate=1) + MEGABYTE, "Hz, not 1\n"),
    "channels": (LEARN, lambda: wav_header(channels=1000) + MEGABYTE, "1000 channels"),
    "stated length": (LEARN, lambda: flac(1, 10**6), "the limit is 180 s"),
    "unstated length": (LEARN, lambda: flac(200, 0), "the limit is 180 s"),
    "gzip bomb": (TEXT, lambda: gzip.compress(b"a" * 2**20) * 4000, "at most 256 MB"),
    "lines": (TEXT, lambda: gzip.compress(b"\n" * 2**20) * 200, "at most 10,000,000 lines"),
    "line": (TEXT, lambda: b"a-" * 3 * 10**6, "line 1: over 5,000,000 characters"),
    "columns": (TABLE, lambda: b"audio" + b"," * 10**7, "at most 16,384 columns"),
    "cells": (
        TABLE,
        lambda: ("audio," + ",".join(map(str, range(9999))) + "\na" * 10**5).encode(),
        "50,000,000 cells",
    ),
    "deep JSON": (
        "train calibrator file --output out",
        lambda: b'{"query":' + b"[" * 10**6,
        "line 1: not a JSON object",
    ),
    "model bomb": (MODEL, lambda: model(array=[MEGABYTE] * 257), "at most 50 times"),
    "bzip2 model": (MODEL, lambda: model(method=zipfile.ZIP_BZIP2), "unknown method"),
    "model header": (MODEL, lambda: model(b"[]," * 2**24), "at most 32 MB"),
    "deep model header": (MODEL, lambda: model(b"[" * 10**6), "damaged"),
    "vast array": (MODEL, lambda: model(array=[array_header((10**12,))]), "damaged"),
    "vast array of nothing": (MODEL, lambda: model(array=[array_header((10**12,), "V0")]), "size"),
}


@pytest.mark.parametrize("case", FILES)
def test_a_file_past_a_limit(tmp_path, case):
    command, content, message = FILES[case]
    (tmp_path / "file").write_bytes(content())
    assert message in refusal(command, tmp_path)


@pytest.mark.parametrize(
    ("command", "start", "message"),
    [
        ("learn -", wav_header(), "the limit is 180 s"),
        ("learn -", b"", "a pipe may hold at most 256 MB"),
        ("normalize", b"a" * 1024, "line 1: over 5,000,000 characters"),
        ("learn --manifest -", b"audio\n", "a text file may hold at most 256 MB"),
        ("classify hello --model /dev/zero", b"", "a pipe may hold at most 256 MB"),
    ],
    ids=["recorder", "audio", "line", "table", "device"],
)
def test_an_endless_pipe(tmp_path, command, start, message):
    (tmp_path / "start").write_bytes(start)
    with subprocess.Popen(["cat", tmp_path / "start", "/dev/zero"], stdout=subprocess.PIPE) as cat:
        assert message in refusal(command, tmp_path, cat.stdout)
