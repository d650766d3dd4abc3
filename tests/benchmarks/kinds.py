"""How often `written` is exactly right for each kind, with slips, and beside faster-whisper.

python -m tests.benchmarks.kinds --corpora FOLDER [--peers base small] [--tuning]

Each set is said by Piper's john, and spliced from the words of one real speaker. Recordings and
the peers' transcripts are kept under --work, so a second run only listens.
"""

import json
import time
from pathlib import Path

import numpy as np
import soundfile

from recipes.corpora import read_rows, recipe_parser
from recipes.speech.channels import load_noises, noisy_line
from sayspell import Audio, Frontend
from sayspell.text.names import folded
from tests.benchmarks import kinds_cases, kinds_peer, kinds_prompts
from tests.benchmarks.intervals import share

SYNTHETIC = ("email", "phone", "code", "name", "slip")
SPLICED = tuple(f"spliced-{name}" for name in SYNTHETIC)
SETS = (*SYNTHETIC, *SPLICED, "letters", "an4")
TUNING_VOICES = ("ljspeech", "slt", "rms", "awb")


def cases_of(name, arguments):
    corpora, folder = arguments.corpora, arguments.work / "kinds"
    folder.mkdir(parents=True, exist_ok=True)
    if name == "an4":
        return kinds_cases.real_codes(corpora, "train" if arguments.tuning else "eval")[:100]
    if name == "letters":
        return [] if arguments.tuning else kinds_cases.spliced(corpora, arguments.count, folder)
    if name in SPLICED:
        asked = name.removeprefix("spliced-"), arguments.count, arguments.prompts
        return [] if arguments.tuning else kinds_prompts.spliced(corpora, *asked, folder)
    voices = TUNING_VOICES if arguments.tuning else ("john",)
    drawn = kinds_cases.Callers(corpora, not arguments.tuning).draw(name, arguments.count)
    return [
        kinds_cases.synthesized(case, voices[number % len(voices)], folder)
        for number, case in enumerate(drawn)
    ]


def samples_of(case):
    return soundfile.read(case.path, dtype="float32")[0]


class Once:
    """A recognizer that listens to each recording once, and knows how long that took."""

    def __init__(self, recognizer):
        self.name, self._recognizer, self._samples = recognizer.name, recognizer, None

    def listen(self, audio):
        if audio.samples is not self._samples:
            started = time.process_time()
            self._samples, self._heard = audio.samples, self._recognizer.listen(audio)
            self.seconds = time.process_time() - started
        return self._heard


def measure(frontend, cases, arguments, noises):
    """Each case's word, and the CPU seconds for a second of audio."""
    rng, words, seconds, duration = np.random.default_rng(0), [], 0.0, 0.0
    for case in cases:
        samples = samples_of(case)
        audio = Audio(noisy_line(samples, noises, rng, 10) if noises else samples, 16000)
        frontend.recognizer.listen(audio)
        started = time.process_time()
        word = frontend.acquire_word(audio, kind=case.kind)
        seconds += time.process_time() - started + frontend.recognizer.seconds
        duration += len(samples) / 16000
        words.append(word)
        if arguments.errors and word.written != case.written:
            print(f"  {case.says} | {case.written} | {word.written} {word.confidence:.2f}")
    return words, seconds / duration


def plain_words_time(frontend, arguments):
    """CPU seconds for a second of AN4's spelled names, with no kind."""
    folder = arguments.corpora / "an4"
    rows = [row for row in read_rows(folder / "manifest.tsv") if row["kind"] == "name"]
    cases = [kinds_cases.Case(None, "", "", folder / row["audio"]) for row in rows[:20]]
    quiet = type(arguments)(errors=False)
    measure(frontend, cases[:2], quiet, [])
    return measure(frontend, cases, quiet, [])[1]


def peer_is_right(size, cases, work):
    path = work / "kinds" / f"faster-whisper-{size}.json"
    texts = json.loads(path.read_text()) if path.exists() else {}
    keys = ["/".join(case.path.parts[-2:]) for case in cases]
    if missing := {key: case for key, case in zip(keys, cases, strict=True) if key not in texts}:
        from recipes.faster_whisper_models import converted_whisper
        from tests.benchmarks.faster_whisper_peer import load

        model = load(converted_whisper(work, size), 1)
        for key, case in missing.items():
            texts[key] = kinds_peer.transcript(model, samples_of(case), case.kind)
            path.write_text(json.dumps(texts, indent=0))
    return sum(
        kinds_peer.cleaned(texts[key], case.kind) == folded(case.written)
        for key, case in zip(keys, cases, strict=True)
    )


def main():
    parser = recipe_parser(__doc__)
    parser.add_argument("--sets", nargs="+", choices=SETS, default=SETS)
    parser.add_argument("--count", type=int, default=40, help="cases in a set that is drawn")
    parser.add_argument("--prompts", type=Path, default=kinds_prompts.INSTALLED, help="Asterisk's")
    parser.add_argument("--tuning", action="store_true", help="use training voices and wordings")
    parser.add_argument("--noisy", action="store_true", help="on a telephone line at 10 dB SNR")
    parser.add_argument("--errors", action="store_true", help="show each wrong answer")
    parser.add_argument("--peers", nargs="+", choices=("base", "small"), default=())
    parser.add_argument("--peer-count", type=int, default=6, help="cases of a set for the peers")
    arguments = parser.parse_args()
    frontend = Frontend()
    frontend = frontend.with_recognizer(Once(frontend.recognizer))
    split = "train" if arguments.tuning else "eval"
    noises = load_noises(arguments.corpora, split) if arguments.noisy else []
    plain_seconds, sure_errors = plain_words_time(frontend, arguments), []
    for name in arguments.sets:
        if not (cases := cases_of(name, arguments)):
            continue
        frontend.acquire_word(cases[0].path, kind=cases[0].kind)  # loads what the kind needs
        words, seconds = measure(frontend, cases, arguments, noises)
        rights = np.array([w.written == c.written for w, c in zip(words, cases, strict=True)])
        sure = np.array([word.confidence >= 0.9 for word in words])
        sure_errors += list(sure & ~rights)
        print(
            f"{name}: {rights.sum()} of {len(cases)}, {share(rights)}; "
            f"at 0.9 or more {sure.sum()}, {(sure & ~rights).sum()} wrong; "
            f"{seconds / plain_seconds:.2f} times a plain word's time",
            flush=True,
        )
        for size in arguments.peers if name in SYNTHETIC + SPLICED else ():
            few = cases[: arguments.peer_count]
            right = peer_is_right(size, few, arguments.work)
            print(f"  first {len(few)}: sayspell {sum(rights[: len(few)])}, {size} {right}")
    print(f"wrong with a confidence of 0.9 or more, of {len(sure_errors)}: {share(sure_errors)}")


if __name__ == "__main__":
    main()
