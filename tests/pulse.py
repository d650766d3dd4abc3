"""A PulseAudio server of the tests' own, with a virtual microphone."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass

import pytest

PATIENCE_SECONDS = 120


@dataclass
class Pulse:
    server: subprocess.Popen
    env: dict

    def control(self, *arguments):
        return subprocess.run(["pactl", *arguments], env=self.env, capture_output=True)

    def speak(self, path):
        """Play a recording into the microphone, to its end."""
        play = ["paplay", "--latency-msec=500", "-d", "mic", path]
        subprocess.run(play, env=self.env, check=True, timeout=PATIENCE_SECONDS)

    def wait_for_sound(self):
        """Return when the microphone hears something."""
        record = ["parec", "--latency-msec=50", "-d", "mic.monitor"]
        with subprocess.Popen(record, env=self.env, stdout=subprocess.PIPE) as recorder:
            # It gives 44 100 frames of 4 bytes a second.
            heard = any(any(recorder.stdout.read(4410)) for _ in range(40 * PATIENCE_SECONDS))
            recorder.kill()
        assert heard, "nothing was played"

    @contextmanager
    def python(self, *arguments, **streams):
        """PortAudio lists its devices once, so each test needs a process of its own."""
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
        command = [sys.executable, *map(str, arguments)]
        with subprocess.Popen(command, env=self.env, text=True, **streams) as process:
            try:
                yield process
            finally:
                process.kill()


@contextmanager
def private_pulse(output="headphones"):
    """With `output="mic"`, the microphone hears all that is played, as with loudspeakers."""
    if not shutil.which("pulseaudio"):
        pytest.skip("needs pulseaudio")
    # Not pytest's folder, whose path can be too long for a socket.
    with tempfile.TemporaryDirectory() as folder:
        env = os.environ | {
            "PULSE_SERVER": f"unix:{folder}/socket",
            "PULSE_RUNTIME_PATH": folder,
            "PULSE_STATE_PATH": folder,
            "PULSE_COOKIE": f"{folder}/cookie",
        }
        modules = [
            f"module-native-protocol-unix socket={folder}/socket auth-cookie={folder}/cookie",
            # Rewinding a sink garbles what its monitor has already passed on.
            "module-null-sink sink_name=mic norewinds=1",
            "module-null-sink sink_name=headphones norewinds=1",
        ]
        server = subprocess.Popen(
            ["pulseaudio", "-n", "--exit-idle-time=-1", "--disable-shm"]
            + [f"--load={module}" for module in modules],
            env=env | {"HOME": folder, "DBUS_SESSION_BUS_ADDRESS": f"unix:path={folder}/no-bus"},
            stderr=subprocess.DEVNULL,
        )
        try:
            pulse, deadline = Pulse(server, env), time.monotonic() + PATIENCE_SECONDS
            while pulse.control("set-default-sink", output).returncode:
                assert server.poll() is None and time.monotonic() < deadline, "no PulseAudio"
                time.sleep(0.05)
            pulse.control("set-default-source", "mic.monitor").check_returncode()
            yield pulse
        finally:
            server.kill()
            server.wait()
