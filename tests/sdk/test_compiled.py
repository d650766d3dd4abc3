import subprocess
import sys

from tests.speech import SAID, SPELLED

LEARN = f"""
import sys, sayspell
word = sayspell.Frontend().acquire_word({str(SPELLED)!r}, {str(SAID)!r})
print(word.spelling, *sorted({{"onnx", "scipy.linalg", "numba.np.arraymath"}} & set(sys.modules)))
"""


def test_a_warm_start_loads_neither_the_compiler_nor_the_converter(frontend):
    frontend.acquire_word(SPELLED, SAID)
    learned = subprocess.run([sys.executable, "-c", LEARN], capture_output=True, text=True)
    assert learned.stdout == "kowalski\n"
