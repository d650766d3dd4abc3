"""Shared by the assistant frameworks' tests: a caller's audio, fixtures and a slow plugin."""

import asyncio
import io
import json
import re
import socket
import threading
from contextlib import redirect_stdout
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import sayspell
from sayspell.audio import load_audio
from sayspell.cli import main
from tests.speech import SAID, SPELLED, in_a_row, say

DOCS = Path(__file__).resolve().parent.parent / "docs"
PATIENCE = 180


def answer_to(expects):
    """What Mr Kowalski says when a prompt expects this, and the quiet that ends the turn."""
    recording = {"word": SAID, "spelling": SPELLED}.get(expects)
    speech = load_audio(recording).resampled(16000) if recording else say("yes that's right")
    return in_a_row(speech, pause_seconds=2.5)


def silence(seconds):
    return sayspell.Audio(np.zeros(int(seconds * 16000)), 16000)


def chunks(audio, rate, channels, milliseconds):
    """Interleaved 16-bit PCM."""
    samples = np.frombuffer(audio.resampled(rate).pcm16(), "<i2").repeat(channels)
    step = rate * milliseconds // 1000 * channels
    return [samples[start : start + step].tobytes() for start in range(0, len(samples), step)]


def code_block(heading, language):
    """The first block in that language under a heading of the integrations' pages."""
    pages = "".join(page.read_text() for page in DOCS.glob("integrations/*.md"))
    (block,) = re.findall(rf"\n## {heading}\n.*?```{language}\n(.*?)```", pages, re.DOTALL)
    return block


def example(heading):
    """The names that a section's Python defines."""
    names = {}
    exec(compile(code_block(heading, "python"), heading, "exec"), names)
    return names


def run(coroutine):
    return asyncio.run(asyncio.wait_for(coroutine, PATIENCE))


async def until(condition):
    while not condition():
        await asyncio.sleep(0.01)
    # On a busy machine that sleep is one turn of the loop, too few for what is on its way.
    for _ in range(200):
        await asyncio.sleep(0)


class Gate:
    """A plugin that holds decoding and normalizing until the test's event loop opens it."""

    def __init__(self):
        self.reached, self.opened = threading.Event(), threading.Event()

    def hold(self):
        self.reached.set()
        assert threading.current_thread() is not threading.main_thread(), "on the event loop"
        assert self.opened.wait(PATIENCE)

    @sayspell.hookimpl
    def acquire_word(self):
        self.hold()

    @sayspell.hookimpl
    def normalize_token(self):
        self.hold()


class Broken:
    @sayspell.hookimpl
    def acquire_word(self):
        raise sayspell.ModelError("the model is damaged")


@cache
def learn(*recordings):
    """What `sayspell learn` makes of recordings; by default, of the caller's two."""
    arguments = recordings or ("--said", SAID, "--spelled", SPELLED)
    with redirect_stdout(io.StringIO()) as output:
        main(["learn", "--json", *map(str, arguments)])
    return json.loads(output.getvalue())


@pytest.fixture
def niamh(frontend, tmp_path):
    """A front end that has learned one name."""
    with sayspell.Lexicon(tmp_path / "niamh.db") as lexicon:
        lexicon.add("Niamh", "N IY1 V")
        yield frontend.with_lexicon(lexicon)


@pytest.fixture(autouse=True)
def offline(frontend, monkeypatch):
    """Once the recognizer's weights are here, any reach beyond this machine fails the test."""
    assert frontend.recognizer
    for name in ("LIVEKIT_DEV_MODE", "LIVEKIT_REMOTE_EOT_URL"):
        monkeypatch.delenv(name, raising=False)  # these turn on LiveKit's cloud models
    reached = []

    def guard(owner, name, host_of):
        original = getattr(owner, name)

        def guarded(*arguments, **options):
            if host_of(*arguments, **options) != "127.0.0.1":
                reached.append(arguments)
                raise OSError("the tests are offline")
            return original(*arguments, **options)

        monkeypatch.setattr(owner, name, guarded)

    guard(socket, "getaddrinfo", lambda host, *_, **__: host)
    guard(socket.socket, "connect", lambda _, address: address[0])
    yield
    assert not reached, reached
