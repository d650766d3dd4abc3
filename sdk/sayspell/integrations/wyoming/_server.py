"""Accepting clients, and shutting down."""

import asyncio
import sys
import warnings
from collections.abc import Callable, Coroutine, Sequence
from contextlib import closing, redirect_stdout
from pathlib import Path
from typing import Any

from sayspell.errors import InputError, SayspellWarning
from sayspell.frontend import Frontend
from sayspell.integrations.wyoming._address import Address, listening, standard_streams
from sayspell.integrations.wyoming._connection import Connection
from sayspell.integrations.wyoming._endpointing import COMMAND_QUIET_SECONDS
from sayspell.integrations.wyoming._limits import Limits, Refusal
from sayspell.integrations.wyoming._places import Places
from sayspell.integrations.wyoming._service import Service, Settings
from sayspell.integrations.wyoming._speaking import Synthesizer
from sayspell.integrations.wyoming._upstream import Upstream
from sayspell.io.files import StrPath
from sayspell.kinds import Kind
from sayspell.lexicon import Lexicon

_GRACE_SECONDS = 5


async def serve(
    frontend: Frontend,
    uri: str,
    *,
    lexicon: Lexicon | None = None,
    names: Sequence[str] = (),
    model: StrPath | None = None,
    upstream: str | None = None,
    tts_upstream: str | None = None,
    voice: str = "respell",
    kind: str | Kind | None = None,
    pattern: str | None = None,
    quiet_seconds: float | None = COMMAND_QUIET_SECONDS,
    limits: Limits | None = None,
    ready: Callable[[str], object] = lambda uri: None,
) -> None:
    """Serve until cancelled, or with stdio:// until the input ends.

    Learned words are stored in `lexicon`; the front end's own is only read. `model` is a
    classifier, and `upstream` the URI of a speech-to-text server. `tts_upstream` is that of a
    text-to-speech server, and `voice` its markup. `kind` and `pattern` are for requests that name
    neither. `quiet_seconds` end a command; with None, only the client ends a turn. `ready` is given
    the URI, with its real port, once clients are accepted.
    """
    address, limits = Address.parse(uri), limits or Limits()
    if isinstance(names, str):
        raise InputError("names must be a list, not one string")
    if quiet_seconds is not None and not 0.2 <= quiet_seconds <= 10:
        raise InputError(f"the quiet that ends a turn is 0.2 to 10 seconds, not {quiet_seconds:g}")
    frontend = frontend if lexicon is None else frontend.with_lexicon(lexicon)
    listener, speaker = (_upstream(each, address, limits) for each in (upstream, tts_upstream))
    classifier = None if model is None else Path(model)
    settings = Settings(lexicon, names, classifier, frontend.kind(kind, pattern), quiet_seconds)
    synthesizer = Synthesizer(speaker, frontend, voice) if speaker else None
    with closing(Service(frontend, settings, listener, synthesizer)) as service:
        if address.scheme == "stdio":
            with redirect_stdout(sys.stderr):  # a plugin's print would pass for an event
                await service.warm_up()
                await _serve_standard_streams(service, limits, lambda: ready(str(address)))
        else:
            await service.warm_up()
            await _serve_sockets(address, service, limits, ready)


def _upstream(uri: str | None, own: Address, limits: Limits) -> Upstream | None:
    if uri is None:
        return None
    behind = Address.parse(uri)
    if behind.scheme == "stdio" or behind == own:
        raise InputError(f"the upstream must be another server's tcp or unix URI, not {uri}")
    return Upstream(behind, limits.idle_seconds)


async def _serve_standard_streams(
    service: Service, limits: Limits, ready: Callable[[], object]
) -> None:
    async with standard_streams() as streams:
        ready()
        if refusal := await Connection(streams, service, limits, may_idle=True).run():
            raise refusal


async def _serve_sockets(
    address: Address, service: Service, limits: Limits, ready: Callable[[str], object]
) -> None:
    served: dict[asyncio.Task[Any], Connection] = {}
    refused: dict[asyncio.Task[Any], Connection] = {}
    places = Places()

    def accept(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        connection = Connection((reader, writer), service, limits)
        work: Coroutine[Any, Any, object]
        if len(served) >= limits.clients:
            dropped = places.to_drop(served.values(), connection.peer)
            for task in [task for task, each in served.items() if each is dropped]:
                refused[task] = served.pop(task)
                refused[task].make_way()
                task.cancel()
        if len(served) < limits.clients:
            group, work = served, connection.run()
        else:
            why = f"{limits.clients} clients are connected, which is the limit"
            group, work = refused, connection.refuse(Refusal("busy", why))
        task = asyncio.create_task(work)
        group[task] = connection
        task.add_done_callback(lambda done: served.pop(done, None) or refused.pop(done))

    try:
        async with listening(address, accept) as (bound, is_local):
            if not is_local:
                message = f"Wyoming has no passwords: anyone who can reach {bound} can use it"
                warnings.warn(message, SayspellWarning, stacklevel=1)
            ready(str(bound))
            await asyncio.Future()
    finally:
        connections = served | refused
        try:
            for _ in range(10 * _GRACE_SECONDS):
                if not any(connection.is_working for connection in connections.values()):
                    break
                await asyncio.sleep(0.1)
        finally:
            for task in connections:
                task.cancel()
            await asyncio.gather(*connections, return_exceptions=True)
