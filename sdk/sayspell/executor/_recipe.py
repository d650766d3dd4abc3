"""Rebuilds a `Frontend` in a worker process."""

import warnings
from pathlib import Path
from typing import Any, NamedTuple

from sayspell import Frontend, SayspellWarning, __version__
from sayspell.executor._errors import WorkerError
from sayspell.recognizer import Recognizer


class Recipe(NamedTuple):
    """A front end's arguments but for its lexicon, and the `installed` plugins that it needs."""

    installed: list[str]
    choices: dict[str, Any]
    recognizer: str | Recognizer | None
    model: Path | None

    @classmethod
    def of(cls, frontend: Frontend) -> "Recipe":
        """The recipe of a front end as it is now."""
        recognizer = frontend._loaded[0] if frontend._loaded else frontend._recognizer
        # By its name, a worker loads the same recognizer or fails; it never falls back.
        if isinstance(recognizer, Recognizer) and recognizer.name in frontend.recognizers():
            recognizer = recognizer.name
        choices, model = frontend._host.choices, frontend._recognizer_model
        return cls(sorted(_installed(frontend)), choices, recognizer, model and model.absolute())

    def frontend(self) -> Frontend:
        """The front end, or `WorkerError` if its results could differ from the first one's."""
        # The first one has given any warnings about its plugins.
        with warnings.catch_warnings(action="ignore", category=SayspellWarning):
            made = Frontend(**self.choices, recognizer=self.recognizer, recognizer_model=self.model)
        if differing := sorted(set(self.installed) ^ _installed(made)):
            raise WorkerError(
                f"a worker's plugins differ from this process's, in {', '.join(differing)}; "
                "install the same on both"
            )
        return made


def _installed(frontend: Frontend) -> set[str]:
    """The packages that can change a result."""
    return {f"sayspell {__version__}"} | {
        f"{plugin.name} {plugin.version}"
        for plugin in frontend.plugins
        if plugin.version and not all(hook.startswith("register_") for hook in plugin.hooks)
    }
