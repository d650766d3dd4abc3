import importlib
import importlib.util
import json
from concurrent.futures import ThreadPoolExecutor

import pytest

import sayspell
from sayspell.audio import load_audio
from tests.frameworks import (
    answer_to,
    code_block,
    example,
    learn,
    offline,  # noqa: F401
    silence,
)
from tests.speech import SPELLED, in_a_row, say

pytestmark = pytest.mark.skipif(
    not importlib.util.find_spec("ovos_dinkum_listener"), reason="needs OpenVoiceOS"
)

STT = "ovos-stt-plugin-sayspell"
ORDINARY_PLUGINS = """[opm.stt]
ovos-stt-plugin-vosk = tests.ovos_device:Ordinary
streaming = tests.ovos_device:OrdinaryStreaming
"""


@pytest.fixture(scope="module")
def ovos(ovos_configuration, tmp_path_factory):
    """The device's module, with two scripted STT plugins installed."""
    installed = tmp_path_factory.mktemp("site") / "ordinary-1.dist-info"
    installed.mkdir()
    (installed / "METADATA").write_text("Name: ordinary\nVersion: 1\n")
    (installed / "entry_points.txt").write_text(ORDINARY_PLUGINS)
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(installed.parent)
        yield importlib.import_module("tests.ovos_device")


@pytest.fixture
def configure(ovos, ovos_configuration, tmp_path):
    """Writes the configuration of the docs, with a bus and a lexicon of the test's own."""
    from ovos_config import Configuration

    def write(listener=(), **changes):
        config = json.loads(code_block("OpenVoiceOS", "json"))
        config["websocket"] = {"host": "127.0.0.1", "port": port}
        config["listener"]["sample_rate"] = 16000  # a reload keeps the rate of an earlier test
        config["listener"].update(listener)
        config["stt"][STT] |= {"lexicon": str(tmp_path / "words.db")} | changes
        config["stt"]["ovos-stt-plugin-vosk"] = {"model": "small"}
        ovos_configuration.write_text(json.dumps(config))
        Configuration.reload()
        assert Configuration()["websocket"]["port"] == port

    with ovos.message_bus() as port:
        yield write


@pytest.fixture
def start(ovos, configure, monkeypatch):
    from ovos_config import Configuration

    # The first asks the internet whether it is there. The second would reload stopped listeners.
    for name in ("set_config_update_handlers", "set_config_watcher"):
        monkeypatch.setattr(Configuration, name, staticmethod(lambda *_: None))
    devices = []

    def start(**changes):
        configure(**changes)
        devices.append(ovos.Device())
        return devices[-1]

    yield start
    for device in devices:
        device.close()


@pytest.fixture
def create(configure):
    from ovos_plugin_manager.stt import OVOSSTTFactory

    def create(**changes):
        configure(**changes)
        return OVOSSTTFactory.create()

    return create


def utterances(device):
    return [message.data["utterances"] for message in device.sent("recognizer_loop:utterance")]


def begin(ovos, device, **data):
    asked = len(device.sent("speak"))
    device.bus.emit(ovos.Message("sayspell.learn", data))
    device.wait_for("speak", asked + 1)


@pytest.mark.parametrize("ordinary_module", ["ovos-stt-plugin-vosk", "streaming"])
def test_a_spoken_command_learns_a_word_that_nothing_else_hears(
    ovos, start, tmp_path, ordinary_module
):
    device = start(ordinary_module=ordinary_module)
    ordinary = ovos.Ordinary.latest
    ordinary.text = "Learn a new word."
    device.record(answer_to("word"))
    command = bytes(ordinary.heard)
    assert device.answer()["spelling"] == learn()["spelling"] == "kowalski"
    assert any(command) and ordinary.heard == command
    assert "kowalski" in sayspell.Lexicon(tmp_path / "words.db")

    ordinary.text = "what time is it"
    device.record(answer_to("word"))
    device.wait_for("recognizer_loop:utterance")
    assert utterances(device) == [["what time is it"]]


def test_the_docs_skill_gets_the_name(ovos, start):
    device = start()
    assert ovos.Ordinary.latest.config["model"] == "small"
    intent = ovos.Message("book.intent", {}, {"source": "skills", "destination": "audio"})
    with ThreadPoolExecutor() as skills:
        surname = skills.submit(example("OpenVoiceOS")["take_surname"], device.bus, intent)
        device.answer()
        assert surname.result() == "kowalski"


def test_the_fallback_plugin_is_not_asked_and_silence_times_out(ovos, start):
    device = start()
    fallback = ovos.OrdinaryStreaming({})
    device.listener.voice_loop.fallback_stt = fallback
    begin(ovos, device)
    outcome = device.answer(lambda expects: silence(6))
    assert outcome == {"event": "abandoned", "reason": "timed_out"}
    assert not utterances(device)


def test_every_way_of_cancelling_answers_the_skill_and_frees_the_microphone(
    ovos, start, monkeypatch
):
    device = start()

    def assert_cancelled(count):
        outcome = device.wait_for("sayspell.learn.response", count).data
        assert outcome == {"event": "abandoned", "reason": "cancelled"}

    def stop():
        device.bus.emit(ovos.Message("mycroft.stop"))
        assert_cancelled(1)

    begin(ovos, device)
    device.record(answer_to("spelling"), midway=stop)
    assert not ovos.Ordinary.latest.heard
    begin(ovos, device)
    begin(ovos, device)
    assert_cancelled(2)
    device.bus.emit(ovos.Message("sayspell.cancel"))
    assert_cancelled(3)
    with monkeypatch.context() as patch:
        patch.setattr("sayspell.integrations.ovos._bus._PATIENCE_SECONDS", 0.1)
        begin(ovos, device)
        assert_cancelled(4)
    device.record(answer_to("word"))
    device.wait_for("recognizer_loop:utterance")
    begin(ovos, device)
    device.listener.stop()
    assert_cancelled(5)


