"""The recognizer's contract."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from sayspell.audio import Audio, AudioSource, load_audio
from sayspell.decoding import Decoder
from sayspell.ngram import interpolate, witten_bell
from sayspell.recognizer import PHONE_TOKENS, Lattice, Recognizer
from sayspell.testing._promises import require
from sayspell.text import spoken
from sayspell.text.phones import PHONES

_DEPTH = 20


def check_recognizer(
    recognizer: Recognizer, spelled: AudioSource, spelling: str, said: AudioSource
) -> None:
    """Check a recognizer's lattices.

    `spelled` is a clear recording of `spelling` being spelled, and `said` one of any word.
    """
    require(isinstance(recognizer, Recognizer), "a recognizer has a name and a listen method")
    spelled, said = load_audio(spelled), load_audio(said)
    heard = recognizer.listen(spelled)
    letters, phones = heard.letters(), recognizer.listen(said).phones()
    _check_lattice(letters, spoken.TOKENS, spelled)
    _check_lattice(phones, PHONE_TOKENS, said)

    for audio in (spelled, spelled.resampled(44100)):
        found = _sequences(recognizer.listen(audio).letters(), spoken.ALPHABET)
        require(tuple(spelling) in found, f"{spelling!r} is among the best at {audio.rate} Hz")
    require(any(_sequences(phones, PHONES)[:1]), "phones are heard in the said word")
    _check_bias(letters, spoken.ALPHABET)
    _check_bias(phones, PHONES)

    for samples in (np.zeros(0), np.zeros(1), np.zeros(16000)):
        silence = Audio(samples, 16000)
        quiet = recognizer.listen(silence)
        _check_lattice(quiet.letters(), spoken.TOKENS, silence)
        _check_lattice(quiet.phones(), PHONE_TOKENS, silence)
        require(_sequences(quiet.letters(), spoken.ALPHABET)[0] == (), "silence spells nothing")

    jobs: list[Callable[[], Lattice]] = [heard.letters]
    jobs += [lambda: recognizer.listen(spelled).letters()] * 2
    with ThreadPoolExecutor(len(jobs)) as threads:
        for again in threads.map(lambda job: job(), jobs):
            same = again.best_path() == letters.best_path()
            require(same, "the same audio gives the same tokens, later and in any thread")


def _check_lattice(lattice: Lattice, tokens: tuple[str, ...], audio: Audio) -> None:
    require(tuple(lattice.tokens) == tokens, "a lattice is over the agreed tokens")
    totals = np.exp(lattice.log_probs).sum(axis=1)
    require(np.allclose(totals, 1, atol=1e-3), "each frame's probabilities sum to 1")
    times = np.concatenate([[0], lattice.times, [audio.seconds + 0.1]])
    require(bool((np.diff(times) >= 0).all()), "the times run forward, inside the recording")


def _check_bias(lattice: Lattice, symbols: tuple[str, ...]) -> None:
    found = [sequence for sequence in _sequences(lattice, symbols) if sequence]
    require(len(found) > 1, "a lattice holds more than one reading")
    bias = witten_bell(symbols, [found[1]], order=len(found[1]) + 2, weights=[1e6])
    model = interpolate(witten_bell(symbols, [symbols], 1), bias, 1 - 1e-6)
    best = Decoder(lattice).nbest(model, 1, lm_weight=1.0, margin=40)[0]
    require(best.symbols == found[1], "a language model can bring the second reading to the top")


def _sequences(lattice: Lattice, symbols: tuple[str, ...]) -> list[tuple[str, ...]]:
    uniform = witten_bell(symbols, [symbols], 1)
    return [entry.symbols for entry in Decoder(lattice).nbest(uniform, _DEPTH, margin=30)]
