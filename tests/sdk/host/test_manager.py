import re
import textwrap
import warnings

import pytest

import sayspell
from sayspell import Classification, Frontend, Hit, Pronunciation, hookimpl
from tests.speech import SPELLED


class Says:
    def __init__(self, phone):
        self.phone = phone

    @hookimpl
    def letters_to_sounds(self, spelling):
        return [Pronunciation((self.phone,), 0.0)] if spelling == "cat" else None


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Put a distribution with an entry point where the real discovery finds it."""

    def install(name, source):
        info = tmp_path / f"{name}-1.2.dist-info"
        info.mkdir()
        (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {name}\nVersion: 1.2\n")
        (info / "entry_points.txt").write_text(f"[sayspell]\n{name} = {name}\n")
        (tmp_path / f"{name}.py").write_text("import sayspell\n" + textwrap.dedent(source))
        monkeypatch.syspath_prepend(tmp_path)

    return install


def test_given_plugins_answer_in_order_and_before_the_built_ins(frontend):
    mine = Frontend(plugins=[Says("M"), Says("N")])
    assert mine.letters_to_sounds("cat")[0].phones == ("M",)
    assert mine.letters_to_sounds("dog")[0].phones == ("D", "AO1", "G")
    assert frontend.letters_to_sounds("cat")[0].phones == ("K", "AE1", "T")


def test_an_installed_plugin_answers_before_the_built_ins(install):
    source = """
        @sayspell.hookimpl
        def acquire_word(request):
            return sayspell.Word(f"{request.spelled.rate}")
    """
    install("aardvark", source)
    frontend = Frontend()
    assert frontend.acquire_word(SPELLED).spelling == "16000"
    first = frontend.plugins[0]
    assert (first.name, first.version, first.hooks) == ("aardvark", "1.2", ("acquire_word",))


@pytest.mark.parametrize(
    ("name", "source", "cause"),
    [
        ("crashing", "raise RuntimeError('no licence key')", "no licence key"),
        ("exiting", "raise SystemExit(3)", "SystemExit"),
        ("misspelling", "@sayspell.hookimpl\ndef aquire_word(): ...", "aquire_word"),
        ("misarguing", "@sayspell.hookimpl\ndef acquire_word(audio): ...", "audio"),
    ],
)
def test_a_plugin_that_fails_to_load_is_named_and_stops_nothing(install, name, source, cause):
    install(name, source)
    with pytest.warns(sayspell.SayspellWarning, match=f"{name}.*{cause}"):
        frontend = Frontend()
    assert cause in frontend.plugins[0].error
    assert frontend.letters_to_sounds("cat")[0].phones == ("K", "AE1", "T")


def test_a_misspelled_hook_is_an_error():
    class Careless:
        @hookimpl
        def predict_stres(self, word): ...

    with pytest.raises(sayspell.PluginError, match=r"Careless.*predict_stres"):
        Frontend(plugins=[Careless()])


def test_routing_and_calibration_reach_their_plugins():
    class Both:
        @hookimpl
        def classify_utterance(self, text, model):
            return Classification(f"{text} by {model.name}", 1.0)

        @hookimpl
        def calibrate_hits(self, hits):
            return [
                Hit(hit.query, hit.file, hit.start, hit.end, hit.raw, hit.raw / 2) for hit in hits
            ]

    frontend = Frontend(plugins=[Both()])
    assert frontend.classify_utterance("hi", model="a/b.npz").label == "hi by b.npz"
    assert frontend.calibrate_hits([Hit("q", "f", 0, 1, 0.5)])[0].confidence == 0.25


def test_a_plugin_adds_a_command(install, cli):
    source = """
        @sayspell.hookimpl
        def register_commands():
            return [sayspell.Command("greet", "say hi", lambda *_: print("hi") or 7)]
    """
    install("greeter", source)
    outcome = cli("greet")
    assert (outcome.status, outcome.out) == (7, "hi\n")
    assert cli("plugins", "--json").objects[0]["hooks"] == ["register_commands"]


def first_phone(frontend):
    return frontend.letters_to_sounds("cat")[0].phones[0]


class Configured:
    @hookimpl
    def letters_to_sounds(self, config):
        return [Pronunciation((config.get("phone", "B"),), 0.0)]

    @hookimpl
    def register_languages(self, config):
        return config.get("languages")


def test_one_plugin_has_its_own_config_in_each_front_end():
    plugin, config = Configured(), {"phone": "M", "languages": ["sv"]}
    configured = Frontend(plugins=[plugin], config={"Configured": config})
    plain = Frontend(plugins=[plugin])
    config["phone"] = "N"
    assert (first_phone(configured), first_phone(plain)) == ("M", "B")
    assert first_phone(configured.with_recognizer("pocketsphinx")) == "M"
    assert configured.normalize("hej", "sv").text == "hej"
    with pytest.raises(sayspell.InputError, match="no plugin normalizes"):
        plain.normalize("hej", "sv")


def test_an_argument_with_a_default_keeps_it_unless_it_is_given():
    class Defaults:
        @hookimpl
        def letters_to_sounds(self, spelling="", config={"phone": "B"}, own="Z"):  # noqa: B006
            return [Pronunciation((config["phone"], spelling, own), 0.0)]

    assert Frontend(plugins=[Defaults()]).letters_to_sounds("t")[0].phones == ("B", "t", "Z")
    assert first_phone(Frontend(plugins=[Defaults()], config={"Defaults": {"phone": "M"}})) == "M"


def test_named_plugins_go_first_whatever_the_others_wish(frontend):
    class Pushy:
        @hookimpl(tryfirst=True)
        def letters_to_sounds(self):
            return [Pronunciation(("P",), 0.0)]

    class Meek:
        @hookimpl(trylast=True)
        def letters_to_sounds(self):
            return [Pronunciation(("M",), 0.0)]

    plugins = [Meek(), Says("S"), Pushy()]
    assert first_phone(Frontend(plugins=plugins)) == "P"
    assert first_phone(Frontend(plugins=plugins[:1])) == "K"
    assert first_phone(Frontend(plugins=plugins, order=["Meek", "Says"])) == "M"
    ordered = Frontend(plugins=plugins, order=["graphones", "Says"])
    assert first_phone(ordered) == "K"
    assert [p.name for p in ordered.plugins[:4]] == ["graphones", "Says", "Meek", "Pushy"]


def test_a_plugin_is_off_in_one_front_end_only(frontend):
    without = Frontend(plugins=[Says("M")], disable=["verbalize", "Says"])
    assert (without.normalize_token("3"), first_phone(without)) == (None, "K")
    assert not {"verbalize", "Says"} & {plugin.name for plugin in without.plugins}
    assert frontend.normalize("3").text == Frontend().normalize("3").text == "three"


def test_a_plugin_that_is_off_is_not_imported(install):
    install("burning_down", "raise RuntimeError('imported')")
    assert first_phone(Frontend(disable="burning-down")) == "K"  # a warning would fail this


def test_a_plugin_both_given_and_installed_is_asked_once_under_either_name():
    from sayspell_plugins import graphones

    frontend = Frontend(plugins=[graphones, Says("M")])
    assert [plugin.name for plugin in frontend.plugins].count("graphones") == 1
    assert first_phone(frontend) == "K"
    for name in ("graphones", "sayspell_plugins.graphones"):
        assert first_phone(Frontend(plugins=[Says("M"), graphones], order=[name])) == "K"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"disable": ["verbalise"]}, "no plugin is named 'verbalise'; choose from .*verbalize"),
        ({"order": ["verbalise"]}, "no plugin is named 'verbalise'"),
        ({"config": {"verbalise": {}}}, "no plugin is named 'verbalise'"),
        ({"config": {"verbalize": {"loud": True}}}, "'verbalize' takes no config"),
        ({"config": {"loud": True}}, "a mapping for each plugin"),
        ({"disable": [Says("M")]}, "names of plugins"),
    ],
)
def test_a_choice_that_would_do_nothing_is_an_error(arguments, cause):
    with pytest.raises(sayspell.InputError, match=cause):
        Frontend(**arguments)


def test_the_list_shows_hooks_version_and_load_error(install, cli):
    install("sound", "@sayspell.hookimpl\ndef segment_spelling(): ...")
    install("unsound", "import not_installed_anywhere")
    with warnings.catch_warnings(action="default"):
        lines = [" ".join(line.split()) for line in cli("plugins").out.splitlines()]
    assert lines[:2] == [
        "unsound 1.2 error: ModuleNotFoundError: No module named 'not_installed_anywhere'",
        "sound 1.2 segment_spelling",
    ]


@pytest.mark.parametrize(
    ("statement", "ending"),
    [
        (
            "{}['x']",
            r"the plugin 'NAME' failed in segment_spelling: KeyError: 'x' \(NAME, line 3\)",
        ),
        ("return 3", "the plugin 'NAME' answered segment_spelling with 3; it must give .*"),
        ("raise sayspell.ModelError('no model')", r"no model \(from the plugin 'NAME'\)"),
    ],
)
def test_a_command_names_the_plugin_in_one_line(install, cli, statement, ending):
    name = f"faulty{len(statement)}_{statement[0].isalpha()}"
    install(name, f"@sayspell.hookimpl\ndef segment_spelling(): {statement}")
    outcome = cli("segment", "cat")
    assert outcome.status == 1
    assert re.fullmatch(f"sayspell: {ending.replace('NAME', name)}\n", outcome.err)


def test_a_command_that_cannot_add_its_arguments_troubles_no_other(install, cli):
    source = """
        @sayspell.hookimpl
        def register_commands():
            return [sayspell.Command("sulk", "do nothing", lambda *_: 0, lambda parser: 1 / 0)]
    """
    install("sulking", source)
    assert cli("segment", "cat").err == ""
    assert "'sulk' failed to add its arguments: ZeroDivisionError" in cli("sulk").err
