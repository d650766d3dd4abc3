"""Sproat and Hall's maximum entropy rankers: for stress, letter sequences and homographs."""

from sayspell import Trainer, hookimpl
from sayspell_plugins.rankers import letters, stress
from sayspell_plugins.rankers.homographs import pronounce_homograph
from sayspell_plugins.rankers.letters import ignores_token, normalize_token
from sayspell_plugins.rankers.lookahead import needs_context
from sayspell_plugins.rankers.stress import predict_stress

__all__ = [
    "ignores_token",
    "needs_context",
    "normalize_token",
    "predict_stress",
    "pronounce_homograph",
    "register_trainers",
]


@hookimpl
def register_trainers() -> list[Trainer]:
    return [stress.TRAINER, letters.TRAINER]
