"""Standing in front of a text-to-speech server."""

import asyncio

import pytest
from wyoming.client import AsyncClient
from wyoming.info import Describe, Info
from wyoming.tts import (
    Synthesize,
    SynthesizeChunk,
    SynthesizeStart,
    SynthesizeStop,
    SynthesizeVoice,
)

from sayspell import InputError, Lexicon
from sayspell.integrations.wyoming import serve
from tests.wyoming_peers import PATIENCE, Upstream, ask, exchange, in_background, send


@pytest.fixture(scope="module")
def upstream():
    upstream = Upstream()
    with in_background(upstream.serve):
        yield upstream


@pytest.fixture(scope="module")
def uri(frontend, upstream, tmp_path_factory):
    with Lexicon(tmp_path_factory.mktemp("speaking") / "words.db") as lexicon:
        lexicon.add("Niamh", "N IY1 V")
        options = {"lexicon": lexicon, "tts_upstream": upstream.uri, "voice": "piper"}
        with in_background(
            lambda ready: serve(frontend, "tcp://:0", ready=ready, **options)
        ) as uri:
            while not Info.from_event(ask(uri, [Describe()])).tts:  # a slow machine may miss one
                pass
            yield uri


async def until_event(client, kind):
    events = []
    while not events or events[-1].type != kind:
        events.append(await asyncio.wait_for(client.read_event(), PATIENCE))
    return events


def test_the_upstream_s_voices_are_offered(uri):
    (program,) = Info.from_event(ask(uri, [Describe()])).tts
    assert program.supports_synthesize_streaming
    assert [voice.name for voice in program.voices] == ["leser", "reader", "dokja"]


def test_text_is_normalized_in_the_voice_s_language_and_the_audio_comes_back(uri, upstream):
    cases = [
        (None, "Niamh has 21", "[[nˈiːv]] has twenty one"),
        (SynthesizeVoice("reader"), "Say [[tˈuː]] 2", "Say [[tˈuː]] two"),
        (SynthesizeVoice("leser"), "Nur 21", "Nur einundzwanzig"),
        (SynthesizeVoice("dokja"), "21", "21"),
    ]

    async def on_one_connection():
        async with AsyncClient.from_uri(uri) as client:
            for voice, text, spoken in cases:
                await send(client, [Synthesize(text, voice)])
                events = await until_event(client, "audio-stop")
                assert sum(len(event.payload or b"") for event in events) == 6400
                assert upstream.spoken[-1] == spoken

    asyncio.run(on_one_connection())


def test_a_stream_is_spoken_before_it_ends(uri, upstream):
    upstream.spoken, upstream.events = [], []
    pieces = ["Good morning to you, Ni", "amh owes $3.", "50"]
    whole = "Good morning to you, [[nˈiːv]] owes three dollars fifty cents"

    async def stream():
        async with AsyncClient.from_uri(uri) as client:
            first = await exchange(client, [SynthesizeStart(), SynthesizeChunk(pieces[0])])
            assert first.type == "audio-start"
            rest = [
                *map(SynthesizeChunk, pieces[1:]),
                Synthesize("".join(pieces)),
                SynthesizeStop(),
            ]
            await send(client, rest)
            await until_event(client, "synthesize-stopped")

    asyncio.run(stream())
    assert "".join(upstream.spoken) == whole
    assert [each.data["text"] for each in upstream.events if each.type == "synthesize"] == [whole]


def test_bad_requests_and_the_upstream_s_failure_are_errors(uri):
    assert "cannot say that" in ask(uri, [Synthesize("No!")]).data["text"]
    assert ask(uri, [Synthesize("a " * 6000)]).data["code"] == "too-large"
    assert ask(uri, [Synthesize(None)]).data["code"] == "bad-event"


def test_an_unknown_markup_fails_at_once(frontend, upstream):
    with pytest.raises(InputError, match="'morse'"):
        asyncio.run(serve(frontend, "tcp://:0", tts_upstream=upstream.uri, voice="morse"))
