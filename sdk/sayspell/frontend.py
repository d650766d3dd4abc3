"""The front end: one set of plugins, and a plain method for each hook."""

import copy
import threading
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from sayspell._host.arguments import LONGEST_WORD, as_count, as_lexicon, as_path, as_phones, as_word
from sayspell._host.manager import Host, PluginInfo
from sayspell._host.readers import TokenReaders
from sayspell._host.recognizers import load_recognizer
from sayspell.acquisition import TurboSettings, Word, WordRequest, as_kind
from sayspell.audio import AudioSource, load_audio
from sayspell.commands import Command, Trainer
from sayspell.errors import InputError, PluginError
from sayspell.hookspecs import Config
from sayspell.io.files import StrPath
from sayspell.kinds import CODE, EMAIL, NAME, PHONE, Kind
from sayspell.lexicon import Lexicon, _answers
from sayspell.lexicon._matching import LearnedWords
from sayspell.recognizer import Lattice, Recognizer, RecognizerFactory
from sayspell.results import Classification, Hit, Pronunciation, Reading, Spelling, Stress
from sayspell.text._words import WordPronouncer
from sayspell.text.languages import base_language
from sayspell.text.names import Names
from sayspell.text.normalization import NormalizedText, TextStream
from sayspell.text.phonemization import PhonemizedText, PhoneStream
from sayspell.text.phones import parse_phones, without_stress

if TYPE_CHECKING:
    from sayspell.dialogue import Dialogue, DialogueSettings, Prompts
    from sayspell.text.stress import StressedText


