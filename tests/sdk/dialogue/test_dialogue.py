import asyncio
import json
import re
import threading
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
import soundfile

from recipes.corpora import read_rows
from sayspell import Audio, Classification, Frontend, InputError, Lexicon, hookimpl
from sayspell.dialogue import (
    Abandoned,
    DialogueSettings,
    Learned,
    Letters,
    Prompt,
    Prompts,
    SpeechStarted,
    TurnEnded,
)
from tests.dialogues import QUICK, SPELLING, WORD, Mishears, of, offers, quiet, trimmed, turns
from tests.speech import in_a_row, say


@pytest.fixture
def offering(frontend):
    """A dialogue that has just heard a spelling, with its events."""

    def start(*lists, settings=QUICK, **options):
        mistaken = Frontend(plugins=[Mishears(*lists)], recognizer=frontend.recognizer)
        dialogue = mistaken.dialogue(settings=settings, **options)
        return dialogue, dialogue.feed(turns(SPELLING))

    return start


def test_a_word_is_asked_for_read_back_and_stored_after_a_yes(frontend, tmp_path):
    lexicon = Lexicon(tmp_path / "words.db")
    dialogue = frontend.dialogue(lexicon=lexicon)
    events = dialogue.feed(turns(WORD, SPELLING))
    assert [prompt.expects for prompt in of(Prompt, events)] == ["word", "spelling", "confirmation"]
    assert events[-1].text == "I have M, I, L, L, E, R. Is that right?"
    assert not list(lexicon)

    events += dialogue.feed(turns("yes"))
    assert events[-1] is dialogue.outcome and dialogue.done and dialogue.expects is None
    assert [(entry.spelling, " ".join(entry.phones)) for entry in lexicon] == [
        ("miller", "M IH1 L ER0")
    ]
    shown = json.loads(json.dumps([event.as_dict() for event in events]))
    assert shown[-1] | {"confidence": 1, "written": shown[-1]["written"].lower()} == {
        "event": "learned", "spelling": "miller", "phones": "M IH1 L ER0", "confidence": 1,
        "confirmed": True, "written": "miller", "stored": True,
    }  # fmt: skip
    assert dialogue.feed(turns("no")) == dialogue.finish() == dialogue.cancel() == []


