"""A simulated person who answers a dialogue truthfully, and the line that carries their voice."""

import time
import unicodedata
from dataclasses import dataclass, field

import numpy as np
import soundfile
import soxr
from rapidfuzz.distance import Levenshtein

from recipes.corpora import read_rows
from recipes.speech.channels import excerpt, telephone
from recipes.speech.voices import RATE
from sayspell.dialogue import DialogueSettings, Learned, Prompt, Proposed, TurnEnded
from sayspell.dialogue._prompts import ORDINALS
from sayspell.dialogue._values import plain, unspaced
from sayspell.text import spoken
from tests.benchmarks import kinds_cases

CHUNK = RATE // 50
SPEEDS = (1, 0.93, 1.07)  # of each further attempt, which has only the same recording
MARKS = kinds_cases.MARKS | {" ": "space", "-": "dash"}


class Voices:
    """Real yeses and noes, and a synthetic voice for every other answer."""

    def __init__(self, corpora, work, is_eval=True):
        self.split, self.voice = ("eval", "john") if is_eval else ("train", "ljspeech")
        self.folder = work / "kinds"
        self.folder.mkdir(parents=True, exist_ok=True)
        self.real = [
            (row["text"], corpora / name / row["audio"])
            for name in ("an4", "said-words")
            for row in read_rows(corpora / name / "manifest.tsv")
            if row["split"] == self.split and (name != "an4" or row["text"] in ("yes", "no"))
        ]

    def say(self, text, rng=None):
        if text in ("yes", "no"):
            paths = [path for word, path in self.real if word == text]
            return read(paths[rng.integers(len(paths))])
        case = kinds_cases.Case("", text, "")
        return read(kinds_cases.synthesized(case, self.voice, self.folder).path)


def read(path):
    return soundfile.read(path, dtype="float32")[0]


class Line:
    """One call. Its noise goes on between the turns, 10 dB below each turn's recording."""

    def __init__(self, noise, rng):
        self.is_noisy = noise is not None
        length = 30 * RATE
        self.noise = (
            telephone(excerpt(noise, length, rng)) if self.is_noisy else rng.normal(size=length)
        )
        self.noise *= 0.03 * 10 ** (-(10 if self.is_noisy else 45) / 20) / self.noise.std()
        self.place = 0

    def carry(self, speech):
        speech = telephone(speech) if self.is_noisy else speech
        padded = np.pad(speech * (0.03 / speech.std()), (RATE, 3 * RATE))
        places = (self.place + np.arange(len(padded))) % len(self.noise)
        self.place += len(padded)
        return (padded + self.noise[places]).astype(np.float32)


@dataclass
class Person:
    """Wants `value`. Unless `is_exact`, its letters are enough, whatever their case and spaces.

    One who `corrects` puts right the first of at most two wrong characters, and else says no.
    """

    value: str
    spelled: np.ndarray
    said: np.ndarray | None = None
    is_exact: bool = False
    corrects: bool = True
    attempts: int = 0
    tried: list = field(default_factory=list)

    def accepts(self, written):
        return written == self.value if self.is_exact else unspaced(written) == unspaced(self.value)

    def reply(self, prompt, offered):
        """A recording, or the words to say."""
        if prompt.expects == "word":
            return self.said
        if prompt.text.endswith("Go on."):
            return "no"  # all of it was said
        if prompt.expects == "spelling":
            speed, self.attempts = SPEEDS[self.attempts % len(SPEEDS)], self.attempts + 1
            return soxr.resample(self.spelled, RATE * speed, RATE)
        if prompt.expects == "letter":
            return self._choice(prompt)
        if self.accepts(offered):
            return "yes"
        correction = self._correction(offered) if self.corrects else None
        self.tried.append(correction)
        return f"no, {correction}" if correction and self.tried.count(correction) <= 2 else "no"

    def _choice(self, prompt):
        place = next(n for n, ordinal in enumerate(ORDINALS) if f" {ordinal} " in prompt.text)
        meant = "".join(filter(str.isalnum, plain(self.value)))
        return named(meant[place]) if place < len(meant) else "neither"

    def _correction(self, offered):
        heard, meant = map(plain if self.is_exact else unspaced, (offered, self.value))
        if heard == meant:
            return self._form(offered)
        edits = Levenshtein.editops(heard, meant)
        local, _, domain = meant.partition("@")
        if domain in kinds_cases.PROVIDERS and heard.startswith(f"{local}@"):
            return "it's " + domain.replace(".uk", ".U K").replace(".", " dot ")
        if len(edits) > 2 or "@" in heard[edits[0].src_pos :][:1] + meant[edits[0].dest_pos :][:1]:
            return None
        tag, at, to = edits[0]
        if tag == "delete":
            return f"{'only one' if heard[at] * 2 in heard else 'there is no'} {short(heard[at])}"
        if tag == "insert":
            where = f"after the {short(heard[at - 1])}" if at else "at the start"
            return f"add {named(meant[to])} {where}"
        place = sum(map(str.isalnum, heard[:at]))
        if domain or place >= 15 or not (heard[at] + meant[to]).isalnum():
            return f"{named(meant[to])}, not {short(heard[at])}"
        unit = "letter" if meant[to].isalpha() else "character" if meant[0].isalpha() else "one"
        return f"the {ORDINALS[place]} {unit} is {named(meant[to])}"

    def _form(self, offered):
        old, new = next(pair for pair in zip(offered, self.value, strict=True) if len({*pair}) > 1)
        letter, *marks = unicodedata.normalize("NFD", new)
        if old.lower() == new.lower():
            return f"{'capital' if new.isupper() else 'lower case'} {letter.upper()}"
        return f"{letter.upper()} {kinds_cases.ACCENTS[marks[0]][0]}" if marks else "no accent"


def short(character):
    return MARKS.get(character) or (
        kinds_cases.DIGITS[int(character)] if character.isdigit() else character.upper()
    )


def named(character):
    code = spoken.CODE_WORDS.get(character)
    return f"{character.upper()} as in {code}" if code else short(character)


def converse(frontend, person, voices, line, rng, kind=None, delays=None):
    """Whether the "right" value, a "wrong" one or "nothing" was taken, and a transcript.

    `delays` gets the CPU seconds that each answer took.
    """
    settings = DialogueSettings(live_letters=False, ask_word=person.said is not None)
    dialogue, offered, transcript = frontend.dialogue(settings=settings, kind=kind), "", []
    prompt, size = dialogue.start()[-1], RATE if delays is None else CHUNK
    while not dialogue.done:
        reply = person.reply(prompt, offered)
        transcript.append(f"> {reply if isinstance(reply, str) else '(recording)'}")
        heard = line.carry(voices.say(reply, rng) if isinstance(reply, str) else reply)
        slowest = 0.0
        for start in range(0, len(heard), size):
            began = time.process_time()
            events = dialogue.feed(heard[start : start + size])
            slowest = max(slowest, took := time.process_time() - began)
            for event in events:
                prompt = event if isinstance(event, Prompt) else prompt
                offered = event.written if isinstance(event, Proposed) else offered
                if isinstance(event, TurnEnded) and delays is not None:
                    delays.append((took, slowest))
                if event.name in ("answered", "proposed", "abandoned") or event is prompt:
                    is_plain = event is prompt and prompt.expects != "spelling"
                    transcript += [] if is_plain else [str([*event.as_dict().values()][1:3])]
        if len(transcript) > 150:
            dialogue.cancel()
    if not isinstance(dialogue.outcome, Learned):
        return "nothing", transcript
    return "right" if person.accepts(dialogue.outcome.written) else "wrong", transcript