def test_a_bad_request_and_a_failure_each_get_an_error(ovos, start, monkeypatch):
    device = start()
    device.bus.emit(ovos.Message("sayspell.learn", {"names": "Kowalski"}))
    assert "list of strings" in device.wait_for("sayspell.learn.response").data["error"]

    def fail(*arguments):
        raise sayspell.ModelError("the model is damaged")

    monkeypatch.setattr("sayspell.dialogue.Dialogue.feed", fail)
    begin(ovos, device)
    device.record(answer_to("word"))
    response = device.wait_for("sayspell.learn.response", 2).data
    assert response == {"event": "error", "error": "the model is damaged"}
    device.record(answer_to("word"))
    device.wait_for("recognizer_loop:utterance")


def test_alone_in_the_listener_it_keeps_a_spelling_s_pauses(start):
    device = start(ordinary_module=None)
    device.record(answer_to("spelling"))
    assert device.wait_for("recognizer_loop:utterance").data["utterances"] == ["kowalski"]


def test_alone_it_gives_the_words_of_learn_in_any_format(create):
    from ovos_plugin_manager.utils.audio import AudioData

    word = learn(SPELLED)
    plugin, audio = create(ordinary_module=None), load_audio(SPELLED)
    transcripts = plugin.transcribe(AudioData(audio.pcm16(), audio.rate, 2))
    assert [(text, round(confidence, 4)) for text, confidence in transcripts] == [
        (each["spelling"], each["confidence"]) for each in [word, *word["alternatives"]]
    ]
    for rate, width in [(8000, 2), (48000, 3), (44100, 4)]:
        pcm = audio.resampled(rate).pcm16()
        pcm = b"".join(bytes(width - 2) + pcm[at : at + 2] for at in range(0, len(pcm), 2))
        assert plugin.execute(AudioData(pcm, rate, width)) == word["spelling"]
    assert plugin.transcribe(AudioData(silence(2).pcm16(), 16000, 2)) == []
    assert plugin.transcribe() == []
    assert not plugin.runtime_requirements.requires_network


def test_a_restarted_stream_forgets_the_last_one_and_has_the_listener_s_rate(create):
    plugin = create(ordinary_module=None, listener={"sample_rate": 8000})
    pcm = answer_to("spelling").resampled(8000).pcm16()
    for _ in range(2):
        plugin.stream_start()
        plugin.stream_data(pcm)
    assert plugin.stream_stop() == "kowalski"
    plugin.stream_data(pcm)
    assert plugin.stream_stop() is None


@pytest.mark.parametrize("module", ["ovos-stt-plugin-missing", STT])
def test_a_wrong_ordinary_module_is_named(create, module):
    with pytest.raises(sayspell.InputError, match=module):
        create(ordinary_module=module)


def test_the_audio_service_normalizes_in_the_session_s_language(configure):
    from ovos_audio.transformers import DialogTransformersService
    from ovos_utils.fakebus import FakeBus

    configure()
    service = DialogTransformersService(FakeBus())
    (plugin,) = service.plugins
    assert service.transform("It is $3.50", {})[0] == "It is three dollars fifty cents"
    for lang, spoken in [("de-DE", "einundzwanzig"), ("ko-KR", "21")]:
        context = {"session": {"lang": lang}}
        assert plugin.transform("21", context) == (spoken, context)


def test_a_learned_word_is_heard_and_said(create, tmp_path):
    from ovos_audio.transformers import DialogTransformersService
    from ovos_plugin_manager.utils.audio import AudioData
    from ovos_utils.fakebus import FakeBus

    from tests.ovos_device import Ordinary

    plugin, service = create(), DialogTransformersService(FakeBus())
    sayspell.Lexicon(tmp_path / "words.db").add("Niamh", "N IY1 V")
    Ordinary.latest.text = "please call neve"
    speech = AudioData(say("please call neve").pcm16(), 16000, 2)
    try:
        assert plugin.execute(speech, "en-US") == "please call Niamh"
        assert plugin.execute(speech, "de-DE") == "please call neve"
    finally:
        plugin.shutdown()
    assert service.transform("Calling Niamh", {})[0] == "Calling neev"


def test_a_skill_asks_for_a_code_which_is_not_stored(ovos, start, tmp_path):
    device = start()
    device.bus.emit(ovos.Message("sayspell.learn", {"kind": "colour"}))
    assert "'colour'" in device.wait_for("sayspell.learn.response").data["error"]
    begin(ovos, device, kind="code")
    device.record(in_a_row(say("K, 7, X, 5."), pause_seconds=2.5))
    assert "K, seven, X, five" in device.wait_for("speak", 2).data["utterance"]
    device.record(answer_to("confirmation"))
    assert device.wait_for("speak", 3).data["utterance"].startswith("Thanks")
    assert device.wait_for("sayspell.learn.response", 2).data["written"] == "K7X5"
    assert not len(sayspell.Lexicon(tmp_path / "words.db"))
