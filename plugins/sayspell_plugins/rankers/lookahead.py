"""How much of the text after a token the ranker of letter sequences needs."""

import re

from sayspell import hookimpl

_SENTENCE_END = re.compile(r"[.!?…]\W*\s")


@hookimpl
def needs_context(token: str, after: str) -> bool:
    """Only capitals do, until it is clear whether the words around them are in capitals too."""
    return (
        token.isupper()
        and len(token) > 1
        and not (any(map(str.islower, after)) or _SENTENCE_END.search(after))
    )
