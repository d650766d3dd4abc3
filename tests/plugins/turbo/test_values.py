"""Kinds and slips, on lattices of known words."""

from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sayspell import Kind, Names
from sayspell.kinds import EMAIL, NAME, PHONE
from tests.spoken_lattices import acquired

PROJECT = Path(__file__).parents[3]
POSTCODE = Kind("postcode", pattern=r"[A-Z]{1,2}\d[A-Z\d]? \d[A-Z]{2}")

SAID = {
    "email": {
        "B, E, N, at hotmail dot com.": "ben@hotmail.com",
        "My email is A, underscore, L, I, seven, at yahoo dot co dot U K.": "a_li7@yahoo.co.uk",
        "E, V, A, plus, X, at sign, O, A, K, dash, B, A, Y, dot, I, O.": "eva+x@oak-bay.io",
        "Susan dot Miller at example dot net, thank you.": "susan.miller@example.net",
        "You can reach me at David at proton mail dot com.": "david@protonmail.com",
        "Mike at G mail dot com, all lower case.": "mike@gmail.com",
        "Mike, one two, at gmail dot com.": "mike12@gmail.com",
        "Info at the rate orange dot F R.": "info@orange.fr",
        "Catherine, K, A, T, H, R, Y, N, at icloud dot com.": "kathryn@icloud.com",
        "R, O, B, all one word, at gmail dot com, sorry, dot org.": "rob@gmail.org",
        "R, O, B, at gmail dot com, no, outlook dot com.": "rob@outlook.com",
        "R, O, B. Romeo, Oscar, Bravo, at gmail dot com.": "rob@gmail.com",
        "R, O, B, at gmail dot com. That's R, O, B, at gmail dot com.": "rob@gmail.com",
    },
    "phone": {
        "One, nine hundred, two two two, oh one four four.": "19002220144",
        "Plus six one, four, triple two, double oh, nine one three.": "+61422200913",
        "Area code two oh six, and then five five five, twelve thirty four.": "2065551234",
        "My number is five five five, eight thousand, extension twenty one.": "5558000 x21",
        "Country code four nine, three zero, one two three four five six seven.": "+49301234567",
        "Five five five, dash, oh one nine nine, sorry, oh one four two.": "5550142",
        "Two one two, five five five, no wait, six six six, oh one four two.": "2126660142",
        "Five five five, oh one four two, oh sorry, three.": "5550143",
        "Five five five, oh one double four, backspace, five.": "5550145",
        "Five five five, one two one two.": "5551212",
        "Six four six, five five five, three one, sorry, three two, eight eight.": "6465553288",
        "Five five five, zero oh, one two six.": "5550126",
        "Two three four, five six seven eight. Two three four, five six seven eight.": "2345678",
    },
    "code": {
        "Six hundred, two five three.": "600253",
        "Two hundred and six.": "206",
        "Four, the letter O, four, Q, the number oh.": "4O4Q0",
        "The order number is T, slash, nine, dash, delta, delta.": "T/9-DD",
        "M, forward slash, three.": "M/3",
        "Oh, four, one, five.": "0415",
        "The letter O, four, one, five.": "O415",
        "Small A, capital B, three, lower case zulu.": "aB3z",
        "X, seven, Q, all lower case.": "x7q",
        "N as in number, S as in sorry, two.": "NS2",
        "K, kilo, R, romeo, two.": "KR2",
        "P, not B, seven, seven.": "P77",
        "Eight, one, five, no, I meant six, two.": "8162",
        "Eight, one, five, sorry, eight, one, six, two.": "8162",
        "J, T, nine, nine, backspace, backspace, four.": "JT4",
        "J, three, X. Once again, J, three, X.": "J3X",
        "One, two, three, one, two, three.": "123123",
        "Seven, three zero, two A's.": "730AA",
    },
    "name": {
        "M, C, K, A, Y.": "McKay",
        "O, apostrophe, N, E, I, L.": "O'Neil",
        "D, E, space, S, O, U, Z, A.": "de Souza",
        "D, E, capital W, I, T, T.": "DeWitt",
        "A, N, N, E, hyphen, M, A, R, I, E.": "Anne-Marie",
        "R, E, N, E with an accent.": "René",
        "H, E acute, L, E with an accent, N, E.": "Hélène",
        "P, E, N with a tilde, A.": "Peña",
        "A, N, D, R, E, S, with an accent on the E.": "Andrés",
        "Mike, M, I, K, E. Oscar, O, S, C, A, R.": "Mike Oscar",
        "B, J, O with a slash, R, N.": "Bjørn",
        "F, R, A, N, C cedilla, O, I, S.": "François",
        "D, V, O, R with a caron, A with an acute accent, K.": "Dvořák",
        "My first name is A, M, Y, and my last name is C, H, E, N.": "Amy Chen",
        "Surname, C, H, E, N. First name, A, M, Y.": "Amy Chen",
        "Amy, A, M, Y. Chen, C, H, E, N.": "Amy Chen",
        "R, U, T, H, Ruth. B, E, C, K, Beck.": "Ruth Beck",
        "E, L, next word, P, A, S, O.": "El Paso",
        "First name, I, A, N. Last name, B, U, R, G, let me start again, B, E, R, G.": "Ian Berg",
        "C, A, R, T, I mean, L, A.": "Carla",
        "D, A, V, E, oh sorry, I, S.": "Davis",
        "G, R, E, I, scratch that, G, R, A, Y.": "Gray",
        "J, O, N, sorry, J, O, H, N.": "John",
        "R, O, S, S, E, delete that.": "Ross",
        "H, A, two L's.": "Hall",
        "H, A, L, L, with two L's.": "Hall",
        "H, A, L, L, two L's.": "Hall",
        "W, A, R, D. W, A, R, D.": "Ward",
        "Ward, W, A, R, D. Ward, W, A, R, D.": "Ward",
        "L, E, E. Lima, echo, echo.": "Lee",
        "M, I, M, I.": "Mimi",
        "C, O, C, O.": "Coco",
        "B, A, R, B, A, R, A.": "Barbara",
        "W, A, L, L, A, space, W, A, L, L, A.": "Walla Walla",
    },
}


