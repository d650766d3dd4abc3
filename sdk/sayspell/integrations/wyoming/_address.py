"""Wyoming's URIs: connecting to them, and listening on them."""

import asyncio
import os
import socket
import threading
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass, replace
from ipaddress import ip_address
from urllib.parse import urlsplit

from sayspell.errors import InputError
from sayspell.integrations.wyoming._limits import HEADER_BYTES

Streams = tuple[asyncio.StreamReader, asyncio.StreamWriter]

_LOOPBACK = "127.0.0.1"
_BLOCK_BYTES = 2**16
_FLUSH_SECONDS = 5


@dataclass(frozen=True)
class Address:
    """`place` is a host for tcp, and a path for unix."""

    scheme: str
    place: str = ""
    port: int = 0

    @classmethod
    def parse(cls, uri: str) -> "Address":
        """Read a URI. A tcp URI with no host means loopback."""
        scheme, separator, rest = uri.partition("://")
        if scheme == "stdio" and separator:
            return cls(scheme)
        if scheme == "unix" and rest and hasattr(socket, "AF_UNIX"):
            return cls(scheme, rest)
        with suppress(ValueError):
            parts = urlsplit(uri)
            if parts.scheme == "tcp" and parts.port is not None:
                return cls("tcp", (parts.hostname or _LOOPBACK).encode("idna").decode(), parts.port)
        raise InputError(f"{uri!r} is not one of tcp://HOST:PORT, unix://PATH and stdio://")

    def __str__(self) -> str:
        if self.scheme != "tcp":
            return f"{self.scheme}://{self.place}"
        host = f"[{self.place}]" if ":" in self.place else self.place
        return f"tcp://{host}:{self.port}"

    async def connect(self) -> Streams:
        """Open a connection to a tcp or a unix address."""
        if self.scheme == "tcp":
            return await asyncio.open_connection(self.place, self.port, limit=HEADER_BYTES)
        return await asyncio.open_unix_connection(self.place, limit=HEADER_BYTES)


def cause(error: OSError) -> str:
    """What went wrong, without the address that asyncio adds."""
    is_known = error.errno and error.errno > 0
    return (os.strerror(error.errno or 0) if is_known else error.strerror or str(error)).lower()


@asynccontextmanager
async def listening(
    address: Address, accept: Callable[[asyncio.StreamReader, asyncio.StreamWriter], None]
) -> AsyncIterator[tuple[Address, bool]]:
    """Accept connections. Gives the address with its real port, and whether it is local."""
    hosts = []
    try:
        if address.scheme == "tcp":
            server = await asyncio.start_server(
                accept, address.place, address.port, limit=HEADER_BYTES
            )
            address = replace(address, port=server.sockets[0].getsockname()[1])
            hosts = [ip_address(each.getsockname()[0]) for each in server.sockets]
        else:
            with socket.socket(socket.AF_UNIX) as probe:  # asyncio would unlink a live socket
                if not probe.connect_ex(address.place):
                    raise OSError("address already in use")
            server = await asyncio.start_unix_server(accept, address.place, limit=HEADER_BYTES)
    except OSError as error:
        raise InputError(f"cannot listen on {address}: {cause(error)}") from None
    try:
        yield address, all(host.is_loopback for host in hosts)
    finally:
        server.close()
        if address.scheme == "unix":
            with suppress(OSError):
                os.unlink(address.place)


@asynccontextmanager
async def standard_streams() -> AsyncIterator[Streams]:
    """Standard input and output as a connection.

    Threads copy them to a socket and back, as asyncio cannot wait on a file or a console.
    """
    ours, theirs = socket.socketpair()

    def copy_in() -> None:
        with suppress(OSError):
            while block := os.read(0, _BLOCK_BYTES):
                theirs.sendall(block)
            theirs.shutdown(socket.SHUT_WR)

    def copy_out() -> None:
        with suppress(OSError):
            while block := theirs.recv(_BLOCK_BYTES):
                while block:
                    block = block[os.write(1, block) :]
        with suppress(OSError):
            theirs.shutdown(socket.SHUT_RDWR)

    threading.Thread(target=copy_in, daemon=True).start()
    output = threading.Thread(target=copy_out, daemon=True)
    output.start()
    with theirs:
        try:
            yield await asyncio.open_connection(sock=ours, limit=HEADER_BYTES)
        finally:
            await asyncio.to_thread(output.join, _FLUSH_SECONDS)
