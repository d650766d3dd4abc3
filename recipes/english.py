"""Convert pocketsphinx's English dictionary and trigram model, which then need no pocketsphinx.

Its own ARPA writer crashes on this model, whose header overstates the bigrams, so the binary trie
is read here.
"""

import io
import math
import re
from pathlib import Path
from typing import Any

import numpy as np
import pocketsphinx
from numpy.typing import NDArray

from sayspell.text.english import _SHIPPED_MODEL
from sayspell.text.english._model import Level, save_model

_MAGIC = b"Trie Language Model\x03"
_NATS_PER_UNIT = math.log(1.0001)
_CODE_BITS = 16
_UNIGRAM = np.dtype([("log_prob", "<f4"), ("backoff", "<f4"), ("first_child", "<u4")])


def read_trie(path: Path) -> tuple[list[str], list[Level]]:
    """The words and the levels of a trigram model in pocketsphinx's binary format."""
    file = io.BytesIO(path.read_bytes())

    def take(dtype: Any, count: int) -> NDArray[Any]:
        return np.frombuffer(file.read(np.dtype(dtype).itemsize * count), dtype)

    def records(count: int, *widths: int) -> list[NDArray[np.int64]]:
        """The fields of bit-packed records. One more record ends the last one's children."""
        packed = file.read(((count + 1) * sum(widths) + 7) // 8 + 8)
        at_each_byte = np.ndarray(len(packed) - 7, "<i8", packed, strides=1)
        bits, fields = np.arange(count + 1) * sum(widths), []
        for width in widths:
            fields.append(at_each_byte[bits >> 3] >> (bits & 7) & (1 << width) - 1)
            bits = bits + width
        return fields

    def parents(first_children: NDArray[Any]) -> NDArray[np.int64]:
        return np.repeat(np.arange(len(first_children) - 1), np.diff(first_children))

    if file.read(len(_MAGIC)) != _MAGIC:
        raise ValueError(f"{path}: not a trigram model in pocketsphinx's trie format")
    word_count, bigram_count, trigram_count, _ = map(int, take("<u4", 4))
    codebooks = [take("<f4", 1 << _CODE_BITS) * _NATS_PER_UNIT for _ in range(3)]
    unigrams, word_bits = take(_UNIGRAM, word_count + 1), word_count.bit_length()
    second, backoffs, probs, first_children = records(
        bigram_count, word_bits, _CODE_BITS, _CODE_BITS, trigram_count.bit_length()
    )
    third, last_probs = records(trigram_count, word_bits, _CODE_BITS)
    words = file.read(int(take("<u4", 1)[0])).decode().split("\0")[:word_count]

    ids, pairs = np.arange(word_count), parents(unigrams["first_child"])
    triples = parents(first_children[: len(pairs) + 1])
    own = (unigrams[field][:-1] * _NATS_PER_UNIT for field in ("log_prob", "backoff"))
    two = slice(len(pairs))
    three = np.lexsort((third[: len(triples)], triples))  # a few are out of order
    return words, [
        Level(ids * 0, ids, *own),
        Level(pairs, second[two], codebooks[0][probs[two]], codebooks[1][backoffs[two]]),
        Level(triples, third[three], codebooks[2][last_probs[three]], np.zeros(0)),
    ]


def main() -> None:
    folder = Path(pocketsphinx.get_model_path("en-us"))
    dictionary = (folder / "cmudict-en-us.dict").read_text(encoding="utf-8")
    words, levels = read_trie(folder / "en-us.lm.bin")
    save_model(_SHIPPED_MODEL, re.sub(r"\(\d+\)", "", dictionary), words, levels)
    print(f"{_SHIPPED_MODEL}: n-grams of each order:", *(len(level.words) for level in levels))


if __name__ == "__main__":
    main()
