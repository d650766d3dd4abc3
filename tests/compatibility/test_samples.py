"""Files that an earlier release wrote still open, and mean what they meant."""

import json
import re
import shutil
import zipfile
from math import exp
from pathlib import Path

import numpy as np
import pytest

from sayspell import Audio, Hit, Lexicon
from sayspell.correction._model import CorrectionModel
from sayspell.recognizer import PHONE_TOKENS
from sayspell.search import Index
from sayspell.text.english._model import EnglishModel
from sayspell_plugins.rankers.homographs.model import HomographModel
from sayspell_plugins.turbo.ranker import Ranker
from sayspell_plugins.turbo.values.vocabulary import Vocabulary
from sayspell_plugins.turbo.word_models import WordModels
from sayspell_recognizers.whisper_ctc.recognizer import WhisperCtcRecognizer
from tests.speech import lattice

SAMPLES = Path(__file__).with_name("samples")
PROJECT = Path(__file__).parents[2]


def in_sources(pattern):
    folders = [PROJECT / folder for folder in ("sdk", "plugins", "recognizers")]
    texts = (file.read_text("utf-8") for folder in folders for file in folder.rglob("*.py"))
    return {found for text in texts for found in re.findall(pattern, text)}


def test_every_format_has_a_sample_of_its_current_version():
    headers = [
        json.loads(zipfile.Path(f, "header.json").read_bytes()) for f in SAMPLES.glob("*.npz")
    ]
    models = in_sources(r'KIND, \w*VERSION = "([\w-]+)", (\d+)')
    assert {(header["kind"], str(header["version"])) for header in headers} >= models
    assert {header["kind"] for header in headers} == {kind for kind, _ in models}

    # SQLite keeps the application's id and version at these places.
    starts = [file.read_bytes()[:72] for file in SAMPLES.glob("*.db")]
    stored = {(start[68:].decode(), str(int.from_bytes(start[60:64]))) for start in starts}
    databases = in_sources(r'VERSION = int.from_bytes\(b"(\w{4})"\), (\d+)')
    assert stored >= databases
    assert dict(stored).keys() == dict(databases).keys()


def test_graphones(frontend):
    model = SAMPLES / "graphones.npz"
    assert frontend.letters_to_sounds("bab", model=model)[0].phones == ("B", "AA1", "B")
    assert frontend.letters_to_sounds("shookim", model=model)[0].phones == (
        ("SH", "UW1", "K", "IY1", "M")
    )
    assert frontend.sounds_to_letters("M IY SH UW", model=model)[0].letters == "mishoo"


@pytest.mark.parametrize(("method", "groups"), [("aligned", "sh oo t"), ("profiles", "shoo t")])
def test_segmenter(frontend, method, groups):
    model = SAMPLES / f"segmenter-{method}.npz"
    assert frontend.segment_spelling("shoot", method=method, model=model) == groups.split()


def test_stress(frontend):
    stressed = frontend.stress("мука тари", lang="ru", model=SAMPLES / "stress.npz")
    assert stressed.text == "мука́ тари́"


def test_letters(frontend):
    def read(token):
        reading = frontend.normalize_token(token, lang="eo", model=SAMPLES / "letters.npz")
        return reading.spoken if reading else token

    assert list(map(read, ["KMT", "BAMU", "BKtaba"])) == ["K M T", "BAMU", "B Ktaba"]


@pytest.mark.parametrize("method", ["maxent", "cml"])
def test_classifier(frontend, method):
    model = SAMPLES / f"classifier-{method}.npz"
    texts = ("lamp on", "play the next song")
    labels = [frontend.classify_utterance(text, model=model).label for text in texts]
    assert labels == ["lamp", "music"]
    heard = frontend.classify_speech(lattice("L AE M P AO F".split(), PHONE_TOKENS), model=model)
    assert (heard.label, heard.text) == ("lamp", "lamp off")


@pytest.mark.parametrize(
    ("method", "expected"), [("joint", [0.074, 0.845]), ("paper", [0.131, 0.890])]
)
def test_calibrator(frontend, method, expected):
    hits = [Hit("cat", "a.wav", 0, 1, raw) for raw in (0.05, 0.4)]
    found = frontend.calibrate_hits(hits, model=SAMPLES / f"calibrator-{method}.npz")
    assert [hit.confidence for hit in found] == pytest.approx(expected, abs=0.002)


