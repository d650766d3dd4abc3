"""Dialogues about names, addresses, numbers and codes."""

import logging

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sayspell import Candidate, Frontend, InputError, Kind, Lexicon, Word, hookimpl
from sayspell.dialogue import DialogueSettings, Learned, Prompt, Prompts, Proposed
from tests.dialogues import QUICK, of, turns

POSTCODE = r"[A-Z]{1,2}\d[A-Z\d]? \d[A-Z]{2}"


def written(events):
    return [event.written for event in of(Proposed, events)]


def typed(dialogue, *texts):
    return [event for text in texts for event in dialogue.feed_text(text)]


def luhn(number):
    digits = [int(digit) for digit in reversed(number)]
    return sum(sum(divmod(digit * (1 + n % 2), 10)) for n, digit in enumerate(digits)) % 10 == 0


@pytest.mark.parametrize(
    ("kind", "question", "expects"),
    [("name", "What's the name?", "word"), ("email", "What's the email address?", "spelling"),
     ("phone", "What's the phone number?", "spelling"), ("code", "What's the code?", "spelling"),
     (Kind("order-number"), "What's the order number?", "spelling")],
)  # fmt: skip
def test_each_kind_is_asked_for_in_its_own_words(frontend, kind, question, expects):
    assert frontend.dialogue(kind=kind).start() == [Prompt(question, expects)]
    own = frontend.dialogue(kind=kind, prompts=Prompts(ask_word="And yours?"))
    assert own.start() == [Prompt("And yours?", expects)]


@pytest.mark.parametrize("options", [{"kind": "colour"}, {"pattern": "("}])
def test_a_bad_kind_fails_before_the_first_prompt(frontend, options):
    with pytest.raises(InputError):
        frontend.dialogue(**options)


@pytest.mark.parametrize(
    ("kind", "text", "value", "read_back"),
    [("phone", "555-0142", "5550142", "five five five, oh one four two"),
     ("phone", "five five five oh one four two", "5550142", "five five five, oh one four two"),
     ("email", "Kim@Gmail.com", "kim@gmail.com", "K, I, M, at gmail dot com"),
     ("email", "it's kim at gmail dot com", "kim@gmail.com", "K, I, M, at gmail dot com"),
     (None, "kim@gmail.com", "kim@gmail.com", "K, I, M, at gmail dot com"),
     ("code", "k7o5", "K7O5", "K, seven, the letter O, five"),
     (None, "5550142", "5550142", "5, 5, 5, 0, 1, 4, 2")],
)  # fmt: skip
def test_a_value_is_read_back_and_returned_but_never_stored_or_logged(
    frontend, tmp_path, caplog, kind, text, value, read_back
):
    caplog.set_level(logging.DEBUG)
    lexicon = Lexicon(tmp_path / "words.db")
    dialogue = frontend.dialogue(lexicon, kind=kind)
    assert typed(dialogue, text)[-1] == Prompt(
        f"I have {read_back}. Is that right?", "confirmation"
    )
    *_, thanks, learned = typed(dialogue, "yes")
    assert (learned.written, learned.spelling, learned.stored) == (value, value.lower(), False)
    assert thanks.text == "Thanks. I've got it."
    assert not list(lexicon) and value.lower() not in caplog.text.lower()


@pytest.mark.parametrize(
    ("kind", "text", "value"),
    [("name", "José Ruiz", "José Ruiz"), ("name", "my name is McLeod.", "McLeod"),
     ("name", "L-E-O", "Leo"), ("name", "Victor Romeo", "Victor Romeo"),
     ("name", "first name Mary, last name O'Neil", "Mary O'Neil"),
     (None, "Niamh", "Niamh"), (None, "B as in bravo, E, N", "ben")],
)  # fmt: skip
def test_a_typed_name_is_stored_as_it_is_written(frontend, tmp_path, kind, text, value):
    lexicon = Lexicon(tmp_path / "words.db")
    assert typed(frontend.dialogue(lexicon, kind=kind), text, "yes")[-1].stored
    assert [entry.written for entry in lexicon] == [value]


