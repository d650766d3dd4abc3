"""Standing in front of another speech-to-text server."""

import asyncio
import socket
import threading
import time

import pocketsphinx
import pytest
from wyoming.asr import Transcript
from wyoming.client import AsyncClient
from wyoming.error import Error
from wyoming.event import Event
from wyoming.info import Describe, Info
from wyoming.ping import Ping

from sayspell import Lexicon
from sayspell.audio import load_audio
from sayspell.integrations.wyoming import Limits, _dialogues, serve
from tests.speech import SAID, SPELLED, in_a_row, say
from tests.wyoming_peers import (
    PATIENCE,
    Upstream,
    ask,
    exchange,
    in_background,
    request,
    server_process,
)


@pytest.fixture(scope="module")
def lexicon(tmp_path_factory):
    with Lexicon(tmp_path_factory.mktemp("upstream") / "words.db") as lexicon:
        lexicon.add("Siobhan", "SH IH0 V AO1 N")
        yield lexicon


@pytest.fixture(scope="module")
def upstream():
    upstream = Upstream()
    with in_background(upstream.serve):
        yield upstream


@pytest.fixture(scope="module")
def uri(upstream, lexicon):
    with server_process("--upstream", upstream.uri, "--lexicon", lexicon.path) as server:
        yield server.uri


def test_a_real_recognizer_misses_a_name_until_it_is_learned(uri, upstream, lexicon):
    decoder = pocketsphinx.Decoder(loglevel="FATAL")

    def recognize(pcm):
        decoder.start_utt()
        decoder.process_raw(pcm, full_utt=True)
        decoder.end_utt()
        return decoder.hyp().hypstr

    upstream.answer = recognize
    events = request(say("send a message to Tamburello"))
    before = ask(uri, events).data
    assert (
        before["text"] == before["context"]["upstream_text"] and "tamburello" not in before["text"]
    )
    lexicon.add("tamburello", "T AE2 M B ER0 EH1 L OW0")
    assert ask(uri, events).data["text"] == "send a message to tamburello"


def test_the_upstream_gets_the_request_as_it_was_sent(uri, upstream):
    upstream.answer, upstream.events = lambda pcm: "Ruf Shivon an", []
    audio = say("call Shivon")
    answer = ask(uri, request(audio, name="theirs", language="de"))
    assert answer.data["text"] == "Ruf Shivon an"
    assert upstream.events[0].data == {"name": "theirs", "language": "de"}
    assert b"".join(event.payload or b"" for event in upstream.events) == audio.pcm16()


def test_the_upstream_is_told_the_learned_words_after_the_client_s_names(uri, upstream):
    upstream.answer, upstream.events = lambda pcm: "call shivon", []
    answer = ask(uri, request(say("call Shivon"), transcript_names=["Ann"]))
    names = upstream.events[0].data["transcript_names"]
    assert (answer.data["text"], names[0], names[-1]) == ("call Siobhan", "Ann", "Siobhan")


def test_an_empty_transcript_stays_empty_unless_an_assistant_waits_for_a_turn(uri, upstream):
    def tell(text):
        return ask(uri, [Transcript(text, context={"conversation_id": "porch"})]).data["text"]

    upstream.answer = lambda pcm: ""
    assert ask(uri, request(load_audio(SAID))).data["text"] == ""
    tell("learn a word")
    assert tell(ask(uri, request(load_audio(SAID))).data["text"]) == "How do you spell it?"
    assert "stopped learning" in tell("Turn on the kitchen light.")


def test_a_sentence_long_after_a_prompt_is_no_answer(frontend, upstream, monkeypatch):
    def tell(text):
        return ask(uri, [Transcript(text, context={"conversation_id": "porch"})]).type

    with in_background(
        lambda ready: serve(frontend, "tcp://:0", upstream=upstream.uri, ready=ready)
    ) as uri:
        assert tell("learn a word") == "handled"
        monkeypatch.setattr(_dialogues, "monotonic", lambda: time.monotonic() + 46)
        assert tell("good night") == "not-recognized"


