"""Turbo on lattices whose doubts are known."""

from dataclasses import dataclass

import numpy as np
import pytest

from sayspell import Audio, InputError, TurboSettings
from sayspell.recognizer import PHONE_TOKENS
from tests.speech import lattice

SOUND = Audio(np.ones(100), 16000)
DOUBTFUL_B = [{"d": 0.8, "b": 0.2}, *"alzik"]


@dataclass
class Scripted:
    spelled: list
    said: list
    name: str = "whisper_ctc"
    listens: int = 0

    def listen(self, audio):
        self.listens += 1
        return self

    def letters(self):
        return lattice(self.spelled)

    def phones(self):
        return lattice(self.said, PHONE_TOKENS)


def learn(frontend, spelled, said=None, **options):
    slots = said.split() if isinstance(said, str) else said
    recognizer = Scripted(list(spelled), slots or [])
    return frontend.with_recognizer(recognizer).acquire_word(
        SOUND, SOUND if said else None, **options
    )


def tops(word, side):
    return ["".join(getattr(step, side)[0].symbols) for step in word.iterations]


def test_the_said_word_corrects_the_spelling_inside_the_loop(frontend):
    word = learn(frontend, DOUBTFUL_B, "B AE L Z IH K", settings=TurboSettings(rank=False))
    assert tops(word, "spellings") == ["dalzik", "balzik", "balzik"]
    assert word.spelling == "balzik"


def test_the_spelling_corrects_the_said_word_inside_the_loop(frontend):
    word = learn(frontend, "balzik", [{"D": 0.8, "B": 0.2}, *"AE L Z IH K".split()])
    assert [top[0] for top in tops(word, "pronunciations")] == ["D", "B", "B"]


def test_with_no_weight_the_lists_stay_as_they_were(frontend):
    settings = TurboSettings(iterations=3, n1=2, m2=1, w1=0, w2=0)
    steps = learn(frontend, DOUBTFUL_B, "B AE L Z IH K", settings=settings).iterations
    assert [["".join(h.symbols) for h in step.spellings] for step in steps] == [
        ["dalzik", "balzik"]
    ] * 4
    assert {len(step.pronunciations) for step in steps} == {1}


def test_no_iterations_is_the_letter_recognizer_alone(frontend):
    assert learn(frontend, DOUBTFUL_B, "B AE L Z IH K", iterations=0) == learn(frontend, DOUBTFUL_B)


def test_iterations_cost_no_more_listening(frontend):
    recognizer = Scripted(list("kim"), ["K", "IH", "M"])
    frontend.with_recognizer(recognizer).acquire_word(SOUND, SOUND, iterations=5)
    assert recognizer.listens == 2


def test_doubt_lowers_the_confidence_and_agreement_raises_it(frontend):
    doubtful, agreed = learn(frontend, DOUBTFUL_B), learn(frontend, DOUBTFUL_B, "D AE L Z IH K")
    assert doubtful.confidence < agreed.confidence
    shares = [doubtful.confidence, *(other.confidence for other in doubtful.alternatives)]
    assert shares == sorted(shares, reverse=True)
    assert sum(shares) <= 1 + 1e-9
    assert {doubtful.spelling, doubtful.alternatives[0].spelling} == {"dalzik", "balzik"}


@pytest.mark.parametrize(
    ("spelling", "said"),
    [
        ("niamh", "N IY V"),
        ("cholmondeley", "CH AH M L IY"),
        ("caoimhe", "K IY V AH"),
        ("tadhg", "T AY G"),
    ],
)
def test_the_phones_follow_what_was_said(frontend, spelling, said):
    word = learn(frontend, spelling, said)
    assert (word.spelling, [phone.rstrip("012") for phone in word.phones]) == (
        spelling,
        said.split(),
    )


def test_a_lead_in_is_no_part_of_the_said_word(frontend):
    word = learn(frontend, "balzik", "M AY | N EY M | IH Z | B AE L Z IH K")
    assert " ".join(word.phones).startswith("B AE1 L Z")


def test_names_are_favoured_and_others_stay_possible(frontend):
    assert learn(frontend, DOUBTFUL_B, names=["Balzik", "Smith"]).spelling == "balzik"
    assert learn(frontend, "jones", names=["Balzik", "Janes"]).spelling == "jones"


@pytest.mark.parametrize("code", ["qzrt47", "smth42", "b4d", "xkcd"])
def test_a_clear_code_is_not_bent_into_a_name(frontend, code):
    slots = [{"i": 1e-3, "a": 1e-3, "e": 1e-3} | {character: 1} for character in code]
    assert learn(frontend, slots).spelling == code


def test_a_code_word_can_be_the_name_itself(frontend):
    assert learn(frontend, ["code:v", *"victor"]).spelling == "victor"


@pytest.mark.parametrize(
    "tokens",
    [[], ["word:h", "word:t"], ["word:w", "5", "word:m"], ["filler"], ["-"], ["a", "b"] * 60],
)
def test_no_word_comes_with_a_reason(frontend, tokens):
    word = learn(frontend, tokens)
    assert (word.spelling, word.phones, word.confidence) == (None, (), 0)
    assert word.reason


@pytest.mark.parametrize(
    "bad", [{"iterations": -1}, {"n1": 0}, {"m2": 2.5}, {"w1": 1}, {"w2": float("nan")}]
)
def test_bad_settings_are_named(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        TurboSettings(**bad)
