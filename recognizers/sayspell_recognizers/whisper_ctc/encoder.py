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
# Whisper learned on padded audio. A lone word with no quiet after it gets a tenth more errors.
_SHORTEST_WINDOW_FRAMES = 100
_QUIET_FRAMES = 11
_FRAMES_BEFORE_SOUND, _FRAMES_AFTER_SOUND = 8, 10
# Ratios of power: to the noise floor, and to the loudest frame.
_ABOVE_FLOOR, _INAUDIBLE, _SURELY_SOUND = 4.0, 3e-5, 3e-3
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

    def encode(self, audio: Audio) -> tuple[NDArray[np.float32], NDArray[np.bool_]]:
        """A row of features for each 20 ms outside long pauses, and which frames those are."""
        samples = audio.resampled(RATE).leveled().samples
        frames = max(4, -(-len(samples) // FRAME_SAMPLES))
        samples = np.pad(samples, (0, frames * FRAME_SAMPLES - len(samples)))
        kept = _outside_pauses(samples)
        samples = samples.reshape(-1, FRAME_SAMPLES)[kept].ravel()
        windows = [window for part in _parts(samples) for window in _windows(part)]
        return np.concatenate([self._encode_window(window) for window in windows]), kept

    def _encode_window(self, samples: Samples) -> NDArray[np.float32]:
        padded = np.pad(
            samples, (0, max(_SHORTEST_WINDOW_FRAMES * FRAME_SAMPLES - len(samples), 0))
        )
        features = self._session.run(None, {"input": log_mel(padded)[None]})[0][0]
        return np.asarray(features[: len(samples) // FRAME_SAMPLES])


def _outside_pauses(samples: Samples) -> NDArray[np.bool_]:
    """The frames near sound. A pause is both near the noise floor and far below the speech."""
    # The first difference keeps a weak fricative above a rumble.
    powers = np.diff(samples, prepend=0).reshape(-1, FRAME_SAMPLES).var(axis=1)
    floor, peak = np.quantile(powers, 0.1), powers.max()
    is_sound = powers >= np.clip(floor * _ABOVE_FLOOR, peak * _INAUDIBLE, peak * _SURELY_SOUND)
    reach = np.ones(_FRAMES_BEFORE_SOUND + 1 + _FRAMES_AFTER_SOUND)
    return np.convolve(is_sound, reach)[_FRAMES_BEFORE_SOUND:-_FRAMES_AFTER_SOUND] > 0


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
