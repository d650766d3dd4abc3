import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sayspell.audio import Audio
from sayspell.cli.talk.echo import RATE, EchoFilter
from sayspell.dialogue import SpeechStarted
from tests.rooms import ROOMS, through
from tests.speech import say, synthesized


@pytest.fixture(scope="module")
def prompt():
    speech = synthesized("flite", "-voice", "slt", "-t", "I have K, O, W. Is that right?", "-o")
    return speech.leveled().samples


def filtered(prompt, heard):
    echo = EchoFilter()
    echo.start(prompt)
    return echo.filter(heard)


def starts_a_turn(frontend, samples):
    return SpeechStarted() in frontend.dialogue().feed(Audio(samples, RATE))


@pytest.mark.parametrize("room", ["cable", "cable that skips", "laptop", "across a room"])
def test_a_prompt_alone_starts_no_turn(frontend, prompt, room):
    heard = through(ROOMS[room], prompt, np.random.default_rng(0))
    assert starts_a_turn(frontend, heard[:RATE])
    assert not starts_a_turn(frontend, filtered(prompt, heard))


@pytest.mark.parametrize(
    ("room", "loudness", "least_db"),
    [("headphones", 1, 25), ("cable", 1, 12), ("cable", 0.15, 8), ("laptop", 1, 8)],
)
def test_a_person_who_speaks_over_a_prompt_is_kept(prompt, room, loudness, least_db):
    heard = through(ROOMS[room], prompt, np.random.default_rng(0))
    person = loudness * say("yes it is").leveled().samples
    during = slice(RATE, RATE + len(person))
    heard[during] += person
    error = filtered(prompt, heard)[during] - person
    assert 10 * np.log10(np.sum(person**2) / np.sum(error**2)) > least_db


def test_with_headphones_loud_speech_all_through_a_prompt_is_untouched(prompt):
    person = say("one two three four five six seven eight nine ten eleven").samples[RATE // 2 :]
    passed = filtered(prompt[RATE // 2 :], person)
    assert len(passed) > 2 * RATE and np.array_equal(passed, person[: len(passed)])


@settings(max_examples=10)
@given(st.lists(st.integers(0, 3 * RATE), max_size=6), st.integers(0, RATE // 2))
def test_with_no_echo_every_sample_comes_through_once_in_chunks_of_any_size(cuts, played):
    noise = np.random.default_rng(0).normal(size=5 * RATE).astype(np.float32)
    echo = EchoFilter()
    echo.start(np.zeros(RATE, np.float32))
    echo.stop(played / RATE)
    passed = [echo.filter(noise[:RATE])]
    echo.start(np.zeros(RATE, np.float32))
    passed += [echo.filter(chunk) for chunk in np.split(noise[RATE:], sorted(cuts))]
    assert np.array_equal(np.concatenate(passed), noise)
