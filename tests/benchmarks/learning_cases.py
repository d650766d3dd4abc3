"""The evaluation sets for learning words: eval speakers, eval noises and the eval voice only."""

import random
import subprocess
from collections import defaultdict
from dataclasses import replace

import numpy as np
import soundfile

from recipes.corpora import read_rows
from recipes.speech.cases import Case, transcript_spelling
from recipes.speech.channels import load_noises, noisy_line
from recipes.speech.scripts import Scripts, paused
from recipes.speech.splice import joined
from recipes.speech.voices import RATE, piper
from sayspell.text import spoken

# The pronunciations are model-labelled.
IRREGULAR_NAMES = {
    "niamh": ("nˈiːv", "N IY V"),
    "cholmondeley": ("tʃˈʌmli", "CH AH M L IY"),
    "siobhan": ("ʃɪvˈɔːn", "SH IH V AO N"),
    "saoirse": ("sˈɪɹʃə", "S IH R SH AH"),
    "aoife": ("ˈiːfə", "IY F AH"),
    "caoimhe": ("kˈiːvə", "K IY V AH"),
    "tadhg": ("tˈaɪɡ", "T AY G"),
    "beauchamp": ("bˈiːtʃəm", "B IY CH AH M"),
    "mainwaring": ("mˈænɚɹɪŋ", "M AE N ER IH NG"),
    "belvoir": ("bˈiːvɚ", "B IY V ER"),
    "menzies": ("mˈɪŋɪs", "M IH NG IH S"),
    "featherstonhaugh": ("fˈænʃɔː", "F AE N SH AO"),
    "eoin": ("ˈoʊɪn", "OW IH N"),
    "oisin": ("ˈʌʃiːn", "AH SH IY N"),
    "roisin": ("ɹoʊʃˈiːn", "R OW SH IY N"),
    "grainne": ("ɡɹˈɔːnjə", "G R AO N Y AH"),
    "maedhbh": ("mˈeɪv", "M EY V"),
    "sadhbh": ("sˈaɪv", "S AY V"),
    "eilidh": ("ˈeɪli", "EY L IY"),
    "mhairi": ("vˈɑːɹi", "V AA R IY"),
    "ruaridh": ("ɹˈuːɹi", "R UW R IY"),
    "dearbhla": ("dˈɜːvlə", "D ER V L AH"),
    "clodagh": ("klˈoʊdə", "K L OW D AH"),
    "bebhinn": ("bˈeɪvɪn", "B EY V IH N"),
    "caoilfhionn": ("kˈiːlɪn", "K IY L IH N"),
    "odhran": ("ˈɔːɹən", "AO R AH N"),
    "dalziel": ("diːˈɛl", "D IY EH L"),
    "colquhoun": ("kəhˈuːn", "K AH HH UW N"),
    "marjoribanks": ("mˈɑːɹtʃbæŋks", "M AA R CH B AE NG K S"),
    "wriothesley": ("ɹˈɪzli", "R IH Z L IY"),
    "leveson": ("lˈuːsən", "L UW S AH N"),
    "woolfardisworthy": ("wˈʊlzi", "W UH L Z IY"),
    "happisburgh": ("hˈeɪzbɹə", "HH EY Z B R AH"),
    "bicester": ("bˈɪstɚ", "B IH S T ER"),
    "mousehole": ("mˈaʊzəl", "M AW Z AH L"),
    "towcester": ("tˈoʊstɚ", "T OW S T ER"),
    "krzysztof": ("kʃˈɪʃtɔf", "K SH IH SH T AO F"),
    "wojciech": ("vˈɔɪtʃɛk", "V OY CH EH K"),
    "xochitl": ("sˈoʊtʃi", "S OW CH IY"),
    "ximena": ("hɪmˈɛnə", "HH IH M EH N AH"),
    "qiong": ("tʃˈɔŋ", "CH AO NG"),
    "xuan": ("ʃwˈɛn", "SH W EH N"),
    "joao": ("ʒwˈaʊ", "ZH W AW"),
    "geraint": ("ɡˈɛɹaɪnt", "G EH R AY N T"),
}


def synthetic(text):
    """Text in Piper's john voice. Its phones come from espeak, as in Piper itself."""
    clauses = []
    for clause in text.rstrip(".").replace(".", ",").split(","):
        command = ["espeak-ng", "-q", "--ipa", "-v", "en", clause]
        clauses.append(subprocess.run(command, capture_output=True, text=True).stdout.strip())
    return piper("john", ", ".join(clauses) + ".", variation=0)


def _written(script):
    spelled_out = {"a": "[['eI]]", "z": "zee"}
    return " ".join(
        spelled_out.get(word.text, word.text.upper() if len(word.text) == 1 else word.text)
        + word.pause
        for word in script
    )


