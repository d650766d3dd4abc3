"""Noticing a file's name where a command expects text."""

import os
import re

from sayspell.io.outputs import RECORDING, kind_of

_RECORDING_NAME = re.compile(r"(?i)\S+\.(wav|flac|mp3|ogg|opus|m4a|webm)")


def names_a_file(argument: str) -> bool:
    """Whether an argument is a file's name. A bare word is text, even if a file has that name."""
    return bool(os.path.splitext(argument)[1].strip(".")) and os.path.isfile(argument)


def names_a_recording(argument: str) -> bool:
    """Whether an argument is a recording's name, even a mistyped one."""
    is_recording = names_a_file(argument) and kind_of(argument) == RECORDING
    return is_recording or bool(_RECORDING_NAME.fullmatch(argument[:4096]))