def test_word_models():
    models = WordModels.load(SAMPLES / "word-models.npz")
    assert np.exp(models.known.log_probs(["cat", "cab"])) == pytest.approx([1, 0], abs=1e-3)
    assert models.letters.log_probs(["r2d2", "cab", "bac"]).argmax() == 1
    assert models.codes.log_probs(["r2d2", "cab"]).argmax() == 0
    assert models.phones.log_probs([("T", "AE", "K"), ("K", "AE", "T")]).argmax() == 1


def test_english():
    model = EnglishModel(SAMPLES / "english.npz")
    assert next(model.pronunciations()) == ("cat", ("K", "AE", "T"))
    asked = ["cat", "cat black", "cat black the", "the black the"]
    assert [model.log_prob(words.split()) for words in asked] == pytest.approx([-3, -1, -0.5, -2.7])


def test_word_ranker():
    ranker = Ranker.load(SAMPLES / "word-ranker.npz")
    assert ranker.spellings.scores([["known"]]).tolist() == [2]
    assert ranker.phones.scores([["phone sound"]]).tolist() == [1]
    assert ranker.confidence.probability(["bias"]) == pytest.approx(1 / (1 + exp(-3)))


def test_whisper_heads():
    recognizer = WhisperCtcRecognizer(heads=SAMPLES / "whisper-ctc-heads.npz")
    heard = recognizer.listen(Audio(np.sin(np.arange(4000) / 5), 16000))
    assert [token for token, _ in heard.letters().best_path()] == ["q"]
    assert [token for token, _ in heard.phones().best_path()] == ["ZH"]


def test_word_models_of_version_2():
    models = WordModels.load(SAMPLES / "word-models-2.npz")
    assert np.exp(models.names.log_probs(["al", "cat"])) == pytest.approx([0.5, 0], abs=1e-3)
    assert models.known_phones.log_probs([("K", "AE", "T")]) == pytest.approx([0], abs=1e-3)


def test_word_ranker_of_version_2():
    ranker = Ranker.load(SAMPLES / "word-ranker-2.npz")
    assert ranker.phones_confidence.probability(["bias"]) == pytest.approx(1 / (1 + exp(3)))


def test_whisper_heads_of_version_2():
    recognizer = WhisperCtcRecognizer(heads=SAMPLES / "whisper-ctc-heads-2.npz")
    heard = recognizer.listen(Audio(np.sin(np.arange(4000) / 5), 16000))
    assert [token for token, _ in heard.keywords().best_path()] == ["key:sorry"]
    assert [token for token, _ in heard.letters().best_path()] == ["word:s"]


def test_homographs():
    model = HomographModel.load(SAMPLES / "homographs.npz")
    assert model.rank("read", ["will"], ["it"])[0].phones == ("R", "IY1", "D")
    assert model.rank("read", ["has"], ["it"])[0].phones == ("R", "EH1", "D")


def test_spoken_vocabulary():
    vocabulary = Vocabulary.load(SAMPLES / "spoken-vocabulary.npz")
    assert vocabulary.phones("cat") == [("K", "AE", "T")]
    assert (vocabulary.is_ordinary("cat"), vocabulary.is_ordinary("jose")) == (True, False)
    assert vocabulary.written_forms("jose") == ["José"]


def test_corrector():
    model = CorrectionModel.load(SAMPLES / "corrector.npz")
    assert [part.scores([["bias"]])[0] for part in (model.by_text, model.by_audio)] == [2, -3]
    assert model.common == {"cat"}


@pytest.mark.parametrize("lattices", ["phones", "words"])
def test_index(frontend, tmp_path, lattices):
    index = Index(shutil.copy(SAMPLES / "index.db", tmp_path), frontend)
    assert [Path(file).name for file in index.files()] == ["kowalski.wav"]
    hit = index.search("kowalski", lattices=lattices, min_confidence=0)[0]
    assert hit.start < 0.5 < hit.end
    assert not index.search("umbrella", lattices=lattices)


def test_lexicon(tmp_path):
    lexicon = Lexicon(shutil.copy(SAMPLES / "lexicon.db", tmp_path))
    assert {(entry.spelling, " ".join(entry.phones), entry.confidence) for entry in lexicon} == {
        ("Siobhán", "SH IH0 V AO1 N", 0.75),
        ("xavi", "CH AA1 V IY0", 1.0),
    }
    assert "siobhán" in lexicon
    lexicon.add("kowalski", "K AH0 W AA1 L S K IY0")
    assert len(list(lexicon)) == 3
    lexicon.close()
