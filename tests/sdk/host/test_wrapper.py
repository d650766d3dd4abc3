import errno
import json
import pickle
import warnings

import numpy as np
import pytest

from sayspell import (
    Audio,
    Classification,
    Command,
    Frontend,
    Hit,
    InputError,
    ModelError,
    PluginError,
    Pronunciation,
    Reading,
    SayspellWarning,
    Spelling,
    Stress,
    Word,
    hookspecs,
)
from sayspell.recognizer import PHONE_TOKENS
from tests.plugin_making import answering, plugin_with
from tests.speech import lattice

HIT = Hit("cat", "a.wav", 0, 1, 0.5)
CALLS = {
    "acquire_word": lambda f: f.acquire_word(Audio(np.zeros(9), 16000)),
    "hear_pronunciation": lambda f: f.hear_pronunciation("cat", Audio(np.zeros(9), 16000)),
    "normalize_token": lambda f: f.normalize("cat"),
    "predict_stress": lambda f: f.stress("cat", lang="en"),
    "segment_spelling": lambda f: f.segment_spelling("cat"),
    "classify_utterance": lambda f: f.classify_utterance("cat"),
    "classify_speech": lambda f: f.classify_speech(lattice(["K"], PHONE_TOKENS)),
    "calibrate_hits": lambda f: f.calibrate_hits([HIT]),
    "letters_to_sounds": lambda f: f.letters_to_sounds("cat"),
    "sounds_to_letters": lambda f: f.sounds_to_letters("K AE T"),
    "score_pronunciation": lambda f: f.score_pronunciation("cat", "K AE T"),
    "needs_context": lambda f: f.normalize_stream(early=True).feed("12. "),
    "ignores_token": lambda f: f.normalize("cat"),
    "pronounce_homograph": lambda f: f.phonemize("cat"),
}
OFFERS = {
    "register_recognizers": Frontend.recognizers,
    "register_languages": lambda f: f.normalize("3").text,
    "register_kinds": lambda f: list(f.kinds()),
    "register_commands": Frontend.commands,
    "register_trainers": lambda f: sorted(f.trainers()),
}


def raising(error, hook="segment_spelling"):
    def function():
        raise error

    return plugin_with(hook, function)


def caught(error):
    with pytest.raises(type(error)) as raised:
        Frontend(plugins=[raising(error)]).segment_spelling("cat")
    return raised.value


def test_every_hook_is_covered_here():
    hooks = {name for name, value in vars(hookspecs).items() if hasattr(value, "sayspell_spec")}
    assert hooks == {*CALLS, *OFFERS}


@pytest.mark.parametrize("hook", CALLS)
def test_a_crash_or_a_wrong_answer_names_the_plugin(hook):
    with pytest.raises(
        PluginError, match=rf"'Odd' failed in {hook}: KeyError: 'x' \(.*wrapper, line"
    ):
        CALLS[hook](Frontend(plugins=[raising(KeyError("x"), hook)]))
    for answer in ("K AE T", 0, [7], {"cat": 1}):
        with pytest.raises(PluginError, match=f"'Odd' answered {hook} with") as raised:
            CALLS[hook](Frontend(plugins=[answering(hook, answer)]))
        assert raised.value.plugin == "Odd"


@pytest.mark.parametrize("hook", OFFERS)
def test_a_bad_offer_is_named_and_stops_nothing(frontend, hook):
    for plugin in (raising(KeyError("x"), hook), answering(hook, "sv"), answering(hook, [7])):
        with pytest.warns(SayspellWarning, match="the plugin 'Odd' failed to offer"):
            assert OFFERS[hook](Frontend(plugins=[plugin])) == OFFERS[hook](frontend)


