"""Where the Wyoming server ends turns, and what real callers' names become in Home Assistant.

The last part needs HOME_ASSISTANT_PYTHON, and takes as long as the recordings last.
"""

import os
import random

import numpy as np

from recipes.corpora import read_rows, recipe_parser
from sayspell import Audio, Frontend
from sayspell.audio import load_audio
from sayspell.integrations.wyoming._endpointing import COMMAND_QUIET_SECONDS, Endpointer
from sayspell.integrations.wyoming._pauses import spelling_may_follow
from tests.home_assistant.client import home_assistant
from tests.speech import say
from tests.wyoming_peers import Upstream, in_background, server_process

STEP = 512
COMMANDS = "on off up down left right go stop yes no"


def turn_end(audio, frontend):
    """The seconds to the last speech before the turn ends, and those to its end."""
    samples = np.pad(audio.resampled(16000).samples, (0, 3 * 16000))

    def is_spelling():
        return spelling_may_follow(frontend, Audio(samples[:end], 16000))

    endpointer, spoke = Endpointer(is_spelling, COMMAND_QUIET_SECONDS), 0
    for end in range(STEP, len(samples), STEP):
        before = endpointer.speech_frames
        endpointer.feed(Audio(samples[end - STEP : end], 16000))
        spoke = end if endpointer.speech_frames > before else spoke
        if endpointer.has_paused:
            break
    return spoke / 16000, end / 16000


def waits(title, recordings, frontend):
    seconds = [end - spoke for spoke, end in (turn_end(audio, frontend) for audio in recordings)]
    quick = sum(wait < COMMAND_QUIET_SECONDS + 0.05 for wait in seconds)
    print(f"{title}: {quick} of {len(seconds)} end after {COMMAND_QUIET_SECONDS} s of quiet")


def main():
    corpora, frontend = recipe_parser(__doc__).parse_args().corpora, Frontend()
    requests = random.Random(0).sample(read_rows(corpora / "intents/clinc150-test.tsv"), 100)
    waits("CLINC150's requests, synthetic", (say(row["text"]) for row in requests), frontend)
    said = corpora / "said-words"
    lone = [row for row in read_rows(said / "manifest.tsv") if row["text"] in COMMANDS.split()]
    recordings = (load_audio(said / row["audio"]) for row in lone if row["split"] == "eval")
    waits("Speech Commands' one-word commands", recordings, frontend)
    if "HOME_ASSISTANT_PYTHON" not in os.environ:
        return
    rows = [row for row in read_rows(corpora / "accents/manifest.tsv") if row["kind"] == "name"]
    upstream, same = Upstream(), 0
    upstream.answer = lambda pcm: "The upstream's text."
    with (
        in_background(upstream.serve),
        server_process("--upstream", upstream.uri) as server,
        home_assistant(server.uri) as speak,
    ):
        for row in rows:
            audio = load_audio(corpora / "accents" / row["audio"])
            alone = frontend.acquire_word(audio).spelling
            through = speak(audio, end="stt", is_live=True).transcript
            same += through == alone
            if through != alone:
                print(f"{row['text']}: {alone!r} alone, and {through!r} in Home Assistant")
    print(f"the same word as `learn`: {same} of {len(rows)}")


if __name__ == "__main__":
    main()
