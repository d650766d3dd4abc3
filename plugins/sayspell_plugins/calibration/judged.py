"""Training on a user's file of judged hits."""

import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from unicodedata import normalize

import numpy as np

from sayspell import Frontend, Hit, InputError
from sayspell.io.textfiles import Row, parse_table, read_lines
from sayspell.training.heldout import hold_out
from sayspell.training.metrics import calibration_error
from sayspell_plugins.calibration.model import Calibrator
from sayspell_plugins.calibration.train import Judged, fit_calibrator

_ANSWERS = dict.fromkeys(("1", "1.0", "true", "t", "yes", "y"), True)
_ANSWERS |= dict.fromkeys(("0", "0.0", "false", "f", "no", "n"), False)


def train_from_file(
    data: Path, output: Path, frontend: Frontend, method: str, rho: float
) -> dict[str, float]:
    """Fit to all hits. The errors are measured on a tenth of the queries, by a fit to the rest."""
    if not 0 < rho <= 1:
        raise InputError(f"rho must be above 0 and at most 1, not {rho}")
    judged = [_judged(data, row) for row in _rows(data)]
    right = sum(correct for _, correct in judged)
    if not 0 < right < len(judged):
        raise InputError(
            f"{data}: both right and wrong hits are needed; {right} of {len(judged)} are right"
        )

    def fit(examples: Sequence[Judged]) -> Calibrator:
        # With plain copies, the model can also take hits of a kind that it has not seen.
        sourced = [(h, c) for h, c in examples if (h.phone_raw, h.word_raw) != (None, None)]
        plain = [(replace(h, phone_raw=None, word_raw=None), c) for h, c in examples]
        return fit_calibrator([sourced, plain], frontend, method, rho)

    figures: dict[str, float] = {"hits": len(judged), "correct": right}
    training, held = hold_out(judged, lambda pair: pair[0].query)
    if held:
        hits = fit(training).calibrate([hit for hit, _ in held], frontend)
        correct = np.array([answer for _, answer in held], float)
        raw, mapped = np.array([(hit.raw, hit.confidence) for hit in hits]).T
        figures["held_out_hits"] = len(held)
        figures["calibration_error_before"] = calibration_error(raw, correct)
        figures["calibration_error_after"] = calibration_error(mapped, correct)
    fit(judged).save(output)
    return figures


def _rows(path: Path) -> Iterator[Row]:
    lines = read_lines(path)
    if not next(filter(None, map(str.strip, lines)), "").startswith("{"):
        yield from parse_table(lines, path, ["query", "raw", "correct"])
        return
    for number, line in enumerate(lines, 1):
        try:
            fields = json.loads(line).items() if line.strip() else ()
        except (ValueError, AttributeError, RecursionError):
            raise InputError(f"{path}: line {number}: not a JSON object") from None
        if fields:
            yield Row(number, {key.lower(): str(cell) for key, cell in fields if cell is not None})


def _judged(path: Path, row: Row) -> Judged:
    def refuse(column: str, wanted: str) -> InputError:
        found = row.cells.get(column, "")[:20]
        return InputError(f"{path}: line {row.line}: {column} must be {wanted}, not {found!r}")

    def posterior(column: str) -> float:
        try:
            value = float(row.cells.get(column, "").replace(",", "."))
        except ValueError:
            value = math.nan
        if not 0 <= value < 1.01:
            raise refuse(column, "a number from 0 to 1")
        return value

    if not (query := " ".join(normalize("NFC", row.cells.get("query", "")).split())):
        raise refuse("query", "a word or a phrase")
    if (correct := _ANSWERS.get(row.cells.get("correct", "").lower())) is None:
        raise refuse("correct", "1 or 0, true or false, or yes or no")
    phones, words = (posterior(c) if row.cells.get(c) else None for c in ("phone_raw", "word_raw"))
    return Hit(query, "", 0.0, 0.0, posterior("raw"), None, phones, words), correct
