import textwrap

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
