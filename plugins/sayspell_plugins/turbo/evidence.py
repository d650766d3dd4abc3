"""Listening to a request: is there a spelling, where is the said word, and what does Turbo find."""

from collections.abc import Sequence
from dataclasses import dataclass

from sayspell import Audio, Frontend, Iteration, TurboSettings, WordRequest
from sayspell.decoding import Decoder
from sayspell.recognizer import Heard, Hypothesis, Lattice
from sayspell.text import spoken
from sayspell.text.phones import without_stress
from sayspell_plugins.turbo.loop import decode_letters, half_turn, turbo
from sayspell_plugins.turbo.said import clarity, said_alone, said_beside
from sayspell_plugins.turbo.sounds import ignoring_stress
from sayspell_plugins.turbo.word_models import WordModels

_LONGEST_SPELLING = 100


@dataclass(frozen=True)
class Evidence:
    """Each giving of the spelling, the said word's phone lattice if any, and Turbo's lists."""

    witnesses: Sequence[Lattice]
    said: Lattice | None
    iterations: tuple[Iteration, ...]


def listen(
    request: WordRequest,
    frontend: Frontend,
    models: WordModels,
    heard: Heard,
    witnesses: Sequence[Lattice],
) -> Evidence | str:
    """The evidence, or the reason why there is no word. Turbo runs on the first witness."""
    lattice = witnesses[0]
    letters = Decoder(lattice)
    spellings = decode_letters(letters, models.base_letters, request.settings.n1)
    if reason := _why_no_spelling(lattice, letters, spellings, models):
        return reason
    said, converter = None, ignoring_stress(frontend)
    if request.settings.iterations and (request.said or _asides(lattice, spellings[0])):
        expected = _expected(["".join(each.symbols) for each in spellings[:3]], converter)
        if request.said and expected:
            said = said_alone(frontend.recognizer.listen(request.said).phones(), expected)
        elif expected:
            said = said_beside(heard.phones(), lattice, spellings[0], expected)
    if said is None:
        return Evidence(witnesses, None, (Iteration(spellings, ()),))
    history = turbo(letters, Decoder(said), models, converter, request.settings, clarity(said))
    return Evidence(witnesses, said, tuple(history))


def listen_to_said(
    spelling: str, audio: Audio, frontend: Frontend, models: WordModels, settings: TurboSettings
) -> Evidence | str:
    """The evidence on the phones of a known spelling, or the reason why there is none."""
    converter, phones = ignoring_stress(frontend), frontend.recognizer.listen(audio).phones()
    if not clarity(phones):
        return "no speech was heard"
    said = said_alone(phones, _expected([spelling], converter) or [("AH",)])
    history = said and half_turn(spelling, Decoder(said), models, converter, settings)
    if not history or not history[0].pronunciations:
        return "speech was heard, but no word by itself"
    return Evidence((), said, tuple(history))


def _expected(spellings: Sequence[str], frontend: Frontend) -> list[tuple[str, ...]]:
    return [
        without_stress(pronunciation.phones)
        for spelling in spellings
        for pronunciation in frontend.letters_to_sounds(spelling, 5)
    ]


def _why_no_spelling(
    lattice: Lattice, letters: Decoder, spellings: tuple[Hypothesis, ...], models: WordModels
) -> str | None:
    if not lattice.best_path():
        return "no speech was heard"
    by_sound = letters.nbest(models.base_letters, 1, lm_weight=0.0, symbol_bonus=0.0)
    if not spellings or not by_sound or not any(map(str.isalnum, by_sound[0].symbols)):
        return "speech was heard, but no spelling"
    best = spellings[0]
    if max(len(spelling.symbols) for spelling in spellings) > _LONGEST_SPELLING:
        return f"the spelling is longer than {_LONGEST_SPELLING} characters"
    # Any sentence may hold a number, or a word that sounds like a letter.
    weight = sum(1 if symbol.isalpha() else 0.5 for symbol in best.symbols)
    words = sum(token != spoken.FILLER for token in _asides(lattice, best))
    if weight < 3 and words > weight:
        return "speech was heard, but no spelling"
    return None


def _asides(lattice: Lattice, spelling: Hypothesis) -> list[str]:
    """The tokens before and after a spelling."""
    path = lattice.best_path()
    return [token for token, time in path if not spelling.start - 0.1 <= time <= spelling.end + 0.1]
