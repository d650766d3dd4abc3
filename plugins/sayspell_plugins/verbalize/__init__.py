"""Numbers, dates, money, abbreviations, addresses and Markdown, as they are spoken."""

from functools import cache
from pathlib import Path
from types import ModuleType

from sayspell import Frontend, Reading, hookimpl
from sayspell_plugins.verbalize.site import Site

_LANGUAGES = ("en", "de", "es", "fr", "it", "nl")


@cache
def _reader() -> ModuleType:
    from sayspell_plugins.verbalize import reader

    return reader


@hookimpl
def register_languages() -> tuple[str, ...]:
    return _LANGUAGES


@hookimpl
def normalize_token(
    token: str, before: str, after: str, lang: str, model: Path | None, frontend: Frontend
) -> Reading | None:
    def ask(part: str, before: str, after: str) -> Reading | None:
        return frontend.normalize_token(part, before=before, after=after, lang=lang, model=model)

    if lang not in _LANGUAGES or _reader().is_ordinary_here(token, before, after):
        return None
    return _reader().read(Site(token, before, after, ask), lang)


@hookimpl
def ignores_token(token: str, lang: str) -> bool:
    return lang not in _LANGUAGES or _reader().is_ordinary(token, lang)


@hookimpl
def needs_context(token: str, before: str, after: str, lang: str) -> bool:
    return lang in _LANGUAGES and _reader().needs_context(token, before, after, lang)
