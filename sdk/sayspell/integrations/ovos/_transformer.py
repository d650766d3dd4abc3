"""Normalizing what OpenVoiceOS says."""

from pathlib import Path
from typing import Any

from ovos_config import Configuration
from ovos_plugin_manager.templates.transformers import DialogTransformer

from sayspell.errors import InputError
from sayspell.frontend import Frontend
from sayspell.lexicon import Lexicon
from sayspell.text.voices import check_voice


class NormalizingTransformer(DialogTransformer):
    """Writes a skill's answer out as it is spoken, in the language of the session.

    Its `lexicon` and `voice` are by default those of the STT plugin.
    """

    def __init__(self, config: dict[str, Any] | None = None) -> None:
        # Low, so that it comes after the transformers that reword or translate.
        super().__init__("ovos-dialog-transformer-sayspell", priority=5, config=config)
        settings = Configuration().get("stt", {}).get("ovos-stt-plugin-sayspell", {}) | self.config
        lexicon = Lexicon(Path(path).expanduser()) if (path := settings.get("lexicon")) else None
        self._frontend = Frontend(lexicon=lexicon)
        self._voice = settings.get("voice", "respell" if path else None)
        check_voice(self._voice)
        model = self.config.get("model")
        self._model = Path(model).expanduser() if model else None

    def transform(
        self, dialog: str, context: dict[str, Any] | None = None
    ) -> tuple[str, dict[str, Any] | None]:
        """The spoken form. Text in a language that no plugin normalizes stays as it is."""
        lang = (context or {}).get("session", {}).get("lang") or Configuration()["lang"]
        try:
            spoken = self._frontend.normalize(dialog, lang, self._model, voice=self._voice)
        except InputError:
            return dialog, context
        return spoken.text, context
