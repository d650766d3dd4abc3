"""Whole dialogues with a simulated person."""

import random
import time
from collections import Counter
from dataclasses import dataclass
from functools import cache

import numpy as np
import psutil

from recipes.corpora import recipe_parser
from recipes.speech.bank import load_takes
from recipes.speech.cases import transcript_spelling
from recipes.speech.channels import excerpt, load_noises, telephone
from recipes.speech.scripts import answer_script
from recipes.speech.voices import RATE, flite_with_phones, speak
from sayspell import Audio, Frontend
from sayspell.dialogue import DialogueSettings, Learned, Prompt, Proposed, TurnEnded
from sayspell.dialogue._prompts import ORDINALS
from sayspell.text import spoken
from tests.benchmarks import learning_cases as sets

CHUNK = RATE // 50
SETTINGS = DialogueSettings(live_letters=False)


@dataclass
class Voices:
    """The recordings that a person is made of."""

    cases: list
    yeses: list
    noes: list
    synthetic: object
    noises: list


def evaluation_voices(corpora):
    def real(word):
        rows = [row for name in ("an4", "said-words") for row in sets.eval_rows(corpora, name)]
        return [sets.samples_of(row) for row in rows if row["text"] == word]

    cases = sets.with_said(sets.an4(corpora, "name"))
    return Voices(
        cases, real("yes"), real("no"), cache(sets.synthetic), load_noises(corpora, "eval")
    )


def development_voices(corpora, work):
    takes = load_takes(work, dev=True)

    def saying(word):
        return [take.samples() for take in takes if [w.text for w in take.words] == [word]]

    @cache
    def synthetic(text):
        script = answer_script(text.lower().replace(",", ""))
        return speak("kokoro-am_eric", script, random.Random(0), work)

    cases = [
        sets.Case("name", spelling, take.samples(), flite_with_phones("awb", spelling, 1.1)[0])
        for take in takes
        if take.speaker.startswith("an4")
        and "~" not in take.speaker
        and (spelling := transcript_spelling(" ".join(word.text for word in take.words)))
        and spelling.isalpha()
    ]
    return Voices(cases, saying("yes"), saying("no"), synthetic, load_noises(corpora, "train"))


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


def truthful_turn(prompt, offered, case, voices, rng, corrects):
    """The recording that answers a prompt, and whether it is a no."""
    if prompt.expects in ("word", "spelling"):
        return case.said if prompt.expects == "word" else case.spelled, False
    if prompt.expects == "letter":
        place = next(n for n, ordinal in enumerate(ORDINALS) if f" {ordinal} " in prompt.text)
        letter = case.spelling[min(place, len(case.spelling) - 1)]
        return voices.synthetic(named(letter)), False
    if offered == case.spelling:
        return voices.yeses[rng.integers(len(voices.yeses))], False
    wrong = [
        n for n, pair in enumerate(zip(offered, case.spelling, strict=False)) if len({*pair}) > 1
    ]
    if corrects and len(wrong) == 1 and len(offered) == len(case.spelling):
        text = f"no, the {ORDINALS[wrong[0]]} letter is {named(case.spelling[wrong[0]])}"
        return voices.synthetic(text), True
    return voices.noes[rng.integers(len(voices.noes))], True


def named(letter):
    return f"{letter.upper()} as in {spoken.CODE_WORDS[letter]}"


def converse(frontend, case, voices, line, rng, corrects, delays):
    """The outcome's kind, and every event. `delays` gets the seconds that each answer took."""
    dialogue, denied, offered = frontend.dialogue(settings=SETTINGS), set(), None
    events = dialogue.start()
    while not dialogue.done:
        prompt = next(event for event in reversed(events) if isinstance(event, Prompt))
        speech, is_no = truthful_turn(prompt, offered, case, voices, rng, corrects)
        denied |= {offered} if is_no else set()
        heard, slowest = line.carry(speech), 0.0
        for start in range(0, len(heard), CHUNK):
            began = time.perf_counter()
            new = dialogue.feed(heard[start : start + CHUNK])
            took = time.perf_counter() - began
            slowest = max(slowest, took)
            if any(isinstance(event, TurnEnded) for event in new):
                delays.append((took, slowest))
            offered = next((e.spelling for e in new if isinstance(e, Proposed)), offered)
            events += new
        if len(events) > 200:
            events += dialogue.cancel()
    if not isinstance(dialogue.outcome, Learned):
        return "nothing", events
    stored = dialogue.outcome.spelling
    return "right" if stored == case.spelling else "denied" if stored in denied else "wrong", events