def test_a_lexicon_can_be_read_without_adding_to_it(frontend, tmp_path):
    lexicon = Lexicon(tmp_path / "words.db")
    lexicon.add("niamh", "N IY1 V")
    dialogue = frontend.dialogue(lexicon, settings=DialogueSettings(store=False))
    revision, learned = lexicon.revision, typed(dialogue, "Niamh", "yes")[-1]
    assert (learned.phones, learned.stored, lexicon.revision) == (
        ("N", "IY1", "V"),
        False,
        revision,
    )


@pytest.mark.parametrize(
    ("kind", "heard", "answer", "right"),
    [("phone", "5550149", "the last digit is five", "5550145"),
     ("phone", "5550149", "five, not nine", "5550145"),
     ("phone", "5550149", "no, 2 not 9", "5550142"),
     ("phone", "5550149", "the second digit is oh", "5050149"),
     ("phone", "5550149", "it ends in 3 2", "5550132"),
     ("phone", "4155550", "the last four digits are 0142", "4150142"),
     ("phone", "2025014", "fifteen, not fifty", "2021514"),
     ("phone", "4155014", "triple five", "41555014"),
     ("phone", "5550149", "no, it's 555 0142", "5550142"),
     ("email", "kim@acme.com", "it's dot org", "kim@acme.org"),
     ("email", "kim@acme.co.uk", "no, .net", "kim@acme.net"),
     ("email", "kim@hotmail.com", "gmail, not hotmail", "kim@gmail.com"),
     ("email", "kim@gmail.com", "it's at zip dot io", "kim@zip.io"),
     ("email", "t-f@acme.com", "underscore, not dash", "t_f@acme.com"),
     ("email", "t.f@acme.com", "there's no dot", "tf@acme.com"),
     ("email", "tf@acme.com", "there's a dot after the T", "t.f@acme.com"),
     ("email", "kin@acme.com", "M, not N", "kim@acme.com"),
     ("code", "K705", "the third one is the letter O", "K7O5"),
     ("code", "K7O5", "zero, not O", "K705"),
     ("code", "K7R5", "the second digit is four", "K7R4"),
     ("code", "RX-449", "slash, not dash", "RX/449"),
     ("code", "KR7", "lower case K", "kR7"),
     ("name", "Jose", "E with an accent", "José"),
     ("name", "Müller", "no accent", "Muller"),
     ("name", "Mcleod", "with a capital L", "McLeod"),
     ("name", "Liam Batel", "P, not B", "Liam Patel"),
     ("code", "AB-12/X", "no dash", "AB12/X"),
     ("phone", "4155550142", "the area code is 510", "5105550142"),
     ("phone", "4155550192", "no, it's 0142", "4155550142"),
     ("email", "mary@acme.com", "no, it's M, A, R, I, E", "marie@acme.com"),
     ("email", "kim@acne.com", "no, A, C, M, E, dot, C, O, M", "kim@acme.com"),
     ("name", "Jon Smith", "the last name is Smyth", "Jon Smyth"),
     ("name", "Jon Smith", "J, O, H, N", "John Smith"),
     ("name", "Mary Lou", "it's one word", "Marylou")],
)  # fmt: skip
def test_digits_marks_and_forms_are_corrected(frontend, kind, heard, answer, right):
    assert written(typed(frontend.dialogue(kind=kind), heard, answer)) == [heard, right]


@pytest.mark.parametrize(
    ("kind", "heard", "answer", "right"),
    [("phone", "5550149", "the last digit is five", "5550145"),
     ("phone", "5550149", "five, not nine", "5550145"),
     ("email", "kim@acme.com", "it's dot org", "kim@acme.org"),
     ("email", "t-f@acme.com", "underscore, not dash", "t_f@acme.com"),
     ("email", "kim@yahoo.com", "no, it's yahoo dot co dot U K", "kim@yahoo.co.uk"),
     ("name", "Jon Smith", "no, S, M, Y, T, H", "Jon Smyth"),
     ("phone", "4155550192", "no, zero one four two", "4155550142"),
     ("code", "K7R5", "no, the last digit is four", "K7R4")],
)  # fmt: skip
def test_they_are_corrected_by_voice(frontend, kind, heard, answer, right):
    dialogue = frontend.dialogue(kind=kind, settings=QUICK)
    assert typed(dialogue, heard)[-1].expects == "confirmation"
    assert dialogue.feed(turns(answer, "yes"))[-1].written == right


