import numpy as np
import pytest

from sayspell_plugins.routing import train
from sayspell_plugins.routing.tuning import (
    CANDIDATES,
    USUAL,
    Settings,
    best_mixture,
    held_out_scores,
    train_maxent,
)

TEXTS = [["lamp on", "light on please"], ["play a song", "next song"], ["set a timer", "timer off"]]
BY_CLASS = [[text.split() for text in texts] for texts in TEXTS]


def test_a_mixture_scores_as_the_weighted_sum_of_its_models():
    sentences, shares = [["lamps", "off"], ["play", "timer", "xylophone"]], [0.1, 0.2, 0.3, 0.4]
    mixed = train_maxent(BY_CLASS, dict(zip(CANDIDATES, shares, strict=True)))
    apart = held_out_scores(BY_CLASS, sentences, CANDIDATES)
    found = np.array([mixed.scores(words) for words in sentences])
    assert found == pytest.approx(np.tensordot(shares, apart, 1), abs=0.02)


def test_models_with_independent_errors_are_averaged_and_a_useless_one_is_dropped():
    random = np.random.default_rng(0)
    labels = random.integers(5, size=2000)
    good, scaled, useless, noisy = random.normal(size=(4, 2000, 5))
    truth = 2 * np.eye(5)[labels]
    scores = np.array([truth + good, 10 * (truth + scaled), useless, truth + 30 * noisy])
    wanted = {CANDIDATES[0]: 0.5, CANDIDATES[1]: 0.05}
    assert best_mixture(CANDIDATES, scores, labels) == pytest.approx(wanted, rel=0.05)


def test_scores_that_say_nothing_leave_the_usual_settings():
    assert best_mixture(CANDIDATES, np.zeros((4, 6, 2)), np.arange(6) % 2) == {USUAL: 1}


@pytest.mark.parametrize("order", [1, -1])
def test_the_table_chooses_the_features_that_tell_its_classes_apart(monkeypatch, frontend, order):
    # Every word is new, so only its letters can give its class.
    by_class = [[[f"{stem}{n + 200 * k}"] for n in range(120)] for k, stem in enumerate("ab")]
    words_only, letters_only = Settings(emphasis=(1, 1, 0)), Settings(emphasis=(0, 0, 1))
    monkeypatch.setattr(train, "CANDIDATES", (words_only, letters_only)[::order])
    monkeypatch.setattr(train, "speech_arrays", lambda *_: {})
    router, figures = train.train_router(["a", "b"], by_class, "maxent", 1, frontend)
    assert figures["held_out_accuracy"] == 1
    assert [router.classify(text, 0).label for text in ("a999", "b999")] == ["a", "b"]
