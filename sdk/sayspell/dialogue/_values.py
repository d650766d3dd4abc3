"""The value that a dialogue asks for: its written forms, typed text, and its parts."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from rapidfuzz.distance import Levenshtein

from sayspell.acquisition import Candidate, Word
from sayspell.kinds import EMAIL, Kind
from sayspell.text import spoken
from sayspell.text.names import folded

_MARK_NAMES = {"'": "apostrophe", "-": "hyphen", " ": "space", ".": "dot"}
_TYPED_TOKENS = {"at": "@", "underscore": "_", "slash": "/", "plus": "+", "extension": " x"}
_LEAD_IN = re.compile(
    r"((no|nope|sorry|actually)\b[\s,.!:;]+)*"
    r"((it['’]s|it is|that['’]s|(my|the) [a-z ]{1,20}? is)( spelled| spelt)?[\s:]+)?",
    re.IGNORECASE,
)
_NAME_PART = re.compile(
    r"(?i)(^|[,.]? (and )?)((my|the) )?((first|middle|last|family) name|surname)( is)?[,:]? "
)
_LONGEST_TYPED, _MOST_TYPED_WORDS = 200, 4
_FEWEST_PHONE_DIGITS = 7  # with fewer, more are likely to come
_NATIONAL_DIGITS = 10  # of a number with an area code
_JOINED = 8  # candidates of each part
_WHOLE_ODDS = 0.05  # a whole value is preferred to a part that is this many times as likely
_ALIKE = 0.5


def plain(value: str) -> str:
    """A value in lower case and without accents, character for character."""
    return "".join(folded(character)[:1] or character for character in value)


def unspaced(value: str) -> str:
    """What is left of a value without its capitals, accents and spaces."""
    return plain(value).replace(" ", "")


def restyled(edited: str, model: str) -> str:
    """A plain value with the capitals and accents of the one that it was edited from."""
    is_name = model[:1].isupper() and not model.isupper()
    result = ""
    for step in Levenshtein.opcodes(plain(model), edited):
        tag, start, old = step.tag, step.src_start, model[step.src_start : step.src_end]
        new = edited[step.dest_start : step.dest_end]
        for offset, character in enumerate(old if tag == "equal" else new):
            was_initial = tag == "equal" and f" {model}"[start + offset] in " -"
            is_initial = result[-1:] in " -"
            if is_name and is_initial != was_initial:
                character = character.upper() if is_initial else character.lower()
            elif tag != "equal" and (model == model.upper() or old.isupper()):
                character = character.upper()
            result += character
    return result


def are_alike(first: str, second: str) -> bool:
    """Whether two values could be two tries at one."""
    return Levenshtein.normalized_similarity(unspaced(first), unspaced(second)) >= _ALIKE


def candidates_of(word: Word) -> list[Candidate]:
    """A word's candidates, the best first."""
    best = Candidate(
        word.spelling or "", word.phones, word.confidence,
        phones_confidence=word.phones_confidence, written=word.written or "",
    )  # fmt: skip
    return [best, *word.alternatives]


