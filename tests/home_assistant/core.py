"""A real Home Assistant, run by its own Python: `core.py FOLDER PORT`.

It adds the Wyoming server at PORT through the config flow, and makes one assistant of it. Each
line of input is a turn to run, and each line of output says what happened. It stays on loopback.
"""

import asyncio
import itertools
import json
import logging
import os
import socket
import sys
import time
from pathlib import Path

LOOPBACK = "127.0.0.1"
CHUNK_BYTES, CHUNK_SECONDS = 640, 0.02
LONGEST_QUIET_SECONDS = 170


def stay_on_loopback(event, arguments):
    """End the process, since Home Assistant would catch an exception and go on."""
    if event in ("socket.bind", "socket.connect", "socket.sendto"):
        host = arguments[1][0] if isinstance(arguments[1], tuple) else LOOPBACK
    elif event in ("socket.getaddrinfo", "socket.gethostbyname"):
        host = arguments[0]
    else:
        return
    if host not in (LOOPBACK, "::1"):
        print(f"Home Assistant tried {event} with {host!r}", file=sys.stderr, flush=True)
        os._exit(3)


async def started(folder):
    from homeassistant import auth, bootstrap, config_entries, core, loader
    from homeassistant.components import network
    from homeassistant.setup import async_setup_component

    async def source_ip(*_, **__):
        return LOOPBACK

    # Both look outside, to find the machine's own address.
    network.async_get_source_ip = source_ip
    network.util.async_get_source_ip = lambda target: LOOPBACK

    hass = core.HomeAssistant(folder)
    hass.config.skip_pip = True
    loader.async_setup(hass)
    hass.config_entries = config_entries.ConfigEntries(hass, {})
    assert await bootstrap.async_load_base_functionality(hass)
    hass.auth = await auth.auth_manager_from_config(hass, [], [])
    with socket.create_server((LOOPBACK, 0)) as free:
        config = {"http": {"server_host": [LOOPBACK], "server_port": free.getsockname()[1]}}
    for domain in ("homeassistant", "http", "wyoming"):
        assert await async_setup_component(hass, domain, config), domain
    await hass.async_start()
    return hass


async def add_assistant(hass, port):
    from homeassistant.components import assist_pipeline

    flow = await hass.config_entries.flow.async_init("wyoming", context={"source": "user"})
    address = {"host": LOOPBACK, "port": port}
    done = await hass.config_entries.flow.async_configure(flow["flow_id"], address)
    assert done["type"] == "create_entry", done
    await hass.async_block_till_done()
    settings = {"stt_engine": "stt.sayspell", "stt_language": "en", "prefer_local_intents": True}
    if agents := [each for each in hass.states.async_entity_ids() if "conversation.says" in each]:
        settings |= {"conversation_engine": agents[0], "conversation_language": "en"}
    if hass.states.get("tts.sayspell"):
        settings |= {"tts_engine": "tts.sayspell", "tts_language": "en_US", "tts_voice": "reader"}
    pipeline = assist_pipeline.async_get_pipeline(hass)
    await assist_pipeline.async_update_pipeline(hass, pipeline, **settings)


def add_light(hass):
    def show(state):
        hass.states.async_set("light.kitchen", state, {"friendly_name": "kitchen light"})

    async def switch(call):
        show(call.service.removeprefix("turn_"))

    show("off")
    for service in ("turn_on", "turn_off"):
        hass.services.async_register("light", service, switch)


async def run_turn(hass, pcm, conversation=None, end="intent", is_live=False):
    """The recording is sent at once unless it `is_live`. The quiet after it is in real time."""
    from homeassistant.components import assist_pipeline, stt, tts
    from homeassistant.core import Context

    speech, events = Path(pcm).read_bytes(), {}

    async def microphone():
        due = time.monotonic()
        for start in itertools.count(0, CHUNK_BYTES):
            assert start < len(speech) + LONGEST_QUIET_SECONDS * 32000, "the turn never ended"
            yield speech[start : start + CHUNK_BYTES].ljust(CHUNK_BYTES, b"\0")
            is_paced = is_live or start >= len(speech)
            due = due + CHUNK_SECONDS if is_paced else time.monotonic()
            await asyncio.sleep(max(0, due - time.monotonic()))

    await assist_pipeline.async_pipeline_from_audio_stream(
        hass,
        context=Context(),
        event_callback=lambda event: events.update({event.type.value: event.data}),
        stt_metadata=stt.SpeechMetadata(
            "en", stt.AudioFormats.WAV, stt.AudioCodecs.PCM, stt.AudioBitRates.BITRATE_16,
            stt.AudioSampleRates.SAMPLERATE_16000, stt.AudioChannels.CHANNEL_MONO,
        ),
        stt_stream=microphone(),
        conversation_id=conversation,
        end_stage=assist_pipeline.PipelineStage(end),
    )  # fmt: skip
    if "tts-end" in events:
        stream = tts.async_get_stream(hass, events["tts-end"]["tts_output"]["token"])
        events["audio_bytes"] = sum([len(part) async for part in stream.async_stream_result()])
    return events | {"light": hass.states.get("light.kitchen").state}


async def main(folder, port):
    hass = await started(folder)
    add_light(hass)
    await add_assistant(hass, int(port))
    print("{}", flush=True)
    while line := await asyncio.to_thread(sys.stdin.readline):
        print(json.dumps(await run_turn(hass, **json.loads(line)), default=str), flush=True)
    await hass.async_stop()


if __name__ == "__main__":
    for name in [name for name in os.environ if name.startswith(("SUPERVISOR", "HASSIO"))]:
        del os.environ[name]
    sys.addaudithook(stay_on_loopback)
    logging.basicConfig(level=logging.ERROR)
    asyncio.run(main(*sys.argv[1:]))
