"""Saying a word back in its learned sound, and taking a new one."""

from dataclasses import replace

import pytest

from sayspell import Frontend, InputError, Lexicon, Word, hookimpl
from sayspell.dialogue import Abandoned, Prompt
from sayspell.text.phones import without_stress
from tests.dialogues import QUICK, turns
from tests.speech import in_a_row, say, say_phones

CHECKING = replace(QUICK, confirm_sound=True)
KEEM, KWEEVA = ("K", "IY1", "M"), ("K", "W", "IY1", "V", "AH0")


@pytest.fixture
def lexicon(tmp_path):
    return Lexicon(tmp_path / "words.db")


@pytest.fixture
def confirmed(frontend, lexicon):
    """A dialogue in which a spelling has just had its yes, with the events of that."""

    def start(spelling="caoimhe", phones=KEEM, settings=CHECKING, phones_confidence=0.2, **more):
        class Hears:
            @hookimpl
            def acquire_word(self):
                return Word(spelling, phones, 0.99, phones_confidence=phones_confidence, **more)

        hearing = Frontend(plugins=[Hears()], recognizer=frontend.recognizer, lexicon=lexicon)
        dialogue = hearing.dialogue(settings=settings)
        dialogue.feed(turns("M, I, L, L, E, R"))
        return dialogue, dialogue.feed_text("yes")

    return start


@pytest.mark.parametrize(
    ("phones", "confidence", "settings", "expects"),
    [("S M IH1 TH", 0.9, CHECKING, None), ("S M IH1 TH", 0.2, CHECKING, "sound"),
     ("S M AW1 F", 0.9, CHECKING, "sound"), ("S M AW1 F", 0.2, QUICK, None)],
)  # fmt: skip
def test_a_doubtful_or_unusual_sound_is_said_back_if_that_is_wanted(
    confirmed, phones, confidence, settings, expects
):
    dialogue, _ = confirmed("smith", tuple(phones.split()), settings, confidence)
    assert dialogue.expects == expects


def test_the_written_form_and_a_second_pronunciation_are_stored(confirmed, lexicon):
    confirmed(settings=QUICK, written="Caoimhe", other_phones=KWEEVA)
    assert [(entry.written, entry.phones) for entry in lexicon] == [
        ("Caoimhe", KEEM),
        ("Caoimhe", KWEEVA),
    ]


def test_prompts_carry_the_sound_and_the_letter_a(confirmed, frontend):
    _, events = confirmed()
    assert events[-1] == Prompt("I say it caoimhe. Does that sound right?", "sound")
    assert events[-1].for_voice("espeak").startswith("I say it [[k'i:m]].")
    dialogue = frontend.dialogue()
    dialogue.feed_text("Ana")
    again = dialogue.feed_text("?")[-1]
    assert again.text == "Sorry, I didn't catch that. I have A, N, A. Is that right?"
    assert again.for_voice("ssml").count('<say-as interpret-as="characters">A</say-as>') == 2
    assert again.for_voice(None) == again.text and "sounds" not in again.as_dict()


LEAD_INS = ["N OW1 pau IH1 T S", "N OW1 pau", ""]


def take_again(dialogue, lexicon, lead_in):
    events = dialogue.feed(in_a_row(say_phones(f"{lead_in} K W IY1 V AX"), pause_seconds=3))
    assert events[-1].expects == "sound" and not list(lexicon)
    return dialogue.feed(turns("yes"))[-1].phones


@pytest.mark.parametrize("lead_in", LEAD_INS)
def test_the_word_said_again_is_another_take_without_its_lead_in(confirmed, lexicon, lead_in):
    phones = take_again(confirmed()[0], lexicon, lead_in)
    assert len(phones) == 5 and without_stress(phones)[1:4] == ("W", "IY", "V")
    assert [entry.phones for entry in lexicon] == [phones]


@pytest.mark.xfail(reason="Flite's K is heard as G, and its last vowel as a full one", strict=False)
@pytest.mark.parametrize("lead_in", LEAD_INS)
def test_a_take_has_every_phone_right(confirmed, lexicon, lead_in):
    weak_vowels = ("AH0", "IH0")
    assert take_again(confirmed()[0], lexicon, lead_in) in [
        (*KWEEVA[:-1], last) for last in weak_vowels
    ]


def test_after_a_no_the_sound_is_asked_for(confirmed):
    dialogue, _ = confirmed("norah", ("N", "AY1", "R", "AH0"))
    assert dialogue.feed(turns("no"))[-1] == Prompt("How do you say it?", "word")
    assert dialogue.feed(turns("Nora", "yes"))[-1].phones == ("N", "AO1", "R", "AH0")


@pytest.mark.parametrize("text", ["no, it's KWEE-va", "KWEE-va", "ˈkwivə", "K W IY1 V AH0"])
def test_a_sound_can_be_typed(confirmed, text):
    dialogue, _ = confirmed()
    dialogue.feed_text(text)
    assert dialogue.feed_text("that's right")[-1].phones == KWEEVA


def test_a_confirmed_spelling_is_kept_unless_the_person_cancels(confirmed, lexicon):
    assert confirmed()[0].feed_text("cancel")[-1] == Abandoned("cancelled") and not list(lexicon)
    assert confirmed()[0].finish()[-1].phones == KEEM and "caoimhe" in lexicon
    lexicon.remove("caoimhe")
    dialogue, _ = confirmed()
    for text in ("kay", "koo", "kye", "KWEE-va"):
        dialogue.feed_text(text)
    assert dialogue.outcome.phones == KWEEVA


def test_a_typed_spelling_takes_the_sound_that_was_said(frontend):
    dialogue = frontend.dialogue()
    dialogue.feed(in_a_row(say("Neev"), pause_seconds=3))
    dialogue.feed_text("Niamh")
    assert dialogue.feed_text("yes")[-1].phones == ("N", "IY1", "V")


@pytest.mark.parametrize(("name", "expects"), [("Caoimhe", "sound"), ("Smith", None)])
def test_a_sound_that_is_only_a_poor_guess_is_said_back(frontend, name, expects):
    dialogue = frontend.dialogue(settings=CHECKING)
    dialogue.feed_text(name)
    dialogue.feed_text("yes")
    assert dialogue.expects == expects


def test_a_known_word_can_be_said_again(frontend, lexicon):
    lexicon.add("caoimhe", KEEM, written="Caoimhe")
    dialogue = frontend.dialogue(lexicon)
    assert dialogue.ask_sound("Caoimhe") == [Prompt("How do you say it?", "word")]
    dialogue.feed_text("KWEE-va")
    assert dialogue.feed_text("yes")[-1].stored and lexicon.lookup("caoimhe")[0].phones == KWEEVA
    dialogue = frontend.dialogue(lexicon)
    dialogue.ask_sound("Caoimhe")
    assert dialogue.finish() == [Abandoned("audio_ended")]
    with pytest.raises(InputError, match="only a name or a word"):
        frontend.dialogue().ask_sound("kim@gmail.com")
