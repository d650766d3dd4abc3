"""OpenVoiceOS: the plugins that its `opm.stt` and `opm.transformer.dialog` entry points load."""

from sayspell.extras import needing

with needing("ovos"):
    from sayspell.integrations.ovos._stt import SpellingSTT
    from sayspell.integrations.ovos._transformer import NormalizingTransformer

__all__ = ["NormalizingTransformer", "SpellingSTT"]
