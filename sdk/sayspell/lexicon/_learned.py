"""Storing what `acquire_word` found."""

from sayspell.acquisition import Word
from sayspell.lexicon._lexicon import Lexicon


def store_word(lexicon: Lexicon, word: Word) -> None:
    """Add a name or a word. An address, a number or a code is never stored."""
    if word.spelling is not None and word.is_stored:
        lexicon.add(
            word.spelling, word.phones, word.confidence,
            written=word.written, other_phones=word.other_phones,
        )  # fmt: skip
