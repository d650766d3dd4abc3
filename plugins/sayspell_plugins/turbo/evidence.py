"""Listening to a request: is there a spelling, where is the said word, and what does Turbo find."""

from dataclasses import dataclass

from sayspell import Frontend, Iteration, WordRequest
from sayspell.decoding import Decoder
from sayspell.recognizer import Hypothesis, Lattice
from sayspell.text import spoken
from sayspell.text.phones import without_stress
from sayspell_plugins.turbo.loop import decode_letters, turbo
from sayspell_plugins.turbo.said import said_alone, said_beside
from sayspell_plugins.turbo.sounds import ignoring_stress
from sayspell_plugins.turbo.word_models import WordModels

_LONGEST_SPELLING = 100


@dataclass(frozen=True)
class Evidence:
    """The spelling's decoder, the said word's phone lattice if there is one, and Turbo's lists."""

    letters: Decoder
    said: Lattice | None
    iterations: tuple[Iteration, ...]


def listen(request: WordRequest, frontend: Frontend, models: WordModels) -> Evidence | str:
    """The evidence, or the reason why there is no word."""
    heard = frontend.recognizer.listen(request.spelled)
    lattice = heard.letters()
    letters = Decoder(lattice)
    spellings = decode_letters(letters, models.base_letters, request.settings.n1)
    if reason := _why_no_spelling(lattice, letters, spellings, models):
        return reason
    said, converter = None, ignoring_stress(frontend)
    if request.settings.iterations and (request.said or _asides(lattice, spellings[0])):
        expected = [
            without_stress(pronunciation.phones)
            for spelling in spellings[:3]
            for pronunciation in converter.letters_to_sounds("".join(spelling.symbols), 5)
        ]
        if request.said and expected:
            said = said_alone(frontend.recognizer.listen(request.said).phones(), expected)
        elif expected:
            said = said_beside(heard.phones(), lattice, spellings[0], expected)
    if said is None:
        return Evidence(letters, None, (Iteration(spellings, ()),))
    history = turbo(letters, Decoder(said), models, converter, request.settings)
    return Evidence(letters, said, tuple(history))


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
