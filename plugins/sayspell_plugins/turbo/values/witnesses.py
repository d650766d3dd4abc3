"""One giving of a name as lattices for the word search, which knows nothing of keywords."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

import numpy as np
from numpy.typing import NDArray

from sayspell.decoding import NOTHING, Cue, Slot, Step
from sayspell.recognizer import Heard, Lattice
from sayspell.text import spoken
from sayspell_plugins.turbo.values.whole_words import LEAD_SECONDS

_NEVER, _MARGIN_SECONDS = -30.0, 0.3
_NUMBER_IN_A_NAME = -5.0
_NUMBERS = (*spoken.DIGITS, *spoken.TEENS, *spoken.TENS, spoken.HUNDRED, spoken.THOUSAND)


@dataclass(frozen=True)
class Excerpt:
    """A recording with some of its words taken out."""

    letter_lattice: Lattice
    phone_lattice: Lattice

    def letters(self) -> Lattice:
        return self.letter_lattice

    def phones(self) -> Lattice:
        return self.phone_lattice


def excerpt(heard: Heard, slots: list[Slot], steps: list[Step], is_name: bool) -> Heard:
    """What would have been heard if the person had said only these steps, in plain tokens."""
    replaced = _replacements(steps, is_name)
    if not is_name and not replaced and [step.slot for step in steps] == slots:
        return heard
    silenced = {step.slot.frames.start for place, step in enumerate(steps) if place in replaced}
    kept = {step.slot.frames.start for step in steps} - silenced
    letters = _letters(heard.letters(), steps, replaced, is_name)
    return Excerpt(letters, _phones(heard.phones(), slots, kept))


def _replacements(steps: list[Step], is_name: bool) -> dict[int, str]:
    """The token that stands in for each step that the spelling grammar would misread."""
    writing = [place for place, step in enumerate(steps) if step.text] or [0]
    has_label = any(step.token in ("key:name", "key:surname") for step in steps)
    replaced: dict[int, str] = {}
    for place, (_, token, text, cue, _) in enumerate(steps):
        is_inside = writing[0] < place < writing[-1]
        if text == " " and len(steps[place].slot.costs) == 1:
            replaced[place] = " "
        elif cue == Cue.COUNT:
            replaced[place] = spoken.DOUBLE if token == "2" else spoken.TRIPLE
        elif cue == Cue.SAID_NEXT and token.startswith("code:"):
            replaced[place] = spoken.other_word(token[-1])
        elif cue is None or text or cue in (Cue.PREFIX, Cue.UPPER, Cue.LOWER):
            continue
        elif token.startswith("key:"):  # outside, it may be the said word
            if is_inside or has_label or cue != Cue.ASIDE:
                replaced[place] = NOTHING
        elif token.startswith("word:"):
            if is_inside and (is_name or cue != Cue.UNKNOWN):
                replaced[place] = NOTHING
        elif token in spoken.ALPHABET and (is_name or place or token == "1"):
            replaced[place] = NOTHING  # as the B of "not B"
    # The words of a last letter's accent lie outside.
    for place in range(writing[-1] + 1, len(steps)):
        if steps[place].token == "key:with":
            replaced |= dict.fromkeys(range(place, len(steps)), NOTHING)
    return replaced


def _letters(
    lattice: Lattice, steps: list[Step], replaced: dict[int, str], is_name: bool
) -> Lattice:
    columns = {token: column for column, token in enumerate((NOTHING, *lattice.tokens))}
    rows, peaks, length = [], [], 0
    for place, step in enumerate(steps):
        own = lattice.log_probs[step.slot.frames].copy()
        peak = int(np.searchsorted(lattice.times[step.slot.frames], step.slot.time))
        if place in replaced:
            own[:] = _NEVER
            heard = np.where(np.arange(len(own)) == peak, columns[replaced[place]], 0)
            own[np.arange(len(own)), heard] = 0.0
        elif is_name and _is_overruled(step, own, columns):
            own, peak = _frames(step.slot, columns), 1
        rows.append(own)
        peaks.append(length + peak)
        length += len(own)
    log_probs = np.concatenate(rows)
    if is_name:
        as_in, four = columns[spoken.AS_IN], columns["4"]
        log_probs[:, as_in] = np.logaddexp(log_probs[:, as_in], log_probs[:, four])
        log_probs[:, [columns[token] for token in _NUMBERS]] += _NUMBER_IN_A_NAME
    places, times = zip(*_word_times(steps, replaced), strict=True)
    anchors = [-1, *(peaks[place] for place in places), length]
    times = (times[0] - _MARGIN_SECONDS, *times, times[-1] + _MARGIN_SECONDS)
    return Lattice(lattice.tokens, log_probs, np.interp(np.arange(length), anchors, times))


def _is_overruled(step: Step, log_probs: NDArray[np.float32], columns: dict[str, int]) -> bool:
    """Whether the phones made a letter the likeliest that leads in none of its frames."""
    best = step.slot.best
    return best in spoken.LETTERS and columns[best] not in log_probs.argmax(axis=1)


def _frames(slot: Slot, columns: dict[str, int]) -> NDArray[np.float32]:
    """A slot as one frame between two blanks."""
    frames = np.full((3, len(columns)), _NEVER, np.float32)
    frames[::2, 0] = 0.0
    for token, cost in slot.costs.items():
        coarse = spoken.COARSE_TOKEN.get(token, token) or NOTHING
        column = columns.get(coarse, columns[spoken.FILLER])
        frames[1, column] = np.logaddexp(frames[1, column], -cost)
    return frames


def _word_times(steps: list[Step], replaced: dict[int, str]) -> Iterator[tuple[int, float]]:
    """Each word's place and time. What a slip took must not look like a pause between names."""
    said = [step.slot.time for step in steps if step.text]
    usual_gap = median([abs(after - before) for before, after in pairwise(said)] or [0.3])
    shift, end, last_time, is_after_cut = 0.0, 0, None, False
    for place, step in enumerate(steps):
        is_after_cut |= step.slot.frames.start != end
        end = step.slot.frames.stop
        if replaced.get(place) == NOTHING:
            is_after_cut |= step.cue != Cue.UNKNOWN
        elif step.token != NOTHING:
            if is_after_cut and last_time is not None:
                shift = last_time + usual_gap - step.slot.time
            is_after_cut = False
            last_time = step.slot.time + shift if step.text or last_time is not None else None
            yield place, step.slot.time + shift


def _phones(lattice: Lattice, slots: list[Slot], kept: set[int]) -> Lattice:
    """The phone lattice, blank but for the words whose slots start at the `kept` frames."""
    words = [slot for slot in slots if slot.best != NOTHING]
    owners = np.searchsorted([slot.time - LEAD_SECONDS for slot in words], lattice.times, "right")
    is_kept = np.array([True, *(slot.frames.start in kept for slot in words)])[owners]
    log_probs = lattice.log_probs.copy()
    log_probs[~is_kept] = _NEVER
    log_probs[~is_kept, 0] = 0.0
    return Lattice(lattice.tokens, log_probs, lattice.times)
