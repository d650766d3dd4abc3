"""What real voices make of `normalize --voice` and of `phonemize --ipa`.

misaki needs spaCy's model en_core_web_sm, and Kokoro its voices in the work folder.
"""

import re
import subprocess
import tempfile

import numpy as np
import soxr
from faster_whisper import WhisperModel
from huggingface_hub import hf_hub_download
from misaki import en
from piper import PiperVoice, SynthesisConfig
from rapidfuzz.distance import Levenshtein

from recipes.corpora import dictionary, read_rows, recipe_parser
from recipes.faster_whisper_models import converted_whisper
from recipes.speech.voices import _PIPER, RATE, _kokoro
from sayspell import Frontend, Lexicon
from sayspell.text._alphabets import espeak_ipa, misaki_phonemes

FRAMES = ("I've learned {}.", "Is {} (the first) in?", 'Call "{}", please.', "{} has 2 messages")
WORDS, SENTENCES, A_RECORDING = 200, 40, 5


def espeak(text):
    command = ["espeak-ng", "-v", "en-us", "-q", "--ipa"]
    return subprocess.check_output(command, input=text, encoding="utf-8")


def loosely(ipa):
    """eSpeak NG applies its own allophones to what it is given: flaps, weak vowels, linking r."""
    alike = str.maketrans("ɾʔɐᵻɪʌɔo", "ttəəəəɑɑ", "ːˈˌ\u0329")
    ipa = ipa.replace("n\u0329", "ən").replace("ɚ", "əɹ").replace("ɜ", "əɹ").replace("iə", "ə")
    return re.sub("ɹ+", "ɹ", ipa.translate(alike))


def markup(frontend, piper, misaki):
    """Each dictionary word is taught the phones of another, so its letters cannot help."""
    entries = [(w, v[0]) for w, v in dictionary().items() if w.isalpha() and len(w) > 3]
    entries = entries[:: len(entries) // WORDS][:WORDS]
    taught = {w.title(): p for (w, _), (_, p) in zip(entries, entries[::-1], strict=True)}
    voices = {
        "piper": (lambda text: "".join(map("".join, piper.phonemize(text))), espeak_ipa),
        "kokoro": (lambda text: misaki(text)[0], misaki_phonemes),
        "espeak": (lambda text: loosely(espeak(text)), lambda p: loosely(espeak_ipa(p))),
        "respell": (lambda text: loosely(espeak(text)), lambda p: loosely(espeak_ipa(p))),
    }
    with tempfile.TemporaryDirectory() as folder, Lexicon(f"{folder}/words.db") as lexicon:
        for word, phones in taught.items():
            lexicon.add(word, phones)
        normalize = frontend.with_lexicon(lexicon).normalize
        for voice, (read, written) in voices.items():
            missed = []
            for number, (word, phones) in enumerate(taught.items()):
                text = normalize(FRAMES[number % len(FRAMES)].format(word), voice=voice).text
                if written(phones) not in (found := read(text)):
                    missed.append((written(phones), text, found))
            print(f"{voice}: {len(taught) - len(missed)} of {len(taught)}", *missed[:3], sep="\n  ")


def words(text):
    return re.findall(r"[a-z']+", text.lower())


def intelligibility(frontend, piper, misaki, corpora, work):
    """Whisper's word errors on each voice, driven by sayspell and by its own G2P."""
    rows = read_rows(corpora / "intents/clinc150-test.tsv")
    texts = [row["text"] + "." for row in rows if re.fullmatch("[a-z' ]{30,60}", row["text"])]
    texts = texts[:: len(texts) // SENTENCES][:SENTENCES]
    whisper = WhisperModel(str(converted_whisper(work)), "cpu", compute_type="int8", cpu_threads=1)

    def by_piper(ipa):
        ids, steady = piper.phonemes_to_ids(list(ipa)), SynthesisConfig(None, None, 0, 0)
        return soxr.resample(piper.phoneme_ids_to_audio(ids, steady), 22050, RATE)

    def errors(say, g2p, texts):
        for first in range(0, len(texts), A_RECORDING):
            some, pause = texts[first : first + A_RECORDING], np.zeros(RATE // 2, np.float32)
            samples = np.concatenate([part for text in some for part in (say(g2p(text)), pause)])
            segments, _ = whisper.transcribe(samples, "en", beam_size=1, temperature=0)
            heard = frontend.normalize(" ".join(segment.text for segment in segments)).text
            yield Levenshtein.distance(words(heard), words(" ".join(some)))

    systems = {
        "Piper": (by_piper, lambda text: "".join(map("".join, piper.phonemize(text)))),
        "Kokoro": (lambda ipa: _kokoro("af_heart", ipa, 1.0, work), lambda text: misaki(text)[0]),
    }
    for name, (say, own) in systems.items():
        some = texts[::4] if name == "Kokoro" else texts  # it is ten times as slow
        ours = sum(errors(say, lambda text: frontend.phonemize(text, ipa=True).text, some))
        total = len(words(" ".join(some)))
        print(f"{name}, errors in {total} words: {ours}; own G2P {sum(errors(say, own, some))}")


def main():
    parser = recipe_parser(__doc__)
    parser.add_argument("--no-audio", action="store_true")
    arguments = parser.parse_args()
    hf_hub_download("rhasspy/piper-voices", _PIPER["ljspeech"] + ".json")
    piper = PiperVoice.load(hf_hub_download("rhasspy/piper-voices", _PIPER["ljspeech"]))
    frontend, misaki = Frontend(), en.G2P()
    markup(frontend, piper, misaki)
    if not arguments.no_audio:
        intelligibility(frontend, piper, misaki, arguments.corpora, arguments.work)


if __name__ == "__main__":
    main()
