import ast
import asyncio

import pytest

pytest.importorskip("livekit.agents")

from livekit.agents import Agent, ToolError, stt

import sayspell
from sayspell.dialogue import Abandoned, DialogueSettings, Proposed, SpeechStarted
from sayspell.integrations.livekit import SpellingTask, correcting_stt_node, normalizing_transform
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
from tests.livekit_call import Asking, Call
from tests.speech import in_a_row, say

SPELL_ONLY = DialogueSettings(ask_word=False, accept_above=0, live_letters=False)


def asking(call, frontend, **options):
    return Asking(SpellingTask(frontend, on_event=call.events.append, **options))


async def assert_the_agent_hears_again(call):
    assert not call.stt.heard
    await call.send(answer_to("word"))
    await until(lambda: any(call.stt.heard))


def test_the_docs_agent_takes_a_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = example("LiveKit")

    async def scenario():
        call = Call()
        session = page["make_session"](call.stt, call.llm, call.tts)
        async with call.running(session, page["Receptionist"]()):
            session.generate_reply(user_input="A table for two")
            for number, expects in enumerate(["word", "spelling", "confirmation"], 1):
                await call.played(number)
                await call.send(answer_to(expects))
            await until(lambda: "That is three dollars fifty cents." in call.tts.said)
            await assert_the_agent_hears_again(call)
        return call

    call = run(scenario())
    assert call.tts.said[0] == "What's your surname?"
    _, context = call.llm.contexts
    messages = [item.text_content for item in context if item.type == "message"]
    assert messages[1:] == ["A table for two"]
    (result,) = [item.output for item in context if item.type == "function_call_output"]
    assert ast.literal_eval(result)["spelling"] == learn()["spelling"] == "kowalski"
    assert "kowalski" in sayspell.Lexicon("words.db")


@pytest.mark.parametrize("audio_format", [(8000, 1, 20), (48000, 2, 10)])
def test_any_audio_format_gives_the_word_of_learn(frontend, audio_format):
    async def scenario():
        call = Call(*audio_format)
        agent = asking(call, frontend, settings=DialogueSettings(accept_above=0))
        async with call.around(agent):
            await call.answer()
            outcome = await agent.result
        assert not call.stt.heard and not call.llm.contexts
        return outcome

    assert run(scenario()).spelling == learn()["spelling"] == "kowalski"


def test_speaking_over_a_prompt_stops_it_and_loses_no_letter(frontend):
    async def scenario():
        call = Call()
        call.output.slow = True
        agent = asking(call, frontend, settings=SPELL_ONLY)
        async with call.around(agent):
            await until(lambda: call.output.held)
            await call.send(answer_to("spelling"))
            await until(lambda: len(call.prompts) == 2 and call.output.interrupted)
            await until(lambda: call.output.held)
            assert not agent.result.done()  # the last prompt is heard out
            call.output.slow = False
            call.output.release()
            return await agent.result, call.output.interrupted

    outcome, interrupted = run(scenario())
    assert (outcome.spelling, interrupted[:2]) == ("kowalski", [True, False])


def test_without_interruptions_neither_speech_nor_silence_counts_during_a_prompt(frontend):
    patient = DialogueSettings(ask_word=False, accept_above=0, silence_seconds=5)

    async def scenario():
        call = Call()
        call.output.slow = True
        agent = asking(call, frontend, settings=patient)
        handling = {"turn_detection": None, "interruption": {"enabled": False}}
        async with call.around(agent, turn_handling=handling):
            await until(lambda: call.output.held)
            await call.send(answer_to("word"))
            await call.send(silence(6))
            call.output.slow = False
            call.output.release()
            await call.answer()
            return await agent.result, call

    outcome, call = run(scenario())
    assert (outcome.spelling, len(call.prompts)) == ("kowalski", 2)
    assert call.events.count(SpeechStarted()) == 1


def test_no_audio_times_out_and_a_typed_message_does_no_harm(frontend):
    async def scenario():
        call = Call()
        agent = asking(call, frontend, settings=DialogueSettings(silence_seconds=0.5))
        async with call.around(agent):
            await until(lambda: call.prompts)
            with pytest.raises(RuntimeError, match="LLM"):
                call.session.generate_reply(user_input="hello")
            return await agent.result

    assert run(scenario()) == Abandoned("timed_out")


