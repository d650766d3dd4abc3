"""Speech to text for OpenVoiceOS's listener."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ovos_bus_client import Message
from ovos_bus_client.util import get_mycroft_bus
from ovos_config import Configuration
from ovos_plugin_manager.stt import load_stt_plugin
from ovos_plugin_manager.templates.stt import STT, StreamingSTT
from ovos_plugin_manager.utils.audio import AudioData
from ovos_plugin_manager.utils.config import get_plugin_config
from ovos_utils.process_utils import RuntimeRequirements

from sayspell.acquisition import Candidate, Word
from sayspell.audio import Audio
from sayspell.correction import Corrector
from sayspell.errors import InputError
from sayspell.frontend import Frontend
from sayspell.integrations.ovos._bus import BusDialogues
from sayspell.lexicon import Lexicon
from sayspell.text.languages import base_language
from sayspell.text.names import Names, as_spelled
from sayspell.text.voices import check_voice

Transcripts = list[tuple[str, float]]

_CONNECTING_SECONDS = 10


@dataclass
class _Recording:
    """`relay` is the ordinary plugin, if that is given the audio as it comes."""

    language: str
    is_answer: bool
    relay: StreamingSTT | None
    pcm: bytearray = field(default_factory=bytearray)


class SpellingSTT(StreamingSTT):
    """Alone, it gives the word that a recording spells.

    With an `ordinary_module` it passes speech on to that plugin, except during a dialogue. It is a
    streaming plugin since the listener gives other kinds only the speech up to the first pause.
    """

    available_languages = frozenset({"en"})
    runtime_requirements = RuntimeRequirements(
        internet_before_load=False,
        network_before_load=False,
        requires_internet=False,
        requires_network=False,
        no_internet_fallback=True,
        no_network_fallback=True,
    )

    def __init__(self, config: dict[str, Any] | None = None) -> None:
        super().__init__(config)
        self.stream: _Recording | None = None
        self._ordinary = _ordinary_plugin(self.config.get("ordinary_module"))
        self._phrases = _phrases(self.config.get("phrases", ["learn a new word"]))
        names, lexicon = self._path("names"), self._path("lexicon")
        self._names = Names.read(names) if names else None
        self._frontend = Frontend(
            recognizer=self.config.get("recognizer"),
            recognizer_model=self._path("recognizer_model"),
            lexicon=Lexicon(lexicon) if lexicon else None,
        )
        self._kind = self._frontend.kind(self.config.get("kind"), self.config.get("pattern"))
        self._corrector = Corrector(self._frontend) if lexicon else None
        check_voice(voice := self.config.get("voice"))
        self._frontend.dialogue().warm_up()
        self._dialogues: BusDialogues | None = None
        if self._ordinary:
            bus = get_mycroft_bus()
            self._dialogues = BusDialogues(bus, self._frontend, self._names, voice)
            bus.connected_event.wait(_CONNECTING_SECONDS)  # so that no early request is missed

    def create_streaming_thread(self) -> _Recording:
        """A recording is decoded whole, so it needs no thread."""
        is_answer = self._dialogues is not None and self._dialogues.active
        relays = isinstance(self._ordinary, StreamingSTT) and not is_answer
        return _Recording(self.lang, is_answer, self._ordinary if relays else None)

    def stream_start(self, language: str | None = None) -> None:
        """Begin a recording, and forget any that was not finished."""
        recording = self.create_streaming_thread()
        recording.language = language or self.lang
        if recording.relay:
            recording.relay.stream_start(language)
        self.stream = recording

    def stream_data(self, data: bytes) -> None:
        """Add samples in the listener's format."""
        if recording := self.stream:
            recording.pcm += data
            if recording.relay:
                recording.relay.stream_data(data)

    def stream_stop(self) -> str | None:
        """End the recording, and give its text unless that has been given."""
        if self.stream and self.stream.pcm:
            return self.execute()
        self.stream = None
        if isinstance(self._ordinary, StreamingSTT):
            self._ordinary.stream_stop()
        return None

    def execute(self, audio: AudioData | None = None, language: str | None = None) -> str:
        """The likeliest text."""
        transcripts = self.transcribe(audio, language)
        return transcripts[0][0] if transcripts else ""

    def transcribe(self, audio: AudioData | None = None, lang: str | None = None) -> Transcripts:
        """Texts with their confidence, for `audio` or else for what was streamed."""
        recording, self.stream = self.stream or self.create_streaming_thread(), None
        whole = audio or _audio_data(recording.pcm)
        if self._ordinary is None or self._dialogues is None:
            return self._spelled(whole)
        if recording.is_answer:
            self._dialogues.hear(_samples(whole))
        else:
            given = audio if recording.relay else whole
            transcripts = self._ordinary.transcribe(given, lang or recording.language) or []
            if not transcripts or _plain(transcripts[0][0] or "") not in self._phrases:
                return self._corrected(transcripts, whole, lang or recording.language)
            self._dialogues.begin(Message("sayspell.learn"))
        # With no transcript at all, the listener would turn to its fallback plugin.
        return [("", 1.0)]

    def shutdown(self) -> None:
        """End any dialogue and leave the bus."""
        if self._dialogues:
            self._dialogues.close()
        if shutdown := getattr(self._ordinary, "shutdown", None):
            shutdown()

    def _corrected(self, transcripts: Transcripts, audio: AudioData, language: str) -> Transcripts:
        """Only the likeliest is corrected, since only that one is acted on."""
        if not (self._corrector and transcripts and base_language(language) in ("en", "auto")):
            return transcripts
        (text, confidence), *others = transcripts
        return [(text and self._corrector.correct(text, _samples(audio)), confidence), *others]

    def _spelled(self, audio: AudioData) -> Transcripts:
        word = self._frontend.acquire_word(_samples(audio), names=self._names, kind=self._kind)
        if word.spelling is None:
            return []
        ways: list[Word | Candidate] = [word, *word.alternatives]
        return [
            ((way.written if self._kind else way.spelling) or "", way.confidence) for way in ways
        ]

    def _path(self, key: str) -> Path | None:
        return Path(self.config[key]).expanduser() if self.config.get(key) else None


def _ordinary_plugin(module: str | None) -> STT | None:
    """It keeps the settings that it had as the listener's own plugin."""
    if not module:
        return None
    plugin = load_stt_plugin(module)
    if plugin is None or issubclass(plugin, SpellingSTT):
        raise InputError(f"ordinary_module must name another installed STT plugin, not {module!r}")
    return plugin(get_plugin_config(section="stt", module=module))


def _phrases(phrases: str | list[str]) -> set[str]:
    return set(map(_plain, [phrases] if isinstance(phrases, str) else phrases)) - {""}


def _plain(text: str) -> str:
    return as_spelled(text).strip(". ")


def _audio_data(pcm: bytearray) -> AudioData:
    listener = Configuration().get("listener", {})
    return AudioData(
        bytes(pcm), listener.get("sample_rate", 16000), listener.get("sample_width", 2)
    )


def _samples(audio: AudioData) -> Audio:
    return Audio(audio.get_raw_data(convert_width=2), audio.sample_rate)