def same_as_a_file(frontend, cases):
    def proposed(chunks):
        dialogue = frontend.dialogue()
        return [e.spelling for c in chunks for e in dialogue.feed(c) if isinstance(e, Proposed)]

    rng, as_whole, as_learn = np.random.default_rng(0), 0, 0
    for case in cases:
        stream = np.concatenate([np.pad(each, (0, 3 * RATE)) for each in (case.said, case.spelled)])
        cuts = np.sort(rng.integers(len(stream), size=rng.choice([1, 30, 3000])))
        streamed = proposed(np.split(stream, cuts))
        word = frontend.acquire_word(Audio(case.spelled, RATE), Audio(case.said, RATE))
        as_whole += streamed == proposed([stream])
        as_learn += streamed == [word.spelling]
    print(f"| Streamed, the same as the recording in one piece | {as_whole} of {len(cases)} |")
    print(f"| Streamed, the same as learn on a file for each turn | {as_learn} of {len(cases)} |")


def an_hour_of_quiet(frontend):
    dialogue = frontend.dialogue(rate=48000, settings=DialogueSettings(silence_seconds=None))
    room = np.random.default_rng(0).normal(0, 10, (3000, 960)).astype(np.int16)
    began, sizes = time.process_time(), []
    for _ in range(60):
        for chunk in room:
            dialogue.feed(chunk.tobytes())
        sizes.append(psutil.Process().memory_info().rss / 1e6)
    share = (time.process_time() - began) / 3600
    print(f"| An hour of quiet | {share:.1%} of a core; {sizes[0]:.0f} to {sizes[-1]:.0f} MB |")


def main():
    parser = recipe_parser(__doc__)
    parser.add_argument("--development", action="store_true", help="and show what went wrong")
    parser.add_argument("--count", type=int, help="of names")
    arguments = parser.parse_args()
    corpora, frontend, delays = arguments.corpora, Frontend(), []
    voices = (
        development_voices(corpora, arguments.work)
        if arguments.development
        else evaluation_voices(corpora)
    )
    cases = random.Random(0).sample(voices.cases, arguments.count or len(voices.cases))
    frontend.dialogue().warm_up()
    rng = np.random.default_rng(0)
    for name, is_noisy, corrects in (
        ("Quiet room", False, False),
        ("Noisy line, yes and no only", True, False),
        ("Noisy line, with corrections", True, True),
    ):
        outcomes = Counter()
        for number, case in enumerate(cases * 2):
            noise = voices.noises[
                (number + number // len(cases) * (1 + len(cases))) % len(voices.noises)
            ]
            line = Line(noise if is_noisy else None, rng)
            outcome, events = converse(frontend, case, voices, line, rng, corrects, delays)
            outcomes[outcome] += 1
            if arguments.development and outcome != "right":
                shown = (
                    list(e.as_dict().values())[1:3]
                    for e in events
                    if e.name in ("answered", "proposed", "abandoned")
                )
                print(case.spelling, *shown)
        print(
            f"| {name} | {outcomes['right'] / outcomes.total():.1%} | {dict(outcomes)} |",
            flush=True,
        )
    at_end, slowest = np.percentile(delays, 95, axis=0) * 1000
    print(f"| Answer, 95th percentile | {at_end:.0f} ms; slowest call of a turn {slowest:.0f} ms |")
    if not arguments.development:
        same_as_a_file(frontend, cases)
        an_hour_of_quiet(frontend)


if __name__ == "__main__":
    main()
