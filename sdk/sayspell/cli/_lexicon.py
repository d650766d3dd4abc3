"""The lexicon of a command that uses learned words."""

from sayspell.lexicon import Lexicon, default_path

USE_HELP = "learned words to use; the default is your own lexicon, if you have one"


def lexicon_to_use(named: str | None) -> Lexicon | None:
    """The lexicon that was named, or else the user's own if there is one. None is ever made."""
    if named is None and not default_path().is_file():
        return None
    return Lexicon(default_path() if named is None else named, create=False)
