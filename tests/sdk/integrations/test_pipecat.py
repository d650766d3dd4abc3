import asyncio
import json
from dataclasses import dataclass

import pytest

pytest.importorskip("pipecat")

from pipecat.frames import frames
from pipecat.pipeline.pipeline import Pipeline
from pipecat.pipeline.worker import PipelineWorker
from pipecat.processors.aggregators.llm_context import LLMContext
from pipecat.services.cartesia.tts import CartesiaTTSService
from pipecat.services.settings import STTSettings
from pipecat.tests.utils import run_test

import sayspell
from sayspell.dialogue import Abandoned, DialogueSettings, Learned, Prompts, Proposed, SpeechStarted
from sayspell.integrations.pipecat import (
    CorrectingProcessor,
    LearnedPronunciations,
    NormalizingFilter,
    SpellingProcessor,
)
from tests.frameworks import (
    Broken,
    Gate,
    answer_to,
    example,
    learn,
    niamh,  # noqa: F401
    offline,  # noqa: F401
    run,
    silence,
    until,
)
from tests.pipecat_call import Call, Ears, Voice
from tests.speech import in_a_row, say

SPELL_ONLY = DialogueSettings(ask_word=False, accept_above=0, live_letters=False)


async def collecting(call, speller, **options):
    asked = len(call.prompts)
    task = asyncio.create_task(speller.collect(**options))
    await until(lambda: len(call.prompts) > asked)
    return task


def test_the_docs_bot_takes_a_name_from_a_caller_who_speaks_over_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    make_worker = example("Pipecat")["make_worker"]

    async def scenario():
        call = Call()
        call.tts.seconds, call.output().slow = 600, True
        async with call.running(make_worker(call, call.stt, call.llm, call.tts)):
            await call.worker.queue_frame(frames.LLMRunFrame())
            await until(lambda: call.count(frames.BotStartedSpeakingFrame))
            call.tts.seconds = 0.1
            await call.answer(last=1)
            await call.played(1)  # long before its ten minutes are up
            await call.answer(first=1)
            await until(lambda: "That is three dollars fifty cents." in call.tts.said)
        return call

    call = run(scenario())
    assert call.tts.said[0] == "What's your surname?"
    _, (request, result) = call.llm.contexts
    assert request["tool_calls"][0]["function"]["name"] == "take_surname"
    assert json.loads(result["content"])["spelling"] == learn()["spelling"] == "kowalski"
    assert call.stt.heard and not any(call.stt.heard)
    assert not call.count(frames.VADUserStartedSpeakingFrame | frames.FunctionCallCancelFrame)
    assert "kowalski" in sayspell.Lexicon("words.db")


@pytest.mark.parametrize("audio_format", [(8000, 1, 20), (44100, 1, 93), (48000, 2, 10)])
def test_any_audio_format_gives_the_word_of_learn(frontend, audio_format):
    async def scenario():
        speller = SpellingProcessor(frontend)
        async with Call(*audio_format).around(speller) as call:
            task = await collecting(call, speller, settings=DialogueSettings(accept_above=0))
            await call.answer()
            return await task

    assert run(scenario()).spelling == learn()["spelling"] == "kowalski"


def test_speech_passes_untouched_around_a_dialogue_and_reports_of_it_are_dropped(frontend):
    speech = answer_to("word")

    async def scenario():
        speller = SpellingProcessor(frontend)
        async with Call().around(speller) as call:
            await call.send(speech)
            await speller.queue_frame(frames.UserStartedSpeakingFrame())
            await until(lambda: call.count(frames.UserStartedSpeakingFrame))
            task = await collecting(call, speller)
            await speller.queue_frame(frames.UserStoppedSpeakingFrame())
            await speller.queue_frame(frames.VADUserStartedSpeakingFrame())
            await speller.queue_frame(frames.TranscriptionFrame("K O W", "caller", "now"))
            await speller.queue_frame(frames.TextFrame("Marker"))
            await until(lambda: call.count(frames.TextFrame))
            speller.cancel()
            assert await task == Abandoned("cancelled")
            await speller.queue_frame(frames.VADUserStoppedSpeakingFrame())
            await call.send(speech)
        return call

    call = run(scenario())
    assert call.stt.heard == 2 * speech.pcm16()
    assert call.count(frames.UserStoppedSpeakingFrame) == 1
    vad = frames.VADUserStartedSpeakingFrame | frames.VADUserStoppedSpeakingFrame
    assert not call.count(vad | frames.TranscriptionFrame)


