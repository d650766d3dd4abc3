import math
import random
from collections import defaultdict
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sayspell.ngram import kneser_ney
from sayspell.text.phones import without_stress
from sayspell_plugins.graphones.dictionary import Dictionary
from sayspell_plugins.graphones.model import GraphoneModel

GRAPHONES = ["a:", "a:AE1", "a:AE0", "a:EY1", "k:K", "k:", "s:S", "s:Z", "x:K S", "x:Z"]


@pytest.fixture(scope="module")
def model():
    rng = random.Random(0)
    words = [rng.choices(GRAPHONES, k=rng.randint(1, 5)) for _ in range(200)]
    return GraphoneModel(kneser_ney(GRAPHONES, words, 3))


def every_alignment(model, letters):
    """The probability of each pronunciation, without a search."""
    totals = defaultdict(float)
    for path in product(*([g for g in GRAPHONES if g[0] == letter] for letter in letters)):
        phones = " ".join(graphone[2:] for graphone in path).split()
        odd_stress = 3 * (sum(phone[-1] == "1" for phone in phones) != 1)
        if phones:
            log_prob = model.ngrams.log_probs([path[::-1]])[0]
            totals[without_stress(phones)] += math.exp(log_prob - odd_stress)
    return totals


@given(st.text("aksx", min_size=1, max_size=3))
def test_a_pronunciation_sums_its_alignments(model, letters):
    totals, joints = every_alignment(model, letters), model.pronunciations(letters, 50)
    found = {without_stress(joint.phones): math.exp(joint.log_prob) for joint in joints}
    assert found == pytest.approx(totals, rel=1e-4)
    assert list(found.values()) == sorted(found.values(), reverse=True)
    assert sum(joint.share for joint in joints) == pytest.approx(1)
    for sounds, total in totals.items():
        assert math.exp(model.joint(letters, sounds).log_prob) == pytest.approx(total, rel=1e-4)


def test_spellings_have_the_odds_of_their_alignments(model):
    shares = model.spellings(("AE", "K", "S"), 500)
    one, other = (every_alignment(model, letters)["AE", "K", "S"] for letters in ("ax", "aks"))
    assert shares["ax"] / shares["aks"] == pytest.approx(one / other, rel=1e-4)


def test_nothing_is_found_where_no_graphones_fit(model):
    assert model.pronunciations("aq", 5) == []
    assert model.spellings(("B",), 5) == {}
    assert model.joint("ax", ("S", "S")) is None


def test_the_dictionary_finds_each_word_and_no_other():
    rng, listed = random.Random(0), defaultdict(list)
    words = ["".join(rng.choices("ab'é", k=rng.randint(1, 6))) for _ in range(3000)]
    for number, word in enumerate(words[:2000]):
        listed[word].append(("K", str(number)))
    dictionary = Dictionary.of((word, phones) for word in listed for phones in listed[word])
    for word in [*words, "", "!", "я"]:
        assert dictionary.pronunciations(word) == listed[word]
