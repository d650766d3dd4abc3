"""How often a prompt's echo starts a turn, and how often a word said over a prompt does."""

import time

import numpy as np

from recipes.corpora import read_rows, recipe_parser
from sayspell import Audio, Frontend
from sayspell.audio import load_audio
from sayspell.audio._voice import Voice
from sayspell.cli.talk.echo import RATE, EchoFilter
from sayspell.dialogue import DialogueSettings, SpeechStarted
from tests.rooms import ROOMS, through

TEXTS = (
    "I have N, G, U, Y, E, N. Is that right?",
    "Is the second letter B as in bravo, or D as in delta?",
    "Sorry, I didn't catch that. What's the word?",
    "Let's start over. What's the word?",
    "Sorry. Please spell it again.",
)
ONLY_LISTENING = DialogueSettings(end_turns=False)


def main():
    folder = recipe_parser(__doc__).parse_args().corpora / "said-words"
    rows = [row for row in read_rows(folder / "manifest.tsv") if row["text"] == "yes"]
    answers = [load_audio(folder / row["audio"]).resampled(RATE).leveled().samples for row in rows]
    voices = Voice("flite"), Voice("espeak-ng")
    prompts = [v.say(text).resampled(RATE).leveled().samples for text in TEXTS for v in voices]
    frontend, rng = Frontend(), np.random.default_rng(1)
    spent = filtered = 0

    def starts_a_turn(samples):
        dialogue = frontend.dialogue(settings=ONLY_LISTENING)
        return SpeechStarted() in dialogue.feed(Audio(samples, RATE))

    def without_echo(prompt, heard):
        nonlocal spent, filtered
        echo, started = EchoFilter(), time.process_time()
        echo.start(prompt)
        passed = echo.filter(heard)
        spent, filtered = spent + time.process_time() - started, filtered + len(heard) / RATE
        return passed

    print(f"Turns in {len(prompts)} prompts: unfiltered echo, filtered echo, filtered with a yes")
    for name, room in ROOMS.items():
        counts = np.zeros(3, int)
        for prompt, answer in zip(prompts, answers, strict=False):
            heard = through(room, prompt, rng)
            both = heard + np.pad(answer, (RATE, len(heard) - RATE - len(answer)))
            versions = heard[:RATE], without_echo(prompt, heard), without_echo(prompt, both)
            counts += list(map(starts_a_turn, versions))
        print(f"{name:18}", *counts, flush=True)
    print(f"The filter takes {spent / filtered:.0%} of a core")


if __name__ == "__main__":
    main()
