"""Normalizing what OpenVoiceOS says."""

from pathlib import Path
from typing import Any

from ovos_config import Configuration
from ovos_plugin_manager.templates.transformers import DialogTransformer

from sayspell.errors import InputError
from sayspell.frontend import Frontend


class NormalizingTransformer(DialogTransformer):
    """Writes a skill's answer out as it is spoken, in the language of the session."""

    def __init__(self, config: dict[str, Any] | None = None) -> None:
        # Low, so that it comes after the transformers that reword or translate.
        super().__init__("ovos-dialog-transformer-sayspell", priority=5, config=config)
        self._frontend = Frontend()
        model = self.config.get("model")
        self._model = Path(model).expanduser() if model else None

    def transform(
        self, dialog: str, context: dict[str, Any] | None = None
    ) -> tuple[str, dict[str, Any] | None]:
        """The spoken form. Text in a language that no plugin normalizes stays as it is."""
        lang = (context or {}).get("session", {}).get("lang") or Configuration()["lang"]
        try:
            return self._frontend.normalize(dialog, lang, self._model).text, context
        except InputError:
            return dialog, context
