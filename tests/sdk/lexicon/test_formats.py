import gzip
import json
from pathlib import Path
from xml.etree import ElementTree

import pocketsphinx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sayspell import InputError
from sayspell.lexicon import FORMATS, BadLines, Entry, export, read_entries
from sayspell.text._ipa import read_ipa, syllabified_ipa, written_ipa
from sayspell.text.phones import PHONES, VOWELS, without_stress

PLS = "{http://www.w3.org/2005/01/pronunciation-lexicon}"


def entries(*lines):
    return [Entry(line.split(": ")[0], tuple(line.split(": ")[1].split())) for line in lines]


WORDS = entries(
    "courtship: K AO1 R T SH IH0 P",
    "mary o'neil: M EH1 R IY0 OW0 N IY1 L",
    "read: R IY1 D",
    "read: R EH1 D",
    "zoë: Z OW1 IY0",
)
CAT = entries("cat: K AE1 T")


@pytest.fixture
def file(tmp_path):
    def write(content):
        path = tmp_path / "words"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.mark.parametrize("format", FORMATS)
def test_each_format_is_guessed_and_read_back(frontend, file, format):
    path = file(export(WORDS, format).text)
    read = read_entries(path, frontend=frontend)
    assert read == read_entries(path, format, frontend=frontend)
    if format in ("vosk", "list"):
        assert [entry.spelling for entry in read] == ["courtship", "mary o'neil", "read", "zoë"]
        assert read[-1] == WORDS[-1]
    elif format == "sphinx":
        assert read == [Entry(entry.spelling, without_stress(entry.phones)) for entry in WORDS]
    else:
        assert read == WORDS
    again = export(WORDS, extend=path)
    assert (again.text, again.count) == (path.read_text(encoding="utf-8"), 0)


def test_the_dictionaries_differ_in_stress_and_variants():
    assert export(WORDS[2:4]).text == "read R IY1 D\nread(2) R EH1 D\n"
    assert export(WORDS[2:4], "kaldi").text == "read R IY1 D\nread R EH1 D\n"
    twins = entries("import: IH0 M P AO1 R T", "import: IH1 M P AO0 R T")
    assert export(twins, "sphinx").text == "import IH M P AO R T\n"
    assert export([*WORDS[2:4], *entries("cat: K AE T")], "kaldi").text.endswith("cat K AE1 T\n")


@pytest.mark.parametrize(
    "content",
    [
        ";;; a comment\r\nCAT(1)  K AE1 T\r\n",
        "cat k ae1 t # a pet\n\n",
        "!SIL SIL\n<unk> SPN\n[noise] NSN\ncat\t0.5\tK_B AE1_I T_E\n",
        "word\tphones\ncat\tK AE1 T\n",
        'My words\nnote;IPA;Word\n"a; pet";/ˈkæt/;cat\n;;\n',
        "cat,K AE1 T\n",
        "cat\tˈk æ t\n",
        "cat /ˈkʰæt/\n",
        "cat,[ˈkæt]".encode("utf-16"),
        gzip.compress(b"cat K AE1 T", mtime=0),
        "Name\nc\u00adat\u200b\n",
        '["cat", "[unk]"]',
        '<lexicon alphabet="x-sampa"><lexeme><grapheme> cat </grapheme>'
        '<phoneme>"k{t</phoneme></lexeme></lexicon>',
        '<p:lexicon xmlns:p="x" alphabet="ipa"><p:lexeme><p:grapheme>cat</p:grapheme>'
        '<p:phoneme alphabet="x-cmu-arpabet">K AE1 T</p:phoneme></p:lexeme></p:lexicon>',
        "<lexicon><lexeme><grapheme>cat</grapheme><alias>kat</alias></lexeme></lexicon>",
    ],
)
def test_the_ways_that_people_write_a_word(frontend, file, content):
    assert read_entries(file(content), frontend=frontend) == CAT


def test_names_with_initials_are_a_list_and_a_doubt_is_not_guessed(frontend, file):
    names = ["Mary B", "John Ng", "Smith, Al", "Zoë"]
    assert [e.spelling for e in read_entries(file("\n".join(names)), frontend=frontend)] == names
    with pytest.raises(InputError, match=r"words: its format is not clear.*--format"):
        read_entries(file("ann\nbob\ncyd\ncat K AE1 T\n"))


@pytest.mark.parametrize(
    ("ipa", "phones"),
    [
        ("/ˈbɜːd/", "B ER1 D"), ("həˈləʊ", "HH AH0 L OW1"), ("ˈbʌt.n̩", "B AH1 T AH0 N"),
        ("t͡ʃ a ɪ n ə", "CH AY N AH"), ("'wɔ:tər", "W AO1 T ER0"), ("ðə", "DH AH0"),
    ],
)  # fmt: skip
def test_other_peoples_ipa(ipa, phones):
    assert read_ipa(ipa) == tuple(phones.split())


