"""The markup and the IPA, as the real front ends of eSpeak NG and Piper read them.

Kokoro's needs a spaCy model that is not on PyPI, so the benchmark `voices` checks that one.
"""

import re
import shutil
import subprocess

import pytest

from sayspell import Lexicon
from sayspell.text.phones import PHONES, VOWELS
from sayspell.text.voices import mark_word

WORDS = {"Niamh": "N IY1 V", "Caoimhe": "K W IY1 V AH0", "SQL": "S IY1 K W AH0 L"}
SENTENCES = [
    ("I've learned niamh.", ["nˈiːv"]),
    ('Is "Caoimhe" (Niamh\'s friend) in?', ["kwˈiːvə", "nˈiːvz"]),
    ("Niamh, Caoimhe and 2 SQL-based apps", ["nˈiːv", "kwˈiːvə", "tˈuː", "sˈiːkwəl"]),
    ("A as in alfa", ["ˈeɪ", "ˈælfə"]),
    ("[[ stray, Niamh ] brackets", ["stɹˈeɪ", "nˈiːv", "bɹˈækɪts"]),
]


@pytest.fixture(scope="module")
def taught(frontend, tmp_path_factory):
    with Lexicon(tmp_path_factory.mktemp("real") / "words.db") as lexicon:
        for word, phones in WORDS.items():
            lexicon.add(word, phones)
        yield frontend.with_lexicon(lexicon)


@pytest.fixture(scope="module")
def piper():
    """Piper's text front end, which needs no model."""
    package = pytest.importorskip("piper")
    config = package.PiperConfig(256, 1, 22050, "en-us", {}, package.PhonemeType.ESPEAK)
    voice = package.PiperVoice(None, config)
    return lambda text: " ".join("".join(sentence) for sentence in voice.phonemize(text))


@pytest.fixture(scope="module")
def espeak():
    if not shutil.which("espeak-ng"):
        pytest.skip("needs espeak-ng")
    command = ["espeak-ng", "-v", "en-us", "-q", "--ipa"]
    return lambda text, *flags: subprocess.check_output(
        [*command, *flags], input=text, encoding="utf-8"
    )


@pytest.mark.parametrize("voice", ["piper", "espeak"])
@pytest.mark.parametrize(("text", "sounds"), SENTENCES)
def test_the_voice_says_learned_words_with_their_phones(taught, request, voice, text, sounds):
    ipa = request.getfixturevalue(voice)(taught.normalize(text, voice=voice).text)
    assert re.search(".*".join(sounds), ipa, re.DOTALL)
    assert "dˈɑːt" not in ipa


def test_piper_keeps_the_punctuation_after_a_learned_word(taught, piper):
    ipa = piper(taught.normalize("Niamh, is it Caoimhe? Ask Niamh.", voice="piper").text)
    assert re.findall("[.,?]", ipa) == [",", "?", "."]


@pytest.mark.parametrize(
    ("phones", "ipa"),
    [
        ("N IY1 V", "niːv"),
        ("T AY1 R OW0", "taɪɹoʊ"),
        ("R AY1 K S", "ɹaɪks"),
        ("P Y UW1 L", "pjuːl"),
    ],
)
def test_espeak_reads_a_respelling(espeak, phones, ipa):
    assert espeak(mark_word("word", phones, "respell")).strip().replace("ˈ", "") == ipa


def test_espeak_obeys_the_ssml_that_passed_through(taught, espeak):
    ssml = taught.normalize('1 <break time="1.5s"/> <2', voice="ssml").text
    assert "".join(espeak(f"<speak>{ssml}</speak>", "-m").split()) == "wˈʌnlˈɛsðɐntˈuː"


def test_espeak_knows_every_phone_as_the_ipa_has_it(frontend, espeak, tmp_path):
    phones = [f"B {p}1 B" if p in VOWELS else f"B AA1 {p} OW2" for p in PHONES]
    with Lexicon(tmp_path / "words.db") as lexicon:
        words = [f"word{number}" for number in range(len(phones))]
        for word, sounds in zip(words, phones, strict=True):
            lexicon.add(word, sounds)
        taught, text = frontend.with_lexicon(lexicon), ", ".join(words)
        heard = espeak(taught.normalize(text, voice="espeak").text).split()
        assert heard == taught.phonemize(text, ipa=True).text.split(", ")