@pytest.mark.parametrize(
    ("hook", "answer"),
    [
        ("acquire_word", Word("cat", "K AE1 T")),
        ("acquire_word", Word("cat", alternatives=("kat",))),
        ("normalize_token", Reading(None, "word")),
        ("normalize_token", Reading("dog", "word", takes=1)),
        ("normalize_token", Reading("dog", "word", takes=0.0)),
        ("predict_stress", [Stress("cat", "high")]),
        ("classify_utterance", Classification("pets", None)),
        ("letters_to_sounds", Pronunciation(("K",), 0.0)),
        ("letters_to_sounds", [Pronunciation("K AE1 T", 0.0)]),
        ("sounds_to_letters", [Spelling(("c", "a", "t"), 0.0)]),
    ],
)
def test_a_wrong_field_names_the_plugin(hook, answer):
    with pytest.raises(PluginError, match=f"'Odd' answered {hook}"):
        CALLS[hook](Frontend(plugins=[answering(hook, answer)]))


@pytest.mark.parametrize(
    ("hook", "answer"),
    [
        ("acquire_word", Word("cat", confidence=float("nan"))),
        ("segment_spelling", ["d", "og"]),
        ("classify_utterance", Classification("pets", 93)),
        ("calibrate_hits", []),
        ("calibrate_hits", [HIT]),
    ],
)
def test_a_usable_answer_that_breaks_a_promise_is_given_with_a_warning(hook, answer):
    with pytest.warns(SayspellWarning, match=f"'Odd' broke a promise of {hook}"):
        assert CALLS[hook](Frontend(plugins=[answering(hook, answer)])) == answer


def test_generators_lists_and_numpy_numbers_are_good_answers():
    def letters_to_sounds():
        yield Pronunciation(["M"], np.float32(-1))

    def register_commands():
        yield Command("greet", "say hi", print)

    plugins = [plugin_with(f.__name__, f) for f in (letters_to_sounds, register_commands)]
    frontend = Frontend(plugins=[*plugins, answering("segment_spelling", "cat")])
    assert frontend.letters_to_sounds("cat") == [Pronunciation(["M"], -1)]
    assert frontend.segment_spelling("cat") == ["c", "a", "t"]
    assert list(frontend.commands()) == ["greet"]


class QuotaError(Exception):
    def __init__(self, *, left):
        super().__init__("over quota")
        self.left = left


@pytest.mark.parametrize(
    ("error", "fields"),
    [
        (FileNotFoundError(errno.ENOENT, "gone", "a.txt"), ["errno", "strerror", "filename"]),
        (UnicodeDecodeError("utf-8", b"\xff", 0, 1, "bad"), ["object", "start", "reason"]),
        (json.JSONDecodeError("bad", "{", 1), ["pos", "msg"]),
        (ImportError("no torch", name="torch"), ["name"]),
        (QuotaError(left=3), ["left"]),
        (StopIteration(4), ["value"]),
        (ExceptionGroup("two", [ValueError(), KeyError()]), ["exceptions"]),
        (Exception("plain"), []),
    ],
)
def test_a_crash_is_still_caught_as_what_it_was(error, fields):
    named = caught(error)
    assert isinstance(named, PluginError)
    assert (named.plugin, named.__cause__) == ("Odd", error)
    assert str(named).startswith(
        f"the plugin 'Odd' failed in segment_spelling: {type(error).__name__}"
    )
    for field in ("args", *fields):
        assert getattr(named, field) == getattr(error, field)


def test_a_crash_can_be_sent_to_another_process():
    named = caught(FileNotFoundError(errno.ENOENT, "gone"))
    sent = pickle.loads(pickle.dumps(named))
    assert (type(sent), str(sent), sent.errno) == (type(named), str(named), errno.ENOENT)


def test_an_error_whose_class_is_final_gets_a_note():
    class FinalError(Exception):
        def __init_subclass__(cls):
            raise TypeError

    assert "'Odd' failed in" in caught(FinalError()).__notes__[0]