STRESSED = [p + digit for p in PHONES for digit in ("012" if p in VOWELS else [""])]
AMBIGUOUS = "T SH D ZH AO1 IH0 AH0 R UH0 AA0 AE1 ER0".split()


@given(st.lists(st.sampled_from(STRESSED) | st.sampled_from(AMBIGUOUS), max_size=30))
def test_ipa_loses_nothing(phones):
    for write in (written_ipa, syllabified_ipa):
        assert read_ipa(write([*phones, "EY1"])) == (*phones, "EY1")


@given(st.text("ab=+-@'\"#;,&<>/[( é", max_size=6), st.sampled_from(["ipa", "pls"]))
def test_any_spelling_comes_back(tmp_path_factory, text, format):
    entry = Entry(" ".join(f"{text}x{text}".split()), ("K", "AE1", "T"))
    path = tmp_path_factory.mktemp("any") / "words"
    export([entry], format).save(path)
    assert read_entries(path) == [entry]


@given(st.text(' \t\n"#;,()[]<>/0.1_AEKTaæˈ', max_size=40), st.sampled_from([None, *FORMATS[:-1]]))
def test_any_text_is_read_or_refused(frontend, tmp_path_factory, text, format):
    path = tmp_path_factory.mktemp("any") / "words"
    path.write_text(text, encoding="utf-8")
    try:
        assert all(entry.phones for entry in read_entries(path, format, frontend=frontend))
        assert export(CAT, format, extend=path, frontend=frontend).count == 1
    except InputError as error:
        assert str(error).startswith(str(path))


@pytest.mark.parametrize("format", ["ipa", "list"])
def test_no_cell_is_a_formula(frontend, file, format):
    spellings = ["=cmd|x", "+one", "-ish", "@home", "'=a", "a,=b"]
    text = export([Entry(spelling, ("K",)) for spelling in spellings], format).text
    assert not any(line.lstrip('"')[0] in "=+-@" for line in text.splitlines())
    assert [e.spelling for e in read_entries(file(text), format, frontend=frontend)] == spellings


def test_pls_is_what_another_parser_reads():
    root = ElementTree.fromstring(export(entries("at&t <3: EY1 T"), "pls").text)
    assert (root.tag, root.get("version"), root.get("alphabet")) == (f"{PLS}lexicon", "1.0", "ipa")
    assert [(child.tag.removeprefix(PLS), child.text) for child in root[0]] == [
        ("grapheme", "at&t <3"), ("grapheme", "At&T <3"), ("phoneme", "ˈeɪt"),
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("content", "format", "causes"),
    [
        ("a AH0\nb\nc S IY1\nd D QQ\n", None, ["line 2: 'b' has no phones", "line 4: 'QQ' is not"]),
        (
            "word\tipa\na\tʁ\n\tæ\nb\tb\tb\n",
            None,
            ["line 2: 'ʁ'", "line 3: the word is", "line 4: more"],
        ),
        ("ann\n???\nbob\tB\n", "list", ["line 2: '???' has no letter", "line 3: a list has"]),
        ("ann\n東京\n", None, ["line 2: '東京' has no Latin letter"]),
        (
            "<lexicon><lexeme><grapheme>a</grapheme>" + "<alias/>" * 1001 + "</lexeme></lexicon>",
            None,
            ["line 1: the lexeme has over 1000 entries"],
        ),
        ('["ann", 7]', None, ["item 2: 7 is not text"]),
        (
            "<lexicon alphabet='x-jeita'>\n<lexeme><grapheme>a</grapheme></lexeme>\n"
            "<lexeme><grapheme>a</grapheme><phoneme>a</phoneme></lexeme></lexicon>",
            None,
            ["line 2: the lexeme has no phoneme", "line 3: the alphabet is 'x-jeita'"],
        ),
    ],
    ids=lambda value: str(value)[:20],
)
def test_every_bad_line_is_named(frontend, file, content, format, causes):
    with pytest.raises(BadLines) as caught:
        read_entries(file(content), format, frontend=frontend)
    for problem, cause in zip(caught.value.problems, causes, strict=True):
        assert f"words: {cause}" in problem and cause in str(caught.value)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "it holds no words"),
        ('["a",\n]', "line 2: not JSON"),
        ('// exported\n["a"]', "line 1: not JSON"),
        ('{"a": 1}', "line 1: a Vosk grammar is a list"),
        ('["a", ' + "[" * 100000, "line 1: a Vosk grammar is a list"),
        ("<lexicon>\n<lexeme>", "line 2: not well-formed XML"),
        ("<?xml version='1.0'?><speak/>", "line 1: PLS starts with <lexicon>"),
        ('<!DOCTYPE lexicon [<!ENTITY a "aa">]><lexicon>&a;</lexicon>', "line 1: a DOCTYPE's"),
        ('<!DOCTYPE lexicon SYSTEM "pls.dtd">\n<lexicon>&a;</lexicon>', "line 2: a DOCTYPE's"),
    ],
    ids=lambda value: value[:20],
)
def test_a_file_that_cannot_be_read(file, content, cause):
    with pytest.raises(InputError, match=f"words: {cause}"):
        read_entries(file(content))


