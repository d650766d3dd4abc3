import asyncio
import socket
from contextlib import AsyncExitStack

import pytest
from aiohttp import WSCloseCode, WSServerHandshakeError
from aiohttp.test_utils import TestClient, TestServer

from sayspell import Lexicon
from sayspell.cli.demo.hooks import MOST_BYTES
from sayspell.cli.demo.server import application


@pytest.fixture
def visit(frontend):
    """Run a coroutine function with a client of a new server."""

    async def run(use):
        async with TestClient(TestServer(application(frontend))) as client:
            return await use(client)

    return lambda use: asyncio.run(run(use))


@pytest.fixture
def fetch(visit):
    async def once(client, method, path, **options):
        response = await client.request(method, path, **options)
        return response.status, response.headers, await response.text()

    return lambda *request, **options: visit(lambda client: once(client, *request, **options))


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({}, 200),
        ({"Host": "localhost:9000", "Origin": "http://localhost:9000"}, 200),
        ({"Host": "example.test"}, 403),
        ({"Host": "localhost.example.test", "Origin": "http://localhost.example.test"}, 403),
        ({"Origin": "http://example.test"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Origin": "null"}, 403),
    ],
)
def test_only_its_own_host_and_origin_are_served(fetch, headers, status):
    found, sent, _ = fetch("POST", "/api/segment", json={"text": "ship"}, headers=headers)
    assert found == status
    assert "default-src 'none'" in sent["Content-Security-Policy"]


def test_another_origin_gets_no_dialogue(visit):
    with pytest.raises(WSServerHandshakeError, match="403"):
        visit(lambda client: client.ws_connect("/dialogue", origin="http://example.test"))


@pytest.mark.parametrize(("path", "status"), [("/", 200), ("/main.js", 200), ("/server.py", 404)])
def test_only_the_page_is_served(fetch, path, status):
    assert fetch("GET", path)[0] == status


@pytest.mark.parametrize(
    ("hook", "body", "message"),
    [
        ("normalize", b"\xff{", "must be a JSON object"),
        ("normalize", ["text"], "must be a JSON object"),
        ("normalize", {"text": "a", "lang": 5}, "the string 'lang'"),
        ("normalize", {"text": "a", "lang": "xx"}, "choose from"),
        ("segment", {"text": "a" * 2001}, "at most 2000"),
        ("say", {"phones": "--help"}, "not an ARPAbet phone"),
        ("say", {"phones": " "}, "no phones"),
        ("classify", {"text": "a", "examples": "label\ttext\n\thello"}, "the examples: line 2"),
        ("search", {"text": "a", "recording": "other"}, "no longer indexed"),
        ("index", b"", "no samples"),
        ("index", b"odd", "even number of bytes"),
    ],
)
def test_a_bad_request_is_told_why(fetch, hook, body, message):
    content = {"data" if isinstance(body, bytes) else "json": body}
    status, _, text = fetch("POST", f"/api/{hook}", **content)
    assert status == 400 and message in text


@pytest.mark.filterwarnings("ignore::ResourceWarning")
def test_a_request_over_the_limit_is_refused(fetch):
    assert fetch("POST", "/api/index", data=bytes(MOST_BYTES + 2))[0] == 413


@pytest.mark.parametrize(
    ("message", "problem"),
    [(b"", "its rate"), (b"\x80\x3e\0\0odd", "even number"), ("y" * 201, "at most 200")],
)
def test_a_bad_message_ends_the_dialogue_with_its_cause(visit, message, problem):
    async def talk(client):
        async with client.ws_connect("/dialogue") as dialogue:
            await (dialogue.send_str if isinstance(message, str) else dialogue.send_bytes)(message)
            return [reply.json() async for reply in dialogue]

    prompt, error = visit(talk)
    assert prompt["expects"] == "word" and problem in error["error"]


def test_a_message_over_the_limit_closes_the_dialogue(visit):
    async def talk(client):
        async with client.ws_connect("/dialogue") as dialogue:
            await dialogue.receive()
            await dialogue.send_bytes(bytes(2**18 + 1))
            return (await dialogue.receive()).data

    assert visit(talk) == WSCloseCode.MESSAGE_TOO_BIG


def test_the_ninth_dialogue_is_refused_until_others_close(visit):
    async def first_events(client, count):
        async with AsyncExitStack() as stack:
            opening = (client.ws_connect("/dialogue") for _ in range(count))
            sockets = [await stack.enter_async_context(each) for each in opening]
            return [(await each.receive_json())["event"] for each in sockets]

    async def twice(client):
        return await first_events(client, 9) + await first_events(client, 1)

    assert visit(twice) == ["prompt"] * 8 + ["error", "prompt"]


def test_a_lexicon_that_is_only_read_is_listed_and_left_alone(frontend, tmp_path):
    lexicon = Lexicon(tmp_path / "words.db")
    lexicon.add("niamh", "N IY1 V")

    async def talk():
        app = application(frontend.with_lexicon(lexicon), store=False)
        async with TestClient(TestServer(app)) as client:
            for query, value in (("", "Smith"), ("?kind=email", "kim@gmail.com")):
                async with client.ws_connect(f"/dialogue{query}") as dialogue:
                    await dialogue.send_str(value)
                    await dialogue.send_str("yes")
                    assert [reply.json() async for reply in dialogue][-1]["written"] == value
            return await (await client.get("/api/words")).json()

    assert [word["written"] for word in asyncio.run(talk())["words"]] == ["Smith", "niamh"]
    assert len(lexicon) == 1


def test_a_busy_port_is_one_line(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = cli("demo", "--port", port, "--no-browser")
    assert (result.status, result.out) == (1, "")
    assert result.err.startswith(f"sayspell: port {port} is in use; choose another with --port")
