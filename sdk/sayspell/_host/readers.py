"""What the plugins that read tokens say together: their languages, and what they need to see."""

from collections.abc import Callable
from functools import lru_cache

from sayspell._host.manager import Host
from sayspell._host.wrapper import Guard
from sayspell.errors import InputError
from sayspell.text.languages import base_language


class TokenReaders:
    """The plugins with `normalize_token`. Those of `frontend`'s copies are the same."""

    def __init__(self, host: Host, frontend: object) -> None:
        self._host, self._frontend = host, frontend
        self._readers = self._guards("normalize_token")
        self._context_checks = self._guards("needs_context")
        blind = {each.plugin for each in self._readers if "after" in each.takes}
        self._can_release_early = blind <= {each.plugin for each in self._context_checks}
        self.language = lru_cache(maxsize=64)(self._language)
        self.ignoring = lru_cache(maxsize=8)(self._ignoring)

    def context_check(self, lang: str, frontend: object) -> Callable[..., bool] | None:
        """Asks the plugins if a token needs more context. None if one that reads it cannot say."""
        if not self._can_release_early:
            return None
        given = {"lang": lang, "frontend": frontend}
        return lambda **site: any(check.ask(given | site) for check in self._context_checks)

    def _language(self, lang: str) -> str:
        """The code under which some plugin normalizes a language."""
        known = {code for _, offer in self._host.offers("languages") for code in offer}
        code = base_language(lang, known)
        if code not in known:
            choices = ", ".join(sorted(known))
            raise InputError(f"no plugin normalizes the language {lang!r}; choose from {choices}")
        return code

    def _ignoring(self, lang: str) -> Callable[[str], bool]:
        """A cached test of whether every plugin leaves a token alone, whatever its context."""
        checks = [each for each in self._guards("ignores_token") if not each.is_wrapper]
        can_all_say = {each.plugin for each in self._readers} <= {each.plugin for each in checks}

        @lru_cache(maxsize=2**16)
        def is_ignored(token: str) -> bool:
            arguments = {"token": token, "lang": lang, "frontend": self._frontend}
            for check in checks:
                if not check.ask(arguments):
                    return False
            return can_all_say

        return is_ignored

    def _guards(self, hook: str) -> list[Guard]:
        return [each for each in self._host.guards if each.hook == hook]