class Frontend:
    """The installed plugins, with `plugins` in front of them, asked in the order given.

    Plugins named in `order` go first, those in `disable` are left out, and `config` has each one's
    settings under its name. No other front end is touched by these.

    `recognizer` is a name or a `Recognizer`, and `recognizer_model` a folder with its model.
    The words of `lexicon` are used from the moment that any process adds them. Nothing heavy loads
    until it is used. One instance can serve several threads.
    """

    def __init__(
        self,
        *,
        plugins: Iterable[object] = (),
        recognizer: str | Recognizer | None = None,
        recognizer_model: StrPath | None = None,
        lexicon: Lexicon | None = None,
        order: Iterable[str] = (),
        disable: Iterable[str] = (),
        config: Mapping[str, Config] | None = None,
    ) -> None:
        self._host = Host(plugins, order, disable, config)
        self._recognizer = recognizer
        self._recognizer_model = as_path(recognizer_model)
        self._loading = threading.Lock()
        self._loaded: list[Recognizer] = []  # shared with the copies that have the same recognizer
        self._readers = TokenReaders(self._host, self)
        self._words = WordPronouncer(self._host.ask, self)
        self._use(lexicon)

    @property
    def plugins(self) -> tuple[PluginInfo, ...]:
        """The plugins that were found, in the order in which they are asked."""
        return self._host.plugins

    @property
    def recognizer(self) -> Recognizer:
        """The recognizer, loaded at first use."""
        if self._recognizer is not None and not isinstance(self._recognizer, str):
            return self._recognizer
        with self._loading:
            if not self._loaded:
                name, folder = self._recognizer, self._recognizer_model
                self._loaded.append(load_recognizer(self._host, name, folder))
            return self._loaded[0]

    @property
    def lexicon(self) -> Lexicon | None:
        """The learned words that are in use, if any."""
        return self._lexicon

    def with_recognizer(
        self, recognizer: str | Recognizer | None, *, model: StrPath | None = None
    ) -> "Frontend":
        """A front end with the same plugins and another recognizer."""
        other = copy.copy(self)
        other._recognizer = recognizer
        other._recognizer_model = as_path(model)
        other._loaded = []
        return other

    def with_lexicon(self, lexicon: Lexicon | None) -> "Frontend":
        """A front end with the same plugins and recognizer, and another lexicon or none."""
        other = copy.copy(self)
        other._use(lexicon)
        return other

    def dialogue(
        self,
        lexicon: Lexicon | None = None,
        *,
        names: Names | Iterable[str] | None = None,
        rate: int = 16000,
        settings: "DialogueSettings | None" = None,
        prompts: "Prompts | None" = None,
        kind: str | Kind | None = None,
        pattern: str | None = None,
    ) -> "Dialogue":
        """A conversation that learns one word, and adds it to `lexicon` or to this front end's.

        `kind` and `pattern` say what to ask for. Addresses, numbers and codes are never stored.
        """
        from sayspell.dialogue import Dialogue

        frontend = self if lexicon is None else self.with_lexicon(lexicon)
        return Dialogue(
            frontend, names=names, rate=rate, settings=settings, prompts=prompts,
            kind=kind, pattern=pattern,
        )  # fmt: skip

    def acquire_word(
        self,
        spelled: AudioSource,
        said: AudioSource | None = None,
        *,
        names: Names | Iterable[str] | None = None,
        iterations: int | None = None,
        settings: TurboSettings | None = None,
        kind: str | Kind | None = None,
        pattern: str | None = None,
    ) -> Word:
        """Learn a word from its spoken spelling, and from the word as said if there is one.

        `spelled` may hold the word too, before or after the spelling. `names` are favoured, and
        others stay possible. The lexicon's words are favoured mildly; none is added to it.
        `iterations` overrides that of `settings`. `kind` and `pattern` say what is expected.
        """
        expected = self.kind(kind, pattern)
        settings = settings or TurboSettings()
        request = WordRequest(
            load_audio(spelled),
            None if said is None else load_audio(said),
            names if names is None or isinstance(names, Names) else Names(names),
            settings if iterations is None else replace(settings, iterations=iterations),
            kind=expected,
        )
        word: Word = self._answer("acquire_word", request=request)
        if expected is not None:
            word = as_kind(word, expected)
        if self._lexicon is None or not settings.rank or word.kind not in (None, "name"):
            return word
        return _answers.favouring(self._lexicon, word)

    def hear_pronunciation(self, spelling: str, said: AudioSource) -> Word:
        """Learn how a word is said, when its spelling is known. The lexicon has no say in it."""
        asked = {"spelling": as_word(spelling), "said": load_audio(said)}
        word: Word = self.with_lexicon(None)._answer("hear_pronunciation", **asked)
        return replace(word, written=spelling)

    def letters_to_sounds(
        self,
        spelling: str,
        count: int = 1,
        *,
        use_lexicon: bool = True,
        model: StrPath | None = None,
    ) -> list[Pronunciation]:
        """Up to `count` pronunciations of a word, a name of several words or a code."""
        asked = {"count": as_count(count), "use_lexicon": use_lexicon, "model": as_path(model)}
        asked["scored"] = True

        def usual(text: str) -> list[Pronunciation]:
            return list(self._answer("letters_to_sounds", spelling=as_word(text), **asked))

        if self._lexicon is None or not use_lexicon or len(spelling) > LONGEST_WORD:
            return usual(spelling)
        return _answers.pronunciations(self._lexicon, self, spelling, count, usual)

    def sounds_to_letters(
        self,
        phones: str | Sequence[str],
        count: int = 1,
        *,
        use_lexicon: bool = True,
        model: StrPath | None = None,
    ) -> list[Spelling]:
        """Up to `count` spellings of ARPAbet phones, or of the phones of a user's `model`."""
        parsed = as_phones(phones, parse_phones if model is None else str.split)
        asked = {"phones": parsed, "count": as_count(count), "use_lexicon": use_lexicon}
        usual = list(self._answer("sounds_to_letters", model=as_path(model), **asked))
        if self._lexicon is None or not use_lexicon:
            return usual
        return _answers.spellings(self._lexicon, parsed, count, usual)

    def score_pronunciation(self, spelling: str, phones: str | Sequence[str]) -> Pronunciation:
        """The phones with their likeliest stress, and how likely they are for the spelling."""
        asked = {"spelling": as_word(spelling), "phones": without_stress(as_phones(phones))}
        scored: Pronunciation = self._answer("score_pronunciation", **asked)
        return scored if self._lexicon is None else _answers.scored(self._lexicon, spelling, scored)

    def normalize(
        self, text: str, lang: str = "en", model: StrPath | None = None, *, voice: str | None = None
    ) -> NormalizedText:
        """Running text as it is spoken. `model` is a model file for letter sequences.

        A learned word stays as written, or carries its sound in the markup of `voice`, which is
        one of `sayspell.text.voices.VOICES`. Markup that the text already has passes through.
        """
        return self.normalize_stream(lang, model, voice=voice).finish(text)

    def normalize_stream(
        self,
        lang: str = "en",
        model: StrPath | None = None,
        *,
        voice: str | None = None,
        early: bool = False,
    ) -> TextStream:
        """A normalizer for text that arrives in pieces.

        With `early`, a token comes out as soon as nothing later can change it, and not only after
        64 more characters. The result is the same.
        """
        code = self._readers.language(lang)
        read = partial(self._ask, "normalize_token", lang=code, model=as_path(model))
        if model is not None:
            read(token="a", before="", after="")  # a bad model fails now, whatever the text
        return TextStream(
            read,
            needs_context=self._readers.context_check(code, self) if early else None,
            is_ignored=self._readers.ignoring(code) if model is None else lambda token: False,
            learned=self._learned,
            voice=voice,
            marks_letters=base_language(code) == "en",
        )

    def phonemize(self, text: str, *, ipa: bool = False) -> PhonemizedText:
        """English text as phones: normalized, then by the lexicon, the dictionary and the model.

        With `ipa`, the result's `text` is IPA that Piper and Kokoro read.
        """
        return self.phonemize_stream(ipa=ipa).finish(text)

    def phonemize_stream(self, *, ipa: bool = False) -> PhoneStream:
        """A phonemizer for text that arrives in pieces."""
        normalizer = self.normalize_stream(early=True)
        return PhoneStream(
            normalizer, lambda text: self.normalize(text).tokens, self._words, self._learned, ipa
        )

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
        if self._learned:
            self._learned.refresh()
            if self._learned.find(token, before) is not None:
                return Reading(token, "learned")
        asked = {"token": token, "before": before, "after": after, "lang": lang}
        reading: Reading | None = self._ask("normalize_token", model=as_path(model), **asked)
        return reading

    def stress(self, text: str, *, lang: str, model: StrPath | None = None) -> "StressedText":
        """Running text with its stress marked."""
        from sayspell.text.stress import stress_text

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
        sounds = None if phones is None else without_stress(as_phones(phones))
        asked = {"word": word, "lang": lang, "phones": sounds, "before": before, "after": after}
        return list(self._ask("predict_stress", model=as_path(model), **asked) or ())

    def segment_spelling(
        self, spelling: str, *, method: str | None = None, model: StrPath | None = None
    ) -> list[str]:
        """A word's letters in groups that each stand for a sound."""
        segments = self._ask(
            "segment_spelling", spelling=spelling, method=method, model=as_path(model)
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
        return list(self._answer("calibrate_hits", hits=tuple(hits), model=as_path(model)))

    def recognizers(self) -> dict[str, RecognizerFactory]:
        """The recognizers on offer, by name."""
        return dict(item for _, offer in self._host.offers("recognizers") for item in offer.items())

    def kinds(self) -> dict[str, Kind]:
        """The kinds of value that can be asked for, by name."""
        offered = [each for _, offer in self._host.offers("kinds") for each in offer]
        return {each.name: each for each in (NAME, EMAIL, PHONE, CODE, *offered)}

    def kind(self, kind: str | Kind | None = None, pattern: str | None = None) -> Kind | None:
        """A kind by its name, with `pattern` in place of its own. A pattern alone is a code's."""
        if kind is not None and not isinstance(kind, Kind):
            kinds = self.kinds()
            if not isinstance(kind, str) or kind not in kinds:
                raise InputError(f"no kind is named {kind!r}; choose from {', '.join(kinds)}")
            kind = kinds[kind]
        return kind if pattern is None else replace(kind or CODE, pattern=pattern)

    def commands(self) -> dict[str, Command]:
        """The commands that plugins add, by name."""
        return {each.name: each for _, offer in self._host.offers("commands") for each in offer}

    def trainers(self) -> dict[str, Trainer]:
        """The kinds of model that can be trained, by name."""
        return {each.name: each for _, offer in self._host.offers("trainers") for each in offer}

    def _use(self, lexicon: Lexicon | None) -> None:
        self._lexicon = as_lexicon(lexicon)
        stressed = partial(_answers.stressed, self)
        self._learned = None if self._lexicon is None else LearnedWords(self._lexicon, stressed)

    def _classify(
        self, hook: str, model: StrPath | None, threshold: float | None, **arguments: object
    ) -> Classification:
        if threshold is not None and not 0 <= threshold <= 1:
            raise InputError(f"a minimum confidence lies between 0 and 1, not {threshold}")
        found = self._answer(hook, model=as_path(model), min_confidence=threshold, **arguments)
        return found if found.confidence >= (threshold or 0) else replace(found, label=None)

    def _ask(self, hook: str, **arguments: object) -> Any:
        arguments["frontend"] = self
        return self._host.ask(hook, arguments)

    def _answer(self, hook: str, **arguments: object) -> Any:
        answer = self._ask(hook, **arguments)
        if answer is None:
            raise PluginError(
                f"no plugin answers {hook}; `sayspell plugins` lists what is installed"
            )
        return answer
