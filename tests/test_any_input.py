"""Whatever a file holds, each reader gives a result, or an error that names the file."""

import warnings
from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sayspell import InputError, Names, SayspellWarning
from sayspell.io.dictionaries import read_dictionary
from sayspell.lexicon import read_entries as read_lexicon
from sayspell.text.phones import PHONES, parse_phones, to_ipa, without_stress
from sayspell_plugins.calibration import judged
from sayspell_plugins.rankers.letters.train import read_examples as read_letters
from sayspell_plugins.rankers.stress.data import read_entries as read_stress
from sayspell_plugins.routing.train import read_examples as read_requests


def read_judged(path):
    return [judged._judged(path, row) for row in judged._rows(path)]


DICTIONARY = "cat K AE1 T\nwater(2) W AO1 T ER0 # noun\n"
PLS = """<lexicon alphabet="ipa"><lexeme><grapheme>cat</grapheme><phoneme>kæt</phoneme>
<phoneme alphabet="x-sampa">"k{t</phoneme></lexeme></lexicon>"""
SAMPLES = {
    "names": (Names.read, "Mary O'Neil\nJosé\n"),
    "dictionary": (read_dictionary, DICTIONARY),
    "requests": (partial(read_requests, out_of_scope="oos"), "label,text\na,turn on\nb,stop\n"),
    "letters": (read_letters, "token\tlabel\nFBI\tletters\ncat\tword\nGMail\tmixed\n"),
    "stressed list": (read_stress, "з+амок\nвода́\nёж\n"),
    "stressed table": (read_stress, "word;phones;lemma\nwater;W AO1 T ER0;a\nвод+а;;b\n"),
    "stressed dictionary": (read_stress, DICTIONARY),
    "judged table": (read_judged, "query,raw,correct\ncat,0.5,yes\n"),
    "judged objects": (read_judged, '{"query": "cat", "raw": 0.5, "correct": true}\n'),
    "lexicon dictionary": (read_lexicon, DICTIONARY),
    "lexicon table": (read_lexicon, "word,ipa\ncat,/ˈkæt/\nwater,ˈwɔːtɚ\n"),
    "lexicon PLS": (read_lexicon, PLS),
    "lexicon grammar": (read_lexicon, '["cat", "[unk]"]'),
}
PIECES = [*"\t\n\r ,;\"'#+-_/()[]{}<>&\\0é\0\u0301\u0300\xa0\x1c\u2028İßˈ٣", "", "nan", "\\ud800"]
edits = st.lists(st.tuples(st.floats(0, 1), st.integers(0, 6), st.sampled_from(PIECES)), max_size=4)


def edited(text, changes):
    for share, length, piece in changes:
        place = int(share * len(text))
        text = text[:place] + piece + text[place + length :]
    return text


@pytest.mark.parametrize("kind", SAMPLES)
@given(changes=edits)
def test_an_edited_file_is_read_or_refused(tmp_path_factory, kind, changes):
    read, text = SAMPLES[kind]
    path = tmp_path_factory.getbasetemp() / "edited"
    path.write_bytes(edited(text, changes).encode())
    with warnings.catch_warnings(action="ignore", category=SayspellWarning):
        try:
            assert read(path) or changes
        except InputError as error:
            assert changes and str(error).startswith(f"{path}: ")


@pytest.mark.parametrize(
    "text", ["water,W AO1 T ER0\n,\n", '"water";"W AO1 T ER0"\n', "sep=|\nwater|W AO1 T ER0\n"]
)
def test_stress_is_read_from_a_spreadsheet_with_no_header(tmp_path, text):
    (tmp_path / "words.csv").write_text(text)
    assert [entry.reading for entry in read_stress(tmp_path / "words.csv")] == ["wa\u0301ter"]


@given(edits)
def test_edited_phones_are_read_or_refused(changes):
    try:
        phones = parse_phones(edited("k ow0 W AA1 L S K IY0", changes))
    except InputError as error:
        assert changes and "is not an ARPAbet phone" in str(error)
    else:
        assert set(without_stress(phones)) <= set(PHONES)
        assert len(to_ipa(phones)) >= len(phones)


@pytest.mark.parametrize("text", ["cat,K AE1 T\n,\n", '"cat";"K AE1 T"\n', "sep=|\ncat|K AE1 T\n"])
def test_a_dictionary_from_a_spreadsheet_with_no_header(tmp_path, text):
    (tmp_path / "words.csv").write_text(text)
    assert read_dictionary(tmp_path / "words.csv") == [("cat", ("K", "AE1", "T"))]


@pytest.mark.parametrize("text", ["Guests\nId;Name\n7;Kim\n", "sep=,\nKim,\n", 'NAME\n"Kim"\n'])
def test_names_from_a_spreadsheet(tmp_path, text):
    (tmp_path / "names.csv").write_text(text)
    names = Names.read(tmp_path / "names.csv")
    assert "kim" in names and len(names) == 1


def test_a_long_run_of_vowels_does_not_hang(frontend):
    assert frontend.stress("а" * 60 + "é", lang="ru").words[0].end == 61
