"""Learning a word from its said and spelled forms, by Turbo (Choueiter et al.) and a ranker."""

from sayspell import Frontend, Word, WordRequest, hookimpl


@hookimpl
def acquire_word(request: WordRequest, frontend: Frontend) -> Word:
    from sayspell_plugins.turbo.acquire import acquire

    return acquire(request, frontend)
