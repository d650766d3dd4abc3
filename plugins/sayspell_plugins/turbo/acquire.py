"""From a request to a word."""

from sayspell import Frontend, Word, WordRequest
from sayspell_plugins.turbo.word import learn_word


def acquire(request: WordRequest, frontend: Frontend) -> Word:
    """Listen, run Turbo, and rank what it found."""
    heard = frontend.recognizer.listen(request.spelled)
    return learn_word(request, frontend, heard, [heard.letters()])
