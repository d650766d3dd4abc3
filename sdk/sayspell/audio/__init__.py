"""Samples with their rate, and reading them from files."""

from sayspell.audio._audio import Audio
from sayspell.audio._files import MAX_SECONDS, AudioSource, load_audio

__all__ = ["MAX_SECONDS", "Audio", "AudioSource", "load_audio"]
