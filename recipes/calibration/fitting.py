"""The judged hits that calibrators are fitted to."""

from dataclasses import replace
from functools import partial
from itertools import chain, groupby, islice
from pathlib import Path

import numpy as np

from recipes.calibration.judging import choose_queries
from recipes.calibration.searches import collection, in_phones, in_words
from recipes.speech.bank import DEV_SPEAKERS, load_takes
from recipes.speech.channels import Channels
from sayspell import Hit
from sayspell_plugins.calibration.train import Judged

_READERS = sorted(name.partition("-")[2] for name in DEV_SPEAKERS if name.startswith("librispeech"))
# A few of the commonest words too, or the shortest class would know only rare ones.
_SHORT_QUERIES = "all are but can did go had him man me new no not now old one out saw see two up"
_MOST_HITS = 40


def judged_searches(corpora: Path, work: Path) -> list[list[Judged]]:
    """Hybrid, phone, word and plain hits, in recordings as they are and through bad channels."""
    read = [take for take in load_takes(work, dev=False) if take.speaker.startswith("librispeech")]
    channels = Channels(corpora, [take.samples() for take in read[::9]])
    noisy = partial(channels.random, rng=np.random.default_rng(0))
    searches = []
    for name, channel, words in (("dev", np.asarray, 900), ("dev-noisy", noisy, 450)):
        indexed = collection(corpora, work, name, _READERS, channel)
        queries = [*chain(*choose_queries(corpora, indexed.truth, words).values())]
        hits = _best_of_each_query(indexed.raw_hits([*queries, *_SHORT_QUERIES.split()]))
        plain = [replace(hit, word_raw=None) for hit in in_words(hits)]
        hybrid = [hit for hit in hits if hit.word_raw is not None]
        for view in (hybrid, in_phones(hits), in_words(hits), plain):
            searches.append(indexed.truth.judged(sorted(view, key=lambda hit: -hit.raw)))
    return searches


def _best_of_each_query(hits: list[Hit]) -> list[Hit]:
    by_query = groupby(hits, lambda hit: hit.query)
    return [hit for _, group in by_query for hit in islice(group, _MOST_HITS)]