@dataclass(frozen=True)
class Wanted:
    """A kind of value, or with no kind, any word.

    A value is what is read back, and so what a person can deny: the written form of a kind, and
    the spelling of any word.
    """

    kind: Kind | None

    @property
    def is_word(self) -> bool:
        """Whether it is said as well as spelled."""
        return self.kind is None or self.kind.is_stored

    @property
    def base(self) -> str | None:
        """The built-in kind that it is, or is made from."""
        return self.kind.base if self.kind else None

    @property
    def part(self) -> "Wanted":
        """Any stretch of such a value."""
        return Wanted(self.kind and self.kind.part())

    def value(self, candidate: Candidate | Word) -> str:
        """A candidate as a value."""
        return (candidate.written if self.kind else candidate.spelling) or ""

    def valid(self, text: str) -> str | None:
        """The value that differs from a text in case and marks at most, if there is one."""
        if self.kind is not None:
            return text if self.kind.accepts(text) else self.kind.parse(text)
        if "@" in text:
            return EMAIL.parse(text)
        return folded(text) if any(map(str.isalnum, text)) else None

    def is_complete(self, value: str) -> bool:
        """Whether a value is valid, and doesn't sound unfinished."""
        if self.kind is None:
            return True
        is_short = sum(map(str.isdigit, value)) < _FEWEST_PHONE_DIGITS + 2 * value.startswith("+")
        is_any_number = self.kind.base == "phone" and self.kind.pattern is None
        return self.kind.accepts(value) and not (is_any_number and is_short)

    def is_start(self, value: str) -> bool:
        """Whether it is the start of a value, and no more."""
        return not self.is_complete(value) and self._unfinished(value) is not None

    def read_back(self, value: str) -> str:
        """A value in the words that a voice says."""
        if kind := self.kind or (EMAIL if "@" in value else None):
            return kind.spoken(value)
        return ", ".join(_MARK_NAMES.get(character, character.upper()) for character in value)

    def typed(self, text: str) -> Word | None:
        """The value that was typed, as it is written or as it is spelled aloud."""
        text = _past_lead_in(_NAME_PART.sub(" ", text) if self.is_word else text)
        text = _spelled_out(text, self.kind) or re.sub(r"(?<=\w\w)\.$", "", text)
        if self.kind is not None:
            base = self.kind.base
            written = self.kind.parse(text.upper() if base == "code" and text.islower() else text)
        elif re.search(r"@| at .* dot ", text):
            written, base = EMAIL.parse(text), "email"
        else:
            written, base = (re.fullmatch(r"[^\W_]([^\W_]|['’. -])*", text) and text) or None, None
        if not written or (base in (None, "name") and len(written.split()) > _MOST_TYPED_WORDS):
            return None
        return Word(folded(written), (), 1.0, written=written, kind=base)

    def starts_again(self, so_far: str, given: str) -> bool:
        """Whether what was given is another try at the value, rather than its next part."""
        old, new = unspaced(so_far), unspaced(given)
        if len(new) > len(old) >= 3 and new.startswith(old):
            return True
        if not self.is_complete(given):
            return False
        kind = self.kind
        takes_any_length = kind is None or (kind.base in ("name", "code") and not kind.pattern)
        if self.is_complete(so_far):
            return not takes_any_length or are_alike(old, new)
        return len(old) > 4 and are_alike(old, new[: len(old)])

    def joined(self, so_far: Word, part: Word) -> Word | None:
        """A value so far and its next part as one, which may still be unfinished."""
        gap, whole, unfinished = " " * self.is_word, dict[str, Candidate](), dict[str, Candidate]()
        for first in candidates_of(so_far)[:_JOINED]:
            for second in candidates_of(part)[:_JOINED]:
                text = first.written + gap + second.written
                value = self.valid(text)
                is_whole = value is not None and self.is_complete(value)
                if value := value if is_whole else self._unfinished(text):
                    share, phones = (
                        first.confidence * second.confidence,
                        first.phones + second.phones,
                    )
                    candidate = Candidate(folded(value), phones, share, written=value)
                    (whole if is_whole else unfinished).setdefault(value, candidate)
        wholes, parts = _as_word(part, [*whole.values()]), _as_word(part, [*unfinished.values()])
        if wholes and parts and wholes.confidence < _WHOLE_ODDS * parts.confidence:
            return parts
        return wholes or parts

    def mended(self, offered: Word, part: Word, denies: bool, is_opening: bool) -> Word | None:
        """The offered value with one stretch given again: a word, a mailbox or some digits."""
        value, given = self.value(offered), self.value(part)
        span = self._stretch(value, given, denies, is_opening)
        if span is None:
            return None
        mended: dict[str, Candidate] = {}
        for each in candidates_of(part)[:_JOINED]:
            new = self.valid(value[: span[0]] + self.value(each) + value[span[1] :])
            if new and self.is_complete(new):
                written = new if self.kind else restyled(new, offered.written or "")
                candidate = replace(each, spelling=folded(new), phones=(), written=written)
                mended.setdefault(new, candidate)
        return _as_word(offered, [*mended.values()])

    def _stretch(
        self, value: str, given: str, denies: bool, is_opening: bool
    ) -> tuple[int, int] | None:
        """Where in a value the given text is another try, if it is one at a stretch only."""
        size, digits = len(given), re.match(r"\+?\d*", value)
        if self.base == "phone" and digits:
            end = digits.end()
            if is_opening and size <= 4 and end >= _NATIONAL_DIGITS:
                start = 0 if given[0] == "0" else end - _NATIONAL_DIGITS
                return start, start + size
            # At the start, it is more likely the first part of a new attempt.
            starts = range(1, end - size + 1) if denies and 2 < size < end - 2 else ()
            spans = [(start, start + size) for start in starts]
        elif "@" in value:
            at = value.index("@")
            spans = [(at, len(value))] if "@" in given else [(0, at), (at + 1, len(value))]
            spans = spans if "@" not in given[1:] else []
        else:
            words = re.finditer(r"\S+", value) if self.is_word and " " in value else ()
            spans = [word.span() for word in words]

        def likeness(span: tuple[int, int]) -> float:
            return Levenshtein.normalized_similarity(unspaced(value[slice(*span)]), unspaced(given))

        best = max(reversed(spans), key=likeness, default=None)
        is_close = best and likeness(best) >= _ALIKE and likeness(best) > likeness((0, len(value)))
        return best if is_close else None

    def _unfinished(self, text: str) -> str | None:
        """Text as the start of a value. One that only fails its check is wrong, not unfinished."""
        if self.kind is None or (self.kind.automaton.fit(text) and not self.valid(text)):
            return None
        value = self.part.valid(text)
        bare = "".join(filter(str.isalnum, text))
        return (
            value if value and (self.kind.can_start(value) or self.kind.can_start(bare)) else None
        )