@pytest.mark.parametrize(
    ("base", "added"),
    [
        (
            "\ufeff;;; mine\r\nREAD  R EH1 D\r\nREAD(1)  R EY1 D",
            "\r\nREAD(2)  R IY1 D\r\nZOË  Z OW1 IY0\r\n",
        ),
        ("Read r eh d\nodd Q Q\nhm hh m\n", "Read(2) r iy d\nzoë z ow iy\n"),
        ("<unk>\t1.0\tSPN\nread\t0.3\tR EH1 D\n", "read\t1.0\tR IY1 D\nzoë\t1.0\tZ OW1 IY0\n"),
        ("ipa,note,word\n/ɹɛd/,past,read\n", "/ˈɹid/,,read\n/ˈzoʊi/,,zoë\n"),
        ("read\tɹɛd\n", "read\tˈɹid\nzoë\tˈzoʊi\n"),
        ("word\tphones\nread\tR EH1 D\n", "read\tR IY1 D\nzoë\tZ OW1 IY0\n"),
        ("# guests\nRead\n", "zoë\n"),
    ],
)
def test_extending_keeps_every_byte_and_follows_the_style(file, base, added):
    assert export(WORDS[2:], extend=file(base)).text == base + added


def test_extending_a_grammar_or_pls(file):
    grammar = export(WORDS[2:], extend=file('["read", "call home", "[unk]"]')).text
    assert json.loads(grammar) == ["read", "call home", "[unk]", "zoë"] and "ë" in grammar
    head = '<!-- é --><p:lexicon xmlns:p="x" alphabet="x-sampa"><p:meta name="a"/><p:lexeme>'
    head += '<p:grapheme>read</p:grapheme><p:phoneme>"r\\Ed</p:phoneme></p:lexeme>'
    text = export(WORDS[2:], extend=file(head + "</p:lexicon><!-- end -->")).text
    assert text.startswith(head) and text.endswith("</p:lexicon><!-- end -->")
    assert read_entries(file(text)) == [WORDS[3], WORDS[2], WORDS[4]]
    assert text.count('prefer="true"') == 1
    assert read_entries(file(export(CAT, extend=file("<lexicon/>\n")).text)) == CAT
    latin = '<?xml version="1.0" encoding="ISO-8859-1"?><lexicon><!-- café --></lexicon>'
    text = export(CAT, extend=file(latin.encode("latin-1"))).text
    assert "café" in text and ElementTree.fromstring(text.encode())[0][2].text == "ˈkæt"


@pytest.mark.parametrize(
    ("base", "format", "cause"),
    [
        ("<lexicon/>", "sphinx", "its format is pls"),
        ("cat K AE1 T\n", "list", "its format is cmudict"),
        ("ann\nbob\n", "kaldi", "its format is list"),
        ("katze qq aa ts qq\n", "sphinx", "cannot be extended|most of it is not sphinx"),
    ],
)
def test_another_kind_of_file_is_not_extended(file, base, format, cause):
    with pytest.raises(InputError, match=f"words: .*({cause})"):
        export(CAT, format, extend=file(base))


def test_pocketsphinx_loads_its_own_dictionary_extended(file, tmp_path):
    own = Path(pocketsphinx.get_model_path("en-us/cmudict-en-us.dict")).read_text(encoding="utf-8")
    base = "".join(line for line in own.splitlines(keepends=True) if line.startswith("rea"))
    awkward = entries("read: R EY1 D", "<s>: K", "f(x): EH1 F", "##one: W AH1 N")
    written = export([*WORDS, *awkward], "sphinx", extend=file(base))
    assert [refusal.spelling for refusal in written.refused] == ["<s>", "f(x)", "##one"]
    written.save(tmp_path / "more.dict")
    decoder = pocketsphinx.Decoder(dict=str(tmp_path / "more.dict"), lm=None, loglevel="FATAL")
    for line in written.text.splitlines():
        word, phones = line.split(" ", 1)
        assert decoder.lookup_word(word) == phones
    assert decoder.lookup_word("read(3)") == "R EY D" and decoder.lookup_word("mary_o'neil")
