"""The whole path, from sound to word."""

import numpy as np
import pytest

from sayspell import Audio
from sayspell.audio import load_audio
from sayspell.text.phones import without_stress
from tests.benchmarks.learning import learn, plain
from tests.benchmarks.learning_cases import an4, no_spelling, real_code_words
from tests.speech import SAID, SPELLED, in_a_row, say, say_phones


@pytest.mark.parametrize(
    ("speech", "spelling"),
    [
        ("B as in boy, E, double L.", "bell"),
        ("It's spelled, capital M, C, K, E, E.", "mckee"),
        ("O, apostrophe, N, E, I, L.", "o'neil"),
        ("Q, zed, R, T, four, seven.", "qzrt47"),
        ("X, dash, triple seven.", "x-777"),
        ("November, golf, uniform, yankee, echo, november.", "nguyen"),
        ("D for David, I like igloo, N as in Nancy, O.", "dino"),
        ("A, L, space, L, I, dot, U, K.", "al li.uk"),
    ],
)
def test_habits_in_synthetic_speech(frontend, speech, spelling):
    assert frontend.acquire_word(say(speech)).spelling == spelling


@pytest.fixture(scope="module", params=[1, -1], ids=["word first", "spelling first"])
def cholmondeley(request):
    parts = [say_phones("CH AH1 M L IY"), say(", ".join("CHOLMONDELEY"))]
    return in_a_row(*parts[:: request.param])


def test_word_and_spelling_in_one_recording(frontend, cholmondeley):
    word = frontend.acquire_word(cholmondeley)
    assert word.spelling == "cholmondeley"
    assert without_stress(word.phones)[:3] == ("CH", "AH", "M")  # the letters suggest CH OW L


@pytest.mark.xfail(reason="a B comes in after the M", strict=True)
def test_the_said_phones_are_exact(frontend, cholmondeley):
    word = frontend.acquire_word(cholmondeley)
    assert without_stress(word.phones) == ("CH", "AH", "M", "L", "IY")


def test_a_lead_in_is_not_taken_for_the_word(frontend):
    word = frontend.acquire_word(in_a_row(say("It's spelled"), say("S, M, I, T, H.")))
    assert (word.spelling, word.phones) == ("smith", ("S", "M", "IH1", "TH"))


@pytest.mark.parametrize(("rate", "channels"), [(8000, 1), (22050, 2), (48000, 6)])
def test_any_rate_and_channel_count(frontend, rate, channels):
    samples = load_audio(SPELLED).resampled(rate).samples
    assert (
        frontend.acquire_word(Audio(np.tile(samples[:, None], channels), rate), SAID).spelling
        == "kowalski"
    )


def test_a_spelling_inside_two_minutes_of_quiet(frontend):
    quiet = Audio(np.random.default_rng(0).normal(0, 1e-4, 16000 * 58), 16000)
    assert frontend.acquire_word(in_a_row(quiet, load_audio(SPELLED), quiet)).spelling == "kowalski"


def test_a_silent_said_word_is_left_out(frontend):
    word = frontend.acquire_word(SPELLED, Audio(np.zeros(16000), 16000))
    assert word == frontend.acquire_word(SPELLED)


def share_right(frontend, cases):
    """AN4's transcripts don't mark the gap in "findley drive", so spaces are ignored."""
    words = learn(frontend, cases)
    return np.mean([plain(w.spelling) == c.spelling for c, w in zip(cases, words, strict=True)])


def test_real_names_codes_and_code_words(frontend, corpora):
    assert share_right(frontend, an4(corpora, "name")) >= 0.93
    assert share_right(frontend, an4(corpora, "other")) >= 0.75
    names = "jackson wright vazquez murphy fox dubois kelly nguyen".split()
    assert share_right(frontend, real_code_words(corpora, names)) >= 0.75


def test_real_sentences_and_noise_give_no_word(frontend, corpora):
    recordings = [samples for kind in no_spelling(corpora).values() for samples in kind[:10]]
    assert (
        np.mean([frontend.acquire_word(Audio(r, 16000)).spelling is None for r in recordings])
        >= 0.9
    )
