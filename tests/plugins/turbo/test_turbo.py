"""Turbo on lattices whose doubts are known."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import pytest

from sayspell import Audio, InputError, TurboSettings
from sayspell.ngram import closed_list
from sayspell.recognizer import PHONE_TOKENS
from sayspell.text.spoken import ALPHABET
from sayspell_plugins.turbo.word_models import looped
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


def paced(frontend, text, doubts=None):
    """Learn from letters at an even pace, with a pause at each space."""
    slots = [(doubts or {}).get(place, letter) for place, letter in enumerate(text)]
    even = lattice([slot for slot in slots if slot != " "])
    steps = [0.0]
    for before, letter in pairwise(f"-{text}"):
        steps += [] if letter == " " else [0.6 if before == " " else 0.25, 0.25]
    recognizer = Scripted([], [])
    recognizer.letters = lambda: replace(even, times=np.cumsum(steps))
    return frontend.with_recognizer(recognizer).acquire_word(SOUND)


ONE_WORD_TOO = pytest.mark.xfail(reason="as one word, its prior outweighs the pause", strict=True)


@pytest.mark.parametrize(
    "name",
    [
        "amara okafor",
        pytest.param("wei zhang", marks=ONE_WORD_TOO),
        "priya vellakudi",
        "ana de leon",
    ],
)
def test_a_pause_between_names_is_a_space(frontend, name):
    assert paced(frontend, name).spelling == name


@pytest.mark.parametrize("text", ["kowal ski", "wash ing ton", "amaraokafor", "qzr t47"])
def test_no_space_without_both_a_pause_and_two_names(frontend, text):
    assert paced(frontend, text).spelling == text.replace(" ", "")


def test_each_word_of_a_full_name_has_its_own_prior(frontend):
    doubts = {0: {"b": 0.7, "p": 0.3}, 6: {"g": 0.7, "j": 0.3}}
    assert paced(frontend, "pedro jimenez", doubts).spelling == "pedro jimenez"


def test_a_looped_list_scores_each_word_by_itself():
    words = looped(closed_list(ALPHABET, ["al", "alma", "li"], [2, 1, 1]))
    found = np.exp(
        words.log_probs(["al", "al li", "alma al li", "alli", "alm li", "al  li", " al"])
    )
    assert found == pytest.approx([1 / 2, 1 / 8, 1 / 32, 0, 0, 0, 0])


def test_the_phones_of_a_known_spelling(frontend):
    listening = frontend.with_recognizer(Scripted([], ["K", "IY", "V", "AH"]))
    word = listening.hear_pronunciation("Caoimhe", SOUND)
    assert (word.written, word.phones) == ("Caoimhe", ("K", "IY1", "V", "AH0"))
    assert word.phones_confidence > 0.5


def test_no_phones_come_from_silence(frontend):
    word = frontend.with_recognizer(Scripted([], [])).hear_pronunciation("Caoimhe", SOUND)
    assert (word.spelling, word.phones, word.reason) == (None, (), "no speech was heard")