def eval_rows(corpora, corpus):
    for row in read_rows(corpora / corpus / "manifest.tsv"):
        if row["split"] == "eval":
            yield row | {"path": corpora / corpus / row["audio"]}


def samples_of(row):
    return soundfile.read(row["path"], dtype="float32")[0]


def an4(corpora, kind):
    """Real spellings: names, or the other utterances that hold both letters and digits."""
    return [
        Case(kind, spelling, samples_of(row))
        for row in eval_rows(corpora, "an4")
        if row["kind"] == kind
        and (spelling := transcript_spelling(row["text"]))
        and not spelling.isdigit()
    ]


def accents(corpora, kind, fold=None):
    rows = read_rows(corpora / "accents" / "manifest.tsv")
    return [
        Case(kind, row["text"], soundfile.read(corpora / "accents" / row["audio"], dtype="f4")[0])
        for row in rows
        if row["kind"] == kind and fold in (None, int(row["fold"]))
    ]


def with_said(cases):
    return [replace(case, said=synthetic(case.spelling)) for case in cases]


def together(cases):
    """One recording for each pair, with the word first in every other one."""
    rng = random.Random(0)
    return [
        replace(case, spelled=joined([case.said, case.spelled][:: (-1) ** n], rng, 0.4), said=None)
        for n, case in enumerate(cases)
    ]


def on_noisy_line(corpora, cases, repeats):
    noises, rng = load_noises(corpora, "eval"), np.random.default_rng(0)
    return [
        replace(
            case,
            spelled=noisy_line(case.spelled, [noise], rng, 10),
            said=noisy_line(case.said, [noise], rng, 10),
        )
        for _ in range(repeats)
        for noise in noises
        for case in cases
    ]


def _voices(corpora, kind):
    voices = defaultdict(dict)
    for row in eval_rows(corpora, "letters"):
        if row["kind"] == kind:
            voices[row["speaker"]][row["symbol"].lower()] = samples_of(row)
    return list(voices.values())


def _spliced(spelling, voice, rng):
    return joined([voice[letter] for letter in spelling], rng, 0.15)


def real_said(corpora, count=120):
    """Real said words, with spellings spliced from other people's real letters."""
    rng, voices = random.Random(0), _voices(corpora, "letter")
    by_word = defaultdict(list)
    for row in eval_rows(corpora, "said-words"):
        by_word[row["text"].replace(" ", "")].append(row)
    words = [word for word in by_word if len(word) > 3 and word not in spoken.PHRASES]
    return [
        Case(
            "real",
            word,
            _spliced(word, rng.choice(voices), rng),
            samples_of(rng.choice(by_word[word])),
        )
        for word in rng.choices(words, k=count)
    ]


def real_code_words(corpora, names=None):
    rng, voices = random.Random(0), _voices(corpora, "nato")
    names = names or rng.sample(Scripts(corpora).names, 60)
    return [Case("nato", name, _spliced(name, rng.choice(voices), rng)) for name in names]


def synthetic_habits(corpora, count=150):
    """Names, codes and marks with examples, doubles, capitals, code words and lead-ins."""
    rng, scripts = random.Random("evaluation"), Scripts(corpora)
    cases = []
    for number in range(count):
        target = scripts.target(rng) if number % 2 else rng.choice(scripts.names)
        script = scripts.spelling(
            target, rng, rng.choice(("plain", "code", "example", "mixed", "mixed"))
        )
        if rng.random() < 0.3:
            script = paused(scripts.lead_in(rng), ",") + script
        cases.append(Case("habits", target, synthetic(_written(script))))
    return cases


def irregular():
    return [
        Case(
            "irregular",
            name,
            synthetic(", ".join("[['eI]]" if letter == "a" else letter.upper() for letter in name)),
            piper("john", ipa + ".", variation=0),
            tuple(phones.split()),
        )
        for name, (ipa, phones) in IRREGULAR_NAMES.items()
    ]


def no_spelling(corpora):
    """Recordings that should give no word, by kind."""
    rng = random.Random(0)

    def sentences(corpus):
        rows = [
            row
            for row in eval_rows(corpora, corpus)
            if not set(row.get("text", "?").split()) <= set(spoken.PHRASES)
        ]
        return [samples_of(row) for row in rng.sample(rows, 60)]

    quiet = np.random.default_rng(0).standard_normal(3 * RATE).astype(np.float32)
    noises = [
        noise[start * RATE :][: 3 * RATE]
        for noise in load_noises(corpora, "eval")
        for start in range(0, 20, 2)
    ]
    return {
        "silence and noise": [quiet * level for level in (0, 1e-5, 1e-3, 1e-2)]
        + [n for n in noises if len(n)],
        "read sentences": sentences("librispeech"),
        "learners' sentences": sentences("speechocean"),
        "spoken orders": sentences("coffee"),
    }