def test_a_correction_that_breaks_the_check_is_a_no(frontend):
    dialogue = frontend.dialogue(kind=Kind("card", pattern=r"\d{8}", check=luhn))
    assert typed(dialogue, "12345678")[-1].text.startswith("I didn't hear a valid card.")
    events = typed(dialogue, "12345674", "the last digit is five")
    assert written(events) == ["12345674"] and events[-1].expects == "spelling"


@pytest.mark.parametrize(
    ("options", "parts", "value"),
    [({"kind": "phone"}, ["415", "555", "0142"], "4155550142"),
     ({"kind": "phone"}, ["0207946", "0958"], "02079460958"),
     ({"kind": "phone"}, ["415 559", "the last digit is five", "0142"], "4155550142"),
     ({"kind": "phone"}, ["415", "415 555 0142"], "4155550142"),
     ({"kind": "phone"}, ["415", "no", "555 0142"], "5550142"),
     ({"kind": "phone"}, ["911", "that's all"], "911"),
     ({"kind": "email"}, ["mary dot jones", "at example dot org"], "mary.jones@example.org"),
     ({"kind": "email"}, ["kim at gmail", "dot com"], "kim@gmail.com"),
     ({"kind": "code"}, ["K7", "there's more", "R5"], "K7R5"),
     ({"pattern": POSTCODE}, ["SW1A", "1AA"], "SW1A 1AA")],
)  # fmt: skip
def test_a_long_value_comes_in_parts(frontend, options, parts, value):
    assert typed(frontend.dialogue(**options), *parts, "yes")[-1].written == value


def test_a_spoken_code_goes_on_after_its_read_back(frontend):
    dialogue = frontend.dialogue(kind="code", settings=QUICK)
    events = dialogue.feed(turns("K, seven, R, five", "W, three, X, nine", "yes"))
    assert written(events) == ["K7R5", "K7R5W3X9"] and of(Learned, events)


@pytest.mark.parametrize("zero", ["oh", "zero"])
def test_spoken_parts_are_joined_and_a_yes_to_a_part_takes_nothing(frontend, zero):
    dialogue = frontend.dialogue(kind="phone", settings=QUICK)
    events = dialogue.feed(turns("four one five", "yes"))
    assert events[-1] == Prompt("I have four one five. Go on.", "spelling")
    events = dialogue.feed(turns("five five five", f"{zero} one four two", "yes"))
    assert events[-1].written == "4155550142"


@pytest.mark.parametrize(
    ("kind", "rivals", "question", "answer"),
    [("phone", ("5550149", "5550145"), "Is the seventh digit nine, or five?", "five"),
     ("code", ("K8", "KA"), "Is the second character eight, or A as in alpha?", "alpha")],
)  # fmt: skip
def test_a_doubtful_digit_is_asked_about(frontend, kind, rivals, question, answer):
    class Unsure:
        @hookimpl
        def acquire_word(self):
            return Word(rivals[0].lower(), (), 0.5, (Candidate(rivals[1].lower(), (), 0.45),))

    dialogue = Frontend(plugins=[Unsure()], recognizer=frontend.recognizer).dialogue(
        kind=kind, settings=QUICK
    )
    assert dialogue.feed(turns("five five five, zero one"))[-1] == Prompt(question, "letter")
    assert written(dialogue.feed(turns(answer))) == [rivals[1]]


ANSWERS = st.lists(
    st.sampled_from(
        """no yes the last first digit letter is not five 0142 oh dot org at a K two after
        more there's with accent capital one word @ + x é 名 - . it's all that's""".split()
    ),
    max_size=5,
).map(" ".join)


@given(st.sampled_from(["name", "email", "phone", "code"]), st.lists(ANSWERS, max_size=4))
def test_whatever_is_typed_only_a_valid_value_is_offered(frontend, kind, answers):
    first = {"name": "Ann Lee", "email": "a.k@b.com", "phone": "5550142", "code": "K5-A"}[kind]
    offered = written(typed(frontend.dialogue(kind=kind), first, *answers))
    assert offered and all(map(frontend.kind(kind).accepts, offered))
