"""English words for Vosk's grammars. A grammar can only use words that the model knows."""

from collections.abc import Callable

from sayspell.text import english, spoken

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
    word_for: dict[tuple[str, ...], str] = {}
    previous = None
    for word, phones in english.pronunciations():
        is_usual, previous = word != previous, word
        if is_usual and len(phones) <= _LONGEST_SUBWORD and word.isalpha() and is_known(word):
            word_for.setdefault(phones, word)
    return {word: phones for phones, word in word_for.items()}