@pytest.mark.parametrize(
    ("kind", "says", "written"),
    [(kind, *case) for kind, cases in SAID.items() for case in cases.items()],
)
def test_what_callers_say(frontend, kind, says, written):
    word = acquired(frontend, says, kind=kind)
    assert (word.written, word.kind, word.is_stored) == (written, kind, kind == "name")
    assert bool(word.phones) == (kind == "name")


@pytest.mark.parametrize(
    ("says", "written", "is_stored"),
    [
        ("B, E, N, at hotmail dot com.", "ben@hotmail.com", False),
        ("Oh, two oh, seven nine four six, oh nine five eight.", "02079460958", False),
        ("C, A, R, T, no sorry, L, A.", "Carla", True),
        ("W, A, R, D. W, A, R, D.", "Ward", True),
        ("Kim, K, I, M as in mother.", "Kim", True),
        ("B, E, C, A, U, S, E.", "because", True),
        ("R, two, D, two.", "R2D2", True),
        ("Oh, four, one, five.", "0415", False),
        ("S, L, thirty eight.", "SL38", True),
    ],
)
def test_with_no_kind(frontend, says, written, is_stored):
    word = acquired(frontend, says)
    assert (word.written, word.spelling, word.is_stored) == (written, written.lower(), is_stored)


@pytest.mark.parametrize(
    ("kind", "says", "written"),
    [
        ("email", "B, E, N, at hotmail dot com.", "ben@hotmail.com"),
        ("phone", "Five five five, one two three four, extension two.", "5551234 x2"),
        ("name", "R, E, M, no sorry, N, E with an accent.", "René"),
    ],
)
def test_a_recognizer_without_keywords_has_them_in_its_phones(frontend, kind, says, written):
    assert acquired(frontend, says, has_keywords=False, kind=kind).written == written