def test_only_the_named_participant_is_heard_and_a_second_call_waits(frontend):
    async def scenario():
        speller = SpellingProcessor(frontend)
        async with Call().around(speller) as call:
            first = await collecting(call, speller, settings=SPELL_ONLY, user_id="ann")
            second = asyncio.create_task(speller.collect(prompts=Prompts(ask_word="And yours?")))
            await call.send(answer_to("word"), user_id="bob")
            await call.send(answer_to("spelling"), user_id="ann")
            assert (await first).spelling == "kowalski"
            await until(lambda: "And yours?" in call.tts.said)
            second.cancel()
        return call

    call = run(scenario())
    assert call.events.count(SpeechStarted()) == 1
    assert isinstance(call.events[-2], Learned)


def test_without_barge_in_neither_speech_nor_silence_counts_while_the_bot_speaks(frontend):
    async def scenario():
        speller = SpellingProcessor(frontend, barge_in=False)
        async with Call(milliseconds=200).around(speller) as call:
            call.tts.seconds, call.output().slow = 600, True
            task = await collecting(call, speller, settings=DialogueSettings(silence_seconds=3))
            await until(lambda: call.count(frames.BotStartedSpeakingFrame))
            await call.send(answer_to("spelling"))
            await speller.queue_frame(frames.EndFrame())
            return await task, call.events

    outcome, events = run(scenario())
    assert events[1:] == [outcome] == [Abandoned("audio_ended")]


def test_a_transport_that_sends_nothing_times_out(frontend):
    async def scenario():
        speller = SpellingProcessor(frontend)
        async with Call().around(speller):
            return await speller.collect(settings=DialogueSettings(silence_seconds=0.5))

    assert run(scenario()) == Abandoned("timed_out")


def test_audio_flows_during_a_decode_and_what_piled_up_is_no_silence():
    gate = Gate()

    async def scenario():
        speller = SpellingProcessor(sayspell.Frontend(plugins=[gate]))
        async with Call(milliseconds=200).around(speller) as call:
            task = await collecting(call, speller, settings=DialogueSettings(silence_seconds=3))
            await until(gate.reached.is_set)
            await call.played(1)
            await call.send(silence(10))
            gate.opened.set()
            await call.worker.queue_frame(frames.EndFrame())
            return await task, call.prompts

    outcome, prompts = run(scenario())
    assert (outcome, len(prompts)) == (Abandoned("audio_ended"), 1)


@pytest.mark.parametrize("last", [frames.EndFrame, frames.StopFrame])
def test_the_end_of_a_call_decodes_the_last_turn(frontend, last):
    spelling = answer_to("spelling")

    async def scenario():
        speller = SpellingProcessor(frontend)
        async with Call().around(speller) as call:
            task = await collecting(call, speller, settings=SPELL_ONLY)
            await call.send(sayspell.Audio(spelling.samples[:-36000], spelling.rate))
            await call.worker.queue_frame(last())
            await call.ended
            assert task.done()
            return task.result(), await speller.collect()

    outcome, later = run(scenario())
    assert (outcome.spelling, later) == ("kowalski", Abandoned("audio_ended"))


def test_a_cancelled_pipeline_does_not_wait_for_a_decode():
    gate = Gate()

    async def scenario():
        speller = SpellingProcessor(sayspell.Frontend(plugins=[gate]))
        async with Call().around(speller) as call:
            task = await collecting(call, speller, settings=SPELL_ONLY)
            await call.send(answer_to("spelling"))
            await until(gate.reached.is_set)
        gate.opened.set()
        return await task, call.events

    outcome, events = run(scenario())
    assert outcome == Abandoned("cancelled")
    assert not any(isinstance(event, Proposed) for event in events)


def test_an_interruption_from_elsewhere_cancels_the_function_call_and_frees_the_audio(frontend):
    async def scenario():
        speller = SpellingProcessor(frontend)
        async with Call().around(speller) as call:
            call.llm.register_function("take_surname", lambda params: speller.collect())
            await call.worker.queue_frame(frames.LLMContextFrame(LLMContext()))
            await call.played(1)
            await call.worker.queue_frame(frames.InterruptionFrame())
            await until(lambda: call.count(frames.FunctionCallCancelFrame))
            await call.send(answer_to("word"))
            return call.stt.heard

    assert run(scenario()) == answer_to("word").pcm16()


def test_a_failure_is_raised_and_frees_the_audio():
    async def scenario():
        speller = SpellingProcessor(sayspell.Frontend(plugins=[Broken()]))
        async with Call().around(speller) as call:
            with pytest.raises(sayspell.SayspellError, match="the model is damaged"):
                await speller.collect()
            await call.send(answer_to("word"))
            return call.stt.heard

    assert any(run(scenario()))


