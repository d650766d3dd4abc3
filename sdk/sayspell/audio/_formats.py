"""Telling an audio file's format by its content, and a whole file from one that was cut short.

Decoders stop quietly at a cut, so the sizes that each format states are checked here.
"""

import io
import re
from collections.abc import Callable
from typing import BinaryIO

# Each name is that of FFmpeg's demuxer. None of these is a playlist.
_SIGNATURES = {
    "wav": rb"(RIFF|RIFX|RF64)(....WAVE|.{,7}\Z)",
    "avi": rb"RIFF....AVI ",
    "aiff": rb"FORM",
    "flac": rb"fLaC",
    "ogg": rb"OggS",
    "caf": rb"caff",
    "mov": rb"....(ftyp|moov|mdat|wide\0)",
    "matroska": rb"\x1a\x45\xdf\xa3",
    "amr": rb"#!AMR",
    "asf": rb"\x30\x26\xb2\x75\x8e\x66\xcf\x11",
    "aac": rb"\xff[\xf0\xf1\xf8\xf9]",
    "mp3": rb"\xff[\xe2\xe3\xf2\xf3\xfa\xfb]",
}
_LONGEST_OGG_PAGE = 65307
_MOST_PARTS = 2**19  # a file with more is taken to be whole
_SEGMENT, _CLUSTER = b"\x18\x53\x80\x67", b"\x1f\x43\xb6\x75"

_Part = Callable[[bytes], int | None]
"""From the first bytes of a file's part, the way to the next part; None if there is no telling."""


def format_of(file: BinaryIO) -> str | None:
    """The format's name, whatever the file's extension says."""
    start = _read(file, _after_tag(file), 12)
    return next((name for name, mark in _SIGNATURES.items() if re.match(mark, start, re.S)), None)


def is_truncated(file: BinaryIO, name: str | None) -> bool:
    """Whether the file ends before the place where it says that it ends."""
    size = file.seek(0, io.SEEK_END)
    match name:
        case "ogg":
            return not _ends_with_last_page(_read(file, max(0, size - 2 * _LONGEST_OGG_PAGE), -1))
        case "mp3":
            return size - _after_tag(file) < 0.99 * (stated_mp3_bytes(file) or 0)
        case "mov":
            return _end_of_parts(file, 0, _mp4_box) > size
        case "matroska":
            return _end_of_parts(file, 0, _matroska_element) > size
        case "caf":
            return _end_of_parts(file, 8, _caf_chunk) > size
        case "asf":
            return _end_of_parts(file, 0, _asf_object) > size
        case "avi":
            return size < int.from_bytes(_read(file, 4, 4), "little") < 0xFFFFFFFF
    return False


def stated_mp3_bytes(file: BinaryIO) -> int | None:
    """The size in an MP3 file's Xing frame, which is missing if the file was written to a pipe."""
    frame = _read(file, _after_tag(file), 64)
    xing = re.search(rb"(?:Xing|Info)\0\0\0[\x03\x07\x0b\x0f]....(....)", frame, re.S)
    return int.from_bytes(xing[1]) if xing else None


def _read(file: BinaryIO, place: int, count: int) -> bytes:
    file.seek(place)
    return file.read(count)


def _after_tag(file: BinaryIO) -> int:
    """Where the audio starts, after any ID3 tag."""
    tag = _read(file, 0, 10)
    if not tag.startswith(b"ID3"):
        return 0
    return 10 + sum(byte << 7 * place for place, byte in enumerate(reversed(tag[6:])))


def _ends_with_last_page(tail: bytes) -> bool:
    page = tail[tail.rfind(b"OggS\0") :]
    if len(page) < 27:
        return False
    return bool(page[5] & 4) and len(page) >= 27 + page[26] + sum(page[27 : 27 + page[26]])


def _end_of_parts(file: BinaryIO, place: int, part: _Part) -> int:
    size = file.seek(0, io.SEEK_END)
    for _ in range(_MOST_PARTS):
        if place >= size or not (step := part(_read(file, place, 24))):
            break
        place += step
    return place


def _mp4_box(head: bytes) -> int | None:
    # Some phones put data of their own after the last box.
    if not re.fullmatch(rb"ftyp|moo[vf]|mdat|free|skip|wide|uuid|meta|s[it][dy][xp]", head[4:8]):
        return None
    size = int.from_bytes(head[:4])
    return int.from_bytes(head[8:16]) if size == 1 else size


def _matroska_element(head: bytes) -> int | None:
    name_end = 9 - head[0].bit_length()
    if name_end > 4:
        return None
    if len(head) <= name_end:
        return name_end + 1
    width = 9 - head[name_end].bit_length()
    unknown = 2 ** (7 * width) - 1
    size = int.from_bytes(head[name_end : name_end + width]) & unknown
    # A browser writes as it records, with no sizes for these two. Their children have sizes.
    is_open = head[:name_end] in (_SEGMENT, _CLUSTER) and size == unknown
    return name_end + width + (0 if is_open else size)


def _caf_chunk(head: bytes) -> int | None:
    size = int.from_bytes(head[4:12], signed=True)
    return 12 + size if size >= 0 and head[:4].isalpha() else None


def _asf_object(head: bytes) -> int | None:
    is_header_or_data = head[1:8] == b"\x26\xb2\x75\x8e\x66\xcf\x11"
    return int.from_bytes(head[16:24], "little") if is_header_or_data else None
