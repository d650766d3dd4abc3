from dataclasses import replace
from importlib.metadata import entry_points
from pathlib import Path

import numpy as np
import pytest

from sayspell import (
    Audio,
    Candidate,
    Classification,
    Command,
    InputError,
    Kind,
    Pronunciation,
    Reading,
    Spelling,
    Stress,
    Trainer,
    Word,
    WordRequest,
    hookspecs,
)
from sayspell.audio import load_audio
from sayspell.testing import check_hook, check_plugin
from sayspell_plugins import routing, turbo
from tests.plugin_making import answering, plugin_with
from tests.speech import SAID, SPELLED

BUILT_IN = {e.name: e for e in entry_points(group="sayspell") if e.dist.name == "sayspell"}
CAT, KIT = ("K", "AE1", "T"), ("K", "IH1", "T")
HUM = {"request": WordRequest(Audio(np.ones(9), 16000))}
CLASSIFIER = Path(__file__).parents[2] / "compatibility" / "samples" / "classifier-cml.npz"


def taking(flag):
    return lambda parser: parser.add_argument(flag)


BROKEN = [
    ("acquire_word", Word(None), "has a reason"),
    ("acquire_word", Word("Cat", CAT, 0.5), "lower case"),
    ("acquire_word", Word("cat", ("k", "a", "t"), 0.5), "ARPAbet"),
    ("acquire_word", Word("cat", CAT, 0.5, (Candidate("cat", KIT, 0.1),)), "twice"),
    ("acquire_word", Word("cat", CAT, 0.9, (Candidate("kat", CAT, 0.9),)), "sum to at most 1"),
    ("hear_pronunciation", "K AE1 T", "must give None or a Word"),
    ("normalize_token", "twelve", "must give None or a Reading"),
    ("normalize_token", Reading("twelve", "number", takes=1), "takes no more"),
    ("normalize_token", Reading("twelve", ""), "has a kind"),
    ("normalize_token", Reading("twelve\n", "number"), "adds no line"),
    ("ignores_token", "yes", "must give None or True or False"),
    ("needs_context", "yes", "must give None or True or False"),
    ("predict_stress", [Stress("a", 0.1), Stress("á", 0.9)], "likeliest comes first"),
    ("predict_stress", [Stress("á", -0.5)], "from 0 to 1"),
    ("predict_stress", [Stress("ó", 1.0)], "only marks"),
    ("segment_spelling", ["faith"], "join to the spelling"),
    ("segment_spelling", ["faithfully", ""], "no group is empty"),
    ("classify_utterance", Classification("timer", 93.0), "from 0 to 1"),
    ("classify_utterance", Classification(3, 0.5), "label is a string"),
    ("classify_speech", Classification("timer", 0.5, ["set"]), "text is a string"),
    ("calibrate_hits", [], "every hit comes back"),
    ("letters_to_sounds", [Pronunciation(("K", "AE", "T"), 0.0)], "stress on each vowel"),
    ("letters_to_sounds", [Pronunciation(CAT, 0.9)], "at most 0"),
    ("letters_to_sounds", [Pronunciation(CAT, float("nan"))], "at most 0"),
    ("letters_to_sounds", [Pronunciation(CAT, -1.0)] * 2, "twice"),
    ("letters_to_sounds", [Pronunciation((), 0.0)], "empty"),
    ("pronounce_homograph", [Pronunciation(("K", "AE", "T"), 0.0)], "stress on each vowel"),
    ("sounds_to_letters", [Spelling(letter, -2.0) for letter in "abcd"], "at most `count`"),
    ("sounds_to_letters", [Spelling("kat", -2.0), Spelling("cat", -1.0)], "likeliest comes first"),
    ("score_pronunciation", Pronunciation(KIT, -1.0), "those that were given"),
    ("register_recognizers", {"ear": lambda: None}, "takes one argument"),
    ("register_languages", ["pt_BR"], "lower case"),
    ("register_kinds", [Kind("order number")], "one word"),
    ("register_commands", [Command("say hi", "greet", print)], "one word"),
    ("register_commands", [Command("hi", "greet", print)] * 2, "twice"),
    ("register_commands", [Command("hi", "greet", None)], "help and a function"),
    ("register_trainers", [Trainer("t", "train", print, taking("--output"))], "add its arguments"),
]