def test_a_torn_frame_is_reported_and_the_dialogue_goes_on(frontend):
    async def scenario():
        speller, errors = SpellingProcessor(frontend), []
        speller.add_event_handler("on_error", lambda _, frame: errors.append(frame.error))
        async with Call().around(speller) as call:
            task = await collecting(call, speller, settings=SPELL_ONLY)
            await speller.queue_frame(frames.InputAudioRawFrame(b"", 16000, 1))
            await speller.queue_frame(frames.InputAudioRawFrame(bytes(641), 16000, 1))
            await call.answer()
            return await task, errors

    outcome, (error,) = run(scenario())
    assert outcome.spelling == "kowalski"
    assert "641 bytes are not 16-bit audio" in error


@pytest.mark.filterwarnings("ignore:.*text_filters")
def test_the_filter_serves_the_older_text_filters_too(frontend):
    voice = Voice(text_filters=[NormalizingFilter(frontend, "de")])
    run(run_test(voice, frames_to_send=[frames.TTSSpeakFrame("Nur 21")], start_timeout=60))
    assert voice.said == ["Nur einundzwanzig"]


def test_the_filter_works_off_the_loop_and_leaves_lone_tokens_alone():
    gate = Gate()
    gate.opened.set()
    normalizing = NormalizingFilter(sayspell.Frontend(plugins=[gate]))
    assert run(normalizing("20", "sentence")) == "twenty"
    assert gate.reached.is_set()
    assert run(normalizing("20", "token")) == "20"


def test_an_unknown_language_fails_at_once(frontend):
    with pytest.raises(sayspell.InputError, match="'xx'"):
        NormalizingFilter(frontend, "xx")


def test_a_code_is_collected_and_not_stored(niamh):  # noqa: F811
    async def scenario():
        speller = SpellingProcessor(niamh)
        async with Call().around(speller) as call:
            task = await collecting(call, speller, kind="code", settings=SPELL_ONLY)
            await call.send(in_a_row(say("K, 7, X, 5."), pause_seconds=4))
            return await task

    assert run(scenario()).written == "K7X5" and len(niamh.lexicon) == 1


def test_a_prompt_carries_the_sound_of_the_word(frontend):
    async def scenario():
        speller = SpellingProcessor(frontend, voice="ssml")
        async with Call().around(speller) as call:
            task = await collecting(call, speller, settings=SPELL_ONLY)
            await call.answer()
            await task
            await until(lambda: len(call.tts.said) == 2)
            return call.tts.said[-1]

    assert '<phoneme alphabet="ipa" ph="k' in run(scenario())


def test_the_filter_marks_learned_words_and_leaves_the_voice_s_markup(niamh):  # noqa: F811
    spoken = run(NormalizingFilter(niamh, voice="ssml").filter('<break time="1.5s"/> 2 for Niamh'))
    assert spoken.startswith('<break time="1.5s"/> two for <phoneme')


def test_a_service_says_learned_words_in_its_own_markup_as_they_are_learned(niamh):  # noqa: F811
    transform = LearnedPronunciations(niamh, CartesiaTTSService)
    voice = Voice(text_transforms=[("*", NormalizingFilter(niamh)), ("*", transform)])
    niamh.lexicon.add("Tadhg", "T AY1 G")
    text = "Niamh's 2, Tadhg <spell>Niamh</spell>"
    run(run_test(voice, frames_to_send=[frames.TTSSpeakFrame(text)], start_timeout=60))
    assert voice.said == ["<<n|ˈ|i|v>>'s two, <<t|ˈ|aɪ|ɡ>> <spell>Niamh</spell>"]


@dataclass
class KeyTerms(STTSettings):
    keyterm: list[str] | None = None


@dataclass
class HotWords(STTSettings):
    hotwords: str | None = None


@pytest.mark.parametrize(
    ("settings", "name", "own", "merged"),
    [
        (KeyTerms, "keyterm", ["Acme"], ["Acme", "Niamh"]),
        (HotWords, "hotwords", "Acme", "Acme, Niamh"),
    ],
)
def test_learned_words_reach_the_recognizer_and_its_transcripts(niamh, settings, name, own, merged):  # noqa: F811
    async def scenario():
        call = Call()
        call.stt = Ears(settings)
        setattr(call.stt.settings, name, own)
        corrector, texts = CorrectingProcessor(niamh, call.stt), []
        call.llm.add_event_handler("on_before_process_frame", lambda _, frame: texts.append(frame))
        stages = [call.input(), call.stt, corrector, call.llm, call.output()]
        async with call.running(PipelineWorker(Pipeline(stages))):
            await call.send(say("Please call Neve."))
            await until(lambda: getattr(call.stt.settings, name) == merged)
            for language in ("en-US", "de"):
                await call.stt.push_frame(
                    frames.TranscriptionFrame("Please call Neve.", "", "", language)
                )
            await until(lambda: sum(hasattr(frame, "text") for frame in texts) == 2)
        return [frame.text for frame in texts if hasattr(frame, "text")]

    assert run(scenario()) == ["Please call Niamh.", "Please call Neve."]
