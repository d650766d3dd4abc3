"""Rebuild the default recognizer's heads from the bank. A stopped run resumes."""

import shutil
import subprocess
from collections.abc import Sequence

from recipes.corpora import PROJECT, recipe_parser
from recipes.speech.features import cache_features
from recipes.speech.mixing import FOLDS
from sayspell_recognizers.whisper_ctc.shape import SHIPPED_HEADS
from sayspell_recognizers.whisper_ctc.train import average_heads, train

_FIRST_HEADS = "4f72e52:recognizers/sayspell_recognizers/whisper_ctc/heads.npz"
_SHARDS = {"dev": 1, "real": 104, "synthetic": 76, **dict.fromkeys(FOLDS, 4)}
_COMMON_SHARES = {"real": 0.56, "synthetic": 0.44}
# Fast learning of the keywords costs accuracy in noise, which a mean with the first heads restores.
_FAST_STEPS, _FAST_RATE = 4500, 1e-3
_COMMON_STEPS, _COMMON_RATE = 2500, 2.5e-4
# The callers are few, so they come last and briefly; heads without a fold then cost little.
_CALLERS_SHARE, _CALLERS_STEPS, _CALLERS_RATE = 0.3, 500, 2.5e-4


def _with_callers(folds: Sequence[str]) -> dict[str, float]:
    others = {part: share * (1 - _CALLERS_SHARE) for part, share in _COMMON_SHARES.items()}
    return others | dict.fromkeys(folds, _CALLERS_SHARE / len(folds))


def main() -> None:
    arguments = recipe_parser(__doc__).parse_args()
    features, heads = arguments.work / "features", arguments.work / "heads"
    for part, shards in _SHARDS.items():
        cache_features(arguments.corpora, arguments.work, part, shards)
    heads.mkdir(exist_ok=True)
    first, fast, mean, common = (heads / f"{n}.npz" for n in ("first", "fast", "mean", "common"))
    first.write_bytes(subprocess.check_output(["git", "show", _FIRST_HEADS], cwd=PROJECT))
    train(features, fast, _FAST_STEPS, _COMMON_SHARES, first, _FAST_RATE)
    average_heads([first, fast], mean, features)
    train(features, common, _COMMON_STEPS, _COMMON_SHARES, mean, _COMMON_RATE)
    runs = {f"without-{n}": [f for f in FOLDS if f != fold] for n, fold in enumerate(FOLDS)}
    for name, folds in {"all": list(FOLDS), **runs}.items():
        output, shares = heads / f"{name}.npz", _with_callers(folds)
        train(features, output, _CALLERS_STEPS, shares, common, _CALLERS_RATE)
    shutil.copyfile(heads / "all.npz", SHIPPED_HEADS)


if __name__ == "__main__":
    main()
