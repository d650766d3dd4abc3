"""Speaking to the Home Assistant of core.py, from sayspell's own Python."""

import json
import os
import subprocess
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Turn:
    """The data of a pipeline's events, by their types."""

    events: dict

    @property
    def transcript(self):
        return self.events["stt-end"]["stt_output"]["text"]

    @property
    def outcome(self):
        assert "intent-end" in self.events, self.events
        return self.events["intent-end"]["intent_output"]

    @property
    def reply(self):
        return self.outcome["response"]["speech"]["plain"]["speech"]

    @property
    def conversation(self):
        return self.events["run-start"]["conversation_id"]


@contextmanager
def home_assistant(uri):
    """Gives a function that runs a recording through an assistant on the server at `uri`."""
    with tempfile.TemporaryDirectory() as folder:
        python, script = os.environ["HOME_ASSISTANT_PYTHON"], Path(__file__).with_name("core.py")
        command = [python, "-I", script, folder, uri.rpartition(":")[2]]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        with subprocess.Popen(command, **pipes) as process:

            def answer():
                line = process.stdout.readline()
                assert line, "Home Assistant stopped"
                return json.loads(line)

            def speak(audio, **options):
                pcm = Path(folder, "turn.pcm")
                pcm.write_bytes(audio.resampled(16000).pcm16())
                print(json.dumps({"pcm": str(pcm), **options}), file=process.stdin, flush=True)
                return Turn(answer())

            try:
                answer()
                yield speak
            finally:
                process.kill()
