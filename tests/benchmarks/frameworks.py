"""How often a framework's dialogue proposes the word that `sayspell learn` gives for the audio."""

import asyncio
import logging
import os
import tempfile

from loguru import logger

from recipes.corpora import recipe_parser
from recipes.speech.voices import RATE
from sayspell import Audio, Frontend
from sayspell.dialogue import DialogueSettings
from sayspell.integrations.livekit import SpellingTask
from sayspell.integrations.pipecat import SpellingProcessor
from tests import livekit_call, pipecat_call
from tests.benchmarks.learning_cases import an4
from tests.frameworks import until
from tests.speech import in_a_row, say

SETTINGS = DialogueSettings(live_letters=False)


def first_proposed(events):
    return next((event["spelling"] for event in events if event["event"] == "proposed"), None)


async def converse(call, turns):
    for number, turn in enumerate(turns, 1):
        await until(lambda number=number: len(call.prompts) >= number)
        await call.send(in_a_row(turn, pause_seconds=2.5))
    await until(lambda: len(call.prompts) > len(turns))
    return first_proposed(event.as_dict() for event in call.events)


async def through_dialogue(frontend, turns):
    events = frontend.dialogue(settings=SETTINGS).feed(in_a_row(*turns, pause_seconds=2.5))
    return first_proposed(event.as_dict() for event in events)


async def through_pipecat(frontend, turns):
    speller = SpellingProcessor(frontend)
    async with pipecat_call.Call().around(speller) as call:
        collecting = asyncio.create_task(speller.collect(settings=SETTINGS))
        spelling = await converse(call, turns)
    await collecting
    return spelling


async def through_livekit(frontend, turns):
    call = livekit_call.Call()
    task = SpellingTask(frontend, on_event=call.events.append, settings=SETTINGS)
    async with call.around(livekit_call.Asking(task)):
        return await converse(call, turns)


async def through_ovos(frontend, turns):
    from ovos_bus_client import Message
    from ovos_utils.fakebus import FakeBus

    from sayspell.integrations.ovos._bus import BusDialogues

    bus, events = FakeBus(), []
    bus.on("sayspell.event", lambda message: events.append(message.data))
    dialogues = BusDialogues(bus, frontend, None)
    bus.emit(Message("sayspell.learn"))
    for turn in turns:
        dialogues.hear(in_a_row(turn, pause_seconds=1.5))
    dialogues.cancel()
    return first_proposed(events)


def main():
    parser = recipe_parser(__doc__)
    parser.add_argument("--count", type=int)
    arguments = parser.parse_args()
    logger.disable("pipecat")
    logging.disable(logging.WARNING)
    frontend, cases = Frontend(), an4(arguments.corpora, "name")[: arguments.count]
    recordings = [(say(case.spelling), Audio(case.spelled, RATE)) for case in cases]
    learned = [frontend.acquire_word(spelled, said).spelling for said, spelled in recordings]
    print("| Through | As `learn` | Right |\n| --- | --- | --- |")
    for through in (None, through_dialogue, through_pipecat, through_livekit, through_ovos):
        words = (
            [asyncio.run(through(frontend, each)) for each in recordings] if through else learned
        )
        same = sum(word == other for word, other in zip(words, learned, strict=True))
        right = sum(word == case.spelling for word, case in zip(words, cases, strict=True))
        name = through.__name__.removeprefix("through_") if through else "learn"
        print(f"| {name} | {same} of {len(cases)} | {right} |", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as os.environ["XDG_CONFIG_HOME"]:  # for OpenVoiceOS
        main()
