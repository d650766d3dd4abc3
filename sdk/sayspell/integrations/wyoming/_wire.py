"""Reading events from a peer that may send anything.

The `wyoming` package's reader takes any length on trust, and gives None for a malformed event as
it does for the end of the stream.
"""

import asyncio
import json
from collections.abc import Mapping
from typing import Any, TypeVar

from wyoming.event import Event

from sayspell.integrations.wyoming._limits import DATA_BYTES, HEADER_BYTES, PAYLOAD_BYTES, Refusal

Value = TypeVar("Value")

_KINDS = {str: "a string", int: "a whole number", bool: "true or false", list: "a list"}


async def read_event(reader: asyncio.StreamReader) -> Event | None:
    """The next event, or None at the end. The reader's own limit must be `HEADER_BYTES`."""
    try:
        line = await reader.readline()
    except ValueError:
        raise Refusal("too-large", f"a header is longer than {HEADER_BYTES} bytes") from None
    if not line.strip() and reader.at_eof():
        return None
    header = _object(line, "header")
    kind, data = required(header, "type", str), optional(header, "data", dict) or {}
    data_length = _length(header, "data_length", DATA_BYTES)
    payload_length = _length(header, "payload_length", PAYLOAD_BYTES)
    try:
        if data_length:
            data |= _object(await reader.readexactly(data_length), "data")
        return Event(kind, data, await reader.readexactly(payload_length))
    except asyncio.IncompleteReadError:
        raise Refusal("bad-event", "the stream ended in the middle of an event") from None


def optional(fields: Mapping[str, Any], name: str, kind: type[Value]) -> Value | None:
    """A field of a given type, or None if it is absent or null."""
    return None if fields.get(name) is None else required(fields, name, kind)


def required(fields: Mapping[str, Any], name: str, kind: type[Value]) -> Value:
    """A field of a given type."""
    if type(fields.get(name)) is not kind:
        raise Refusal("bad-event", f"{name!r} must be {_KINDS.get(kind, 'an object')}")
    return fields[name]


def strings(fields: Mapping[str, Any], name: str) -> list[str]:
    """A list of strings, which is empty if it is absent."""
    found = optional(fields, name, list) or []
    if not all(isinstance(each, str) for each in found):
        raise Refusal("bad-event", f"{name!r} must be a list of strings")
    return found


def _object(encoded: bytes, part: str) -> dict[str, Any]:
    try:
        decoded = json.loads(encoded.decode())
        if b"\\u" in encoded:  # half of a surrogate pair could not be sent on
            json.dumps(decoded, ensure_ascii=False).encode()
    except (ValueError, RecursionError):
        decoded = None
    if not isinstance(decoded, dict):
        raise Refusal("bad-event", f"an event's {part} is not a JSON object in UTF-8")
    return decoded


def _length(header: Mapping[str, Any], name: str, limit: int) -> int:
    length = optional(header, name, int) or 0
    if length < 0:
        raise Refusal("bad-event", f"{name!r} is negative")
    if length > limit:
        raise Refusal("too-large", f"{name!r} is over the limit of {limit} bytes")
    return length
