"""Test arguments for each hook: a usual call, then awkward variations of it."""

from typing import Any

import numpy as np

from sayspell.acquisition import WordRequest
from sayspell.audio import Audio
from sayspell.recognizer import PHONE_TOKENS, Lattice
from sayspell.results import Hit

_PHONES = ("K", "AE", "T")
_CONTEXT = {"before": "", "after": "", "lang": "en", "model": None}
_LIST = {"count": 3, "use_lexicon": True, "model": None}
_CLASSIFY = {"model": None, "min_confidence": None}
_SPELLINGS = [{"spelling": text} for text in ("a", "o'neil-smith jr.", "r2d2", "zxqv", "ab" * 30)]
_LISTS: list[dict[str, Any]] = [{"count": 1}, {"count": 20}, {"use_lexicon": False}]


def _lattice(*phones: str) -> Lattice:
    columns = [0, *(PHONE_TOKENS.index(phone) + 1 for phone in phones), 0]
    probs = np.eye(len(PHONE_TOKENS) + 1)[columns] + 1e-4
    log_probs = np.log(probs / probs.sum(axis=1, keepdims=True)).astype(np.float32)
    return Lattice(PHONE_TOKENS, log_probs, np.arange(len(columns), dtype=np.float64) * 0.05)


def _silence(seconds: int) -> Audio:
    return Audio(np.zeros(seconds * 16000), 16000)


def _hits(*raws: float) -> tuple[Hit, ...]:
    return tuple(Hit("cat", "call.wav", at, at + 0.5, raw) for at, raw in enumerate(raws))


QUESTIONS: dict[str, list[dict[str, Any]]] = {
    "acquire_word": [
        {"request": WordRequest(_silence(1))},
        {"request": WordRequest(_silence(0))},
        {"request": WordRequest(_silence(1), _silence(1))},
    ],
    "hear_pronunciation": [{"spelling": "cat", "said": _silence(seconds)} for seconds in (1, 0)],
    "normalize_token": [
        {"token": "12", **_CONTEXT},
        *({"token": token} for token in ("cat", "FBI", "a", ".", "$3.50", "½", "naïve", "世界")),
        {"token": "7" * 1000},
        {"token": "Dr", "before": "Ask ", "after": ". Smith"},
        {"lang": "de"},
        {"lang": "zz"},
    ],
    "ignores_token": [
        {"token": "cat", "lang": "en"},
        *({"token": token} for token in ("12", "FBI", ".", "世界")),
        {"lang": "zz"},
    ],
    "needs_context": [
        {"token": "12", "before": "", "after": " ", "lang": "en"},
        *({"token": token} for token in ("cat", "FBI", ".", "世界")),
        {"token": "Dr", "before": "Ask ", "after": ". Smi"},
        {"lang": "zz"},
    ],
    "predict_stress": [
        {"word": "a", "phones": None, **_CONTEXT},
        *({"word": word} for word in ("Banana", "o'neil-smith", "psst", "世界")),
        {"word": "record", "before": "to ", "after": " it"},
        {"word": "cat", "phones": _PHONES},
        {"word": "молоко", "lang": "ru"},
        {"lang": "en-GB"},
        {"lang": "zz"},
    ],
    "segment_spelling": [
        {"spelling": "faithfully", "method": None, "model": None},
        *_SPELLINGS,
        *({"spelling": text} for text in ("", "Naïve", "世界")),
    ],
    "classify_utterance": [
        {"text": "set a timer", **_CLASSIFY},
        *({"text": text} for text in ("", "?!", "世界", "and so on " * 100)),
        {"min_confidence": 1.0},
    ],
    "classify_speech": [
        {"phones": _lattice(*_PHONES), "one_pass": False, **_CLASSIFY},
        {"phones": _lattice()},
        {"phones": _lattice().between(0, 0)},
        {"one_pass": True},
    ],
    "calibrate_hits": [
        {"hits": _hits(0.2, 0.9, 0.5), "model": None},
        {"hits": _hits(0.0, 1.0)},
        {"hits": ()},
    ],
    "letters_to_sounds": [{"spelling": "cat", "scored": True, **_LIST}, *_SPELLINGS, *_LISTS],
    "pronounce_homograph": [
        {"word": "record", "before": (), "after": ()},
        {"before": ("Please",), "after": ("it", ".")},
        *({"word": word} for word in ("READ", "cat", "世界")),
    ],
    "sounds_to_letters": [
        {"phones": _PHONES, **_LIST},
        *({"phones": phones} for phones in (("K", "AE1", "T"), ("ZH",), ("NG",) * 8)),
        *_LISTS,
    ],
    "score_pronunciation": [
        {"spelling": "cat", "phones": _PHONES},
        *_SPELLINGS,
        {"phones": ("ZH",)},
    ],
    "register_recognizers": [{}],
    "register_languages": [{}],
    "register_kinds": [{}],
    "register_commands": [{}],
    "register_trainers": [{}],
}
