"""A server process, clients for it and an upstream behind it, all on loopback."""

import asyncio
import json
import subprocess
import sys
import threading
from contextlib import contextmanager
from functools import partial

from wyoming.asr import Transcribe, Transcript, TranscriptChunk
from wyoming.audio import AudioChunk, AudioStart, AudioStop
from wyoming.client import AsyncClient
from wyoming.error import Error
from wyoming.event import Event
from wyoming.info import AsrModel, AsrProgram, Attribution, Info, TtsProgram, TtsVoice
from wyoming.server import AsyncEventHandler

SERVE = [sys.executable, "-m", "sayspell", "serve", "wyoming"]
PATIENCE = 300


@contextmanager
def server_process(*flags, uri="tcp://:0"):
    """The running process, with its `uri`."""
    command = [*SERVE, "--json", "--uri", uri, *map(str, flags)]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        try:
            process.uri = json.loads(process.stdout.readline())["uri"]
            yield process
        finally:
            process.terminate()


def request(audio, **asked):
    """The events that Home Assistant sends for a recording."""
    return [Transcribe(**asked).event(), *recording(audio.pcm16(), audio.rate)]


def recording(pcm, rate=16000, width=2, channels=1, chunk_bytes=2048):
    chunks = [pcm[start : start + chunk_bytes] for start in range(0, len(pcm), chunk_bytes)]
    return [
        AudioStart(rate, width, channels).event(),
        *(AudioChunk(rate, width, channels, chunk).event() for chunk in chunks),
        AudioStop().event(),
    ]


async def send(client, events):
    for event in events:
        await client.write_event(event if isinstance(event, Event) else event.event())


async def exchange(client, events):
    await send(client, events)
    return await asyncio.wait_for(client.read_event(), PATIENCE)


async def ask_async(uri, events):
    async with AsyncClient.from_uri(uri) as client:
        return await exchange(client, events)


def ask(uri, events):
    """The first answer, on a connection of its own."""
    return asyncio.run(ask_async(uri, events))


@contextmanager
def in_background(serving):
    """Run `serving(ready)` in a thread's event loop, and give the URI that it passes to `ready`."""
    started, state = threading.Event(), {}

    def ready(uri):
        state.update(uri=uri, task=asyncio.current_task(), loop=asyncio.get_running_loop())
        started.set()

    async def run():
        try:
            await asyncio.gather(serving(ready))
        except asyncio.CancelledError:
            pass
        finally:
            started.set()

    thread = threading.Thread(target=asyncio.run, args=[run()])
    thread.start()
    started.wait()
    try:
        yield state["uri"]
    finally:
        if state:
            state["loop"].call_soon_threadsafe(state["task"].cancel)
        thread.join()


class Upstream:
    """A speech-to-text and text-to-speech server.

    `answer` gives text or an event for PCM; None hangs up. `spoken` has the texts that it has said.
    """

    def __init__(self):
        self.answer, self.events, self.connections = None, [], 0
        self.spoken = []

    async def serve(self, ready):
        async def accept(reader, writer):
            self.connections += 1
            try:
                await _UpstreamHandler(self, reader, writer).run()
            except (ConnectionError, EOFError):
                pass
            finally:
                self.connections -= 1

        async with await asyncio.start_server(accept, "127.0.0.1", 0) as server:
            self.uri = f"tcp://127.0.0.1:{server.sockets[0].getsockname()[1]}"
            ready(self.uri)
            await asyncio.Future()


class _UpstreamHandler(AsyncEventHandler):
    def __init__(self, upstream, reader, writer):
        super().__init__(reader, writer)
        self.upstream, self.pcm = upstream, b""
        self.is_streaming = False

    async def say(self, text):
        self.upstream.spoken.append(text)
        for event in [Error("cannot say that").event()] if "!" in text else recording(bytes(6400)):
            await self.write_event(event)

    async def handle_event(self, event):
        self.upstream.events.append(event)
        self.pcm += event.payload or b""
        if event.type == "describe":
            about = {
                "attribution": Attribution("", ""),
                "installed": True,
                "description": "",
                "version": "",
            }
            model = AsrModel("theirs", languages=["de", "en"], **about)
            voices = [
                TtsVoice(name, languages=[language], **about)
                for name, language in [("leser", "de_DE"), ("reader", "en_US"), ("dokja", "ko_KR")]
            ]
            speaker = TtsProgram(
                "piper", voices=voices, supports_synthesize_streaming=True, **about
            )
            listener = AsrProgram("upstream", models=[model], **about)
            await self.write_event(Info([listener], [speaker]).event())
        self.is_streaming |= event.type == "synthesize-start"
        if event.type == ("synthesize-chunk" if self.is_streaming else "synthesize"):
            await self.say(event.data["text"])
        if event.type == "synthesize-stop":
            await self.write_event(Event("synthesize-stopped"))
        if event.type == "audio-stop":
            answer = await asyncio.to_thread(partial(self.upstream.answer, self.pcm))
            if answer is None:
                return False
            await self.write_event(TranscriptChunk("so far").event())
            await self.write_event(
                Transcript(answer).event() if isinstance(answer, str) else answer
            )
        return True