def is_surely_a_value(text: str) -> bool:
    """Whether typed text is a spelling, a number, a code or an address, and so no answer."""
    text = _past_lead_in(text)
    if re.fullmatch(r"\+?[\d ().-]{2,}(x|ext\.?)?[\d ]*|(?=.*\d)\S{2,}( \S*\d\S*)?|\S+@\S+", text):
        return True
    return len(re.findall(r"\w+", text)) > 2 and _spelled_out(text) is not None


def _past_lead_in(text: str) -> str:
    text = " ".join(text.split()) if len(text) <= _LONGEST_TYPED else ""
    return text[lead.end() if (lead := _LEAD_IN.match(text)) else 0 :].rstrip(",!?")


def _spelled_out(text: str, kind: Kind | None = None) -> str | None:
    """What "M, I, L", "m-i-l" or "five double oh" spells, if the whole text is of that sort."""
    if re.fullmatch(r"[A-Za-z]([-.][A-Za-z]){2,}\.?", text):
        return re.sub("[-.]", "", text).lower()
    text = re.sub(r"(?i)(?<=\b[a-z]) (as in|for|like) [a-z-]+", "", text).rstrip(".")
    words, spelled, times = re.findall(r"[^\s,]+", text.lower()), "", 1
    for word in words:
        word = word.removesuffix(".") or word
        token = (spoken.PHRASES | _TYPED_TOKENS).get(word, word).removeprefix("code:")
        if token in (spoken.DOUBLE, spoken.TRIPLE):
            times = 2 if token == spoken.DOUBLE else 3
        elif token == spoken.HUNDRED:
            spelled += "00"
        elif len(token) == 1 or token.isdigit() or token == " x":
            is_zero = token == "o" and kind is not None and kind.base == "phone"
            spelled, times = spelled + ("0" if is_zero else token) * times, 1
        else:
            return None
    # "Victor Romeo" is a name.
    is_spelled = len(words) > 2 or any(len(word) == 1 for word in words) or spelled.isdigit()
    return spelled if is_spelled and len(words) > 1 else None


def _as_word(model: Word, candidates: Sequence[Candidate]) -> Word | None:
    if not candidates:
        return None
    best, *others = sorted(candidates, key=lambda candidate: -candidate.confidence)
    return replace(model, **vars(best), alternatives=tuple(others), iterations=(), other_phones=())
