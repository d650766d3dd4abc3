"""A Pipecat call: the framework's own base classes, with scripted services and no devices."""

import asyncio
import contextlib
from dataclasses import fields

from pipecat.frames import frames
from pipecat.pipeline.pipeline import Pipeline
from pipecat.pipeline.worker import PipelineWorker
from pipecat.services.llm_service import LLMService
from pipecat.services.settings import LLMSettings, STTSettings, TTSSettings
from pipecat.services.stt_service import STTService
from pipecat.services.tts_service import TTSService
from pipecat.transports.base_input import BaseInputTransport
from pipecat.transports.base_output import BaseOutputTransport
from pipecat.transports.base_transport import TransportParams
from pipecat.workers.runner import WorkerRunner

from sayspell.dialogue import Prompt
from tests.frameworks import answer_to, chunks, until

PARAMS = TransportParams(
    audio_in_enabled=True, audio_out_enabled=True, audio_out_end_silence_secs=0
)


def blank(settings):
    return settings(**{field.name: None for field in fields(settings) if field.name != "extra"})


class Input(BaseInputTransport):
    async def start(self, frame):
        await super().start(frame)
        await self.set_transport_ready(frame)


class Output(BaseOutputTransport):
    """Plays at once, or in real time while `slow`."""

    slow = False

    async def start(self, frame):
        await super().start(frame)
        await self.set_transport_ready(frame)

    async def write_audio_frame(self, frame):
        await asyncio.sleep(frame.num_frames / frame.sample_rate if self.slow else 0)
        return True


class Ears(STTService):
    def __init__(self, settings=STTSettings):
        super().__init__(settings=blank(settings), ttfs_p99_latency=1)
        self.heard = bytearray()

    async def run_stt(self, audio):
        self.heard += audio
        yield None


class Brain(LLMService):
    """Calls `take_surname`, then names a price."""

    def __init__(self):
        super().__init__(settings=blank(LLMSettings))
        self.contexts = []

    async def process_frame(self, frame, direction):
        await super().process_frame(frame, direction)
        if not isinstance(frame, frames.LLMContextFrame):
            await self.push_frame(frame, direction)
            return
        self.contexts.append(list(frame.context.messages))
        await self.push_frame(frames.LLMFullResponseStartFrame())
        if len(self.contexts) == 1:
            call = frames.FunctionCallFromLLM("take_surname", "call", {}, frame.context)
            await self.run_function_calls([call])
        else:
            for token in ["That is $", "3.", "50."]:
                await self.push_frame(frames.LLMTextFrame(token))
        await self.push_frame(frames.LLMFullResponseEndFrame())


class Voice(TTSService):
    seconds = 0.1

    def __init__(self, **options):
        settings = blank(TTSSettings)
        super().__init__(settings=settings, push_start_frame=True, push_stop_frames=True, **options)
        self.said = []

    async def run_tts(self, text, context_id):
        self.said.append(text.strip())
        audio = b"\x00\x10" * int(self.seconds * self.sample_rate)
        yield frames.TTSAudioRawFrame(audio, self.sample_rate, 1, context_id=context_id)


class Call:
    """Stands for the transport too. `seen` has every frame that came to the STT service."""

    def __init__(self, rate=16000, channels=1, milliseconds=20):
        self.format = rate, channels, milliseconds
        self._input, self._output = Input(PARAMS), Output(PARAMS)
        self.stt, self.llm, self.tts = Ears(), Brain(), Voice()
        self.seen, self.events = [], []
        self.stt.add_event_handler("on_before_process_frame", lambda _, f: self.seen.append(f))

    def input(self):
        return self._input

    def output(self):
        return self._output

    def around(self, speller):
        stages = [self._input, speller, self.stt, self.llm, self.tts, self._output]
        return self.running(PipelineWorker(Pipeline(stages)))

    @contextlib.asynccontextmanager
    async def running(self, worker):
        self.worker = worker
        self._input.next.add_event_handler("on_dialogue_event", lambda _, e: self.events.append(e))
        started = asyncio.Event()
        worker.add_event_handler("on_pipeline_started", lambda *_: started.set())
        runner = WorkerRunner(handle_sigint=False)
        await runner.add_workers(worker)
        self.ended = asyncio.create_task(runner.run())
        await started.wait()
        try:
            yield self
        finally:
            if not self.ended.done():
                await worker.cancel()
            await self.ended

    @property
    def prompts(self):
        return [event for event in self.events if isinstance(event, Prompt)]

    def count(self, kind):
        return sum(isinstance(frame, kind) for frame in self.seen)

    async def send(self, audio, user_id=""):
        """Return once the audio has been through the processor."""
        pieces = chunks(audio, *self.format)
        expected = len(self.stt.heard) + sum(map(len, pieces))
        for pcm in pieces:
            frame = frames.UserAudioRawFrame(pcm, *self.format[:2], user_id=user_id)
            await self._input.push_audio_frame(frame)
        await until(lambda: len(self.stt.heard) >= expected)

    async def played(self, count):
        await until(lambda: self.count(frames.BotStoppedSpeakingFrame) >= count)

    async def answer(self, first=0, last=None):
        """Answer each prompt from the `first`, when it has been spoken."""
        for number in range(first, last or 100):
            await until(lambda number=number: len(self.prompts) > number)
            if self.prompts[number].expects is None:
                break
            await until(lambda number=number: len(self.tts.said) > number)
            await self.send(answer_to(self.prompts[number].expects))
