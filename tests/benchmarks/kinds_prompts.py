"""What callers say, spliced from one real speaker's words: Asterisk's American prompts.

They are Debian's `asterisk-core-sounds-en-g722` (Allison Smith, CC BY-SA 3.0), read with ffmpeg.
"""

import random
import re
import subprocess
import zlib
from functools import cache
from itertools import count
from pathlib import Path

import numpy as np
import soundfile

from recipes.speech.splice import joined
from recipes.speech.voices import RATE
from sayspell.text import spoken
from tests.benchmarks.kinds_cases import Callers

INSTALLED = Path("/usr/share/asterisk/sounds/en_US_f_Allison")
_FILES = {
    **{letter.upper(): f"letters/{letter}" for letter in spoken.LETTERS},
    **{word: f"phonetic/{letter}_p" for letter, word in spoken.CODE_WORDS.items()},
    **{word: f"digits/{token}" for word, token in spoken.PHRASES.items() if token.isdigit()},
    **{word: f"letters/{word}" for word in "at dot dash plus slash space".split()},
    "underscore": "letters/ascii95", "oh": "digits/oh", "hundred": "digits/hundred",
    "extension": "extension", "I'm sorry": "im-sorry", "no": "vm-no",
}  # fmt: skip
_GAP_SECONDS, _QUIET = 0.12, 0.02


class _Spellers(Callers):
    """Has no word for a domain, so spells it."""

    def wording(self, for_tuning, for_evaluation):
        return self.rng.choice(for_tuning.split("|"))

    def case(self, name, number):
        self.rng.seed(f"prompts {name} {number}")
        case = getattr(self, name)()
        pattern = r"\b(mail|outlook|yahoo|hotmail|cloud|com?|org|net)\b"
        says = re.sub(pattern, lambda word: ", ".join(word[0].upper()), case.says)
        return case._replace(says=says.replace("sorry", "I'm sorry"))


def spliced(corpora, name, size, prompts, folder):
    """The first cases of a set that hold only words that the speaker has recorded."""
    spellers, cases, numbers = _Spellers(corpora, True), [], count()
    while len(cases) < size:
        number = next(numbers)
        case = spellers.case(name, number)
        words = re.findall(r"(I'm sorry|[\w'-]+)([,.]?)", case.says)
        if all(word in _FILES for word, _ in words):
            path = folder / f"allison-{zlib.crc32(case.says.encode()):08x}.flac"
            if not path.exists():
                pieces = [_word(prompts / f"{_FILES[word]}.g722", mark) for word, mark in words]
                samples = joined(pieces, random.Random(number), _GAP_SECONDS)
                soundfile.write(path, samples.clip(-1, 1), RATE)
            cases.append(case._replace(path=path))
    return cases


@cache
def _word(path, mark):
    """A word without its silence. A full stop adds a pause."""
    command = ["ffmpeg", "-v", "error", "-f", "g722", "-i", path, "-f", "f32le", "-"]
    samples = np.frombuffer(subprocess.run(command, capture_output=True, check=True).stdout, "f4")
    start, end = np.flatnonzero(abs(samples) > _QUIET * abs(samples).max())[[0, -1]]
    word = samples[max(start - RATE // 30, 0) : end + RATE // 30]
    return np.pad(word, (0, RATE * 2 // 5 * (mark == ".")))
