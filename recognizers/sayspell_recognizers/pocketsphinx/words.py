"""Word lattices from pocketsphinx's own dictionary and trigram model."""

import tempfile
import threading
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

import pocketsphinx

from sayspell.recognizer import WordArc


class WordEngine:
    """A decoder for running English, loaded at first use."""

    def __init__(self, folder: Path | None) -> None:
        self._options = {"hmm": str(folder)} if folder else {}
        self._lock = threading.Lock()

    @cached_property
    def _decoder(self) -> pocketsphinx.Decoder:
        return pocketsphinx.Decoder(loglevel="FATAL", **self._options)

    def decode(self, pcm: bytes) -> list[WordArc]:
        with self._lock, tempfile.TemporaryDirectory() as scratch:
            self._decoder.reinit_feat()
            self._decoder.start_utt()
            self._decoder.process_raw(pcm, full_utt=True)
            self._decoder.end_utt()
            # Asking for the hypothesis runs forward-backward. Only a file shows the arcs.
            if self._decoder.hyp() is None or (lattice := self._decoder.get_lattice()) is None:
                return []
            path = Path(scratch, "lattice")
            lattice.write_htk(str(path))
            return list(_arcs(path.read_text(encoding="utf-8")))


def _arcs(htk: str) -> Iterator[WordArc]:
    """A node is a word and its start. A link from it ends the word where the next one starts."""
    nodes = {}
    for line in htk.splitlines():
        if line.startswith(("I=", "J=")):
            fields = dict(field.split("=", 1) for field in line.split())
            if "I" in fields:
                nodes[fields["I"]] = fields["W"], float(fields["t"])
                continue
            word, start = nodes[fields["S"]]
            if not word.startswith("!"):
                yield WordArc(word, start, nodes[fields["E"]][1], min(1.0, float(fields["p"])))
