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
from recipes.corrector.ordinary import encyclopedia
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


def names_right(title, clips, corrector):
    right = Counter()
    for clip, phones in clips:
        text = clip.transcript
        texts = {
            "alone": text,
            "by text": corrector.correct(text),
            "with audio": corrector.correct(text, phones),
            "lower case, by text": corrector.correct(lower_case(text)),
            "lower case, with audio": corrector.correct(lower_case(text), phones),
        }
        for way, corrected in texts.items():
            right[way] += len(clip.names.keys() & re.findall(r"\w+", corrected.title()))
    print(f"{title}, of {sum(len(clip.names) for clip, _ in clips)}: {dict(right)}")


def changed(title, cases, corrector):
    """The true text is given, so every change is wrong. Names are told by their capitals."""
    total, started = Counter(), time.process_time()
    for text, phones in cases:
        corrected, written = words(corrector.correct(text, phones)), re.findall(r"[^\W_]+", text)
        total["words"] += len(written)
        for edit in Levenshtein.editops(words(text), corrected):
            place = min(edit.src_pos, len(written) - 1)
            total["names changed" if place and written[place][0].isupper() else "changed"] += 1
    pace = 1000 * (time.process_time() - started) / total["words"]
    print(f"{title}: {dict(total)}, {pace:.2f} ms a word")


def ordinary_words(title, corpora, read, corrector):
    print(title)
    books = read_rows(corpora / "librispeech/manifest.tsv")
    requests = random.Random(0).sample(read_rows(corpora / "intents/clinc150-test.tsv"), 1500)
    texts = {
        "LibriSpeech": [row["text"] for row in books if row["split"] == "eval"],
        "CLINC150": [row["text"] for row in requests],
        "Wikipedia": encyclopedia(corpora, held_out=True),
    }
    changed("  LibriSpeech, with audio", read, corrector)
    for name, each in texts.items():
        changed(f"  {name}, by text", [(text, None) for text in each], corrector)


def main():
    parser = recipe_parser(__doc__)
    parser.add_argument("--hot-words", action="store_true", help="also transcribe with hot words")
    arguments = parser.parse_args()
    corpora, work, frontend = arguments.corpora, arguments.work, Frontend()
    base = partial(whisper, work, "base")

    def heard(name, sentences, transcribe=base, joined=False):
        clips = transcribed(work / "corrector" / name, sentences, transcribe, joined)
        return [(clip, frontend.recognizer.listen(clip.audio()).phones()) for clip in clips]

    usual, misleading = said_names(corpora, frontend)
    twice = [*misleading.items()] * 2
    usual_clips = heard("usual-alone", commands(usual.items(), frontend))
    misleading_clips = heard("misleading-alone", commands(twice, frontend))
    rare = heard("rare", readings(corpora, "eval", frontend, 40), joined=True)
    rows = read_rows(corpora / "librispeech/manifest.tsv")
    books = (
        Sentence(load_audio(corpora / "librispeech" / row["audio"]).samples, row["text"] + ".", {})
        for row in [row for row in rows if row["split"] == "eval"][::2]
    )
    read = [(clip.text, phones) for clip, phones in heard("read", books, lambda _: "", True)]
    with tempfile.TemporaryDirectory() as folder, Lexicon(Path(folder, "words.db")) as lexicon:
        corrector = Corrector(frontend, lexicon)
        for name, phones in misleading.items():
            learned_by_voice(name, phones, lexicon, frontend, work)
        names_right("misleading names, 24 words", misleading_clips, corrector)
        ordinary_words("24 words", corpora, read, corrector)
        if arguments.hot_words:
            hinted = partial(base, hotwords=", ".join(key_terms(lexicon)))
            clips = heard("hinted-alone", commands(twice, frontend), hinted)
            names_right("misleading names, 24 words that are also hot words", clips, corrector)

        for name, phones in usual.items():
            learned_by_voice(name, phones, lexicon, frontend, work)
        for size in (len(usual) + len(misleading), 300):
            others = [name for name in drawn_names(corpora, 200, "unsaid") if name not in usual]
            lexicon.update(
                Entry(name, tuple(usual_phones(name, frontend).split()))
                for name in others[: size - len(usual) - len(misleading)]
            )
            names_right(f"usual names, {size} words", usual_clips, corrector)
            names_right(f"misleading names, {size} words", misleading_clips, corrector)
            ordinary_words(f"{size} words", corpora, read, corrector)

        lexicon.update(Entry(w, tuple(p.split())) for c, _ in rare for w, p in c.names.items())
        names_right("LibriSpeech's rare words, learned from their letters", rare, corrector)


if __name__ == "__main__":
    main()
