"""The frozen Whisper encoder, on onnxruntime."""

import os
from itertools import pairwise
from pathlib import Path

import numpy as np
import onnxruntime
from numpy.typing import NDArray

from sayspell import Audio
from sayspell_recognizers.whisper_ctc.shape import FRAME_SAMPLES
from sayspell_recognizers.whisper_ctc.spectrum import RATE, log_mel
from sayspell_recognizers.whisper_ctc.weights import converted_encoder

Samples = NDArray[np.float32]

# The heads were trained on little that is longer.
_LONGEST_WINDOW_FRAMES = 750
_QUIET_FRAMES = 11
_LONG_QUIET_FRAMES, _LEAD_FRAMES = 200, 50


def new_session(graph: bytes) -> onnxruntime.InferenceSession:
    """A session on up to four cores, or on as many as `OMP_NUM_THREADS` says."""
    options = onnxruntime.SessionOptions()
    threads = os.environ.get("OMP_NUM_THREADS", "")
    options.intra_op_num_threads = (
        int(threads) if threads.isdecimal() else min(4, os.cpu_count() or 1)
    )
    # Between calls the cores are needed for the search, and by the assistant.
    options.add_session_config_entry("session.force_spinning_stop", "1")
    options.log_severity_level = 3
    session = onnxruntime.InferenceSession(graph, options, providers=["CPUExecutionProvider"])
    # It holds on to the graph only in case it has to start again with another provider.
    session.disable_fallback()
    session._model_bytes = None
    return session


class Encoder:
    """Whisper-base's encoder, from the hub or from a folder with its `model.safetensors`."""

    def __init__(self, folder: Path | None = None) -> None:
        self._session = new_session(converted_encoder(folder))

    def encode(self, audio: Audio) -> NDArray[np.float32]:
        """A row of features for each 20 ms."""
        samples = audio.resampled(RATE).leveled().samples
        frames = max(4, -(-len(samples) // FRAME_SAMPLES))
        samples = np.pad(samples, (0, frames * FRAME_SAMPLES - len(samples)))
        spectra = (log_mel(window)[None] for part in _parts(samples) for window in _windows(part))
        return np.concatenate([self._session.run(None, {"input": mel})[0][0] for mel in spectra])


def _parts(samples: Samples) -> list[Samples]:
    """Cut shortly before a long quiet ends: late in an empty window, the heads lose letters."""
    powers = samples.reshape(-1, FRAME_SAMPLES).var(axis=1)
    loud = np.flatnonzero(powers > powers.max() / 100)
    starts = loud[np.diff(loud, prepend=0) > _LONG_QUIET_FRAMES] - _LEAD_FRAMES
    return np.split(samples, starts * FRAME_SAMPLES)


def _windows(samples: Samples) -> list[Samples]:
    """Cut long audio where it is quietest."""
    powers = (samples.reshape(-1, FRAME_SAMPLES) ** 2).mean(axis=1)
    around = np.convolve(powers, np.hanning(_QUIET_FRAMES), "same")
    cuts = [0]
    while len(powers) - cuts[-1] > _LONGEST_WINDOW_FRAMES:
        first = cuts[-1] + _LONGEST_WINDOW_FRAMES // 2
        last = min(cuts[-1] + _LONGEST_WINDOW_FRAMES, len(powers) - _LONGEST_WINDOW_FRAMES // 4)
        cuts.append(first + int(around[first:last].argmin()))
    return [
        samples[a * FRAME_SAMPLES : b * FRAME_SAMPLES] for a, b in pairwise([*cuts, len(powers)])
    ]
