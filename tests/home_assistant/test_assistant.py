"""One assistant in a real Home Assistant, with sayspell as its ears, its agent and its voice."""

import pytest

from sayspell import Audio, Lexicon
from sayspell.audio import load_audio
from tests.home_assistant.client import home_assistant
from tests.speech import SAID, SPELLED, in_a_row, say
from tests.wyoming_peers import Upstream, in_background, server_process


@pytest.fixture(scope="module")
def upstream():
    upstream = Upstream()
    with in_background(upstream.serve):
        yield upstream


@pytest.fixture(scope="module")
def lexicon(tmp_path_factory):
    with Lexicon(tmp_path_factory.mktemp("home") / "words.db") as lexicon:
        yield lexicon


@pytest.fixture(scope="module")
def tell(upstream, lexicon):
    """Say something, which the upstream transcribes as `heard`."""
    behind = "--upstream", upstream.uri, "--tts-upstream", upstream.uri, "--voice", "piper"
    with (
        server_process("--lexicon", lexicon.path, *behind) as server,
        home_assistant(server.uri) as speak,
    ):

        def tell(speech, heard=None, after=None, **options):
            upstream.answer = lambda pcm: speech if heard is None else heard
            audio = say(speech) if isinstance(speech, str) else speech
            return speak(audio, conversation=after and after.conversation, **options)

        yield tell


def test_a_live_spelling_with_pauses_is_not_cut_short(tell):
    assert tell(load_audio(SPELLED), "K-O-W", end="stt", is_live=True).transcript == "kowalski"
    slowly = in_a_row(say("S, M,"), say("I, T, H."), pause_seconds=1.2)
    assert tell(slowly, "SM", end="stt", is_live=True).transcript == "smith"


def test_an_ordinary_command_goes_to_home_assistant(tell):
    for state in ("on", "off"):
        turn = tell(f"Turn {state} the kitchen light.")
        assert turn.events["light"] == state and turn.events["intent-end"]["processed_locally"]


def test_a_word_is_learned_though_the_upstream_is_silent_then_said_and_heard(
    tell, upstream, lexicon
):
    turn = tell("Learn a word.")
    assert turn.reply == "What's the word?" and turn.outcome["continue_conversation"]
    turn = tell(load_audio(SAID), "", turn)
    assert turn.reply == "How do you spell it?"
    turn = tell(load_audio(SPELLED), " ", turn)
    assert "K, O, W, A, L, S, K, I" in turn.reply
    turn = tell("yes", "", turn, end="tts")
    assert not turn.outcome["continue_conversation"] and "kowalski" in lexicon
    assert turn.events["audio_bytes"] and "I've learned [[k" in "".join(upstream.spoken)

    assert tell("Turn on the kitchen light.", after=turn).events["light"] == "on"
    call = in_a_row(say("call"), load_audio(SAID), pause_seconds=0)
    assert tell(call, "Call Co-Walsky.", end="stt").transcript == "Call Kowalski."


def test_a_dialogue_that_nobody_answers_ends_and_swallows_no_command(tell):
    turn = tell("Learn a word.")
    for goes_on in (True, False):
        turn = tell(Audio(bytes(15 * 32000), 16000), "", turn)
        assert turn.outcome["continue_conversation"] == goes_on
    assert tell("Turn off the kitchen light.", after=turn).events["light"] == "off"


def test_a_command_in_place_of_the_word_ends_the_dialogue(tell):
    turn = tell("Turn on the kitchen light.", after=tell("Learn a word."))
    assert "stopped learning" in turn.reply and not turn.outcome["continue_conversation"]
    assert tell("Turn on the kitchen light.", after=turn).events["light"] == "on"
