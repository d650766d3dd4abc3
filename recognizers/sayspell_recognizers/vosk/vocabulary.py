"""English words for Vosk's grammars. A grammar can only use words that the model knows."""

from collections.abc import Callable
from pathlib import Path

import pocketsphinx

from sayspell import spoken

_LONGEST_SUBWORD = 3
_EXAMPLES = """apple adam boy bob cat charles dog david edward elephant frank fox george girl henry
    house ice igloo john jack king kite lion larry mary mother nancy north orange ocean peter paul
    queen robert red sam sugar tom tiger umbrella uncle victory violet william water xylophone
    yellow young zebra zoo""".split()


def english_phrases() -> dict[str, str]:
    """The token of each phrase of a spelling."""
    fillers = dict.fromkeys(" ".join(spoken.LEAD_INS).split(), spoken.FILLER)
    return {word: spoken.other_word(word[0]) for word in _EXAMPLES} | fillers | spoken.PHRASES


def english_subwords(is_known: Callable[[str], bool]) -> dict[str, tuple[str, ...]]:
    """Short words that stand in for syllables: one for each short run of phones that has any."""
    path = Path(pocketsphinx.get_model_path("en-us/cmudict-en-us.dict"))
    word_for: dict[tuple[str, ...], str] = {}
    for word, *phones in map(str.split, path.read_text(encoding="utf-8").splitlines()):
        if len(phones) <= _LONGEST_SUBWORD and word.isalpha() and is_known(word):
            word_for.setdefault(tuple(phones), word)
    return {word: phones for phones, word in word_for.items()}
