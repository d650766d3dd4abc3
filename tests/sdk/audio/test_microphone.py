import os
import signal
import subprocess
import sys

import numpy as np
import pytest
import soundfile

from sayspell.audio.microphone import Device, DeviceError, _chosen
from tests.pulse import PATIENCE_SECONDS, private_pulse

LISTEN = """
import sys, time
import numpy as np
from sayspell.audio import microphone as module
module._STALL_SECONDS, module._BACKLOG_SECONDS = 2, {backlog}
try:
    with module.Microphone() as microphone:
        for number, audio in enumerate(microphone):
            if number == 0:
                print(audio.rate == microphone.device.rate, flush=True)
            {step}
except module.DeviceError as error:
    sys.exit(str(error))
"""


def listening(pulse, step="pass", backlog=30):
    return pulse.python("-c", LISTEN.format(step=step, backlog=backlog))


def test_a_tone_arrives_at_its_pitch_and_closing_ends_the_loop(tmp_path):
    soundfile.write(tmp_path / "tone.wav", 0.5 * np.sin(np.arange(8000) * np.pi / 8), 16000)
    step = """if np.abs(audio.samples[:100]).max() > 0.4:
                peak = np.abs(np.fft.rfft(audio.samples)).argmax()
                print(peak / audio.seconds)
                microphone.close()"""
    with private_pulse() as pulse, listening(pulse, step) as process:
        assert process.stdout.readline() == "True\n"
        pulse.speak(tmp_path / "tone.wav")
        out, _ = process.communicate(timeout=PATIENCE_SECONDS)
    assert float(out) == pytest.approx(1000, abs=20)
    assert process.returncode == 0


@pytest.mark.parametrize("fate", [signal.SIGKILL, signal.SIGSTOP], ids=["vanishes", "stalls"])
def test_a_device_that_stops_is_an_error_and_the_program_can_exit(fate):
    with private_pulse() as pulse, listening(pulse) as process:
        process.stdout.readline()
        pulse.server.send_signal(fate)
        _, err = process.communicate(timeout=PATIENCE_SECONDS)
    assert process.returncode == 1
    assert "check that it is still plugged in" in err.splitlines()[-1]
    assert "Traceback" not in err


def test_a_reader_that_falls_behind_is_warned_and_goes_on():
    step = "microphone.close() if number else time.sleep(1.5)"
    with private_pulse() as pulse, listening(pulse, step, backlog=0.1) as process:
        _, err = process.communicate(timeout=PATIENCE_SECONDS)
    assert "input overflow" in err and "close busy programs" in err
    assert process.returncode == 0


def failure(setup="", **env):
    script = setup + LISTEN.format(step="pass", backlog=30)
    run = [sys.executable, "-c", script]
    return subprocess.run(run, env=os.environ | env, capture_output=True, text=True).stderr


@pytest.mark.skipif(sys.platform != "linux", reason="hides the devices through ALSA")
def test_no_microphone_says_what_to_do(tmp_path):
    (tmp_path / "alsa.conf").write_text("pcm.unplugged { type hw card 30 }")
    err = failure(ALSA_CONFIG_PATH=f"{tmp_path}/alsa.conf", PULSE_SERVER=f"unix:{tmp_path}/none")
    assert err.startswith("no microphone was found; plug one in")


@pytest.mark.skipif(sys.platform != "linux", reason="other systems' wheels hold PortAudio")
def test_the_package_imports_without_portaudio_and_the_microphone_says_what_to_install():
    setup = """
import ctypes.util
find = ctypes.util.find_library
ctypes.util.find_library = lambda name: None if "portaudio" in name else find(name)
import sayspell.cli, sayspell.dialogue
"""
    (line,) = failure(setup).splitlines()
    assert "apt install libportaudio2" in line


NAMES = ["USB Mic", "USB Mic 2", "Webcam", "Webcam"]
DEVICES = [Device(number, name, 48000, 1, number == 1) for number, name in enumerate(NAMES)]


@pytest.mark.parametrize(
    ("wanted", "number"), [(None, 1), (3, 3), ("2", 2), ("usb mic", 0), ("mic 2", 1), ("cam", 2)]
)
def test_a_device_is_chosen_by_number_or_name(wanted, number):
    assert _chosen(DEVICES, wanted).number == number


@pytest.mark.parametrize(
    ("wanted", "problem"), [("usb", "several"), ("headset", "no micro"), (9, "no micro")]
)
def test_a_wrong_device_gets_the_choices(wanted, problem):
    with pytest.raises(DeviceError, match=rf"{problem}.*choose from 0 \(USB Mic\), 1 "):
        _chosen(DEVICES, wanted)