@pytest.mark.parametrize(("hook", "answer", "promise"), BROKEN)
def test_a_broken_promise_is_named_with_the_question(hook, answer, promise):
    arguments = HUM if hook == "acquire_word" else {}
    with pytest.raises(AssertionError, match=rf"{promise}.*, in {hook}\("):
        check_hook(answering(hook, answer), hook, **arguments)


def test_the_check_of_every_hook_is_shown_to_fail():
    hooks = {name for name, value in vars(hookspecs).items() if hasattr(value, "sayspell_spec")}
    assert {hook for hook, *_ in BROKEN} == hooks


@pytest.mark.parametrize("name", BUILT_IN)
def test_the_built_ins_pass(name, frontend):
    plugin = BUILT_IN[name].load()
    model = {"model": CLASSIFIER} if plugin is routing else {}
    check_plugin(plugin, **model)
    for hook in next(info.hooks for info in frontend.plugins if info.name == name):
        arguments = model if hook.startswith("classify") else {}
        if (name, hook) == ("rankers", "normalize_token"):
            arguments = {"token": "FBI"}
        if (name, hook) == ("rankers", "needs_context"):
            arguments = {"token": "FBI"}
        assert check_hook(plugin, hook, **arguments)


def test_turbo_passes_on_speech():
    request = WordRequest(load_audio(SPELLED), load_audio(SAID))
    assert check_hook(turbo, "acquire_word", request=request).spelling == "kowalski"


def reversed_hits(hits):
    return [replace(hit, confidence=hit.raw) for hit in reversed(hits)]


def shouting():
    reading = yield
    return reading and Reading(reading.spoken + "\n", reading.kind)


@pytest.mark.parametrize(
    ("plugin", "promise"),
    [
        (answering("acquire_word", Word("cat", CAT, 0.5)), "silence spells nothing"),
        (plugin_with("calibrate_hits", reversed_hits), "keep their order"),
        (plugin_with("segment_spelling", lambda spelling: [spelling[0], *spelling[1:]]), "IndexE"),
        (plugin_with("normalize_token", shouting, wrapper=True), "adds no line"),
        (plugin_with("predict_stress", lambda word: [Stress(word, 1.0)]), "those that were given"),
        (plugin_with("predict_stres", lambda: None), "unknown hook"),
        (object(), "marked with @sayspell.hookimpl"),
    ],
)
def test_awkward_questions_find_a_fault(plugin, promise):
    with pytest.raises(AssertionError, match=promise):
        check_plugin(plugin)


def test_a_plugin_may_decline_unless_it_is_asked_on_purpose():
    def refusing():
        raise InputError("not this one")

    check_plugin(plugin_with("segment_spelling", refusing))
    silent = answering("segment_spelling", None)
    check_plugin(silent)
    with pytest.raises(AssertionError, match="answers this question"):  # a built-in one would
        check_hook(silent, "segment_spelling")
    with pytest.raises(AssertionError, match="has the hook 'predict_stress'"):
        check_hook(silent, "predict_stress")
    with pytest.raises(TypeError, match="no argument 'word'"):
        check_hook(silent, "segment_spelling", word="cat")


def test_a_checked_plugin_gets_its_config_and_reaches_the_others():
    def pronounce(config, frontend):
        return [frontend.score_pronunciation("cat", config["phones"])]

    plugin = plugin_with("letters_to_sounds", pronounce)
    assert check_hook(plugin, "letters_to_sounds", config={"phones": "K AE T"})[0].phones == CAT
