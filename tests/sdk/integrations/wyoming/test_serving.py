"""`sayspell serve wyoming` as a process, with the `wyoming` package's client."""

import asyncio
import io
import re
import socket
import subprocess
import sys
import time

import numpy as np
import pytest
from wyoming.asr import Transcribe, Transcript
from wyoming.audio import AudioStop
from wyoming.client import AsyncClient
from wyoming.event import Event, read_event, write_event
from wyoming.info import Describe, Info
from wyoming.intent import Intent, Recognize
from wyoming.ping import Ping, Pong

from sayspell import Audio, Lexicon
from sayspell.audio import load_audio
from sayspell.cli import main
from tests.speech import DEMOS, SAID, SPELLED, say
from tests.wyoming_peers import (
    PATIENCE,
    SERVE,
    ask,
    ask_async,
    exchange,
    recording,
    request,
    server_process,
)

KOWALSKI = load_audio(SPELLED)
NAMES = ["Mott", "Nguyen"]
SENTENCES = {
    "lights": "turn on the lights, lights off, dim the lights, switch the lamp on, lamp off please",
    "music": "play some music, play a song, next song, stop the music, put on some jazz music",
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("serving")


@pytest.fixture(scope="module")
def uri(folder):
    table, model, names = folder / "home.tsv", folder / "home.npz", folder / "names.txt"
    rows = [f"{label}\t{text}" for label, texts in SENTENCES.items() for text in texts.split(", ")]
    table.write_text("\n".join(["label\ttext", *rows]))
    assert main(["train", "classifier", str(table), "--output", str(model)]) == 0
    guests = "".join(f"{name};Leeds\n" for name in [*NAMES, "Kowalski"])
    names.write_text(f"Surname;Town\n{guests}", encoding="utf-16")
    flags = "--lexicon", folder / "words.db", "--model", model, "--names", names
    with server_process(*flags) as server:
        yield server.uri


def test_it_listens_on_loopback_and_describes_what_home_assistant_needs(uri):
    assert uri.startswith("tcp://127.0.0.1:")
    info = Info.from_event(ask(uri, [Describe()]))
    models = [(model.name, model.languages) for model in info.asr[0].models if model.installed]
    assert info.asr[0].installed and models == [("spelling", ["en"]), ("dialogue", ["en"])]
    assert info.intent[0].installed and info.intent[0].models[0].name == "home"
    assert not info.handle


def test_the_word_is_that_of_learn(uri, folder, cli):
    learned = cli("learn", SPELLED, "--json", "--names", folder / "names.txt").objects[0]
    heard = Transcript.from_event(ask(uri, request(KOWALSKI, language="en")))
    assert heard.text == learned["spelling"] == "kowalski"
    for key in ("phones", "confidence", "alternatives"):
        assert heard.context[key] == learned[key]
    assert "kowalski" not in Lexicon(folder / "words.db")


@pytest.mark.parametrize(
    ("rate", "width", "channels"), [(8000, 1, 1), (22050, 2, 2), (44100, 3, 2), (48000, 4, 1)]
)
def test_any_pcm_is_heard_though_chunks_split_its_samples(uri, rate, width, channels):
    samples = np.repeat(KOWALSKI.resampled(rate).samples.clip(-0.99, 0.99), channels)
    top_bytes = (samples * 2**31).astype("<i4").view(np.uint8).reshape(-1, 4)[:, -width:]
    pcm = (top_bytes ^ (0x80 if width == 1 else 0)).tobytes()
    assert ask(uri, recording(pcm, rate, width, channels, 4001)).data["text"] == "kowalski"


def test_one_connection_takes_many_requests_and_each_stands_alone(uri):
    async def talk():
        async with AsyncClient.from_uri(uri) as client:
            pong = await exchange(client, [Event("select-program", {"name": "x"}), Ping("é")])
            assert Pong.from_event(pong).text == "é"
            broken_off = request(say("A, B, C."), context={"room": 1})[:-1]
            first = await exchange(client, broken_off + recording(KOWALSKI.pcm16()))
            assert (first.data["text"], first.data["context"]["room"]) == ("kowalski", 1)
            for nothing in ([AudioStop()], recording(bytes(32000))):
                answer = Transcript.from_event(await exchange(client, nothing))
                assert answer.text == "" and answer.context["reason"]
                assert "room" not in answer.context
            unannounced = recording(KOWALSKI.pcm16())[1:]
            assert (await exchange(client, unannounced)).data["text"] == "kowalski"

    asyncio.run(talk())


LOST_IN_NOISE = pytest.mark.xfail(reason="only one letter of four is heard", strict=False)


@pytest.mark.parametrize("noise_level", [pytest.param(0.5, marks=LOST_IN_NOISE), 0])
def test_expected_names_favour_themselves(uri, frontend, noise_level):
    def share(name, audio, **asked):
        heard = Transcript.from_event(ask(uri, request(audio, **asked)))
        ranked = [heard.context | {"spelling": heard.text}, *heard.context["alternatives"]]
        return sum(each["confidence"] for each in ranked if each["spelling"] == name)

    clear = say("M, O, T, T.")
    noise = np.random.default_rng(0).normal(0, clear.samples.std(), len(clear.samples))
    audio = Audio(Audio(clear.samples + noise_level * noise, 16000).pcm16(), 16000)
    plain = frontend.acquire_word(audio)
    ranked = [plain, *plain.alternatives]
    assert share("mott", audio) > sum(c.confidence for c in ranked if c.spelling == "mott")
    rival = next(each.spelling for each in ranked if each.spelling != "mott")
    alone = share(rival, audio)
    assert share(rival, audio, transcript_names=[rival.title()]) > alone
    assert share(rival, audio, transcript_terms=[rival]) > alone
    assert share(rival, audio, context={"names": [rival]}) > alone
    assert share(rival, audio) == alone


def test_32_clients_at_once_each_get_their_own_word(uri, frontend):
    spelled = [
        f"{first}, {vowel}, {last}." for first in "HJLRSWMK" for vowel in "IU" for last in "XL"
    ]
    recordings = [Audio(say(letters).pcm16(), 16000) for letters in spelled]
    words = [frontend.acquire_word(audio, names=NAMES).spelling or "" for audio in recordings]
    assert len(set(words)) > 24

    async def all_at_once():
        return await asyncio.gather(*(ask_async(uri, request(audio)) for audio in recordings))

    assert [answer.data["text"] for answer in asyncio.run(all_at_once())] == words


@pytest.mark.parametrize("kind", [Recognize, Transcript])
def test_a_sentence_is_routed(uri, kind):
    intent = Intent.from_event(ask(uri, [kind("dim the lamp", context={"conversation_id": "7"})]))
    assert (intent.name, intent.context["conversation_id"]) == ("lights", "7")
    assert 0.5 < intent.context["confidence"] <= 1
    assert ask(uri, [kind("")]).type == "not-recognized"


def test_a_word_is_stored_on_request(uri, folder):
    assert ask(uri, request(say("L, U, X."), context={"store": True})).data["text"] == "lux"
    assert Lexicon(folder / "words.db").remove("lux")


def test_two_dialogues_take_turns_with_a_connection_for_each(uri, folder):
    scripts = [
        [load_audio(SAID), KOWALSKI, say("yes")],
        [say("Fox"), say("F, O, X."), say("cancel")],
    ]
    opening = [Transcribe(name="dialogue"), AudioStop()]
    states = [ask(uri, opening).data for _ in scripts]
    for step, expects in enumerate(["word", "spelling", "confirmation"]):
        for number, script in enumerate(scripts):
            context = states[number]["context"]
            assert (states[number]["text"], context["expects"]) == ("", expects)
            states[number] = ask(uri, request(script[step], context=context)).data
    assert [state["text"] for state in states] == ["kowalski", ""]
    assert [state["context"]["events"][-1]["event"] for state in states] == ["learned", "abandoned"]
    assert [entry.spelling for entry in Lexicon(folder / "words.db")] == ["kowalski"]
    assert Lexicon(folder / "words.db").remove("kowalski")
    assert ask(uri, request(say("yes"), context=context)).data["code"] == "no-dialogue"


def test_a_dialogue_on_one_connection_needs_no_context_and_takes_a_typed_answer(uri):
    async def talk():
        async with AsyncClient.from_uri(uri) as client:
            for text in ("Fox", "F, O, X."):
                answer = await exchange(client, request(say(text), name="dialogue"))
            context = answer.data["context"]
            assert "F, O, X" in context["prompt"]
            return await exchange(client, [Transcript("no", context=context)])

    handled = asyncio.run(talk())
    assert (handled.type, handled.data["context"]["expects"]) == ("handled", "spelling")


def test_a_value_of_a_kind_is_given_as_written_and_never_stored(uri, folder):
    code = say("K, 7, X, 5.")
    heard = ask(uri, request(code, context={"kind": "code", "store": True})).data
    assert heard["text"] == heard["context"]["written"] == "K7X5" and not heard["context"]["stored"]

    state = ask(uri, request(code, name="dialogue", context={"pattern": r"([A-Z]\d){2}"})).data
    state = ask(uri, request(say("yes"), context=state["context"])).data
    assert state["text"] == state["context"]["events"][-1]["written"] == "K7X5"
    assert "k7x5" not in Lexicon(folder / "words.db")


def test_the_example_in_the_docs_runs_as_written(uri, folder):
    page = (DEMOS.parent / "docs/integrations/wyoming.md").read_text(encoding="utf-8")
    code, printed = re.search(r"```python\n(.*?)```.*?```text\n(.*?)```", page, re.DOTALL).groups()
    ran = subprocess.run(
        [sys.executable, "-c", code, uri], cwd=DEMOS.parent, capture_output=True, timeout=PATIENCE
    )
    assert (ran.stdout.decode(), ran.returncode) == (printed, 0), ran.stderr
    assert Lexicon(folder / "words.db").remove("kowalski")


def test_a_unix_socket_is_not_stolen_and_sigterm_lets_an_answer_finish(tmp_path_factory, cli):
    path = tmp_path_factory.mktemp("u") / "s"
    with socket.socket(socket.AF_UNIX) as stale:
        stale.bind(str(path))

    async def talk(server):
        async with AsyncClient.from_uri(server.uri) as idle:
            async with AsyncClient.from_uri(server.uri) as client:
                await exchange(client, [*request(KOWALSKI)[:-1], Ping()])
                await client.write_event(AudioStop().event())
                await exchange(idle, [Ping()])
                server.terminate()
                assert (await exchange(client, [])).data["text"] == "kowalski"
            assert await exchange(idle, []) is None

    with server_process(uri=f"unix://{path}") as server:
        second = cli("serve", "wyoming", "--uri", server.uri)
        assert second.status == 1 and "address already in use" in second.err
        asyncio.run(talk(server))
        assert server.wait(PATIENCE) == 0
    assert not path.exists()


def test_stdio_answers_a_file_of_requests_and_fails_at_a_malformed_one(tmp_path):
    with (tmp_path / "in").open("w+b") as file:
        for event in [Describe().event(), *request(KOWALSKI), Recognize("hello").event()]:
            write_event(event, file)
        file.write(b"nonsense\n")
        file.seek(0)
        ran = subprocess.run(
            [*SERVE, "--uri", "stdio://", "--json"],
            stdin=file,
            capture_output=True,
            timeout=PATIENCE,
        )
    output = io.BytesIO(ran.stdout)
    answers = list(iter(lambda: read_event(output), None))
    assert [each.type for each in answers] == ["info", "transcript", "not-recognized", "error"]
    assert answers[1].data["text"] == "kowalski"
    assert ran.returncode == 1 and b"Traceback" not in ran.stderr


def test_stdio_answers_as_it_goes_and_ends_with_its_input():
    command = [*SERVE, "--uri", "stdio://", "--idle-seconds", "0.2"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        for text in ("one", "two"):
            write_event(Ping(text).event(), server.stdin)
            assert read_event(server.stdout).data["text"] == text
            time.sleep(0.3)
    assert server.returncode == 0


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--uri", "http://localhost:1"], "is not one of tcp://HOST:PORT"),
        (["--uri", "tcp://localhost"], "is not one of"),
        (["--uri", "tcp://localhost:70000"], "is not one of"),
        (["--uri", "unix:///no/such/folder/s"], "no such file"),
        (["--upstream", "stdio://"], "another server's"),
        (["--upstream", "tcp://:0"], "another server's"),
        (["--model", "missing.npz"], "missing.npz"),
        (["--names", "missing.txt"], "missing.txt"),
        (["--max-clients", "0"], "at least 1"),
        (["--idle-seconds", "nan"], "above 0"),
        (["--max-audio-seconds", "999"], "at most 180"),
    ],
)
def test_a_bad_flag_is_one_line(cli, flags, cause):
    outcome = cli("serve", "wyoming", "--uri", "tcp://:0", *flags)
    assert outcome.status == 1 and cause in outcome.err and outcome.err.count("\n") == 1


def test_a_missing_extra_says_what_to_install():
    code = "import sys; sys.modules['wyoming'] = None; import sayspell.cli as c; exit(c.main())"
    command = [sys.executable, "-c", code, "serve", "wyoming", "--uri", "tcp://:0"]
    ran = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE)
    assert ran.returncode == 1 and ran.stderr.count("\n") == 1 and "[wyoming]" in ran.stderr
