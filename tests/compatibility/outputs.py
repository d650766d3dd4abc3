"""The keys that each command prints with --json, found by running it."""

import contextlib
import dataclasses
import io
import json
import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path
from unittest import mock

import numpy as np
import soundfile

from sayspell import dialogue
from sayspell.cli import main
from tests.speech import SAID, SPELLED

HERE = Path(__file__).parent
PLACES = {"said": SAID, "spelled": SPELLED, "data": HERE / "data", "samples": HERE / "samples"}
RUNS = {
    "learn": ["--said {said} --spelled {spelled} --trace", "--manifest manifest.tsv"],
    "talk": ["--input silence.wav"],
    "lexicon add": ["xavi CH AA1 V IY0"],
    "lexicon import": ["{data}/dictionary.txt"],
    "lexicon list": ["xavi"],
    "lexicon export": ["--format cmudict", "words.dict --format cmudict"],
    "lexicon remove": ["xavi"],
    "pronounce": ["cat ? --nbest 2", "--reverse K AE T --nbest 2"],
    "phonemize": ["$3"],
    "normalize": ["$3"],
    "stress": ["--lang en record"],
    "segment": ["cat"],
    "classify": [
        "lamp --model {samples}/classifier-maxent.npz",
        "--audio {said} missing.wav --model {samples}/classifier-maxent.npz",
    ],
    "index": ["{said} --output index.db"],
    "search": ["index.db kowalski --min-confidence 0"],
    "prepare": [""],
    "plugins": [""],
    "plugins new": ["pinned"],
    "train calibrator": ["{data}/hits.tsv --output calibrator"],
    "train classifier": ["{data}/classifier.tsv --output classifier"],
    "train graphones": ["{data}/dictionary.txt --output graphones"],
    "train letters": ["{data}/letters.tsv --lang eo --output letters"],
    "train segmenter": ["{data}/dictionary.txt --output segmenter"],
    "train stress": ["{data}/stress.txt --output stress"],
}
SERVERS = {"demo": "--port 0 --no-browser", "serve wyoming": "--uri tcp://127.0.0.1:0"}


def output_facts():
    """The kind of value under each key, at any depth."""
    facts = {}
    for name, printed in (*_printed(), *_events()):
        for key, kind in kinds(name, printed):
            facts[key] = facts.get(key, kind) if kind == "exists" else kind
    return facts


def kinds(name, value):
    """A null says only that its key exists."""
    names = {bool: "boolean", int: "number", float: "number", str: "string", type(None): "exists"}
    yield name, names.get(type(value), type(value).__name__)
    for key, inner in value.items() if isinstance(value, dict) else ():
        yield from kinds(f"{name}.{key}", inner)
    for inner in value if isinstance(value, list) else ():
        yield from kinds(f"{name}[]", inner)


def _printed():
    with (
        tempfile.TemporaryDirectory() as folder,
        contextlib.chdir(folder),
        mock.patch.dict(os.environ, SAYSPELL_LEXICON=f"{folder}/lexicon.db"),
    ):
        soundfile.write("silence.wav", np.zeros(8000), 16000)
        Path("manifest.tsv").write_text("audio\nsilence.wav\nmissing.wav\n")
        for command, runs in RUNS.items():
            for arguments in runs:
                with contextlib.redirect_stdout(io.StringIO()) as output:
                    main(_words(command, arguments))
                assert output.getvalue(), f"sayspell {command} {arguments} printed nothing"
                for line in output.getvalue().splitlines():
                    yield f"json {command}", json.loads(line)
        for command, arguments in SERVERS.items():
            words = [sys.executable, "-m", "sayspell", *_words(command, arguments)]
            with subprocess.Popen(words, stdout=subprocess.PIPE) as server:
                try:
                    line = server.stdout.readline()
                finally:
                    server.kill()
            yield f"json {command}", json.loads(line)


def _words(command, arguments):
    own = [word.format(**PLACES) for word in shlex.split(arguments)]
    return [*command.split(), "--json", *own]


def _events():
    """Every kind of event, since no one conversation has them all."""
    for kind in (getattr(dialogue, name) for name in dialogue.__all__):
        if isinstance(kind, type) and dialogue.Event in kind.__mro__[1:]:
            shown = kind(**{field.name: "" for field in dataclasses.fields(kind)}).as_dict()
            yield f"json event {shown['event']}", dict.fromkeys(shown)
