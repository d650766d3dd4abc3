"""Training a segmenter from a pronouncing dictionary, and scoring one."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from functools import partial
from itertools import pairwise

from sayspell import InputError
from sayspell.executor import gather
from sayspell.io.dictionaries import Entry, read_dictionary
from sayspell.io.files import StrPath
from sayspell.training.alignment import align
from sayspell.training.heldout import hold_out
from sayspell_plugins.segmentation.aligned import AlignedModel
from sayspell_plugins.segmentation.boundaries import boundaries
from sayspell_plugins.segmentation.profiles import ProfileModel
from sayspell_plugins.segmentation.segmenter import Segmenter

Boundaries = Mapping[str, Sequence[bool]]
"""For each word and each gap between its letters, whether a segment starts there."""


def train(method: str, entries: Sequence[Entry]) -> Segmenter:
    """A segmenter from words of letters alone."""
    alphabet = "".join(sorted({letter for word, _ in entries for letter in word}))
    if method == "profiles":
        return Segmenter(ProfileModel.train(entries), alphabet)
    return Segmenter(AlignedModel.train(aligned_boundaries(entries)), alphabet)


def aligned_boundaries(entries: Sequence[Entry]) -> Boundaries:
    """The boundaries that aligning each word's first pronunciation gives."""
    found: dict[str, list[bool]] = {}
    for (word, _), graphones in zip(entries, align(entries), strict=True):
        if graphones and word not in found:
            found[word] = boundaries(graphones)
    if not found:
        raise InputError("every word has over twice as many phones as letters")
    return found


def geminate_rule(word: str) -> list[bool]:
    """The paper's baseline: a segment starts at every letter but the second of a double."""
    return [first != second for first, second in pairwise(word)]


def total_error_rate(segment: Callable[[str], Sequence[bool]], wanted: Boundaries) -> float:
    """Missed and false boundaries, as a share of all gaps between letters."""
    gaps = [pair for word in wanted for pair in zip(segment(word), wanted[word], strict=True)]
    return sum(found != right for found, right in gaps) / len(gaps)


def train_from_dictionary(
    data: StrPath, output: StrPath, method: str, executor: Executor | None = None
) -> dict[str, float]:
    """Score a model on words that it has not seen, then save one that has seen them all."""
    entries = [entry for entry in read_dictionary(data) if entry[0].isalpha() and len(entry[0]) > 1]
    if not entries:
        raise InputError(f"{data}: no word is a run of two or more letters")
    jobs = partial(_trial, method, entries), partial(train, method, entries)
    figures, segmenter = gather(executor, jobs)
    segmenter.save(output)
    return {"words": len(dict(entries)), **figures}


def _trial(method: str, entries: Sequence[Entry]) -> dict[str, float]:
    training, held_out = hold_out(entries, lambda entry: entry[0])
    aligned = aligned_boundaries(entries)
    wanted = {word: aligned[word] for word, _ in held_out if word in aligned}
    figures: dict[str, float] = {"held_out": len(wanted)}
    if wanted:
        model = train(method, training).model
        figures["total_error_rate"] = total_error_rate(model.boundaries, wanted)
        figures["geminate_rule_error_rate"] = total_error_rate(geminate_rule, wanted)
    return figures
