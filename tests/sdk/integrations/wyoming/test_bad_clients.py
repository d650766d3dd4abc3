"""Each bad client gets an error and a closed connection, and the others go on."""

import io
import json
import socket
import threading
import time
from contextlib import ExitStack, contextmanager, suppress
from unittest.mock import Mock

import pytest
from hypothesis import given
from hypothesis import strategies as st
from wyoming.asr import Transcribe
from wyoming.audio import AudioChunk, AudioStart, AudioStop
from wyoming.event import Event, read_event, write_event
from wyoming.info import Describe
from wyoming.ping import Ping

from sayspell import Frontend, Word, hookimpl
from sayspell.integrations.wyoming import Limits, _dialogues, _service, serve
from sayspell.integrations.wyoming._places import Places
from tests.wyoming_peers import PATIENCE, ask, in_background, recording


class Held:
    """A plugin that can hold the workers, so that a test decides how long decoding takes."""

    def __init__(self):
        self.go, self.begun = threading.Event(), []
        self.go.set()

    @hookimpl
    def acquire_word(self, request):
        self.begun.append(len(request.spelled.samples))
        assert self.go.wait(PATIENCE)
        if len(request.spelled.samples) == 13:
            raise RuntimeError("unlucky")
        return Word(str(len(request.spelled.samples)))


@pytest.fixture(scope="module")
def held():
    return Held()


@pytest.fixture(scope="module")
def served(held, frontend):
    holding = Frontend(plugins=[held], recognizer=frontend.recognizer)

    def start(**limits):
        return in_background(
            lambda ready: serve(holding, "tcp://:0", limits=Limits(**limits), ready=ready)
        )

    return start


@pytest.fixture(scope="module")
def uri(served):
    with served(audio_seconds=30) as uri:
        yield uri


def encoded(*events):
    file = io.BytesIO()
    for event in events:
        write_event(event if isinstance(event, Event) else event.event(), file)
    return file.getvalue()


@contextmanager
def connected(uri, content=b""):
    with socket.create_connection(("127.0.0.1", int(uri.rpartition(":")[2])), PATIENCE) as client:
        client.sendall(content)
        yield client


def answers(client):
    """Everything up to the server's hanging up."""
    with client.makefile("rb") as file:
        return list(iter(lambda: read_event(file), None))


def answers_to(uri, content):
    with connected(uri, content) as client:
        client.shutdown(socket.SHUT_WR)
        return answers(client)


def header(**fields):
    return json.dumps(fields).encode() + b"\n"


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


CHUNK = AudioChunk(16000, 2, 1, bytes(3200))
BAD = {
    "not JSON": ("bad-event", b"GET / HTTP/1.1\r\n\r\n"),
    "not UTF-8": ("bad-event", b'{"type": "\xff"}\n'),
    "not an object": ("bad-event", b"[1]\n"),
    "nested": ("bad-event", b"[" * 50000 + b"\n"),
    "no type": ("bad-event", b"{}\n"),
    "data is a list": ("bad-event", header(type="ping", data_length=2) + b"[]"),
    "half a surrogate": ("bad-event", header(type="ping", data={"text": "\ud800"})),
    "negative length": ("bad-event", header(type="ping", payload_length=-1)),
    "length is text": ("bad-event", header(type="ping", data_length="2")),
    "cut short": ("bad-event", encoded(CHUNK)[:-9]),
    "no format": ("bad-event", header(type="audio-chunk")),
    "no text": ("bad-event", header(type="recognize")),
    "names are text": ("bad-event", encoded(Transcribe(transcript_names="Ann"))),
    "names are numbers": ("bad-event", encoded(Transcribe(context={"names": [1]}))),
    "long header": ("too-large", b" " * 70000),
    "long data": ("too-large", header(type="ping", data_length=2**20 + 1)),
    "long payload": ("too-large", header(type="audio-chunk", payload_length=10**12)),
    "long audio": ("too-large", encoded(*[CHUNK] * 400)),
    "heavy audio": ("too-large", encoded(*[AudioChunk(192000, 4, 8, bytes(2**22))] * 5)),
    "rate": ("bad-audio", encoded(AudioStart(0, 2, 1), *[CHUNK] * 100)),
    "width": ("bad-audio", encoded(AudioStart(16000, 8, 1))),
    "channels": ("bad-audio", encoded(AudioChunk(16000, 2, 0, b"ab"))),
    "changed format": ("bad-audio", encoded(CHUNK, AudioChunk(8000, 2, 1, b"ab"))),
    "half a sample": ("bad-audio", encoded(*recording(b"abc"))),
    "unknown events": ("flood", header(type="what") * 5000),
    "empty chunks": ("flood", encoded(AudioChunk(16000, 2, 1, b"")) * 5000),
    "a plugin fails": ("failed", encoded(*recording(bytes(26)))),
    "unknown kind": ("bad-event", encoded(Transcribe(context={"kind": "colour"}), AudioStop())),
    "bad pattern": ("bad-event", encoded(Transcribe(context={"pattern": "[a"}), AudioStop())),
    "nowhere to store": ("failed", encoded(Transcribe(context={"store": True}), AudioStop())),
}


@pytest.mark.parametrize("name", BAD)
def test_bad_input_gets_one_error_and_a_client_in_mid_request_goes_on(uri, name):
    code, content = BAD[name]
    with connected(uri, encoded(CHUNK)) as good:
        [error] = answers_to(uri, content)
        assert (error.type, error.data["code"]) == ("error", code)
        good.sendall(encoded(CHUNK, AudioStop()))
        good.shutdown(socket.SHUT_WR)
        assert [answer.data["text"] for answer in answers(good)] == ["3200"]