@pytest.mark.parametrize(
    ("asked", "says", "written"),
    [
        ({"kind": "code"}, "A/eight, one, two.", "A12"),
        ({"kind": "phone"}, "A/eight, one, two.", "812"),
        ({"kind": POSTCODE}, "Eight/H, A, one, oh, oh, three/E.", "HA1 0OE"),
        ({"pattern": r"[a-z]{2}-\d{2}"}, "K, J, oh, seven.", "kj-07"),
        ({"pattern": r"\d{4}"}, "One, two, dash, three, B, sorry, four.", "1234"),
        ({"kind": "phone", "pattern": r"\d{3}-\d{2}"}, "Two one two, oh six.", "212-06"),
        ({"kind": "name", "pattern": "P.*"}, "B/P, A, R, R, Y.", "Parry"),
        ({"kind": EMAIL, "pattern": r"\w+@tmc\.org"}, "J, O, at D/T, M, C, dot org.", "jo@tmc.org"),
        ({"kind": PHONE.part()}, "Oh, four.", "04"),
        ({"kind": EMAIL.part()}, "Dot org.", ".org"),
        ({"kind": EMAIL.part()}, "J, O, at.", "jo@"),
        ({"kind": POSTCODE.part()}, "H, A, one.", "HA1"),
        ({"kind": "name", "names": Names(["Zoë duPont"])}, "D, U, P, O, N, T.", "duPont"),
    ],
)
def test_the_kind_shapes_the_search(frontend, asked, says, written):
    assert acquired(frontend, says, **asked).written == written


@pytest.mark.parametrize(
    ("asked", "says"),
    [
        ({"kind": "email"}, "B, E, N."),
        ({"kind": "email"}, "B, E, N, at gmail."),
        ({"kind": "phone"}, "K, I, M, B, L, E."),
        ({"kind": "code"}, "What time is dinner."),
        ({"kind": POSTCODE}, "H, A, one."),
        ({"pattern": r"\d{3}"}, "One, two, three, four, five."),
    ],
)
def test_no_value_is_forced(frontend, asked, says):
    word = acquired(frontend, says, **asked)
    assert (word.spelling, word.written) == (None, None)
    assert "no valid" in word.reason


def test_a_check_chooses_among_the_likeliest(frontend):
    orders = Kind("order", pattern=r"[A-Z]\d{2}", check={"P19", "X77"}.__contains__)
    word = acquired(frontend, "B/P, one, five/nine.", kind=orders)
    assert (word.written, word.alternatives) == ("P19", ())
    assert acquired(frontend, "Q, two, two.", kind=orders).spelling is None
    staff = replace(NAME, check="Parry".__eq__)
    assert acquired(frontend, "B/P, A, R, R, Y.", kind=staff).written == "Parry"


@pytest.mark.parametrize("kind", ["code", "name"])
def test_an_unknown_word_lowers_the_confidence_and_writes_nothing(frontend, kind):
    clear = acquired(frontend, "W, A, R, D.", kind=kind)
    unclear = acquired(frontend, "W, A, banana, R, D.", kind=kind)
    assert unclear.spelling.replace(" ", "") == clear.spelling == "ward"
    assert unclear.confidence < 0.7 < 0.9 < clear.confidence


@pytest.mark.parametrize("kind", ["code", "name"])
def test_a_second_giving_settles_a_doubt(frontend, kind):
    once = acquired(frontend, "B/P, A, R, R, Y.", kind=kind)
    twice = acquired(frontend, "B/P, A, R, R, Y. Papa, A, R, R, Y.", kind=kind)
    assert (once.spelling, twice.spelling) == ("barry", "parry")


WORDS = """A B O I one two oh forty hundred double at dot dash space plus slash sorry no not
    backspace again start first last name with accent capital all gmail com extension letter
    number kilo banana um L's""".split()


@settings(max_examples=80)
@given(
    st.lists(st.sampled_from(WORDS), max_size=9),
    st.sampled_from([None, "name", "email", "phone", "code", POSTCODE, EMAIL.part()]),
)
def test_any_words_give_a_valid_value_or_a_reason(frontend, words, kind):
    word = acquired(frontend, ", ".join(words), kind=kind)
    if word.spelling is None:
        assert word.reason
        return
    found = [word, *word.alternatives]
    assert len({each.spelling for each in found}) == len(found)
    assert 0 <= sum(each.confidence for each in found) <= 1.001
    if kind not in (None, "name"):
        assert all(frontend.kind(kind).accepts(each.written) for each in found)


def test_the_kind_in_the_docs(frontend):
    page = (PROJECT / "docs/extending/plugins.md").read_text(encoding="utf-8")
    example = page.partition("## A kind of your own")[2].split("```")[1].removeprefix("python")
    exec(example, names := {})
    says = "One two three four, five six seven nine/four."
    assert acquired(names["frontend"], says, kind="member").written == "1234-5674"
    assert names["frontend"].kind("member").spoken("1234-5674") == "1 2 3 4, 5 6 7 4"