def test_a_person_who_spells_is_not_away(frontend):
    async def scenario():
        call = Call()
        agent = asking(call, frontend, settings=DialogueSettings(silence_seconds=None))
        async with call.around(agent, user_away_timeout=0.2):
            await call.played(1)
            await until(lambda: call.session.user_state == "away")
            states = []
            call.session.on("user_state_changed", lambda event: states.append(event.new_state))
            await call.send(sayspell.Audio(answer_to("spelling").samples[:24000], 16000))
            await until(lambda: SpeechStarted() in call.events)
            return states

    assert run(scenario())[0] == "listening"


@pytest.mark.parametrize("how", ["cancel", "aclose", "shutdown"])
def test_ending_does_not_wait_for_a_decode_and_leaves_nothing_running(how):
    gate = Gate()

    async def scenario():
        call = Call()
        agent = asking(call, sayspell.Frontend(plugins=[gate]), settings=SPELL_ONLY)
        async with call.around(agent):
            await call.send(answer_to("spelling"))
            await until(gate.reached.is_set)
            if how == "cancel":
                agent.task.cancel()
                await agent.result
                await assert_the_agent_hears_again(call)
            elif how == "shutdown":
                call.session.shutdown(drain=True)
                await agent.result
        gate.opened.set()
        await until(lambda: len(asyncio.all_tasks()) <= 2)  # this one and its timeout
        return await agent.result, call.events

    error, events = run(scenario())
    assert isinstance(error, ToolError)
    assert not any(isinstance(event, Proposed) for event in events)


def test_a_failure_is_raised_and_the_agent_has_the_call_again():
    async def scenario():
        call = Call()
        agent = asking(call, sayspell.Frontend(plugins=[Broken()]))
        async with call.around(agent):
            error = await agent.result
            await assert_the_agent_hears_again(call)
            return error

    assert "the model is damaged" in str(run(scenario()))


@pytest.mark.parametrize("size", [1, 7, 1000])
def test_the_transform_works_off_the_loop_however_the_text_is_cut(frontend, size):
    text = "Dr. Smith paid $3.50 on 12/25/2024, at 10:30 pm. " * 3
    gate = Gate()
    gate.opened.set()
    transform = normalizing_transform(sayspell.Frontend(plugins=[gate]))

    async def pieces():
        for start in range(0, len(text), size):
            yield text[start : start + size]

    async def scenario():
        return "".join([piece async for piece in transform(pieces())])

    assert run(scenario()) == frontend.normalize(text).text != text


def test_an_unknown_language_fails_at_once(frontend):
    with pytest.raises(sayspell.InputError, match="'xx'"):
        normalizing_transform(frontend, "xx")


def test_a_code_is_collected_and_not_stored(niamh):  # noqa: F811
    async def scenario():
        call = Call()
        agent = asking(call, niamh, pattern=r"([A-Z]\d){2}", settings=SPELL_ONLY)
        async with call.around(agent):
            await call.played(1)
            await call.send(in_a_row(say("K, 7, X, 5."), pause_seconds=4))
            return await agent.result

    assert run(scenario()).written == "K7X5" and len(niamh.lexicon) == 1


def test_the_transform_speaks_early_marks_learned_words_and_leaves_markup(niamh):  # noqa: F811
    spoken = []

    async def pieces():
        yield "Good morning to you and Ni"
        assert spoken
        yield 'amh <break time="1.'
        yield '5s"/> 2'

    async def scenario():
        async for piece in normalizing_transform(niamh, voice="respell")(pieces()):
            spoken.append(piece)

    run(scenario())
    assert "".join(spoken) == 'Good morning to you and neev <break time="1.5s"/> two'


def test_learned_words_reach_the_recognizer_and_its_transcripts(niamh):  # noqa: F811
    class Listening(Agent):
        stt_node = correcting_stt_node(niamh)

    async def scenario():
        call, texts = Call(), []
        call.stt.capabilities.keyterms = True
        async with call.around(
            Listening(instructions=""), stt_context_options={"keyterms": ["Acme"]}
        ):
            call.session.on("user_input_transcribed", lambda event: texts.append(event.transcript))
            await call.send(say("Please call Neve."))
            await until(lambda: call.session.keyterms == ["Acme", "Niamh"])
            heard = [stt.SpeechData("en", "Please call Neve.")]
            call.stt.hearing.say(stt.SpeechEvent(stt.SpeechEventType.FINAL_TRANSCRIPT, "", heard))
            await until(lambda: texts)
        return texts

    assert run(scenario()) == ["Please call Niamh."]