@pytest.mark.parametrize("error", [InputError("bad word"), ModelError("bad model")])
def test_a_deliberate_error_stays_as_it_is_and_knows_its_plugin(error):
    assert caught(error) is error
    assert (error.plugin, error.__notes__) == ("Odd", ["(from the plugin 'Odd')"])


@pytest.mark.parametrize("error", [KeyboardInterrupt(), SystemExit(2), SayspellWarning("strict")])
def test_what_is_no_failure_passes_through(error):
    assert caught(error) is error


def test_the_plugin_at_fault_is_named_and_not_those_around_it():
    def wrapper():
        return (yield)

    plugins = [plugin_with("letters_to_sounds", wrapper, "Outer", wrapper=True)]
    plugins.append(raising(KeyError("x"), "predict_stress"))
    with pytest.raises(KeyError, match=r"^the plugin 'Odd' failed in predict_stress"):
        Frontend(plugins=plugins).letters_to_sounds("cat", use_lexicon=False)


@pytest.mark.parametrize("factory", [lambda folder: 1 / 0, lambda folder: None])
def test_a_recognizers_factory_is_named(factory):
    frontend = Frontend(plugins=[answering("register_recognizers", {"ear": factory})])
    with pytest.raises(PluginError, match="'Odd' failed in its factory of 'ear'"):
        _ = frontend.with_recognizer("ear").recognizer


def wrapped(function, *others, style="wrapper"):
    plugin = plugin_with("segment_spelling", function, "Wrap", **{style: True})
    with warnings.catch_warnings(action="error"):
        return Frontend(plugins=[*others, plugin]).segment_spelling("ship")


def test_wrappers_of_both_styles_change_an_answer():
    def new(spelling):
        groups = yield
        return [groups[0], spelling[len(groups[0]) :]]

    def old():
        outcome = yield
        outcome.force_result(["".join(outcome.get_result())])

    def onlooker():
        yield

    assert wrapped(new) == ["sh", "ip"]
    assert wrapped(old, style="hookwrapper") == ["ship"]
    assert wrapped(onlooker, style="hookwrapper") == ["sh", "i", "p"]
    with pytest.raises(PluginError, match="'Odd' failed"):
        wrapped(onlooker, raising(KeyError()), style="hookwrapper")


def test_wrappers_of_both_styles_catch_another_plugins_error():
    def new(spelling):
        try:
            return (yield)
        except QuotaError as error:
            return [spelling[: error.left], spelling[error.left :]]

    def old():
        outcome = yield
        if isinstance(outcome.exception, QuotaError):
            outcome.force_result(["ship"])

    assert wrapped(new, raising(QuotaError(left=3))) == ["shi", "p"]
    assert wrapped(old, raising(QuotaError(left=3)), style="hookwrapper") == ["ship"]


def early_crash():
    yield 1 / 0


def late_crash():
    yield
    raise KeyError


def wrong_answer():
    outcome = yield
    return outcome.force_result(7) if hasattr(outcome, "force_result") else 7


def no_yield():
    yield from ()


def two_yields():
    yield
    yield


@pytest.mark.parametrize("style", ["wrapper", "hookwrapper"])
@pytest.mark.parametrize("function", [early_crash, late_crash, wrong_answer, no_yield, two_yields])
def test_a_faulty_wrapper_is_named(function, style):
    with pytest.raises(PluginError, match=r"^the plugin 'Wrap'"):
        wrapped(function, style=style)


def test_a_hook_gets_the_language_tag_that_it_always_got():
    seen = []
    hooks = "normalize_token", "predict_stress"
    plugins = [plugin_with(hook, lambda lang: seen.append(lang)) for hook in hooks]
    frontend = Frontend(plugins=plugins)
    frontend.normalize("a", "en_GB")
    assert frontend.normalize_token("FBI", lang="en_GB").spoken == "F B I"
    assert frontend.predict_stress("a", lang="en_GB")
    assert seen == ["en", "en_GB", "en_GB"]
