"""Finding the end of a turn: soon after a command, and later after a spelling."""

import asyncio
import time
from collections.abc import Callable
from functools import cached_property

from sayspell.audio import Audio
from sayspell.dialogue._turns import FRAME_SECONDS, Framer, Voice, frames_in
from sayspell.integrations.wyoming._request import Request

COMMAND_QUIET_SECONDS = 0.7
"""What Home Assistant's own detector waits by default."""

_SPELLING_QUIET_SECONDS = 2.0
_LONGEST_COMMAND_SECONDS, _LONGEST_SPELLING_SECONDS = 15, 60
# The speech is judged during the wait, so that a command does not wait for that as well.
_JUDGING_FRAMES = frames_in(0.25)
_POLL_SECONDS = 0.03
# A client that sends a file has its next words, or its audio-stop, on the way. So a pause counts
# only if some of it passes on the clock too.
_REAL_QUIET_SECONDS = 0.3


class Endpointer:
    """Follows one turn, in the time of its audio.

    `is_spelling` tells whether the speech so far may be a spelling. It is asked at pauses.
    """

    def __init__(self, is_spelling: Callable[[], bool], quiet_seconds: float) -> None:
        self._is_spelling, self._quiet_seconds = is_spelling, quiet_seconds
        self._framer = Framer(16000)
        self._frames = self._quiet = 0
        self._verdict: bool | None = None
        self._has_spelled = False
        self.speech_frames = 0

    @cached_property
    def _voice(self) -> Voice:
        return Voice()

    @property
    def seconds(self) -> float:
        """How much audio has been fed."""
        return self._frames * FRAME_SECONDS

    def feed(self, audio: Audio) -> None:
        """Take the next stretch of the turn."""
        for frame in self._framer.frames(audio):
            self._frames, self._quiet = self._frames + 1, self._quiet + 1
            if self._voice.is_in(frame, in_turn=self.speech_frames > 0):
                self.speech_frames, self._quiet, self._verdict = self.speech_frames + 1, 0, None
        is_due = self._quiet >= _JUDGING_FRAMES or (
            self.seconds >= _LONGEST_COMMAND_SECONDS and not self._has_spelled
        )
        if is_due and self.speech_frames and self._verdict is None:
            self._verdict = self._is_spelling()
            self._has_spelled |= self._verdict

    @property
    def has_paused(self) -> bool:
        """Whether the quiet since the last speech is long enough to end the turn."""
        if self._verdict is None:
            return False
        wait = max(self._quiet_seconds, _SPELLING_QUIET_SECONDS if self._verdict else 0)
        return self._quiet * FRAME_SECONDS >= wait - FRAME_SECONDS

    @property
    def is_too_long(self) -> bool:
        """Whether nobody has spoken, or a television never stops."""
        longest = _LONGEST_SPELLING_SECONDS if self._has_spelled else _LONGEST_COMMAND_SECONDS
        return self.seconds >= longest


async def end_of_turn(request: Request, endpointer: Endpointer) -> None:
    """Return once the audio that is arriving in `request` holds a whole turn."""
    began = spoke = time.monotonic()
    while True:
        await asyncio.sleep(_POLL_SECONDS)
        now, before = time.monotonic(), endpointer.speech_frames
        if (audio := request.new_audio()).seconds:
            await asyncio.to_thread(endpointer.feed, audio)
        if endpointer.speech_frames > before:
            spoke = now
        is_quiet, is_live = now - spoke >= _REAL_QUIET_SECONDS, now - began > endpointer.seconds / 2
        if (endpointer.has_paused and is_quiet) or (
            endpointer.is_too_long and (is_quiet or is_live)
        ):
            return
