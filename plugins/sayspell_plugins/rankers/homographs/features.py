"""The features of a homograph's reading in its sentence.

The corpus has only about 90 sentences for each homograph, most of them in one reading. So each
context feature is paired both with the reading and with its word class, which all homographs share.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from sayspell.text.english import log_prob

# There is no tagger. Instead, the trigram model says how well typical words of each class would
# fit in the homograph's place.
_STAND_INS = {
    word_class: words.split()
    for word_class, words in {
        "noun": "system area member decision problem story ability",
        "adjective": "large important similar local ready",
        "verb": "provide take create keep bring become go",
        "nouns": "systems areas members problems ideas",
        "verbs": "provides takes becomes gives goes",
        "past": "took gave written taken made",
    }.items()
}
_UNKNOWN = -100.0  # the log probability of any word in the trigram model is above this
_SCALE = 0.3  # brings log odds to the size of the other features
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
_TENSE_CUES = ("habit", "bygone")


class Context(NamedTuple):
    """What is known about one place in a sentence."""

    local: list[str]
    topical: list[str]
    fits: dict[str, tuple[float, float]]
    """For each word class, how well it follows the words before and leads to those after."""


def context_of(word: str, before: Sequence[str], after: Sequence[str]) -> Context:
    left = [token.lower() for token in reversed(before)] + ["<s>"] * 3
    right = [token.lower() for token in after] + ["</s>"] * 3
    lefts, rights = [_group(token) for token in left], [_group(token) for token in right[:3]]
    case = _case(word) + ("" if before and before[-1] not in '":(' else " first")
    cases = _case(before[-1]) if before else "", _case(after[0]) if after else ""
    # An adverb hides what governs a verb: "has never read".
    governor = next(group for group in lefts if group not in ("adverb", "-ly"))
    local = [
        "bias", f"case {case}", f"cases {case} {cases}", f"next case {cases[1]}",
        f"-1 {left[0]}", f"+1 {right[0]}", f"-2 {left[1]}", f"+2 {right[1]}",
        f"-2-1 {left[1]} {left[0]}", f"+1+2 {right[0]} {right[1]}", f"-1+1 {left[0]} {right[0]}",
        f"g-1 {lefts[0]}", f"g+1 {rights[0]}", f"g-2-1 {lefts[1]} {lefts[0]}",
        f"g+1+2 {rights[0]} {rights[1]}", f"g-1+1 {lefts[0]} {rights[0]}", f"governor {governor}",
        f"governor+1 {governor} {rights[0]}", f"g-2 {lefts[1]}", f"g-3 {lefts[2]}",
        f"opens {lefts[len(before) - 1]} {lefts[0]}",  # as in "Can a bear live here?"
    ]  # fmt: skip
    near = dict.fromkeys(token for token in left[:-3] + right[:-3] if token.isalpha())
    topical = [f"near {token[:6]}" for token in near if token not in _CUES]
    topical += [f"tense {_CUES[token]}" for token in near if _CUES.get(token) in _TENSE_CUES]
    topical += [f"earlier {group}" for group in set(lefts) & {"-ed", "have", "modal", "be"}]
    return Context(local, sorted(topical), _fits(*map(_as_modelled, left[:2] + right[:2])))


def features(reading: str, classes: Sequence[str], context: Context) -> dict[str, float]:
    """`reading` is a name that no other reading has, and `classes` are its word classes."""
    found = {f"{reading} {fact}": 1.0 for fact in context.local}
    found |= {f"{reading} {fact}": 0.7 for fact in context.topical}
    found |= {f"{classes[0]} {fact}": 1.0 for fact in context.local}
    if fits := [context.fits[each] for each in classes if each in context.fits]:
        follows, leads = max(fits, key=sum)
        found |= {"follows": follows, "leads": leads}
        found |= {f"{classes[0]} follows": follows, f"{classes[0]} leads": leads}
        for other, fit in context.fits.items():
            found[f"{classes[0]} fits {other}"] = sum(fit) / 2
    return found


@lru_cache(maxsize=4096)
def _fits(
    previous: str, earlier: str, following: str, later: str
) -> dict[str, tuple[float, float]]:
    history = [word for word in (previous, earlier) if word] if previous else []
    fits = {}
    for word_class, words in _STAND_INS.items():
        follows = [log_prob(word, *history) - _alone(word) for word in words]
        leads = [0.0]
        if following:
            leads = [log_prob(following, word, *history[:1]) - _alone(following) for word in words]
        fits[word_class] = _SCALE * _log_mean(follows), _SCALE * _log_mean(leads)
    return fits


@lru_cache(maxsize=2**14)
def _alone(word: str) -> float:
    return log_prob(word)


def _log_mean(log_odds: Sequence[float]) -> float:
    return math.log(sum(map(math.exp, log_odds)) / len(log_odds))


def _as_modelled(token: str) -> str:
    """The token in the trigram model, which has no punctuation; empty if it is unknown."""
    if token in (".", "?", "!", ";"):
        return "</s>"
    return token if token in ("<s>", "</s>") or _alone(token) > _UNKNOWN else ""


def _group(token: str) -> str:
    if token in _CUES:
        return _CUES[token]
    if token.endswith("'s"):
        return "possessive"
    if not token[0].isalpha() or token in ("to", "that"):
        return token
    return next((f"-{ending}" for ending in _ENDINGS if token.endswith(ending)), "word")


def _case(token: str) -> str:
    return "upper" if token.isupper() else "title" if token[0].isupper() else "lower"
