"""Setting examples aside, to score a model on what it has not seen."""

import hashlib
from collections.abc import Callable, Sequence
from typing import TypeVar

Example = TypeVar("Example")


def hold_out(
    examples: Sequence[Example], key: Callable[[Example], str], most: int = 5000
) -> tuple[list[Example], list[Example]]:
    """Split examples into training and held-out sets.

    A tenth of the keys are held out, up to `most`. Examples with the same key stay together, and
    the split does not depend on their order.
    """
    keys = sorted(set(map(key, examples)), key=lambda text: hashlib.sha256(text.encode()).digest())
    chosen = set(keys[: min(len(keys) // 10, most)])
    training = [example for example in examples if key(example) not in chosen]
    return training, [example for example in examples if key(example) in chosen]
