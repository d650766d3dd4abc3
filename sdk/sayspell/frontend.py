"""The front end: one set of plugins, and a plain method for each hook."""

import copy
import threading
import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sayspell._host import Host, PluginInfo
from sayspell.acquisition import TurboSettings, Word, WordRequest
from sayspell.audio import AudioSource, load_audio
from sayspell.commands import Command, Trainer
from sayspell.errors import InputError, PluginError, SayspellWarning
from sayspell.files import StrPath
from sayspell.names import Names, as_spelled
from sayspell.normalization import NormalizedText, TextStream
from sayspell.phones import parse_phones, without_stress
from sayspell.recognizer import Lattice, Recognizer, RecognizerFactory, RecognizerUnavailable
from sayspell.results import Classification, Hit, Pronunciation, Reading, Spelling, Stress

if TYPE_CHECKING:
    from sayspell.stress import StressedText

_DEFAULT_RECOGNIZER = "whisper_ctc"
_FALLBACK_RECOGNIZER = "pocketsphinx"
_LONGEST_WORD = 200
_MOST_ANSWERS = 10000


class Frontend:
    """The installed plugins, with `plugins` in front of them, asked in the order given.

    `recognizer` is a name or a `Recognizer`, and `recognizer_model` a folder with its model.
    Nothing heavy loads until it is used. One instance can serve several threads.
    """

    def __init__(
        self,
        *,
        plugins: Iterable[object] = (),
        recognizer: str | Recognizer | None = None,
        recognizer_model: StrPath | None = None,
    ) -> None:
        self._host = Host(plugins)
        self._recognizer = recognizer
        self._recognizer_model = _path(recognizer_model)
        self._loading = threading.Lock()

    @property
    def plugins(self) -> tuple[PluginInfo, ...]:
        """The plugins that were found, in the order in which they are asked."""
        return tuple(self._host.plugins)

    @property
    def recognizer(self) -> Recognizer:
        """The recognizer, loaded at first use."""
        with self._loading:
            if self._recognizer is None or isinstance(self._recognizer, str):
                self._recognizer = self._load_recognizer(self._recognizer)
            return self._recognizer

    def with_recognizer(
        self, recognizer: str | Recognizer | None, *, model: StrPath | None = None
    ) -> "Frontend":
        """A front end with the same plugins and another recognizer."""
        other = copy.copy(self)
        other._recognizer = recognizer
        other._recognizer_model = _path(model)
        return other

    def acquire_word(
        self,
        spelled: AudioSource,
        said: AudioSource | None = None,
        *,
        names: Names | Iterable[str] | None = None,
        iterations: int | None = None,
        settings: TurboSettings | None = None,
    ) -> Word:
        """Learn a word from its spoken spelling, and from the word as said if there is one.

        `spelled` may hold the word too, before or after the spelling. `names` are favoured, and
        others stay possible. `iterations` overrides that of `settings`.
        """
        settings = settings or TurboSettings()
        request = WordRequest(
            load_audio(spelled),
            None if said is None else load_audio(said),
            names if names is None or isinstance(names, Names) else Names(names),
            settings if iterations is None else replace(settings, iterations=iterations),
        )
        word: Word = self._answer("acquire_word", request=request)
        return word

    def letters_to_sounds(
        self,
        spelling: str,
        count: int = 1,
        *,
        use_lexicon: bool = True,
        model: StrPath | None = None,
    ) -> list[Pronunciation]:
        """Up to `count` pronunciations of a word, a name of several words or a code."""
        asked = {"spelling": _word(spelling), "count": _count(count), "use_lexicon": use_lexicon}
        return list(self._answer("letters_to_sounds", model=_path(model), **asked))

    def sounds_to_letters(
        self,
        phones: str | Sequence[str],
        count: int = 1,
        *,
        use_lexicon: bool = True,
        model: StrPath | None = None,
    ) -> list[Spelling]:
        """Up to `count` spellings of ARPAbet phones, or of the phones of a user's `model`."""
        parsed = _phones(phones, parse_phones if model is None else str.split)
        asked = {"phones": parsed, "count": _count(count), "use_lexicon": use_lexicon}
        return list(self._answer("sounds_to_letters", model=_path(model), **asked))

    def score_pronunciation(self, spelling: str, phones: str | Sequence[str]) -> Pronunciation:
        """The phones with their likeliest stress, and how likely they are for the spelling."""
        asked = {"spelling": _word(spelling), "phones": without_stress(_phones(phones))}
        scored: Pronunciation = self._answer("score_pronunciation", **asked)
        return scored

    def normalize(
        self, text: str, lang: str = "en", model: StrPath | None = None
    ) -> NormalizedText:
        """Running text as it is spoken. `model` is a model file for letter sequences."""
        return self.normalize_stream(lang, model).finish(text)

    def normalize_stream(self, lang: str = "en", model: StrPath | None = None) -> TextStream:
        """A normalizer for text that arrives in pieces."""
        known = {code for offer in self._offers("languages") for code in offer}
        tag = lang.lower().replace("_", "-")
        code = tag if tag in known else tag.partition("-")[0]
        if code not in known:
            choices = ", ".join(sorted(known))
            raise InputError(f"no plugin normalizes the language {lang!r}; choose from {choices}")
        read = partial(self._ask, "normalize_token", lang=code, model=_path(model))
        if model is not None:
            read(token="a", before="", after="")  # a bad model fails now, whatever the text
        return TextStream(read)

    def normalize_token(
        self,
        token: str,
        *,
        before: str = "",
        after: str = "",
        lang: str = "en",
        model: StrPath | None = None,
    ) -> Reading | None:
        """How one token is spoken, or None if it is spoken as it is written."""
        asked = {"token": token, "before": before, "after": after, "lang": lang}
        reading: Reading | None = self._ask("normalize_token", model=_path(model), **asked)
        return reading

    def stress(self, text: str, *, lang: str, model: StrPath | None = None) -> "StressedText":
        """Running text with its stress marked."""
        from sayspell.stress import stress_text

        return stress_text(self, text, lang, model)

    def predict_stress(
        self,
        word: str,
        *,
        lang: str,
        phones: str | Sequence[str] | None = None,
        before: str = "",
        after: str = "",
        model: StrPath | None = None,
    ) -> list[Stress]:
        """The ways to stress a word, likeliest first; none if no plugin knows the language."""
        sounds = None if phones is None else without_stress(_phones(phones))
        asked = {"word": word, "lang": lang, "phones": sounds, "before": before, "after": after}
        return list(self._ask("predict_stress", model=_path(model), **asked) or ())

    def segment_spelling(
        self, spelling: str, *, method: str | None = None, model: StrPath | None = None
    ) -> list[str]:
        """A word's letters in groups that each stand for a sound."""
        segments = self._ask(
            "segment_spelling", spelling=spelling, method=method, model=_path(model)
        )
        if segments is None:
            raise InputError(f"no plugin segments by the method {method!r}")
        return list(segments)

    def classify_utterance(
        self, text: str, *, model: StrPath | None = None, min_confidence: float | None = None
    ) -> Classification:
        """The class of an utterance. `min_confidence` replaces the model's own threshold."""
        return self._classify("classify_utterance", model, min_confidence, text=text)

    def classify_speech(
        self,
        speech: AudioSource | Lattice,
        *,
        model: StrPath | None = None,
        min_confidence: float | None = None,
        one_pass: bool = False,
    ) -> Classification:
        """The class of a recording, or of the phone lattice of one that was already heard."""
        if not isinstance(speech, Lattice):
            audio = load_audio(speech)
            speech = self.recognizer.listen(audio).phones()
        asked = {"phones": speech, "one_pass": one_pass}
        return self._classify("classify_speech", model, min_confidence, **asked)

    def calibrate_hits(self, hits: Iterable[Hit], *, model: StrPath | None = None) -> list[Hit]:
        """The hits, each with the probability that it is right."""
        return list(self._answer("calibrate_hits", hits=tuple(hits), model=_path(model)))

    def recognizers(self) -> dict[str, RecognizerFactory]:
        """The recognizers on offer, by name."""
        return {name: load for offer in self._offers("recognizers") for name, load in offer.items()}

    def commands(self) -> dict[str, Command]:
        """The commands that plugins add, by name."""
        return {command.name: command for offer in self._offers("commands") for command in offer}

    def trainers(self) -> dict[str, Trainer]:
        """The kinds of model that can be trained, by name."""
        return {trainer.name: trainer for offer in self._offers("trainers") for trainer in offer}

    def _classify(
        self, hook: str, model: StrPath | None, threshold: float | None, **arguments: object
    ) -> Classification:
        if threshold is not None and not 0 <= threshold <= 1:
            raise InputError(f"a minimum confidence lies between 0 and 1, not {threshold}")
        found = self._answer(hook, model=_path(model), min_confidence=threshold, **arguments)
        return found if found.confidence >= (threshold or 0) else replace(found, label=None)

    def _ask(self, hook: str, **arguments: object) -> Any:
        return getattr(self._host.manager.hook, hook)(frontend=self, **arguments)

    def _answer(self, hook: str, **arguments: object) -> Any:
        answer = self._ask(hook, **arguments)
        if answer is None:
            raise PluginError(
                f"no plugin answers {hook}; `sayspell plugins` lists what is installed"
            )
        return answer

    def _offers(self, kind: str) -> list[Any]:
        """What each plugin registers, the first to be asked last. A failure stops nothing."""
        offers = []
        for offering in getattr(self._host.manager.hook, f"register_{kind}").get_hookimpls():
            try:
                offers.append(offering.function())
            except Exception as error:  # a stranger's code can raise anything
                message = f"the plugin {offering.plugin_name!r} failed to offer {kind}: {error!r}"
                warnings.warn(message, SayspellWarning, stacklevel=3)
        return [offer for offer in offers if offer]

    def _load_recognizer(self, name: str | None) -> Recognizer:
        offered = self.recognizers()
        wanted = name or _DEFAULT_RECOGNIZER
        if wanted not in offered:
            raise InputError(f"no recognizer is named {wanted!r}; choose from {', '.join(offered)}")
        try:
            return offered[wanted](self._recognizer_model)
        except RecognizerUnavailable as error:
            if name is not None or _FALLBACK_RECOGNIZER not in offered:
                raise
            message = f"{error}. Falling back to {_FALLBACK_RECOGNIZER}, which is less accurate"
            warnings.warn(message, SayspellWarning, stacklevel=3)
            return offered[_FALLBACK_RECOGNIZER](None)


def _path(path: StrPath | None) -> Path | None:
    return None if path is None else Path(path)


def _word(text: str) -> str:
    if len(text) > _LONGEST_WORD:
        raise InputError(f"{text[:20]!r}... is longer than {_LONGEST_WORD} characters")
    spelling = as_spelled(text)
    if not spelling.strip("'-. "):
        raise InputError(f"{text!r} has no Latin letter or digit to pronounce")
    return spelling


def _phones(
    phones: str | Sequence[str], parse: Callable[[str], Sequence[str]] = parse_phones
) -> tuple[str, ...]:
    parsed = tuple(parse(phones if isinstance(phones, str) else " ".join(phones)))
    if not 0 < len(parsed) <= 8 * _LONGEST_WORD:
        raise InputError(f"a word has from 1 to {8 * _LONGEST_WORD} phones, not {len(parsed)}")
    return parsed


def _count(count: int) -> int:
    if not 1 <= count <= _MOST_ANSWERS:
        raise InputError(f"count must be from 1 to {_MOST_ANSWERS}, not {count}")
    return count