@pytest.mark.parametrize("rate", [8000, 44100])
def test_the_size_of_the_chunks_changes_nothing(frontend, rate):
    pcm = turns(SPELLING, "yes").resampled(rate).pcm16()
    whole = frontend.dialogue(rate=rate, settings=QUICK).feed(pcm)
    cuts = np.cumsum(np.random.default_rng(0).choice([0, 1, 7, 321, 4097], len(pcm) // 500))
    dialogue = frontend.dialogue(rate=rate, settings=QUICK)
    pieces = [event for a, b in pairwise([0, *cuts]) for event in dialogue.feed(pcm[a:b])]
    assert whole[-1].spelling == "miller"
    assert [event.as_dict() for event in pieces] == [event.as_dict() for event in whole]


@pytest.mark.parametrize("letters", ["KWSHKY", "KOWSKY"])
def test_letters_appear_while_they_are_spoken(frontend, letters):
    dialogue = frontend.dialogue(settings=DialogueSettings(ask_word=False))
    shown = [
        of(Letters, dialogue.feed(in_a_row(say(letter), pause_seconds=0.4)))[-1].letters
        for letter in letters
    ]
    assert shown == [letters.lower()[:count] for count in range(1, 7)]


def test_faint_speech_is_heard(frontend):
    faint = Audio(turns(SPELLING, "yes").samples * 0.004, 16000)
    assert frontend.dialogue(settings=QUICK).feed(faint)[-1].spelling == "miller"


@pytest.mark.parametrize(
    ("settings", "pause", "count"),
    [({}, 1.5, 1), ({}, 2.0, 2), ({"pause_seconds": 2.5, "end_seconds": 3}, 2.5, 1),
     ({"pause_seconds": 0.5, "end_seconds": 1}, 1.0, 2)],
)  # fmt: skip
def test_only_a_long_quiet_ends_a_spelling(frontend, settings, pause, count):
    halves = in_a_row(trimmed(say("K, O, W")), trimmed(say("S, K, Y")), pause_seconds=pause)
    dialogue = frontend.dialogue(settings=DialogueSettings(ask_word=False, **settings))
    events = dialogue.feed(halves) + dialogue.feed(quiet(3))
    assert len(of(TurnEnded, events)) == count
    assert offers(events)[0] == ("kowsky" if count == 1 else "kow")


def test_a_pause_inside_a_spelling_loses_no_letter(frontend):
    halves = in_a_row(trimmed(say("M, I, L")), trimmed(say("L, E, R")), pause_seconds=1.5)
    dialogue = frontend.dialogue(settings=QUICK)
    assert offers(dialogue.feed(halves) + dialogue.feed(quiet(3))) == ["miller"]


@pytest.mark.parametrize(
    ("first", "pause", "offered"),
    [("tom", 2.3, "tom smith"), ("tom", 4, "smith"),
     pytest.param("ben", 2.3, "ben smith",
                  marks=pytest.mark.xfail(reason="the E after B is not heard", strict=False))],
)  # fmt: skip
def test_one_who_goes_on_at_once_is_not_spelling_it_again(frontend, first, pause, offered):
    halves = [trimmed(say(", ".join(word.upper()))) for word in (first, "smith")]
    events = frontend.dialogue(settings=QUICK).feed(in_a_row(*halves, pause_seconds=pause))
    assert offers(events) == [first, offered]


def test_half_a_spelling_is_offered_as_it_is(frontend):
    assert offers(frontend.dialogue(settings=QUICK).feed(turns("M, I, L"))) == ["mil"]


def test_the_word_and_its_spelling_may_come_in_one_turn(frontend):
    events = frontend.dialogue().feed(turns(f"{WORD}. {SPELLING}", "that's right"))
    assert events[-1].spelling == "miller"


@pytest.mark.parametrize(
    ("heard", "answer"),
    [("mitler", "no, the third letter is L"), ("niller", "the first letter is M as in mike"),
     ("miler", "with two L's"), ("niller", "it's M not N"), ("millet", "it ends with R")],
)  # fmt: skip
def test_a_spoken_correction_is_followed(offering, heard, answer):
    dialogue, events = offering({heard: 0.99})
    events += dialogue.feed(turns(answer, "yes"))
    assert offers(events) == [heard, "miller"]
    assert (events[-1].spelling, events[-1].phones) == ("miller", ("M", "IH1", "L", "ER0"))


@pytest.mark.parametrize(
    ("heard", "answer", "right"),
    [("philip", "With two Ls.", "phillip"), ("phillip", "only one L", "philip"),
     ("anne", "there's no E", "ann"), ("carl", "with a K", "karl"),
     ("dan", "The 1st letter is J", "jan"),
     ("o'neal", "the fourth letter is I", "o'neil"), ("ann", "the fourth letter is a", "anna"),
     ("jansen", "the second to last letter is an o", "janson"), ("lily", "double L", "lilly"),
     ("bain", "letter 1 is papa", "pain"), ("sam", "N instead of M", "san"),
     ("liam batel", "the fifth letter is P", "liam patel"), ("an na", "it's one word", "anna"),
     ("leofrost", "there's a space after the O", "leo frost"),
     ("ann", "add an E at the end", "anne"),
     ("sam", "not M but N", "san"), ("r2d3", "the last digit is 2", "r2d2")],
)  # fmt: skip
def test_a_written_correction_is_followed(offering, heard, answer, right):
    dialogue, _ = offering({heard: 0.99})
    assert offers(dialogue.feed_text(answer)) == [right]


def test_a_correction_prefers_a_spelling_that_was_heard(offering):
    dialogue, _ = offering({"mller": 0.9, "miller": 0.05})
    assert offers(dialogue.feed_text("the second letter is I")) == ["miller"]


def test_a_swap_also_takes_the_unwanted_letter_away(offering):
    dialogue, _ = offering({"mitler": 0.9, "mitller": 0.05})
    assert offers(dialogue.feed_text("L, not T")) == ["miller"]


def test_a_correction_may_come_after_the_no(offering):
    dialogue, events = offering({"miler": 0.99})
    events += dialogue.feed(turns("no", "with two L's"))
    assert offers(events) == ["miler", "miller"]


@pytest.mark.parametrize("answer", ["M as in mike", "mike", "the second one"])
def test_one_doubtful_letter_is_asked_about(offering, answer):
    dialogue, events = offering({"niller": 0.5, "miller": 0.45})
    assert events[-1] == Prompt("Is the first letter N as in november, or M as in mike?", "letter")
    events = dialogue.feed(turns(answer))
    assert offers(events) == ["miller"] and dialogue.expects == "confirmation"


def test_rivals_that_differ_in_their_spaces_count_together(offering):
    _, events = offering({"al niller": 0.5, "al miller": 0.25, "almiller": 0.2})
    assert events[-1].text == "Is the third letter N as in november, or M as in mike?"
    _, events = offering({"al miller": 0.5, "almiller": 0.45})
    assert events[-1].expects == "confirmation"


def test_a_pause_for_a_space_costs_a_second_attempt_nothing(offering):
    """The lattice of M, I, L, L, E, R has no "space" in it."""
    dialogue, events = offering({"nil ler": 0.9}, {"mil lor": 0.9})
    events += dialogue.feed_text("no") + dialogue.feed(turns(SPELLING))
    assert offers(events) == ["nil ler", "mil ler"]


def test_a_no_is_more_likely_about_a_letter_than_about_a_space(offering):
    dialogue, events = offering({"mil ter": 0.7, "milter": 0.2, "mil ler": 0.05})
    events += dialogue.feed_text("no") + dialogue.feed(turns(SPELLING))
    assert offers(events)[1] == "mil ler"


def test_a_spelling_that_neither_turned_down_can_still_be_corrected_into(offering):
    dialogue, _ = offering({"niller": 0.5, "miller": 0.45})
    assert dialogue.feed_text("neither")[-1].expects == "spelling"
    assert offers(dialogue.feed_text("the first letter is M")) == ["miller"]


def test_a_yes_to_a_choice_stores_nothing(offering):
    dialogue, _ = offering({"niller": 0.5, "miller": 0.45})
    dialogue.feed_text("yes")
    assert dialogue.expects == "confirmation"


def test_a_denied_spelling_never_comes_back_and_three_failures_end_it(offering, tmp_path):
    lexicon = Lexicon(tmp_path / "words.db")
    dialogue, events = offering({"mitter": 0.9, "mither": 0.01, "myller": 0.001}, lexicon=lexicon)
    events += dialogue.feed(turns("no", SPELLING, "that's wrong", SPELLING, "nope"))
    assert len(set(offers(events))) == len(offers(events)) == 3
    assert events[-2:] == [Prompt(Prompts().gave_up, None), Abandoned("gave_up")]
    assert not list(lexicon)


def test_two_attempts_give_what_neither_listed(offering):
    dialogue, events = offering({"niller": 0.9}, {"millor": 0.9})
    events += dialogue.feed_text("no") + dialogue.feed(turns(SPELLING))
    assert offers(events) == ["niller", "miller"]


def test_spelling_it_again_is_a_no(offering):
    dialogue, events = offering({"niller": 0.9}, {"miller": 0.6, "niller": 0.3})
    events += dialogue.feed(turns(SPELLING, "yes"))
    assert offers(events) == ["niller", "miller"] and events[-1].spelling == "miller"


@pytest.mark.parametrize(
    "answer",
    [
        "that's not right",
        "incorrect",
        "I guess",
        "what time is it",
        "yes but",
        "less",
        "Jess",
        "yet",
        "yours",
        "that isn't right",
        "wrong",
        "private",
        "direction",
    ],
)
def test_only_a_yes_is_a_yes(offering, answer):
    dialogue, _ = offering({"miller": 0.99})
    assert not of(Learned, dialogue.feed(turns(answer)) + dialogue.finish())


def test_only_a_whole_yes_is_a_typed_one(frontend):
    def is_yes(text):
        dialogue = frontend.dialogue()
        dialogue.feed_text("Miller")
        return bool(of(Learned, dialogue.feed_text(text)))

    yeses = "Yes!|y|oh yes|all right|yes sir|that's my name|that sounds great, thanks|you got it"
    others = """it|got|looks|thanks|the one|is it correct|it's the other one|half right|corrected
        |that's never right|hardly correct|yes, I think not|turn right|rights|perfection"""
    assert [text for text in f"{yeses}|{others}".split("|") if is_yes(text)] == yeses.split("|")


def test_answers_that_are_not_understood_end_it(offering):
    dialogue, _ = offering({"miller": 0.99})
    assert dialogue.feed_text("bananas")[-1].text.startswith("Sorry, I didn't catch that. I have M")
    dialogue.feed_text("")
    assert dialogue.feed_text("?" * 10**6)[-1] == Abandoned("gave_up")


def test_a_plugin_can_understand_more_answers(frontend):
    class German:
        @hookimpl
        def classify_utterance(self, text):
            return Classification("yes", 1.0) if text == "ja" else None

    dialogue = Frontend(plugins=[German()], recognizer=frontend.recognizer).dialogue(settings=QUICK)
    dialogue.feed(turns(SPELLING))
    assert dialogue.feed_text("Ja!")[-1].spelling == "miller"


@pytest.mark.parametrize("before", [(), (WORD,), (WORD, SPELLING)])
def test_cancel_and_start_over_work_at_every_step(frontend, before):
    dialogue = frontend.dialogue(settings=DialogueSettings(live_letters=False))
    events = dialogue.feed(turns(*before, "start over"))
    assert events[-1] == Prompt("Let's start over. What's the word?", "word")
    assert dialogue.feed(turns(*before, "cancel"))[-1] == Abandoned("cancelled")


@pytest.mark.parametrize("word", ["Hansel", "stop", "no", "Katie"])
def test_a_word_that_sounds_like_a_command_or_like_letters_can_be_taught(frontend, word):
    assert frontend.dialogue().feed(turns(word))[-1] == Prompt(Prompts().ask_spelling, "spelling")


def test_a_sure_first_spelling_can_be_accepted_unasked(offering):
    settings = DialogueSettings(ask_word=False, accept_above=0.9)
    assert not offering({"miller": 0.95}, settings=settings)[0].outcome.confirmed
    dialogue, _ = offering({"niller": 0.8}, {"miller": 0.99}, settings=settings)
    dialogue.feed(turns("no", SPELLING))
    assert dialogue.expects == "confirmation"


def test_silence_repeats_the_prompt_and_then_ends_it(frontend):
    dialogue = frontend.dialogue()
    first = dialogue.start()
    dialogue.prompt_playing = True
    assert dialogue.feed(quiet(12)) == []
    dialogue.prompt_playing = False
    assert dialogue.feed(quiet(9.5)) == []
    assert dialogue.feed(quiet(1)) == first
    assert dialogue.feed(quiet(10))[-1] == Abandoned("timed_out")


def test_speech_over_a_prompt_is_reported_at_once(frontend):
    dialogue = frontend.dialogue()
    dialogue.start()
    dialogue.prompt_playing = True
    assert dialogue.feed(trimmed(say(WORD)).samples[:4000]) == [SpeechStarted()]


def test_endless_speech_is_cut(frontend):
    dialogue = frontend.dialogue(settings=DialogueSettings(longest_turn_seconds=2))
    events = dialogue.feed(in_a_row(*[say("and then we went on and on")] * 6, pause_seconds=0))
    assert [event.cut for event in of(TurnEnded, events)] == [True] * 3
    assert events[-1] == Abandoned("gave_up")


def test_the_host_can_end_the_turns(frontend):
    dialogue = frontend.dialogue(settings=DialogueSettings(end_turns=False))
    assert dialogue.end_turn() == [Prompt(Prompts().ask_word, "word")] * 2
    for text in (WORD, SPELLING, "yes"):
        assert not of(TurnEnded, dialogue.feed(turns(text)))
        dialogue.end_turn()
    assert dialogue.outcome.spelling == "miller"


def test_the_last_turn_counts_when_the_audio_ends(frontend):
    dialogue = frontend.dialogue(settings=QUICK)
    dialogue.feed(turns(SPELLING))
    dialogue.feed(trimmed(say("yes")))
    assert dialogue.finish()[-1].spelling == "miller"
    assert frontend.dialogue().finish()[-1] == Abandoned("audio_ended")


def test_a_yes_can_be_repeated_if_the_word_could_not_be_stored(offering, tmp_path, monkeypatch):
    lexicon = Lexicon(tmp_path / "words.db")
    dialogue, _ = offering({"miller": 0.99}, lexicon=lexicon)

    def full(*_, **__):
        raise InputError("the disk is full")

    with monkeypatch.context() as patch, pytest.raises(InputError, match="full"):
        patch.setattr(Lexicon, "add", full)
        dialogue.feed_text("yes")
    assert dialogue.feed_text("yes")[-1].spelling in lexicon


def test_prompts_can_be_replaced(offering):
    _, events = offering({"a-b": 0.99}, prompts=Prompts(confirm="{spelling}: {letters}?"))
    assert events[-1].text == "a-b: A, hyphen, B?"


@pytest.mark.parametrize(
    ("make", "options", "cause"),
    [(Prompts, {"confirm": "{word}"}, "confirm.*{letters}"),
     (Prompts, {"gave_up": None}, "gave_up"),
     (DialogueSettings, {"end_seconds": 1}, "less than"),
     (DialogueSettings, {"attempts": 0}, "attempts"),
     (DialogueSettings, {"accept_above": float("nan")}, "accept_above")],
)  # fmt: skip
def test_bad_settings_are_named(make, options, cause):
    with pytest.raises(InputError, match=cause):
        make(**options)


def test_the_async_face_runs_a_stream_off_the_event_loop(frontend):
    threads = []

    class Spy:
        @hookimpl
        def acquire_word(self):
            threads.append(threading.current_thread())

    async def chunks():
        for chunk in np.array_split(turns(SPELLING, "yes").samples, 40):
            yield chunk

    async def run():
        dialogue = Frontend(plugins=[Spy()], recognizer=frontend.recognizer).dialogue(
            settings=QUICK
        )
        await dialogue.aio.warm_up()
        return [event async for event in dialogue.aio.run(chunks())]

    assert asyncio.run(run())[-1].spelling == "miller"
    assert threads and threading.main_thread() not in threads


def test_a_cancelled_call_loses_no_event(frontend):
    async def run():
        dialogue = frontend.dialogue(settings=QUICK).aio
        feeding = asyncio.create_task(dialogue.feed(turns(SPELLING)))
        await asyncio.sleep(0)
        feeding.cancel()
        return await dialogue.feed_text("yes")

    events = asyncio.run(run())
    assert offers(events) == ["miller"] and events[-1].spelling == "miller"


def test_real_speakers_get_the_word_that_a_file_gives(frontend, corpora):
    def recordings(corpus, **wanted):
        rows = read_rows(corpora / corpus / "manifest.tsv")
        chosen = [row for row in rows if (wanted | {"split": "train"}).items() <= row.items()]
        return [Audio(*soundfile.read(corpora / corpus / row["audio"])) for row in chosen]

    names, yeses = recordings("an4", kind="name")[::25], recordings("said-words", text="yes")
    for spelled, yes in zip(names, yeses, strict=False):
        dialogue = frontend.dialogue(settings=QUICK)
        events = dialogue.feed(in_a_row(spelled, yes, pause_seconds=3))
        assert events[-1].spelling == frontend.acquire_word(spelled).spelling


def test_the_manuals_example_runs(tmp_path, monkeypatch, capsys):
    page = (Path(__file__).parents[3] / "docs/guides/dialogue.md").read_text()
    monkeypatch.chdir(tmp_path)
    soundfile.write("my-side.wav", turns(WORD, SPELLING, "yes").samples, 16000)
    exec("\n".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), {})
    assert capsys.readouterr().out.endswith("learned: miller\n")
