"""Loading and compiling all that a dialogue will need."""

from pathlib import Path
from typing import TYPE_CHECKING

from sayspell.audio import load_audio
from sayspell.dialogue._answers import spoken_answer
from sayspell.dialogue._live import letters_heard
from sayspell.dialogue._turns import Voice

if TYPE_CHECKING:
    from sayspell.frontend import Frontend

# Any plugin loads what it needs at its first use, and silence would not reach most of them.
_SAID_AND_SPELLED = Path(__file__).with_name("warm-up.ogg")


def warm_up(frontend: "Frontend") -> None:
    """Learn a word from a short synthetic recording, and throw it away."""
    Voice()
    audio = load_audio(_SAID_AND_SPELLED)
    heard = frontend.recognizer.listen(audio)
    letters_heard(heard.letters())
    spoken_answer(heard, frontend)
    frontend.acquire_word(audio)
