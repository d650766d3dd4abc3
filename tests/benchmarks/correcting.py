"""How often a name learned by voice is written right after correction, and what else changes."""

import random
import re
import tempfile
import time
from collections import Counter
from functools import partial
from pathlib import Path

import numpy as np
from rapidfuzz.distance import Levenshtein

from recipes.corpora import read_rows, recipe_parser
from recipes.corrector.examples import words
from recipes.corrector.sentences import drawn_names, readings, said_in, usual_phones
from recipes.corrector.transcribing import Sentence, transcribed, whisper
from recipes.speech.voices import RATE
from sayspell import Audio, Frontend, Lexicon
from sayspell.audio import load_audio
from sayspell.correction import Corrector, key_terms
from sayspell.lexicon import Entry

CARRIERS = """Send a message to {}. Play something by {}. Where is {} now? Is {} at home?
Remind me to meet {} tomorrow. Tell {} that dinner is ready. Add {} to my contacts.
Read my last email from {}. {} asked for the bill. Please phone {} tonight. I had lunch with {}."""
# Names whose letters mislead an English reader. The phones are model-labelled.
MISLEADING = """
Siobhan SH IH0 V AO1 N, Saoirse S IH1 R SH AH0, Caoimhe K W IY1 V AH0, Niamh N IY1 V,
Aoife IY1 F AH0, Tadhg T AY1 G, Oisin OW0 SH IY1 N, Roisin R OW0 SH IY1 N, Eilidh EY1 L IY0,
Grainne G R AA1 N Y AH0, Padraig P AO1 R IH0 G, Ruairidh R UW1 R IY0, Wojcik V OY1 CH IH0 K,
Krzysztof K SH IH1 SH T AO0 F, Szymanski SH IH0 M AE1 N S K IY0, Xiomara S IY0 OW0 M AA1 R AH0,
Joaquin W AA0 K IY1 N, Guillermo G IY0 EH1 R M OW0, Muñoz M UW1 N Y OW0 S,
Beauchamp B IY1 CH AH0 M, Cholmondeley CH AH1 M L IY0, Thibodeaux T IH1 B AH0 D OW0,
Xiaoling SH AW1 L IH0 NG, Qiang CH Y AA1 NG"""


def said_names(corpora, frontend):
    usual = {name: usual_phones(name, frontend) for name in drawn_names(corpora, 96, "eval")}
    return usual, dict(each.split(maxsplit=1) for each in MISLEADING.split(","))


def commands(names, frontend):
    carriers = re.findall(r"\S[^.?]*[.?]", CARRIERS)
    for number, (name, phones) in enumerate(names):
        yield said_in("john", carriers[number % len(carriers)], name, phones, frontend)


def learned_by_voice(name, phones, lexicon, frontend, work):
    """The spelling is taken as confirmed, and the sound is what sayspell hears."""
    path = work / "corrector" / f"said-{name}.npy"
    if not path.exists():
        np.save(path, said_in("john", "{}.", name, phones, frontend).samples)
    word = frontend.hear_pronunciation(name, Audio(np.load(path), RATE))
    if word.phones:
        lexicon.add(name, word.phones, other_phones=word.other_phones)


def lower_case(text):
    return re.sub(r"[.?!]", "\n", text.lower().replace(",", "").replace("-", " "))


def names_right(title, clips, corrector, frontend):
    right = Counter()
    for clip in clips:
        phones, text = frontend.recognizer.listen(clip.audio()).phones(), clip.transcript
        texts = {
            "alone": text,
            "by text": corrector.correct(text),
            "with audio": corrector.correct(text, phones),
            "lower case, by text": corrector.correct(lower_case(text)),
            "lower case, with audio": corrector.correct(lower_case(text), phones),
        }
        for way, corrected in texts.items():
            right[way] += len(clip.names.keys() & re.findall(r"\w+", corrected))
    print(f"{title}, of {sum(len(clip.names) for clip in clips)}: {dict(right)}")


def changed(title, cases, corrector):
    """The true text is given, so every change is wrong."""
    total, started = Counter(), time.process_time()
    for text, phones in cases:
        corrected = words(corrector.correct(text, phones))
        total.update(words=len(words(text)), changed=Levenshtein.distance(corrected, words(text)))
    pace = 1000 * (time.process_time() - started) / total["words"]
    print(f"{title}: {dict(total)}, {pace:.2f} ms a word")


def main():
    parser = recipe_parser(__doc__)
    parser.add_argument("--hot-words", action="store_true", help="also transcribe with hot words")
    arguments = parser.parse_args()
    corpora, work, frontend = arguments.corpora, arguments.work, Frontend()
    clips, base = work / "corrector", partial(whisper, work, "base")
    usual, misleading = said_names(corpora, frontend)
    sets = {
        "usual names": transcribed(clips / "usual", commands(usual.items(), frontend), base),
        "misleading names": transcribed(
            clips / "misleading", commands([*misleading.items()] * 2, frontend), base
        ),
    }
    rare = transcribed(clips / "rare", readings(corpora, "eval", frontend, 40), base)
    rows = [
        row for row in read_rows(corpora / "librispeech/manifest.tsv") if row["split"] == "eval"
    ]
    read = (
        Sentence(load_audio(corpora / "librispeech" / row["audio"]).samples, row["text"] + ".", {})
        for row in rows[::2]
    )
    read = transcribed(clips / "read", read, lambda samples: "")
    with tempfile.TemporaryDirectory() as folder, Lexicon(Path(folder, "words.db")) as lexicon:
        others = [name for name in drawn_names(corpora, 200, "unsaid") if name not in usual]
        others = others[: 300 - len(usual) - len(misleading)]
        lexicon.update(Entry(name, tuple(usual_phones(name, frontend).split())) for name in others)
        for name, phones in (usual | misleading).items():
            learned_by_voice(name, phones, lexicon, frontend, work)
        corrector = Corrector(frontend, lexicon)
        for title, each in sets.items():
            names_right(title, each, corrector, frontend)
        if arguments.hot_words:
            hinted = partial(base, hotwords=", ".join(key_terms(lexicon, len(misleading))))
            again = transcribed(
                clips / "hinted", commands([*misleading.items()] * 2, frontend), hinted
            )
            names_right("misleading names, with hot words", again, corrector, frontend)

        heard = [(clip.text, frontend.recognizer.listen(clip.audio()).phones()) for clip in read]
        changed("LibriSpeech, with audio", heard, corrector)
        changed("LibriSpeech, by text", [(row["text"], None) for row in rows], corrector)
        requests = random.Random(0).sample(read_rows(corpora / "intents/clinc150-test.tsv"), 1500)
        changed("CLINC150, by text", [(row["text"], None) for row in requests], corrector)

        lexicon.update(Entry(w, tuple(p.split())) for clip in rare for w, p in clip.names.items())
        names_right(
            "LibriSpeech's rare words, learned from their letters", rare, corrector, frontend
        )


if __name__ == "__main__":
    main()
