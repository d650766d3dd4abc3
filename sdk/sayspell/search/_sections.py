"""Cuts a recording at quiet points into sections that can be recognized independently."""

from collections.abc import Iterable, Iterator

import numpy as np

from sayspell.audio import Audio

_LONGEST_SECONDS = 120
_EARLIEST_CUT, _LATEST_CUT = 90, 115
_STEPS_A_SECOND, _PAUSE_STEPS = 100, 40


def sections(blocks: Iterable[Audio]) -> Iterator[tuple[float, Audio]]:
    """Each section's start in seconds, and its sound. Cuts fall where it is quietest."""
    held: list[Audio] = []
    start = count = 0
    for block in blocks:
        held.append(block)
        count += len(block.samples)
        while count > _LONGEST_SECONDS * block.rate:
            audio = _joined(held)
            cut = _quietest(audio)
            yield start / audio.rate, Audio(audio.samples[:cut], audio.rate)
            held, start, count = [Audio(audio.samples[cut:], audio.rate)], start + cut, count - cut
    yield start / held[0].rate, _joined(held)


def _joined(blocks: list[Audio]) -> Audio:
    return Audio(np.concatenate([block.samples for block in blocks]), blocks[0].rate)


def _quietest(audio: Audio) -> int:
    first, step = _EARLIEST_CUT * audio.rate, audio.rate // _STEPS_A_SECOND
    count = (_LATEST_CUT - _EARLIEST_CUT) * _STEPS_A_SECOND
    powers = audio.samples[first : first + count * step].reshape(count, step).var(axis=1)
    around = np.convolve(powers, np.hanning(_PAUSE_STEPS), "valid")
    return first + (int(around.argmin()) + _PAUSE_STEPS // 2) * step
