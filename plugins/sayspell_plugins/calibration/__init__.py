"""Confidences that mean what they say: Yu, Zhang and Seide's mapping of posteriors."""

from collections.abc import Sequence
from pathlib import Path

from sayspell import Frontend, Hit, Trainer, hookimpl
from sayspell_plugins.calibration.trainer import TRAINER


@hookimpl
def calibrate_hits(hits: Sequence[Hit], model: Path | None, frontend: Frontend) -> list[Hit]:
    from sayspell_plugins.calibration.model import SHIPPED_MODEL, load_calibrator

    return load_calibrator(model or SHIPPED_MODEL).calibrate(hits, frontend)


@hookimpl
def register_trainers() -> list[Trainer]:
    return [TRAINER]
