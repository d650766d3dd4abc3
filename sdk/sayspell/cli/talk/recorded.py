"""Dialogues over a recording of the person's side."""

from collections.abc import Callable, Generator, Iterable, Iterator

from sayspell.audio import Audio
from sayspell.dialogue import Dialogue, Event, SpeechStarted

_CHUNKS_A_SECOND = 10  # what follows a dialogue's end in its last chunk is lost


def recorded_events(
    blocks: Iterable[Audio], begin: Callable[[], Dialogue]
) -> Generator[Event, None, None]:
    """A dialogue, and another each time that speech follows the end of one."""
    dialogue = begin()
    # Nothing is shown until the first block has been read, or a later dialogue hears speech.
    held, is_wanted = dialogue.start(), True
    for chunk in _chunks(blocks):
        held += dialogue.feed(chunk)
        if is_wanted or any(isinstance(event, SpeechStarted) for event in held):
            yield from held
            held, is_wanted, dialogue.prompt_playing = [], True, False
        if dialogue.done:
            dialogue = begin()
            held, is_wanted = dialogue.start(), False
            dialogue.prompt_playing = True  # so that it waits without timing out
    held += dialogue.finish()
    if is_wanted or any(isinstance(event, SpeechStarted) for event in held):
        yield from held


def _chunks(blocks: Iterable[Audio]) -> Iterator[Audio]:
    for block in blocks:
        size = block.rate // _CHUNKS_A_SECOND
        for start in range(0, len(block.samples), size):
            yield Audio(block.samples[start : start + size], block.rate)
