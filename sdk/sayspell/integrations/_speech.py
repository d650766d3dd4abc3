"""Text on its way to a framework's voice."""

from sayspell.dialogue import Prompt
from sayspell.frontend import Frontend
from sayspell.io.files import StrPath
from sayspell.text.normalization import TextStream


def spoken_stream(
    frontend: Frontend, lang: str, model: StrPath | None, voice: str | None
) -> TextStream:
    """A normalizer that holds no word back for longer than it must."""
    return frontend.normalize_stream(lang, model, voice=voice, early=True)


def spoken_prompt(prompt: Prompt, voice: str | None) -> str:
    """A prompt in a voice's markup. One that asks about a sound is respelled if there is none."""
    return prompt.for_voice(voice or ("respell" if prompt.expects == "sound" else None))
