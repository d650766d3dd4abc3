"""Speech from a synthesizer that is installed on the system."""

import re
import shutil
import subprocess
import tempfile
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from sayspell.audio import Audio, load_audio
from sayspell.errors import InputError, SayspellError

# The text is read from a file, so that none of it can be taken for an option.
_COMMANDS = {
    "say": "-f text --file-format=WAVE --data-format=LEI16@22050 -o speech.wav",
    "flite": "-voice slt -f text -o speech.wav",
    "espeak-ng": "-v en-us -s 160 -f text -w speech.wav",
}
_ESPEAK_PHONES = {
    "AA": "A:", "AE": "a", "AH": "V", "AH0": "@", "AO": "O:", "AW": "aU", "AY": "aI", "CH": "tS",
    "DH": "D", "EH": "E", "ER": "3:", "ER0": "3", "EY": "eI", "HH": "h", "IH": "I", "IY": "i:",
    "IY0": "i", "JH": "dZ", "NG": "N", "OW": "oU", "OY": "OI", "SH": "S", "TH": "T", "UH": "U",
    "UW": "u:", "Y": "j", "ZH": "Z",
}  # fmt: skip
_ESPEAK_STRESS = {"1": "'", "2": ","}
_NOT_PLAIN = re.compile(r"[^A-Za-z0-9.,:;?!'-]+")
_LETTER_A = re.compile(r"\bA(?= (?:as|for|or)\b)")
_PATIENCE_SECONDS = 30


class VoiceError(SayspellError):
    """No synthesizer is installed, or one failed."""


@dataclass(frozen=True)
class Voice:
    """One of macOS's `say`, `flite` and `espeak-ng`."""

    program: str

    @property
    def takes_phones(self) -> bool:
        """Whether it has `say_phones`."""
        return self.program != "say"

    def say(self, text: str) -> Audio:
        """Plain text, spoken. Whatever could be a synthesizer's markup is left out."""
        unaccented = unicodedata.normalize("NFKD", text.replace("’", "'"))
        plain = _NOT_PLAIN.sub(" ", re.sub("[\u0300-\u036f]", "", unaccented))
        # Otherwise the letter is read as the article.
        return self._run(_COMMANDS[self.program].split(), _LETTER_A.sub("eigh", plain))

    def say_phones(self, phones: Sequence[str]) -> Audio:
        """ARPAbet phones that `parse_phones` has checked, spoken as one word."""
        if self.program == "flite":
            named = " ".join("ax" if phone == "AH0" else phone.lower() for phone in phones)
            return self._run(["-voice", "slt", "-p", f"pau {named} pau", "-o", "speech.wav"], "")
        # The bars keep T SH from being read as CH.
        written = "|".join(map(_espeak_phone, phones))
        return self._run(_COMMANDS[self.program].split(), f"[[{written}]]")

    def _run(self, arguments: list[str], text: str) -> Audio:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "text").write_text(f"{text}\n", encoding="ascii")
            try:
                subprocess.run(
                    [self.program, *arguments], cwd=folder, stdin=subprocess.DEVNULL,
                    capture_output=True, timeout=_PATIENCE_SECONDS, check=True,
                )  # fmt: skip
                return load_audio(Path(folder, "speech.wav"))
            except (OSError, subprocess.SubprocessError, InputError):
                raise VoiceError(f"{self.program} made no speech; check that it works") from None


def installed_voice(*, for_phones: bool = False) -> Voice:
    """The most natural voice that is installed."""
    for voice in map(Voice, _COMMANDS):
        if shutil.which(voice.program) and (voice.takes_phones or not for_phones):
            return voice
    raise VoiceError("no voice is installed; install flite or espeak-ng")


def _espeak_phone(phone: str) -> str:
    bare = phone.rstrip("012")
    sound = _ESPEAK_PHONES.get(phone) or _ESPEAK_PHONES.get(bare) or bare.lower()
    return _ESPEAK_STRESS.get(phone[-1], "") + sound
