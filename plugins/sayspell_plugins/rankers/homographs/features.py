"""What a sentence says about a homograph in it, as hashed features.

The corpus has only about 90 sentences for each homograph, most of them in one reading. So a feature
of the context is paired both with the reading and with its word class, which all homographs share.
A feature is hashed once, and each pairing adds its own offset to that.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple
from zlib import crc32

HALF = 2**19
"""Hashes and offsets are both below this, so a model has twice as many weights."""

_ENDINGS = ("ing", "ed", "ly", "ion", "al", "s")
_CUES = {
    word: group
    for group, words in {
        "determiner": "a an the this these those each every another any no some",
        "possessive": "my your his her its our their whose",
        "subject": "i we you they who i'll we'll you'll they'll let's",
        "third": "he she it",
        "object": "me him us them myself yourself himself herself itself themselves",
        "modal": """will would can could shall should may might must do does did don't doesn't
            didn't won't wouldn't can't cannot couldn't shouldn't please""",
        "have": "have has had having i've we've you've they've haven't hasn't hadn't",
        "be": "am is are was were be been being it's i'm you're we're isn't wasn't aren't",
        "preposition": "of in on at by for from with into about as between during without under",
        "number": "one two three four five six seven eight nine ten twenty hundred thousand",
        "conjunction": "and or but",
        "adverb": "not also never always often usually just already still ever really only then",
        "habit": "daily weekly always usually often sometimes every now tomorrow",
        "bygone": "yesterday ago last earlier already once",
    }.items()
    for word in words.split()
}
_TENSE_CUES = frozenset(["habit", "bygone"])
_VERB_CUES = frozenset(["-ed", "have", "modal", "be"])


class Context(NamedTuple):
    """The hashes of the features near a homograph, and of those anywhere in its sentence."""

    local: list[int]
    topical: list[int]


class _Token(NamedTuple):
    lower: str
    group: str
    case: str
    topic: int | None


def hashed(name: str) -> int:
    return crc32(name.encode("utf-8", "surrogatepass")) * 0x9E3779B1 >> 13 & HALF - 1


def context_of(word: str, before: Sequence[str], after: Sequence[str]) -> Context:
    left, right = [*map(_token, reversed(before)), *_START], [*map(_token, after), *_END]
    (w1, g1, case1, _), (w2, g2, _, _) = left[:2]
    (next1, next_g1, next_case, _), (next2, next_g2, _, _) = right[:2]
    case = _token(word).case + ("" if before and w1 not in '":(' else " first")
    groups = [token.group for token in left]
    # An adverb hides what governs a verb: "has never read".
    governor = next(group for group in groups if group not in ("adverb", "-ly"))
    opening = groups[len(before) - 1]  # as in "Can a bear live here?"
    local = [
        *_of_cases(case, case1, next_case),
        *_of_groups(g1, next_g1, governor),
        *_of_far_groups(groups[2], g2, g1),
        *map(_cached, (f"g+1+2 {next_g1} {next_g2}", f"opens {opening} {g1}")),
        *map(hashed, (f"-1 {w1}", f"+1 {next1}", f"-2 {w2}", f"+2 {next2}", f"-2-1 {w2} {w1}")),
        *map(hashed, (f"+1+2 {next1} {next2}", f"-1+1 {w1} {next1}")),
    ]
    topical = {token.topic for token in left + right if token.topic is not None}
    topical.update([_cached(f"earlier {group}") for group in _VERB_CUES.intersection(groups)])
    return Context(local, sorted(topical))


_cached = lru_cache(maxsize=2**12)(hashed)


@lru_cache(maxsize=2**8)
def _of_cases(own: str, previous: str, following: str) -> list[int]:
    names = "bias", f"case {own}", f"cases {own} {previous} {following}", f"next case {following}"
    return list(map(hashed, names))


@lru_cache(maxsize=2**12)
def _of_groups(previous: str, following: str, governor: str) -> list[int]:
    names = f"g-1 {previous}", f"g+1 {following}", f"g-1+1 {previous} {following}"
    return list(map(_cached, (*names, f"governor {governor}", f"g+1 {governor} {following}")))


@lru_cache(maxsize=2**12)
def _of_far_groups(third: str, second: str, previous: str) -> list[int]:
    return list(map(_cached, (f"g-3 {third}", f"g-2 {second}", f"g-2-1 {second} {previous}")))


@lru_cache(maxsize=2**15)
def _token(text: str) -> _Token:
    lower = text.lower()
    case = "upper" if text.isupper() else "title" if text[:1].isupper() else "lower"
    if cue := _CUES.get(lower):
        return _Token(lower, cue, case, hashed(f"tense {cue}") if cue in _TENSE_CUES else None)
    topic = hashed(f"near {lower[:6]}") if lower.isalpha() else None
    if lower.endswith("'s"):
        return _Token(lower, "possessive", case, topic)
    if not lower[:1].isalpha() or lower in ("to", "that"):
        return _Token(lower, lower, case, topic)
    if not lower.endswith(_ENDINGS):
        return _Token(lower, "word", case, topic)
    return _Token(lower, next(f"-{e}" for e in _ENDINGS if lower.endswith(e)), case, topic)


_START, _END = [_Token("<s>", "<s>", "", None)] * 3, [_Token("</s>", "</s>", "", None)] * 2
