"""Every hook, with its contract.

A plugin is a module or an object with functions marked `@sayspell.hookimpl`. It may leave out any
argument that it doesn't need. For a hook that gives one answer, plugins are asked in turn, users'
before the built-in ones, and the first answer that is not None stands. Raise `InputError` for
input that no plugin could use. Every such hook can take `frontend`, to reach the other hooks.

Any hook can take `config`: the settings that this front end has for this plugin, often none. Hooks
are called from several threads at once.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import pluggy

if TYPE_CHECKING:
    from pathlib import Path

    from sayspell.acquisition import Word, WordRequest
    from sayspell.audio import Audio
    from sayspell.commands import Command, Trainer
    from sayspell.frontend import Frontend
    from sayspell.kinds import Kind
    from sayspell.recognizer import Lattice, RecognizerFactory
    from sayspell.results import Classification, Hit, Pronunciation, Reading, Spelling, Stress

Config = Mapping[str, Any]
"""One plugin's settings in one front end."""

hookimpl = pluggy.HookimplMarker("sayspell")
_hookspec = pluggy.HookspecMarker("sayspell")


@_hookspec(firstresult=True)
def acquire_word(request: WordRequest, frontend: Frontend, config: Config) -> Word | None:
    """Learn a word's spelling and pronunciation from recordings of it.

    The spelling is in lower case, and `confidence` is the probability that it is exactly right.
    If nothing was spelled, answer with `Word(None, reason=...)`.

    If you obey `request.kind`, set the answer's `kind` to its `base`. Otherwise the front end keeps
    only those of your candidates that are valid.
    """


@_hookspec(firstresult=True)
def hear_pronunciation(
    spelling: str, said: Audio, frontend: Frontend, config: Config
) -> Word | None:
    """Give the phones with which a word of known spelling was said, and `phones_confidence`.

    If no word was said, answer with `Word(None, reason=...)`.
    """


@_hookspec(firstresult=True)
def normalize_token(
    token: str,
    before: str,
    after: str,
    lang: str,
    model: Path | None,
    frontend: Frontend,
    config: Config,
) -> Reading | None:
    """Say how a written token is spoken. `before` and `after` are the text around it.

    In running text every word and every punctuation mark is a token, with up to 64 characters of
    its line on each side. A token that nobody reads whole (`GPT-4`, `5km`) is offered again in
    parts. There `lang` is a code that a plugin registered; `Frontend.normalize_token` passes on
    the caller's tag as it is. `model` is the model file that the user named, if any.
    """


@_hookspec(firstresult=True)
def needs_context(
    token: str, before: str, after: str, lang: str, frontend: Frontend, config: Config
) -> bool | None:
    """Say whether text that follows `after` could change your `normalize_token`'s answer.

    A stream with early release asks every plugin, and reads the token once none says True. There
    `after` is what has arrived, and holds white space. A plugin whose `normalize_token` takes
    `after` should have this hook: without it, every token waits for all 64 characters.
    """


@_hookspec(firstresult=True)
def ignores_token(token: str, lang: str, frontend: Frontend, config: Config) -> bool | None:
    """Say whether your `normalize_token` answers None for this token in every context.

    This hook is only for speed. If every plugin that reads tokens has it and says True, the front
    end remembers that, and offers the token no more. It is not asked when the user names a model.
    """


@_hookspec(firstresult=True)
def predict_stress(
    word: str,
    lang: str,
    phones: tuple[str, ...] | None,
    before: str,
    after: str,
    model: Path | None,
    frontend: Frontend,
    config: Config,
) -> Sequence[Stress] | None:
    """Give the ways to stress a word, likeliest first, with probabilities that sum to at most 1.

    `before` and `after` are the text around the word, and `model` is the model file that the user
    named, if any. Where unstressed ARPAbet `phones` are given, each answer has them with stress.

    `lang` is the caller's tag as it is, such as "en-GB"; `sayspell.text.languages.base_language`
    gives its language. Answer the word "a" in every language that you know: an unknown one is found
    out by it.
    """


