import math

import pytest

from sayspell import Candidate, Frontend, InputError, Lexicon, TurboSettings, Word, hookimpl
from tests.speech import SAID, SPELLED, say

SIOBHAN = ("SH", "IH0", "V", "AO1", "N", "IY0")


@pytest.fixture
def lexicon(tmp_path):
    with Lexicon(tmp_path / "words.db") as opened:
        yield opened


@pytest.fixture
def taught(frontend, lexicon):
    return frontend.with_lexicon(lexicon)


def first(frontend, text, **options):
    return frontend.letters_to_sounds(text, **options)[0].phones


def test_a_word_from_another_connection_is_first_at_once(frontend, taught, lexicon):
    usual = first(taught, "siobhani")
    Lexicon(lexicon.path).add("Siobhani", SIOBHAN)
    ways = taught.letters_to_sounds("SIOBHANI", 5)
    assert [way.phones for way in ways[:2]] == [SIOBHAN, usual] and len(ways) == 5
    assert ways == sorted(ways, key=lambda way: -way.log_prob)
    assert sum(math.exp(way.log_prob) for way in ways) <= 1
    assert taught.sounds_to_letters("SH IH V AO N IY")[0].letters == "siobhani"
    assert taught.score_pronunciation("siobhani", "SH IH V AO N IY") == ways[0]
    assert first(taught, "siobhani", use_lexicon=False) == usual == first(frontend, "siobhani")
    assert taught.sounds_to_letters(SIOBHAN, use_lexicon=False)[0].letters != "siobhani"
    assert taught.lexicon is lexicon and frontend.lexicon is None


def test_a_learned_word_counts_inside_a_name(taught, lexicon):
    lexicon.add("siobhani", SIOBHAN)
    lexicon.add("東京", "T OW1 K Y OW0")
    assert first(taught, "Ann Siobhani-Smith") == ("AE1", "N", *SIOBHAN, "S", "M", "IH1", "TH")
    assert first(taught, "Siobhani’s") == (*SIOBHAN, "Z")
    assert first(taught, "Siobhani.") == SIOBHAN
    assert first(taught, "東京", count=3) == ("T", "OW1", "K", "Y", "OW0")
    with pytest.raises(InputError, match="no Latin letter"):
        first(taught, "京都")


def test_phones_without_stress_are_given_it(taught, lexicon):
    lexicon.add("nguyen", "N UW Y EH N")
    phones = first(taught, "nguyen")
    assert [phone.rstrip("012") for phone in phones] == "N UW Y EH N".split()
    assert sum(phone.endswith("1") for phone in phones) == 1


@pytest.mark.parametrize(
    ("jon", "john", "trust", "rank", "winner"),
    [
        (0.6, 0.3, 1.0, True, "john"),
        (0.97, 0.02, 1.0, True, "jon"),
        (0.6, 0.3, 0.1, True, "jon"),
        (0.6, 0.3, 1.0, False, "jon"),
    ],
)
def test_a_learned_word_settles_only_a_doubt(lexicon, jon, john, trust, rank, winner):
    class Heard:
        @hookimpl
        def acquire_word(self):
            return Word("jon", ("N",), jon, (Candidate("john", ("JH",), john),))

    lexicon.add("John", "JH AA1 N", trust)
    frontend = Frontend(plugins=[Heard()], lexicon=lexicon)
    word = frontend.acquire_word(SPELLED, settings=TurboSettings(rank=rank))
    assert (word.spelling, word.phones) == (winner, ("JH",) if winner == "john" else ("N",))
    assert word.alternatives[0].confidence < word.confidence < 1 - word.alternatives[0].confidence


def test_a_clearly_spelled_neighbour_stays_itself(taught, lexicon):
    lexicon.add("john", "JH AA1 N")
    for names in (None, ["smith", "jon"]):
        assert taught.acquire_word(say("J. O. N."), say("John"), names=names).spelling == "jon"
    assert len(lexicon) == 1


def test_copies_share_one_recognizer_and_refuse_a_path(lexicon):
    frontend = Frontend(recognizer="pocketsphinx")
    assert frontend.with_lexicon(lexicon).recognizer is frontend.recognizer
    assert frontend.with_lexicon(lexicon).with_recognizer("vosk").lexicon is lexicon
    with pytest.raises(InputError, match=r"sayspell.Lexicon\(path\)"):
        frontend.with_lexicon("words.db")


def test_learn_stores_only_where_it_is_told_to(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("SAYSPELL_LEXICON", str(tmp_path / "own.db"))
    assert cli("learn", SPELLED).status == 0 and not list(tmp_path.iterdir())
    own = Lexicon(tmp_path / "own.db")
    own.add("kowalski", "K OW0 V AA1 L S K IY0")
    assert cli("learn", SPELLED, "--json").objects[0]["phones"] == "K OW0 V AA1 L S K IY0"
    assert own.revision == 1
    named = tmp_path / "named.db"
    (shown,) = cli("learn", SPELLED, "--said", SAID, "--lexicon", named, "--json").objects
    (entry,) = Lexicon(named)
    assert (entry.spelling, " ".join(entry.phones)) == ("kowalski", shown["phones"])
    assert entry.confidence == pytest.approx(shown["confidence"], abs=1e-4)
