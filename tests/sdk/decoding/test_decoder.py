from collections import defaultdict
from itertools import groupby, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sayspell.decoding import Alternative, Decoder, lattice_from_nbest, phone_log_likelihoods
from sayspell.ngram import closed_list, witten_bell
from sayspell.recognizer import PHONE_TOKENS, Lattice
from sayspell.text import spoken
from sayspell.text.phones import PHONES
from tests.speech import lattice

UNIFORM = witten_bell(spoken.ALPHABET, [spoken.ALPHABET], 1)


def best(slots, model=UNIFORM):
    return "".join(Decoder(lattice(slots)).nbest(model, 3, symbol_bonus=1.85)[0].symbols)


def tokens(speech):
    """Underscores join a phrase, and brackets mark a lead-in."""
    return [
        spoken.FILLER
        if word[0] == "["
        else spoken.PHRASES.get(word.replace("_", " "), f"word:{word[0]}")
        for word in speech.split()
    ]


@pytest.mark.parametrize(
    ("speech", "spelling"),
    [
        ("a n n a", "anna"),
        ("zed o zee", "zoz"),
        ("o apostrophe n e i l", "o'neil"),
        ("a hyphen b dash c space d dot e", "a-b-c d.e"),
        ("b e double l", "bell"),
        ("double u a y", "way"),
        ("q triple seven", "q777"),
        ("double oh seven", "007"),
        ("c double o k", "cook"),
        ("kilo india mike", "kim"),
        ("victor india charlie", "vic"),
        ("double tango o", "tto"),
        ("b as_in boy o b for bob", "bob"),
        ("b like bravo e", "be"),
        ("b four bob e", "be"),
        ("b four e", "b4e"),
        ("s as_in six t as_in ten", "st"),
        ("n as_in new york e d", "ned"),
        ("double l as_in lion a", "lla"),
        ("capital m c capital d", "mcd"),
        ("[it's] [spelled] k [um] i m", "kim"),
        ("kim k i m", "kim"),
        ("k i m kim", "kim"),
        ("q z r t forty seven", "qzrt47"),
        ("x forty", "x40"),
        ("x nineteen oh five", "x1905"),
        ("k two hundred [and] sixty six", "k266"),
        ("k two hundred [and] six", "k206"),
        ("k two hundred", "k200"),
        ("k two hundred six", "k206"),
        ("one eight hundred five five five", "1800555"),
        ("eight hundred double five", "80055"),
        ("k three thousand four hundred twelve", "k3412"),
        ("k two thousand nine", "k2009"),
        ("what time is it", ""),
    ],
)
def test_spelling_habits(speech, spelling):
    assert best(tokens(speech)) == spelling


def test_an_example_corrects_its_letter():
    assert best([{"d": 0.9, "b": 0.1}]) == "d"
    assert best([{"d": 0.9, "b": 0.1}, spoken.AS_IN, "word:b"]) == "b"


def test_a_closed_list_allows_only_its_words():
    assert (
        best(["k", {"i": 0.99, "y": 0.01}, "m"], closed_list(spoken.ALPHABET, ["kym", "tom"]))
        == "kym"
    )


def test_a_hypothesis_says_when_its_spelling_was_heard():
    found = Decoder(lattice(tokens("kim k i m as_in mother kim"))).nbest(UNIFORM, 1)[0]
    assert (found.start, found.end) == pytest.approx((0.15, 0.55))


def test_a_long_spelling():
    assert best(list("abcdefghij" * 30)) == "abcdefghij" * 30


@given(st.integers(0, 2**32 - 1), st.integers(1, 5))
def test_both_searches_sum_every_alignment(seed, frames):
    columns = [0, 1, 2, len(PHONE_TOKENS)]  # a blank, two phones and the word gap
    probs = np.full((frames, len(PHONE_TOKENS) + 1), 1e-30)
    probs[:, columns] = np.random.default_rng(seed).dirichlet([3] * 4, frames)
    sums = defaultdict(float)
    for path in product(columns, repeat=frames):
        read = tuple(PHONES[column - 1] for column, _ in groupby(path) if column in (1, 2))
        sums[read] += probs[range(frames), path].prod()
    heard = Lattice(PHONE_TOKENS, np.log(probs).astype(np.float32), np.arange(frames) / 50)

    assert np.exp(phone_log_likelihoods(heard, list(sums))) == pytest.approx(
        list(sums.values()), rel=1e-4
    )
    found = Decoder(heard).nbest(witten_bell(PHONES, [PHONES], 1), 100, 0, 0, margin=40)
    assert {entry.symbols: np.exp(entry.acoustic) for entry in found} == pytest.approx(
        sums, rel=1e-4
    )


def test_an_nbest_list_keeps_its_order_and_its_doubled_letters():
    entries = [Alternative("bell", 0.6), Alternative("dell", 0.25), Alternative("bells", 0.15)]
    heard = lattice_from_nbest(spoken.TOKENS, entries, [0.1, 0.4, 0.7, 1.0])
    found = ["".join(entry.symbols) for entry in Decoder(heard).nbest(UNIFORM, 200, 0, 0)]
    assert found[:3] == ["bell", "dell", "bells"]
    assert "tell" in found
    assert heard.best_path() == list(zip("bell", [0.1, 0.4, 0.7, 1.0], strict=True))


def test_a_long_doubtful_lattice_keeps_its_language_scores():
    rng = np.random.default_rng(0)
    log_probs = np.log(rng.dirichlet(np.full(len(PHONE_TOKENS) + 1, 0.5), 400)).astype(np.float32)
    model = witten_bell(PHONES, [rng.choice(PHONES, 9).tolist() for _ in range(300)], 3)
    found = Decoder(Lattice(PHONE_TOKENS, log_probs, np.arange(400) / 50)).nbest(model, 3)
    languages = model.log_probs([entry.symbols for entry in found])
    assert len(found) == 3
    assert [entry.language for entry in found] == pytest.approx(languages)
