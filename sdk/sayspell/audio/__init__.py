"""Samples with their rate, and reading them from files."""

from sayspell.audio._audio import Audio
from sayspell.audio._files import MAX_SECONDS, AudioSource, audio_seconds, load_audio, read_blocks

__all__ = ["MAX_SECONDS", "Audio", "AudioSource", "audio_seconds", "load_audio", "read_blocks"]
