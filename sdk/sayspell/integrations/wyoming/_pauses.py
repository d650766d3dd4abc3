"""Whether a person who pauses may still have something to spell."""

from functools import lru_cache
from itertools import pairwise

from sayspell.audio import Audio
from sayspell.correction._sounds import distance
from sayspell.frontend import Frontend
from sayspell.integrations.wyoming._spelled import OTHER_WORDS
from sayspell.recognizer import WORD_GAP, Lattice
from sayspell.text import spoken
from sayspell.text.phones import without_stress

_TAIL_SECONDS = 8  # a long spelling is judged again at each of its pauses
_SPELLED_TAIL = 4
_NAME_TOKENS, _NAME_PHONES = 3, 3  # at most, and at least
# Nearly every command of up to three words has one of these.
_COMMAND_WORDS = """
    on off up down left right go stop start play pause resume next previous skip back cancel never
    mute unmute louder quieter volume open close lock unlock brighter dimmer warmer cooler light
    lights music time timer alarm snooze weather temperature mode status news help repeat again
    yes no okay thanks thank hello good goodbye morning night what turn switch set call add"""
_WHOLE_EDITS, _PART_EDITS = 0.4, 0.15  # for each phone


def spelling_may_follow(frontend: Frontend, speech: Audio) -> bool:
    """Whether the speech ends in letters, or is only a name: people say one and then spell it."""
    tail = Audio(speech.samples[-_TAIL_SECONDS * speech.rate :], speech.rate)
    heard = frontend.recognizer.listen(tail)
    letters = heard.letters()
    if may_be_spelling(letters):
        return True
    tokens = [token for token, _ in letters.best_path()]
    if not tokens:  # a breath or a click, so the person has yet to begin
        return True
    is_short = len(tokens) <= _NAME_TOKENS and spoken.FILLER not in tokens
    return is_short and not _is_command(frontend, heard.phones())


def may_be_spelling(lattice: Lattice) -> bool:
    """Whether a letter lattice ends in a spelling. "Turn on the TV" does not."""
    tokens = [token for token, _ in lattice.best_path()]
    is_spelled = [
        token not in OTHER_WORDS or before == spoken.AS_IN
        for before, token in pairwise(["", *tokens])
    ]
    others = is_spelled.count(False) - tokens.count(spoken.FILLER)
    is_mostly_spelled = sum(is_spelled) >= max(_SPELLED_TAIL, 2 * others)
    if is_mostly_spelled or sum(is_spelled[-_SPELLED_TAIL:]) == _SPELLED_TAIL:
        return True
    return any(is_spelled[-1:]) and sum(is_spelled) >= others


def _is_command(frontend: Frontend, lattice: Lattice) -> bool:
    """Whether the phones are one of the command words, or begin or end with one."""
    heard = [token for token, _ in lattice.best_path() if token != WORD_GAP]
    return len(heard) < _NAME_PHONES or any(
        distance(heard, word) <= _WHOLE_EDITS * len(word)
        or distance(heard[: len(word)], word) <= _PART_EDITS * len(word)
        or distance(heard[-len(word) :], word) <= _PART_EDITS * len(word)
        for word in _command_phones(frontend)
    )


@lru_cache(maxsize=1)
def _command_phones(frontend: Frontend) -> list[tuple[str, ...]]:
    sounds = (frontend.letters_to_sounds(word)[0].phones for word in _COMMAND_WORDS.split())
    return list(map(without_stress, sounds))
