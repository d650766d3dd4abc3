"""Kinds and slips, from synthetic speech. Both voices are among those that the heads learned."""

import shutil

import pytest

from tests.benchmarks.kinds_cases import Case, synthesized

SAID = {
    "email": {
        "K, I, M, at gmail dot com": "kim@gmail.com",
        "T, O, M, underscore, F, O, X, at outlook dot com": "tom_fox@outlook.com",
        "My email is J, P, A, R, K, four two, at yahoo dot com": "jpark42@yahoo.com",
        "L, I, Z, at, A, C, M, E, dot, N, E, T": "liz@acme.net",
        "N, O, R, A, at sign, Z, I, P, dot, I, O": "nora@zip.io",
        "Mary dot Jones at example dot org": "mary.jones@example.org",
    },
    "phone": {
        "One, eight hundred, five five five, zero one nine nine": "18005550199",
        "Plus four four, seven seven zero zero, nine zero zero, four six one": "+447700900461",
        "Oh, double seven, double oh, nine, double oh, one two three": "07700900123",
        "Five five five, zero one two six, extension three four": "5550126 x34",
    },
    "code": {
        "Nine hundred, four six one": "900461",
        "K, seven, the letter O, five": "K7O5",
        "R, the number zero, T, six": "R0T6",
        "R, X, slash, four, four, nine": "RX/449",
        "Four, seven, two, no wait, three, nine": "4739",
        "K, four, R, nine. I repeat, K, four, R, nine": "K4R9",
        "Lower case K, upper case R, seven, lower case W": "kR7w",
    },
    "name": {
        "M, A, R, K, no sorry, C, U, S": "Marcus",
        "H, A, N, S, O, I mean, E, N": "Hansen",
        "P, E, T, R, scratch that, P, E, D, R, O": "Pedro",
        "W, I, L, S, let me start again, W, I, L, K, I, N, S": "Wilkins",
        "L, O, P, E, S, sorry, Z": "Lopez",
        "F, I, S, H, backspace, K": "Fisk",
        "F, O, R, S, Y, T, H. That's F, O, R, S, Y, T, H": "Forsyth",
        "L, U, N, D. L, U, N, D": "Lund",
        "K, I, M. Kilo, India, Mike": "Kim",
        "L, U, L, U": "Lulu",
        "W, E, two L's, S": "Wells",
        "Capital M, C, capital L, E, O, D": "McLeod",
        "J, O, S, E with an accent": "José",
        "M, U with an umlaut, L, L, E, R": "Müller",
        "S, O with a slash, R, E, N": "Søren",
        "First name, L, E, O. Last name, F, R, O, S, T": "Leo Frost",
        "Nina, N, I, N, A. Holt, H, O, L, T": "Nina Holt",
        "S, A, N, new word, R, E, M, O": "San Remo",
        "M, A, R, Y, hyphen, L, O, U": "Mary-Lou",
    },
}
VOICES = {"ljspeech": "espeak-ng", "rms": "flite"}
MISHEARD = {
    ("rms", "mary.jones@example.org"): "the S of Jones runs into the at, which leaves Joan",
    ("rms", "Nina Holt"): "the last T is heard as D",
}


def case(voice, kind, says, written):
    reason = MISHEARD.get((voice, written))
    marks = [pytest.mark.xfail(reason=reason, raises=AssertionError)] if reason else []
    return pytest.param(voice, kind, says, written, marks=marks, id=f"{voice}-{written}")


@pytest.fixture
def record(tmp_path):
    def record(says, voice):
        if not shutil.which(VOICES[voice]):
            pytest.skip(f"needs {VOICES[voice]}")
        return synthesized(Case("", says, ""), voice, tmp_path).path

    return record


@pytest.mark.parametrize(
    ("voice", "kind", "says", "written"),
    [case(voice, kind, *each) for voice in VOICES for kind in SAID for each in SAID[kind].items()],
)
def test_what_callers_say(frontend, record, voice, kind, says, written):
    assert frontend.acquire_word(record(says, voice), kind=kind).written == written


@pytest.mark.parametrize(
    ("asked", "says", "written"),
    [
        ({}, "B, E, N, at hotmail dot com", "ben@hotmail.com"),
        ({}, "C, A, R, T, no sorry, L, A", "Carla"),
        ({"pattern": r"[A-Z]{1,2}\d[A-Z\d]? \d[A-Z]{2}"}, "H, A, one, oh, oh, E", "HA1 0OE"),
    ],
)
def test_with_no_kind(frontend, record, asked, says, written):
    assert frontend.acquire_word(record(says, "ljspeech"), **asked).written == written
