"""An OpenVoiceOS device: its real listener and bus client, a bus on loopback, and no hardware.

OpenVoiceOS reads and makes its folders when it is imported, so point them elsewhere first.
"""

import asyncio
import contextlib
import queue
import threading
import time

import numpy as np
from aiohttp import web
from ovos_bus_client import Message
from ovos_bus_client.util import get_mycroft_bus
from ovos_dinkum_listener.service import OVOSDinkumVoiceService
from ovos_dinkum_listener.voice_loop.voice_loop import ListeningState
from ovos_plugin_manager.templates.microphone import Microphone
from ovos_plugin_manager.templates.stt import STT, StreamingSTT, StreamThread
from ovos_plugin_manager.templates.vad import VADEngine

from tests.frameworks import PATIENCE, answer_to, silence


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@contextlib.contextmanager
def message_bus():
    """Gives its port. Like OpenVoiceOS's own, it sends every message to every client."""
    clients = set()

    async def relay(request):
        client = web.WebSocketResponse()
        await client.prepare(request)
        clients.add(client)
        async for message in client:
            for other in list(clients):
                with contextlib.suppress(ConnectionError):
                    await other.send_str(message.data)
        clients.discard(client)
        return client

    application = web.Application()
    application.router.add_get("/core", relay)
    runner, loop = web.AppRunner(application, shutdown_timeout=0.1), asyncio.new_event_loop()
    loop.run_until_complete(runner.setup())
    loop.run_until_complete(web.TCPSite(runner, "127.0.0.1", 0).start())
    thread = threading.Thread(target=loop.run_forever)
    thread.start()
    try:
        yield runner.addresses[0][1]
    finally:
        asyncio.run_coroutine_threadsafe(runner.cleanup(), loop).result()
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
        loop.close()


class Ordinary(STT):
    """Hears `text` in anything."""

    available_languages = frozenset({"en"})

    def __init__(self, config):
        super().__init__(config)
        self.text, self.heard = "what time is it", bytearray()
        Ordinary.latest = self

    def execute(self, audio, language=None):
        self.heard += audio.get_raw_data()
        return self.text


class OrdinaryStreaming(StreamingSTT):
    available_languages = frozenset({"en"})

    def __init__(self, config):
        super().__init__(config)
        self.text, self.heard = "what time is it", bytearray()
        Ordinary.latest = self

    def create_streaming_thread(self):
        stream = Stream(self.queue, "en")
        stream.daemon, stream.text, stream.heard = True, self.text, self.heard
        return stream


class Stream(StreamThread):
    def handle_audio_stream(self, audio, language):
        for chunk in audio:
            self.heard += chunk


class Mouthpiece(Microphone):
    def __init__(self):
        super().__init__()
        self.chunks, self.opened = queue.Queue(), threading.Event()

    def read_chunk(self):
        self.opened.set()
        with contextlib.suppress(queue.Empty):
            return self.chunks.get(timeout=0.02)

    def start(self):
        pass

    stop = start


class Loudness(VADEngine):
    def is_silence(self, chunk):
        return np.frombuffer(chunk, "<i2").std() < 100


class NoWakeWords:
    """Every recording is started by `mycroft.mic.listen`."""

    def __getattr__(self, name):
        return lambda *arguments: None


class Device:
    """`bus` is a skill's connection, and `messages` all that went over it."""

    def __init__(self):
        self.messages = []
        self.bus = get_mycroft_bus()
        self.bus.on("message", lambda text: self.messages.append(Message.deserialize(text)))
        self.bus.on("mycroft.volume.get", lambda ask: self.bus.emit(ask.response({"percent": 1})))
        self.bus.connected_event.wait(PATIENCE)
        self.microphone = Mouthpiece()
        self.listener = OVOSDinkumVoiceService(
            mic=self.microphone, vad=Loudness(), hotwords=NoWakeWords()
        )
        self.listener.daemon = True
        self.listener.start()
        assert self.microphone.opened.wait(PATIENCE)

    def close(self):
        self.listener.stop()
        self.listener.join(PATIENCE)
        self.bus.close()

    def sent(self, kind):
        return [message for message in list(self.messages) if message.msg_type == kind]

    def wait_for(self, kind, count=1):
        wait_until(lambda: len(self.sent(kind)) >= count)
        return self.sent(kind)[count - 1]

    def record(self, audio, listen=None, midway=None):
        """Ask the listener for one recording, and speak into it."""
        loop = self.listener.voice_loop
        self.bus.emit(listen or Message("mycroft.mic.listen"))
        wait_until(lambda: loop.state != ListeningState.DETECT_WAKEWORD)
        if midway:
            midway()
        lead = silence(1)  # while the sound plays that starts a recording
        pcm, size = lead.pcm16() + audio.pcm16(), self.microphone.chunk_size
        for start in range(0, len(pcm), size):
            self.microphone.chunks.put(pcm[start : start + size].ljust(size, b"\0"))
        wait_until(lambda: loop.state == ListeningState.DETECT_WAKEWORD)
        wait_until(self.microphone.chunks.empty)

    def prompts(self):
        return [each.data for each in self.sent("sayspell.event") if each.data["event"] == "prompt"]

    def answer(self, answer_to=answer_to):
        """Do as the audio service does after each prompt, and answer it. Gives the outcome."""
        for number in range(100):
            speech = self.wait_for("speak", number + 1)
            if not speech.data["expect_response"]:
                break
            wait_until(lambda number=number: len(self.prompts()) > number)
            audio = answer_to(self.prompts()[number]["expects"])
            self.record(audio, speech.forward("mycroft.mic.listen"))
        return self.wait_for("sayspell.learn.response").data
