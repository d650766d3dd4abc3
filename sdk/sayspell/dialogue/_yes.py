"""A second look at a yes. The search for words forces any speech into the nearest answer."""

from itertools import islice, product
from typing import TYPE_CHECKING

from sayspell.decoding import phone_log_likelihoods
from sayspell.recognizer import WORD_GAP, Lattice
from sayspell.text.phones import without_stress

if TYPE_CHECKING:
    from sayspell.frontend import Frontend

# In nats: how far a yes may fall behind the likeliest phones, and how far it must lead its denial.
_SLACK, _SLACK_FOR_A_PHONE, _SLACK_FOR_PLAIN_YES = 1.0, 0.7, 4.0
_LEAD = 3.0
_PLAIN = ("yes", "yeah", "yep")
_OPPOSITES = {"is": ("isn't", "is in"), "correct": ("incorrect",), "right": ("wrong",)}


def is_clear_yes(text: str, phones: Lattice, frontend: "Frontend") -> bool:
    """Whether the words fit the sound, and fit it better than their denial does."""

    def fit(words: list[str]) -> float:
        ways = product(*(frontend.letters_to_sounds(word, 2) for word in words))
        said = [
            without_stress([p for word in way for p in word.phones]) for way in islice(ways, 16)
        ]
        return float(phone_log_likelihoods(phones, said).max())

    words = text.split()
    likeliest = [token for token, _ in phones.best_path() if token != WORD_GAP]
    if not words or not likeliest:
        return False
    own, best = fit(words), float(phone_log_likelihoods(phones, [likeliest])[0])
    slack = (
        _SLACK
        + _SLACK_FOR_A_PHONE * min(len(likeliest), 3 * len(words))
        + _SLACK_FOR_PLAIN_YES * (words[0] in _PLAIN)
    )
    denials = [["no"], [*words[:-1], "not", words[-1]]] + [
        [*words[:place], *opposite.split(), *words[place + 1 :]]
        for place, word in enumerate(words)
        for opposite in _OPPOSITES.get(word, ())
    ]
    return own >= best - slack and own >= max(map(fit, denials)) + _LEAD
