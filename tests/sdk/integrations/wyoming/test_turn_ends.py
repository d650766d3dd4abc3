"""The server ends a turn: soon after a command, and later after a spelling."""

import asyncio

import pytest
from wyoming.asr import Transcribe
from wyoming.client import AsyncClient
from wyoming.info import Describe, Info

from sayspell import Audio, InputError
from sayspell.integrations.wyoming import serve
from sayspell.integrations.wyoming._endpointing import Endpointer
from sayspell.integrations.wyoming._pauses import may_be_spelling, spelling_may_follow
from tests.benchmarks.home_assistant import turn_end
from tests.speech import in_a_row, lattice, say
from tests.wyoming_peers import ask, exchange, in_background, recording, request


@pytest.fixture(scope="module")
def uri(frontend):
    with in_background(lambda ready: serve(frontend, "tcp://:0", ready=ready)) as uri:
        yield uri


@pytest.mark.parametrize(
    ("tokens", "expected"),
    [
        ("k", True),
        ("b as-in word:b", True),
        ("filler filler filler word:s s", True),
        ("word:s word:s word:t word:k word:h s a b r", True),
        ("5 5 5", True),
        ("word:s", False),
        ("word:t word:o word:t t v", False),
        ("word:s word:t word:v word:t 50", False),
        ("", False),
    ],
)
def test_what_may_be_the_start_of_a_spelling(tokens, expected):
    assert may_be_spelling(lattice(tokens.split())) == expected


@pytest.mark.parametrize(
    "command", ["Turn on the kitchen light.", "Turn off the TV.", "Stop.", "Lights off."]
)
def test_a_command_ends_as_soon_as_home_assistant_would_end_it(frontend, command):
    spoke, end = turn_end(say(command), frontend)
    assert spoke > 0.3 and 0.6 < end - spoke < 0.75


def test_a_spelling_outlasts_its_pauses(frontend):
    slowly = in_a_row(say("S,"), say("M, I,"), say("T, H."), pause_seconds=1.3)
    spoke, end = turn_end(slowly, frontend)
    assert slowly.seconds - spoke < 2 and 1.9 < end - spoke < 2.1


def test_a_noise_with_no_word_in_it_is_no_command(frontend):
    assert spelling_may_follow(frontend, Audio(bytes(16000), 16000))


def test_a_name_alone_is_given_time_to_be_spelled(frontend):
    both = in_a_row(say("Nakashima."), say("N, A, K, A, S, H, I, M, A."), pause_seconds=1.3)
    assert both.seconds - turn_end(both, frontend)[0] < 2


@pytest.mark.parametrize("is_spelling", [False, True])
def test_speech_that_never_stops_is_cut_off_later_if_it_is_a_spelling(is_spelling):
    endpointer = Endpointer(lambda: is_spelling, 0.7)
    while endpointer.seconds < 15:
        assert not endpointer.is_too_long
        endpointer.feed(say("Turn on the kitchen light."))
    assert endpointer.is_too_long != is_spelling


def test_a_client_that_never_stops_is_answered_and_can_ask_again(uri):
    async def twice():
        async with AsyncClient.from_uri(uri) as client:
            *endless, stop = request(in_a_row(say("F, O, X."), pause_seconds=2.5))
            first = await exchange(client, endless)
            second = await exchange(client, [*endless[2:9], stop, *request(say("M, A, X."))])
            return first.data["text"], second.data["text"]

    assert not Info.from_event(ask(uri, [Describe()])).asr[0].requires_external_vad
    assert asyncio.run(twice()) == ("fox", "max")


def test_a_file_with_a_long_pause_is_heard_whole(uri):
    audio = in_a_row(say("S, M, I,"), Audio(bytes(64000), 16000), say("T, H."))
    assert (
        ask(uri, [Transcribe(), *recording(audio.pcm16(), chunk_bytes=32000)]).data["text"]
        == "smith"
    )


def test_the_ending_of_turns_can_be_left_to_the_client(frontend):
    def started(quiet):
        return lambda ready: serve(frontend, "tcp://:0", quiet_seconds=quiet, ready=ready)

    with in_background(started(None)) as uri:
        assert Info.from_event(ask(uri, [Describe()])).asr[0].requires_external_vad
    with pytest.raises(InputError, match=r"0\.2 to 10 seconds"):
        asyncio.run(started(0)(print))
