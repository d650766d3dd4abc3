import math

import numpy as np
import pytest

from sayspell_plugins.rankers.homographs.model import (
    WORD_CLASSES,
    Example,
    Fits,
    HomographModel,
    Sense,
)

SENSES = {
    word: [Sense(f"{word} noun", ["N"], ["noun"]), Sense(f"{word} verb", ["V"], ["verb"])]
    for word in ("record", "permit")
}
EXAMPLES = [
    Example("record", ["the"], ["is"], "record noun"),
    Example("record", ["we"], ["it"], "record verb"),
]


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    words = ["<s>", "</s>", "the", "we"]
    log_odds = np.random.default_rng(0).normal(size=(len(words), 2 * len(WORD_CLASSES)))
    path = tmp_path_factory.mktemp("homographs") / "model.npz"
    HomographModel.trained(SENSES, Fits.quantized(words, log_odds), EXAMPLES).save(path)
    return HomographModel.load(path)


def test_what_one_homograph_teaches_of_a_word_class_serves_another(model):
    assert model.rank("Permit", ["a"], [])[0].phones == ("N",)
    assert model.rank("permit", ["they"], [])[0].phones == ("V",)
    assert model.rank("cat", ["a"], []) == []


def test_the_probabilities_are_those_of_the_features_that_were_trained(model):
    site = "record", ["Yesterday", "we"], ["the", "song", "."]
    weights = model._linear.weights
    noun, verb = (sum(weights[i] * x for i, x in row.items()) for row in model._rows(*site))
    found = {each.phones: each.log_prob for each in model.rank(*site)}
    assert found["V",] - found["N",] == pytest.approx(verb - noun) != 0
    assert sum(map(math.exp, found.values())) == pytest.approx(1)
