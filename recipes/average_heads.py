"""Average the shipped heads with an earlier state of the same training run."""

import argparse
from dataclasses import replace
from pathlib import Path

import numpy as np

from sayspell.models.modelfile import open_model
from sayspell_recognizers.whisper_ctc.shape import HEADS_KIND, HEADS_VERSION, SHIPPED_HEADS

_EARLIER_SHARE = 0.4


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("earlier", type=Path)
    arguments = parser.parse_args()
    with (
        open_model(arguments.earlier, HEADS_KIND, HEADS_VERSION) as earlier,
        open_model(SHIPPED_HEADS, HEADS_KIND, HEADS_VERSION) as last,
    ):
        averaged = {
            name: (
                _EARLIER_SHARE * earlier.arrays[name].astype(np.float32)
                + (1 - _EARLIER_SHARE) * weights.astype(np.float32)
            ).astype(weights.dtype)
            for name, weights in last.arrays.items()
        }
    replace(last, arrays=averaged).save(SHIPPED_HEADS)


if __name__ == "__main__":
    main()