KINDS = "ping describe transcribe audio-start audio-chunk audio-stop recognize transcript".split()
FIELDS = (
    "rate width channels text name language context names dialogue conversation_id kind".split()
)
VALUES = st.recursive(
    st.none() | st.booleans() | st.floats() | st.text(max_size=3) | st.sampled_from([1, 2, 16000]),
    lambda values: st.lists(values) | st.dictionaries(st.sampled_from(FIELDS), values),
    max_leaves=4,
)
EVENTS = st.builds(Event, st.sampled_from(KINDS), st.dictionaries(st.sampled_from(FIELDS), VALUES))


@given(events=st.lists(EVENTS, max_size=4))
def test_no_event_makes_the_server_itself_fail(uri, events):
    last = answers_to(uri, encoded(*events, Ping("last")))[-1]
    assert last.data["text"] == "last" or last.data["code"] != "failed"


def test_a_flood_of_pings_is_cut_off_and_many_requests_are_not(uri):
    *pongs, error = answers_to(uri, encoded(Ping()) * 3000)
    assert error.data["code"] == "flood" and len(pongs) < 3000
    assert len(answers_to(uri, encoded(Event("recognize", {"text": "hi"})) * 1500)) == 1500


def test_a_client_that_stalls_is_dropped(served):
    with served(idle_seconds=0.3) as uri, ExitStack() as stack:
        stalls = b"", b'{"type": "pi', encoded(CHUNK)[:-9], encoded(CHUNK)
        for client in [stack.enter_context(connected(uri, content)) for content in stalls]:
            assert [answer.data["code"] for answer in answers(client)] == ["timeout"]
        with connected(uri) as deaf, pytest.raises(ConnectionError):
            for _ in range(900):
                deaf.sendall(encoded(Ping("x" * 500000)))


@contextmanager
def working(uri, held, count):
    """Clients whose recordings are being decoded."""
    held.go.clear()
    held.begun.clear()
    with ExitStack() as stack:
        stack.callback(held.go.set)
        work = encoded(*recording(bytes(200)))
        clients = [stack.enter_context(connected(uri, work)) for _ in range(count)]
        until(lambda: len(held.begun) == count)
        yield clients


def test_a_client_over_the_limit_is_refused_until_one_leaves(served, held, caplog):
    with served(clients=2) as uri:
        with working(uri, held, 2):
            assert ask(uri, recording(bytes(64000))).data["code"] == "busy"
        until(lambda: ask(uri, [Ping()]).type == "pong")
    assert "all 2 connections are taken, 2 by 127.0.0.1; refused 127.0.0.1" in caplog.text


def test_a_peer_that_only_pings_locks_nobody_out(served, caplog):
    with served() as uri, ExitStack() as stack:
        pingers = [stack.enter_context(connected(uri, encoded(Ping()))) for _ in range(64)]
        for pinger in pingers:
            assert b"pong" in pinger.recv(1000)
        assert ask(uri, recording(bytes(600))).data["text"] == "300"
        assert b'"busy"' in b"".join(iter(lambda: pingers[0].recv(1000), b""))
    assert "64 by 127.0.0.1; dropped one" in caplog.text


def test_a_peer_over_its_share_makes_way_though_it_is_not_idle():
    def held_by(*peers):
        return [Mock(peer=peer, is_idle=False, used_at=0) for peer in peers]

    assert Places().to_drop(held_by("a", "b", "b", "b"), "c").peer == "b"
    assert Places().to_drop(held_by("a", "b", "b", "b"), "b") is None
    assert Places().to_drop(held_by("a", "b"), "c") is None


def test_decoding_blocks_nobody_and_the_work_of_a_dropped_client_is_given_up(served, held):
    workers = _service._WORKERS
    with served(clients=workers + 6) as uri, ExitStack() as stack:
        held.go.clear()
        held.begun.clear()
        stack.callback(held.go.set)
        work = encoded(*recording(bytes(200)))
        patient = [stack.enter_context(connected(uri, work)) for _ in range(workers)]
        for client in patient:
            client.shutdown(socket.SHUT_WR)
        until(lambda: len(held.begun) == workers)
        assert ask(uri, [Describe()]).type == "info"
        for _ in range(5):
            with connected(uri, encoded(*recording(bytes(400)))):
                pass

        def are_places_free():
            with ExitStack() as others, suppress(ConnectionError):
                for _ in range(5):
                    others.enter_context(connected(uri))
                return ask(uri, [Ping()]).type == "pong"

        until(are_places_free)
        held.go.set()
        assert [answers(client)[0].data["text"] for client in patient] == ["100"] * workers
        assert ask(uri, recording(bytes(600))).data["text"] == "300"
        assert 200 not in held.begun


def test_dialogues_are_limited_and_expire(uri, monkeypatch):
    monkeypatch.setattr(_service, "DIALOGUES", 2)
    opening = [Transcribe(name="dialogue"), AudioStop()]
    first, _, third = (ask(uri, opening) for _ in range(3))
    assert third.data["code"] == "busy"
    again = [Transcribe(context=first.data["context"]), AudioStop()]
    assert ask(uri, again).data["context"]["prompt"] == first.data["context"]["prompt"] != ""
    monkeypatch.setattr(_dialogues, "monotonic", lambda: time.monotonic() + 301)
    assert ask(uri, again).data["code"] == "no-dialogue"
    assert ask(uri, opening).type == "transcript"
