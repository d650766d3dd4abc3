"""What the `acquire_word` hook takes and gives."""

from dataclasses import dataclass, field, replace
from numbers import Integral, Real

from sayspell.audio import Audio
from sayspell.errors import InputError
from sayspell.kinds import Kind
from sayspell.recognizer import Hypothesis
from sayspell.text.names import Names, folded

_LONGEST_LIST = 10000
_MOST_ITERATIONS = 20


@dataclass(frozen=True)
class TurboSettings:
    """The parameters of Turbo, named as in Choueiter et al.

    Each of the K `iterations` turns the `n1` best spellings into `m1` pronunciations, which bias
    the phone recognizer by `w1`; its `m2` best become `n2` spellings, which bias the letter
    recognizer by `w2`. With no iterations the said word is not used. Without `rank`, the answer is
    the paper's: the top of each last list. With `weigh_said`, each iteration biases the base letter
    model, by `w2` times how clearly the word was heard; without it `w2` compounds, as in the paper.
    """

    iterations: int = 2
    n1: int = 20
    m1: int = 100
    w1: float = 0.8
    m2: int = 20
    n2: int = 200
    w2: float = 0.8
    rank: bool = True
    weigh_said: bool = True

    def __post_init__(self) -> None:
        limits = dict.fromkeys(("n1", "m1", "m2", "n2"), (1, _LONGEST_LIST))
        for name, (low, high) in (limits | {"iterations": (0, _MOST_ITERATIONS)}).items():
            value = getattr(self, name)
            if not isinstance(value, Integral) or not low <= int(value) <= high:
                raise InputError(
                    f"{name} must be a whole number from {low} to {high}, not {value!r}"
                )
        for name in ("w1", "w2"):
            value = getattr(self, name)
            if not isinstance(value, Real) or not 0 <= float(value) < 1:
                raise InputError(f"{name} must be at least 0 and below 1, not {value!r}")


@dataclass(frozen=True)
class WordRequest:
    """The recordings of one word. Without `said`, `spelled` may hold the word too.

    `kind` is the kind of value that the caller expects, with the caller's pattern in it.
    """

    spelled: Audio
    said: Audio | None = None
    names: Names | None = None
    settings: TurboSettings = field(default_factory=TurboSettings)
    kind: Kind | None = field(default=None, kw_only=True)


@dataclass(frozen=True)
class Candidate:
    """A spelling, its likeliest phones, and the probability that the spelling is right."""

    spelling: str
    phones: tuple[str, ...]
    confidence: float
    phones_confidence: float = field(default=0.0, kw_only=True)
    written: str = field(default="", kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "written", _written_form(self.spelling, self.written))


@dataclass(frozen=True)
class Iteration:
    """The two recognizers' n-best lists. Iteration 0 is unbiased."""

    spellings: tuple[Hypothesis, ...]
    pronunciations: tuple[Hypothesis, ...]


@dataclass(frozen=True)
class Word:
    """A learned word: the best candidate, then the `alternatives` to it, likeliest first.

    When nothing was spelled, `spelling` is None and `reason` says why. `phones_confidence` is the
    probability that `phones` are what the person says, given the spelling; it is 0 from a plugin
    that doesn't estimate it. `other_phones` is a close second pronunciation, if there is one.

    `written` is the value as a person would write it (McLeod, liz@acme.net, K7O5), and is the
    spelling unless given. `kind` is what it was read as: name, email, phone, code, or None for any
    word. Addresses, numbers and codes have no phones.
    """

    spelling: str | None
    phones: tuple[str, ...] = ()
    confidence: float = 0.0
    alternatives: tuple[Candidate, ...] = ()
    reason: str | None = None
    iterations: tuple[Iteration, ...] = field(default=(), repr=False)
    phones_confidence: float = field(default=0.0, kw_only=True)
    other_phones: tuple[str, ...] = field(default=(), kw_only=True)
    written: str | None = field(default=None, kw_only=True)
    kind: str | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "written", _written_form(self.spelling, self.written))

    @property
    def is_stored(self) -> bool:
        """Whether it belongs in a lexicon: a name or a word does, an address or a number not."""
        return self.kind in (None, "name") and any(map(str.isalpha, self.spelling or ""))


def as_kind(word: Word, kind: Kind) -> Word:
    """The valid candidates of an answer from a plugin that doesn't know about kinds."""
    if word.kind is not None or word.spelling is None:
        return word
    own = Candidate(
        word.spelling, word.phones, word.confidence,
        phones_confidence=word.phones_confidence, written=word.written or "",
    )  # fmt: skip
    valid = [
        replace(candidate, spelling=folded(written), written=written)
        for candidate in (own, *word.alternatives)
        if (written := kind.parse(candidate.written))
    ]
    if not valid:
        return Word(None, reason=f"speech was heard, but no valid {kind.noun}")
    return replace(word, **vars(valid[0]), alternatives=tuple(valid[1:]), kind=kind.base)


def _written_form(spelling: str | None, written: str | None) -> str | None:
    """`written` if it fits the spelling. It doesn't after a wrapper replaces only the spelling."""
    if isinstance(spelling, str) and isinstance(written, str):
        is_same = folded(written) == folded(spelling)
        return written if is_same else spelling
    return spelling
