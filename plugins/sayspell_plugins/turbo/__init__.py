"""Learning a word from its said and spelled forms, by Turbo (Choueiter et al.) and a ranker."""

from sayspell import Audio, Frontend, Word, WordRequest, hookimpl


@hookimpl
def acquire_word(request: WordRequest, frontend: Frontend) -> Word:
    from sayspell_plugins.turbo.acquire import acquire

    return acquire(request, frontend)


@hookimpl
def hear_pronunciation(spelling: str, said: Audio, frontend: Frontend) -> Word:
    from sayspell_plugins.turbo import word

    return word.hear_pronunciation(spelling, said, frontend)
