import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sayspell import Audio, Candidate, Frontend, InputError, Kind, Word, hookimpl
from sayspell.kinds import CODE, EMAIL, NAME, PHONE, Automaton

POSTCODE = Kind("postcode", pattern=r"^[A-Z]{1,2}\d[A-Z\d]? \d[A-Z]{2}$")

EXPRESSIONS = st.recursive(
    st.sampled_from(["a", "B", "1", r"\d", "[a-b]", "[^a]", r"[\W1]", ".", "-", "(?i:b)", "()"]),
    lambda inner: (
        st.builds("{}{}".format, inner, inner)
        | st.builds("(?:{}|{})".format, inner, inner)
        | st.builds("({}){}".format, inner, st.sampled_from("* + ? {2} {1,3} {2,} {0}".split()))
    ),
    max_leaves=6,
)


@given(EXPRESSIONS, st.lists(st.text("abB1-", max_size=5), min_size=30, max_size=30))
def test_an_automaton_matches_what_python_matches(expression, texts):
    automaton = Automaton(pattern := f"{expression}a?")
    for text in texts:
        assert automaton.matches(text) == bool(re.fullmatch(pattern, text))
        fitted = automaton.fit(text)
        assert fitted is None or re.fullmatch(pattern, fitted)


@pytest.mark.parametrize(
    ("pattern", "cause"),
    [
        ("[A-Z", "not a regular expression"),
        ("[[:digit:]]+", "not a regular expression"),
        (r"(\d)\1", "backreference"),
        (r"(?!0)\d+", "lookahead"),
        (r"a^b", "anchor"),
        (r"\d{1000000}", "too large"),
        (r"((\d{99}){99}){99}", "too large"),
        (r"a((){9999}){9999}", "too large"),
        ("(" * 1500 + "a" + ")" * 1500, "too large"),
        ("", "no letter or digit"),
        ("[а-я]+", "no letter or digit"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_pattern_is_refused_with_its_cause(pattern, cause):
    with pytest.raises(InputError, match=cause):
        Kind("mine", pattern=pattern)


def test_no_pattern_makes_matching_exponential():
    assert not Kind("mine", pattern="(a+)+b").accepts("a" * 150)
    assert Kind("mine", pattern="[ab]*a[ab]{60}").accepts("ba" + "b" * 60)


@pytest.mark.parametrize(
    ("kind", "typed", "written"),
    [
        (EMAIL, " Liz@Acme.NET ", "liz@acme.net"),
        (EMAIL, "liz at acme dot net.", "liz@acme.net"),
        (EMAIL, "liz@acme", None),
        (EMAIL, "liz..b@acme.net", None),
        (replace(EMAIL, pattern=r".*@acme\.net"), "a@b@acme.net", None),
        (PHONE, "+44 (0)7700 900-461", "+447700900461"),
        (PHONE, "(555) 010-0126 ext. 34", "5550100126 x34"),
        (PHONE, "call me", None),
        (replace(PHONE, pattern=r"\(\d{3}\) \d{3}-\d{4}"), "5550100126", "(555) 010-0126"),
        (CODE, "k7o5", "K7O5"),
        (CODE, "kR7w", "kR7w"),
        (CODE, "?!", None),
        (NAME, "josé ruiz", "José Ruiz"),
        (NAME, "de Souza", "de Souza"),
        (POSTCODE, "sw1a1aa", "SW1A 1AA"),
        (POSTCODE, "sw1a", None),
        (POSTCODE.part(), "1aa", "1AA"),
        (EMAIL.part(), "dot org", ".org"),
    ],
)
def test_typed_text_becomes_a_value(kind, typed, written):
    assert kind.parse(typed) == written


@pytest.mark.parametrize(
    ("kind", "written", "said"),
    [
        (PHONE, "5550142", "five five five, oh one four two"),
        (PHONE, "18005550199", "one, eight oh oh, five five five, oh one nine nine"),
        (PHONE, "+44900461 x3", "plus four four, nine oh oh, four six one, extension three"),
        (EMAIL, "a_1@gmail.com", "A, underscore, one, at gmail dot com"),
        (EMAIL, "a@zip.io", "A, at Z, I, P, dot I, O"),
        (CODE, "kO/05", "lower case K, the letter O, slash, zero five"),
        (NAME, "McRé", "M, C, capital R, E with an acute accent"),
        (Kind("pin", read_back=lambda pin: f"ending {pin[-2:]}"), "1234", "ending 34"),
    ],
)
def test_a_value_is_read_back_in_groups(kind, written, said):
    assert kind.spoken(written) == said


def test_the_start_of_a_value():
    assert POSTCODE.can_start("sw1a1")
    assert not POSTCODE.can_start("1")


class Released:
    """A plugin from before there were kinds, and one kind."""

    @hookimpl
    def acquire_word(self, request):
        return Word("sw1a1a4", (), 0.6, (Candidate("sw1a1aa", (), 0.3),))

    @hookimpl
    def register_kinds(self):
        return [POSTCODE]


def test_a_plugin_that_ignores_the_kind_gives_only_valid_values():
    frontend, audio = Frontend(plugins=[Released()]), Audio(np.zeros(160), 16000)
    assert list(frontend.kinds()) == ["name", "email", "phone", "code", "postcode"]
    word = frontend.acquire_word(audio, kind="postcode")
    assert (word.written, word.spelling, word.confidence) == ("SW1A 1AA", "sw1a 1aa", 0.3)
    assert not word.is_stored
    assert "no valid email address" in frontend.acquire_word(audio, kind="email").reason
    assert frontend.acquire_word(audio).written == "sw1a1a4"


def test_a_replaced_spelling_takes_its_written_form_with_it():
    word = Word("jose", written="José")
    assert replace(word, confidence=0.5).written == "José"
    assert replace(word, spelling="joss").written == "joss"