@_hookspec(firstresult=True)
def segment_spelling(
    spelling: str, method: str | None, model: Path | None, frontend: Frontend, config: Config
) -> Sequence[str] | None:
    """Split a word into groups of letters that each stand for a sound.

    The groups join to the spelling. Answer None for a `method` that is not yours. `model` is the
    model file that the user named, if any.
    """


@_hookspec(firstresult=True)
def classify_utterance(
    text: str, model: Path | None, min_confidence: float | None, frontend: Frontend, config: Config
) -> Classification | None:
    """Say which class an utterance belongs to, under the model file if one is named.

    `min_confidence` is the user's threshold, if any, and replaces your own. The front end drops a
    label that is below it.
    """


@_hookspec(firstresult=True)
def classify_speech(
    phones: Lattice,
    model: Path | None,
    min_confidence: float | None,
    one_pass: bool,
    frontend: Frontend,
    config: Config,
) -> Classification | None:
    """As `classify_utterance`, for the recognizer's phone lattice of a recording.

    With `one_pass`, the classes take part in the search for the words.
    """


@_hookspec(firstresult=True)
def calibrate_hits(
    hits: Sequence[Hit], model: Path | None, frontend: Frontend, config: Config
) -> Sequence[Hit] | None:
    """Give the same hits in the same order, each with the probability that it is right.

    `model` is the model file that the user named, if any.
    """


@_hookspec(firstresult=True)
def letters_to_sounds(
    spelling: str,
    count: int,
    use_lexicon: bool,
    model: Path | None,
    scored: bool,
    frontend: Frontend,
    config: Config,
) -> Sequence[Pronunciation] | None:
    """Give up to `count` pronunciations of a spelling, likeliest first.

    The spelling holds only `spoken.ALPHABET`. Without `use_lexicon`, look nothing up. `model` is
    the model file that the user named, if any. Without `scored`, nobody reads the log
    probabilities: `phonemize` asks in this way, once for each word.
    """


@_hookspec(firstresult=True)
def pronounce_homograph(
    word: str, before: Sequence[str], after: Sequence[str], frontend: Frontend, config: Config
) -> Sequence[Pronunciation] | None:
    """Give the pronunciations of an English word whose sound depends on its sentence.

    The likeliest comes first. `before` and `after` are up to 12 and 5 spoken words and punctuation
    marks. Each word is first offered with neither: answer None then, and it is not offered again.
    """


@_hookspec(firstresult=True)
def sounds_to_letters(
    phones: tuple[str, ...],
    count: int,
    use_lexicon: bool,
    model: Path | None,
    frontend: Frontend,
    config: Config,
) -> Sequence[Spelling] | None:
    """Give up to `count` spellings of ARPAbet phones, likeliest first. Stress is optional."""


@_hookspec(firstresult=True)
def score_pronunciation(
    spelling: str, phones: tuple[str, ...], frontend: Frontend, config: Config
) -> Pronunciation | None:
    """Add stress to unstressed phones, and say how likely they are for a spelling.

    The log probability is minus infinity where the letters cannot make those sounds.
    """


@_hookspec
def register_recognizers(config: Config) -> Mapping[str, RecognizerFactory] | None:
    """Offer recognizers by name. Load nothing until a factory is called."""


@_hookspec
def register_languages(config: Config) -> Sequence[str] | None:
    """Offer languages to normalize, by lower-case code. Read their tokens in `normalize_token`."""


@_hookspec
def register_kinds(config: Config) -> Sequence[Kind] | None:
    """Offer kinds of value, for `kind=` and `--kind`. One may replace a built-in by its name."""


@_hookspec
def register_commands(config: Config) -> Sequence[Command] | None:
    """Offer commands: `sayspell NAME`."""


@_hookspec
def register_trainers(config: Config) -> Sequence[Trainer] | None:
    """Offer kinds of model to train: `sayspell train NAME DATA --output MODEL`."""
