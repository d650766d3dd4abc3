"""A LiveKit call with no room: a real AgentSession, with scripted models and no devices."""

import asyncio
import contextlib

from livekit import rtc
from livekit.agents import DEFAULT_API_CONNECT_OPTIONS, Agent, AgentSession, llm, stt, tts
from livekit.agents.voice import io

from sayspell.dialogue import Prompt
from tests.frameworks import answer_to, chunks, until

CONNECTION = {"conn_options": DEFAULT_API_CONNECT_OPTIONS}


class Input(io.AudioInput):
    def __init__(self):
        super().__init__(label="caller")
        self.frames = asyncio.Queue()

    async def __anext__(self):
        return await self.frames.get()


class Output(io.AudioOutput):
    """Plays at once, or until it is released or interrupted while `slow`."""

    def __init__(self):
        super().__init__(label="speaker", capabilities=io.AudioOutputCapabilities(pause=False))
        self.slow = self.playing = self.held = False
        self.interrupted = []

    async def capture_frame(self, frame):
        await super().capture_frame(frame)
        if not self.playing:
            self.playing = True
            self.on_playback_started(created_at=0)

    def flush(self):
        super().flush()
        self.held = self.slow
        if not self.slow:
            self.release()

    def clear_buffer(self):
        self.release(interrupted=True)

    def release(self, interrupted=False):
        if self.playing:
            self.playing = self.held = False
            self.interrupted.append(interrupted)
            self.on_playback_finished(playback_position=0.1, interrupted=interrupted)


class Ears(stt.STT):
    def __init__(self):
        super().__init__(capabilities=stt.STTCapabilities(streaming=True, interim_results=False))
        self.heard = bytearray()

    async def _recognize_impl(self, buffer, **options):
        raise NotImplementedError

    def stream(self, **options):
        self.hearing = Hearing(stt=self, **CONNECTION)
        return self.hearing


class Hearing(stt.RecognizeStream):
    def say(self, event):
        self._event_ch.send_nowait(event)

    async def _run(self):
        async for frame in self._input_ch:
            self._stt.heard += bytes(getattr(frame, "data", b""))


class Brain(llm.LLM):
    """Calls `take_surname`, then names a price."""

    def __init__(self):
        super().__init__()
        self.contexts = []

    def chat(self, *, chat_ctx, tools=None, **options):
        self.contexts.append(list(chat_ctx.items))
        return Reply(self, chat_ctx=chat_ctx, tools=tools or [], **CONNECTION)


class Reply(llm.LLMStream):
    async def _run(self):
        call = llm.FunctionToolCall(name="take_surname", arguments="{}", call_id="call")
        deltas = [{"content": token} for token in ["That is $", "3.", "50."]]
        for delta in [{"tool_calls": [call]}] if len(self._llm.contexts) == 1 else deltas:
            self._event_ch.send_nowait(llm.ChatChunk(id="reply", delta=llm.ChoiceDelta(**delta)))


class Voice(tts.TTS):
    def __init__(self):
        capabilities = tts.TTSCapabilities(streaming=False)
        super().__init__(capabilities=capabilities, sample_rate=24000, num_channels=1)
        self.said = []

    def synthesize(self, text, **options):
        self.said.append(text.strip())
        return Speech(tts=self, input_text=text, **CONNECTION)


class Speech(tts.ChunkedStream):
    async def _run(self, output):
        output.initialize(request_id="s", sample_rate=24000, num_channels=1, mime_type="audio/pcm")
        output.push(b"\x00\x10" * 2400)


class Asking(Agent):
    """Awaits a task as it enters. `result` is the outcome, or what was raised."""

    def __init__(self, task):
        super().__init__(instructions="")
        self.task, self.result = task, asyncio.Future()

    async def on_enter(self):
        try:
            self.result.set_result(await self.task)
        except Exception as error:
            self.result.set_result(error)


class Call:
    def __init__(self, rate=24000, channels=1, milliseconds=50):
        self.format = rate, channels, milliseconds
        self.input, self.output = Input(), Output()
        self.stt, self.llm, self.tts = Ears(), Brain(), Voice()
        self.events = []

    def around(self, agent, **options):
        options = {"aec_warmup_duration": None, "turn_handling": {"turn_detection": None}} | options
        session = AgentSession(stt=self.stt, llm=self.llm, tts=self.tts, vad=None, **options)
        return self.running(session, agent)

    @contextlib.asynccontextmanager
    async def running(self, session, agent):
        self.session = session
        session.input.audio, session.output.audio = self.input, self.output
        await session.start(agent, record=False)
        try:
            yield self
        finally:
            await session.aclose()

    @property
    def prompts(self):
        return [event for event in self.events if isinstance(event, Prompt)]

    async def send(self, audio):
        rate, channels, _ = self.format
        for pcm in chunks(audio, *self.format):
            frame = rtc.AudioFrame(pcm, rate, channels, len(pcm) // (2 * channels))
            self.input.frames.put_nowait(frame)
        await until(self.input.frames.empty)

    async def played(self, count):
        await until(lambda: len(self.output.interrupted) >= count)
        await until(lambda: self.session.agent_state != "speaking")

    async def answer(self):
        """Answer each prompt when it has been spoken."""
        for number in range(100):
            await self.played(number + 1)
            if self.prompts[number].expects is None:
                break
            await self.send(answer_to(self.prompts[number].expects))
