"""Say "call" and a name. If the name is new, the assistant learns it, and knows it from then on."""

import argparse
import json
import os
import sys
from contextlib import nullcontext
from functools import partial

import pocketsphinx

import sayspell
from sayspell.audio import microphone, read_blocks
from sayspell_recognizers.pocketsphinx.live import LiveWords as SphinxWords
from sayspell_recognizers.vosk.live import LiveWords as VoskWords
from sayspell_recognizers.vosk.recognizer import load_model


def transcripts(sound, lexicon, vosk_model):
    if vosk_model:
        model = load_model(vosk_model)
        import vosk

        words = VoskWords(partial(vosk.KaldiRecognizer, model, 16000), model, lexicon, ["call {}"])
    else:
        print("No Vosk model is named, so this is pocketsphinx.", file=sys.stderr)
        words = SphinxWords(engine := pocketsphinx.Decoder(loglevel="FATAL"), lexicon)
    while pcm := next_sentence(sound):
        for refusal in words.update():  # whatever was learned since, here or in another program
            print(refusal, file=sys.stderr)
        if vosk_model:
            words.recognizer.AcceptWaveform(pcm)
            yield words.written(json.loads(words.recognizer.FinalResult())["text"])
        else:
            engine.start_utt()
            for start in range(0, len(pcm), 3200):  # one long call would stall the microphone
                engine.process_raw(pcm[start : start + 3200])
            engine.end_utt()
            yield words.written(engine.hyp().hypstr if engine.hyp() else "")


def next_sentence(sound):
    endpointer, held, speech = pocketsphinx.Endpointer(window=0.5, ratio=0.7), b"", b""
    for audio in sound:
        held += audio.resampled(16000).pcm16()
        while len(held) >= (size := endpointer.frame_bytes):
            speech, held = speech + (endpointer.process(held[:size]) or b""), held[size:]
        if speech and (not endpointer.in_speech or len(speech) > 30 * 32000):
            break
    return speech


def learn(dialogue, sound):
    while not dialogue.done:
        audio = next(sound, None)
        for event in dialogue.finish() if audio is None else dialogue.feed(audio):
            if event.name == "prompt":
                print("assistant:", event.text)


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("recording", nargs="?", help="your side, in place of the microphone")
parser.add_argument("--lexicon", default="contacts.db")
parser.add_argument("--vosk-model", default=os.environ.get("SAYSPELL_VOSK_MODEL"))
options = parser.parse_args()
try:
    frontend = sayspell.Frontend(lexicon=(lexicon := sayspell.Lexicon(options.lexicon)))
    recorded = options.recording and nullcontext(read_blocks(options.recording))
    with recorded or microphone.Microphone() as source:
        print('assistant: Say "call" and a name.')
        for text in transcripts(sound := iter(source), lexicon, options.vosk_model):
            print("you:", text)
            if names := [e.written for e in lexicon if f" {e.spelling} " in f" {text} "]:
                print(f"assistant: Calling {(name := max(names, key=len))[0].upper()}{name[1:]}.")
            elif "call" in text:
                print("assistant: I don't know that name.")
                learn(frontend.dialogue(), sound)
except (sayspell.SayspellError, KeyboardInterrupt) as error:
    sys.exit(str(error))