def test_its_models_are_described_first(uri):
    deadline = time.monotonic() + PATIENCE  # a slow machine may miss the first half second
    while len((info := Info.from_event(ask(uri, [Describe()]))).asr[0].models) < 3:
        assert time.monotonic() < deadline
    assert [model.name for model in info.asr[0].models] == ["theirs", "spelling", "dialogue"]
    assert info.asr[0].models[0].languages == ["de", "en"] and info.handle[0].installed


@pytest.mark.parametrize("text", ["Are you okay?", "Play BBC.", "Turn on the LED TV.", "1 2 3 4 5"])
def test_a_sentence_with_letters_in_it_passes_through(uri, upstream, text):
    upstream.answer = lambda pcm: text
    assert ask(uri, request(say(text))).data["text"] == text


def test_a_spelling_is_answered_with_its_word(uri, upstream):
    upstream.answer = lambda pcm: "K-O-W-L-S-K-Y"
    spelled = load_audio(SPELLED)
    for audio in (spelled, in_a_row(load_audio(SAID), spelled)):
        assert ask(uri, request(audio)).data["text"] == "kowalski"
    upstream.answer = None
    assert ask(uri, request(say("hello there"), name="spelling")).data["text"] == ""


def test_home_assistant_holds_the_dialogue_and_then_hears_the_word(uri, upstream, lexicon):
    def pipeline(audio, heard, room="kitchen"):
        upstream.answer = lambda pcm: heard
        text = ask(uri, request(audio, language="en")).data["text"]
        return ask(uri, [Transcript(text, context={"conversation_id": room})])

    assert (
        pipeline(say("learn a new name"), " Learn a new name.").data["text"] == "What's the word?"
    )
    assert pipeline(say("yes"), " Yes.", room="hall").type == "not-recognized"
    assert pipeline(load_audio(SAID), " Co-Walsky.").data["text"] == "How do you spell it?"
    offer = pipeline(load_audio(SPELLED), " K-O-W-L-S-K-Y").data
    assert "K, O, W, A, L, S, K, I" in offer["text"] and offer["continue_conversation"]
    last = pipeline(say("yes"), " Yes.")
    assert last.type == "handled" and not last.data["continue_conversation"]
    upstream.answer = lambda pcm: "Call Co-Walsky."
    assert (
        ask(uri, request(in_a_row(say("call"), load_audio(SAID)))).data["text"] == "Call Kowalski."
    )
    assert lexicon.remove("kowalski")


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (None, "closed the connection"),
        (Error("out of memory").event(), "out of memory"),
        (Event("transcript", {"text": 5}), "'text' must be a string"),
    ],
)
def test_a_failing_upstream_gives_an_error_and_then_is_used_again(uri, upstream, answer, cause):
    upstream.answer = lambda pcm: answer
    error = Error.from_event(ask(uri, request(say("yes"))))
    assert error.code == "upstream" and cause in error.text
    upstream.answer = lambda pcm: "yes"
    assert ask(uri, request(say("yes"))).data["text"] == "yes"


def test_a_dropped_client_is_dropped_upstream(uri, upstream):
    async def leave():
        async with AsyncClient.from_uri(uri) as client:
            await exchange(client, [*request(say("yes"))[:-1], Ping()])
            while not upstream.connections:
                await asyncio.sleep(0.01)
        while upstream.connections:
            await asyncio.sleep(0.01)

    asyncio.run(asyncio.wait_for(leave(), PATIENCE))


def test_an_upstream_that_is_down_or_silent_stops_nothing_else(frontend, upstream):
    def in_front_of(behind):
        settings = {"upstream": behind, "limits": Limits(idle_seconds=1)}
        return in_background(lambda ready: serve(frontend, "tcp://:0", ready=ready, **settings))

    ordinary, spelled = request(say("yes")), request(load_audio(SPELLED), name="spelling")
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        with in_front_of(f"tcp://:{closed.getsockname()[1]}") as uri:
            assert "connection refused" in ask(uri, ordinary).data["text"]
            assert ask(uri, [Describe()]).type == "info"
            assert ask(uri, spelled).data["text"] == "kowalski"
    release = threading.Event()
    upstream.answer = lambda pcm: release.wait(PATIENCE) and None
    with in_front_of(upstream.uri) as uri:
        error = ask(uri, ordinary)
    release.set()
    assert "no answer in 1 seconds" in error.data["text"]
