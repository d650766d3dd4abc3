import gzip
import os

import pytest

from sayspell import Lexicon
from sayspell.lexicon import Entry
from tests.speech import SAID, synthesized


@pytest.fixture(autouse=True)
def own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SAYSPELL_LEXICON", str(tmp_path / "data" / "own.db"))
    monkeypatch.delenv("SAYSPELL_VOSK_MODEL", raising=False)
    return tmp_path / "data" / "own.db"


def test_with_no_action_the_actions_are_named(cli):
    assert "{list,add,remove,import,export}" in cli("lexicon").err


def test_add_list_and_remove(cli, own):
    assert cli("lexicon", "list").out == cli("lexicon", "export").out == "" and not own.exists()
    assert cli("lexicon", "remove", "cat").err == "sayspell: 'cat' is not in the lexicon\n"
    assert cli("lexicon", "add", "Niamh", "N", "IY1", "V").out == "Niamh   N IY1 V   1.00\n"
    assert cli("lexicon", "add", "niamh").out.split("   ")[1] == "N IY1 V"
    assert (
        cli("lexicon", "add", "cat").status == cli("lexicon", "add", "cat", "k aa1 t").status == 0
    )
    assert cli("lexicon", "--json", "list", "niamh").objects == [
        {"spelling": "Niamh", "phones": "N IY1 V", "confidence": 1.0, "written": "Niamh"}
    ]
    listed = cli("lexicon", "list", "--format", "cmudict").out
    assert listed == "cat K AA1 T\ncat(2) K AE1 T\nniamh N IY1 V\n"
    removed = cli("lexicon", "remove", "dog", "cat", "--phones", "K AA T")
    assert removed.status == 1 and "'dog' is not in the lexicon" in removed.err
    assert cli("lexicon", "remove", "NIAMH").status == 0
    assert cli("lexicon", "export").out == "cat K AE1 T\n"


def test_flags_go_before_or_after_the_action(cli, own):
    imported = cli("lexicon", "--lexicon", "a.db", "import", "-", "--json", stdin="CAT  K AE1 T\n")
    assert imported.objects == [{"read": 1, "added": 1}]
    before = cli("lexicon", "--lexicon", "a.db", "--format", "sphinx", "export")
    after = cli("lexicon", "export", "--format", "sphinx", "--lexicon", "a.db")
    assert before.out == after.out == "cat K AE T\n" and not own.exists()


def test_an_import_with_bad_lines_names_them_and_changes_nothing(cli, own, tmp_path):
    (tmp_path / "good").write_text("dog D AO1 G\n")
    (tmp_path / "bad").write_text("a AH0\nb\nc S IY1\n" + "d D IY1 QQ\n" * 6)
    assert cli("lexicon", "import", "good", "bad").status == 1 and not own.exists()
    cli("lexicon", "add", "cat", "K AE1 T")
    before = own.read_bytes()
    *named, last = cli("lexicon", "import", "good", "bad").err.splitlines()
    assert [line.split(": ")[1:3] for line in named] == [
        ["bad", f"line {number}"] for number in (2, 4, 5, 6, 7, 8, 9)
    ]
    assert "nothing was imported" in last and own.read_bytes() == before


def test_export_to_files(cli, own, tmp_path):
    cli("lexicon", "add", "cat", "K AE1 T")
    (shown,) = cli("lexicon", "export", "a.pls", "--json").objects
    assert shown == {"format": "pls", "written": 1, "refused": [], "output": "a.pls"}
    assert cli("lexicon", "export", "--output", "a.tsv.gz").status == 0
    assert (
        gzip.decompress((tmp_path / "a.tsv.gz").read_bytes()).decode() == "word\tipa\ncat\tˈkæt\n"
    )
    base = tmp_path / "base.dict"
    base.write_text("dog D AO G\n")
    base.chmod(0o640)
    os.symlink(base, "link")
    assert cli("lexicon", "export", "link", "--extend", "link").status == 0
    assert base.read_text() == "dog D AO G\ncat K AE T\n" and base.stat().st_mode & 0o777 == 0o640
    cli("lexicon", "add", "<unk>", "AH1 NG K")
    partly = cli("lexicon", "export", "--format", "kaldi")
    assert (partly.status, partly.out) == (1, "cat K AE1 T\n") and "'<unk>' is left" in partly.err
    assert "--vosk-model" in cli("lexicon", "export", "--format", "vosk").err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["lexicon", "export", "data/own.db"], "overwrite the lexicon itself"),
        (["lexicon", "export", "data"], "a folder or a device"),
        (["lexicon", "export", "--extend", "none"], "none: no such file"),
        (["lexicon", "add", "cat", "K", "QQ", "--lexicon", "typo.db"], "'QQ' is not an ARPAbet"),
        (["lexicon", "list", "--lexicon", "typo.db"], "typo.db: no such lexicon"),
        (["lexicon", "remove", "cat", "--lexicon", "typo.db"], "typo.db: no such lexicon"),
        (["pronounce", "cat", "--lexicon", "typo.db"], "typo.db: no such lexicon"),
    ],
)
def test_mistakes_get_one_line(cli, own, arguments, cause):
    cli("lexicon", "add", "cat", "K AE1 T")
    outcome = cli(*arguments)
    assert outcome.status == 1 and cause in outcome.err and outcome.err.count("\n") == 1
    assert os.listdir() == ["data"] and "cat" in Lexicon(own)


def test_pronounce_uses_your_own_lexicon_or_the_named_one(cli):
    cli("lexicon", "add", "tadhg", "T AY1 G")
    cli("lexicon", "add", "tadhg", "T EY1 G", "--lexicon", "a.db")
    assert cli("pronounce", "tadhg").out == "T AY1 G\n"
    assert cli("pronounce", "--reverse", "T AY G").out == "tadhg\n"
    assert cli("pronounce", "tadhg", "--lexicon", "a.db").out == "T EY1 G\n"
    assert cli("pronounce", "tadhg", "--no-lexicon").out not in ("T AY1 G\n", "T EY1 G\n")


MISHEARD = pytest.mark.xfail(reason="this voice's fanshaw is heard as fanshwar", strict=False)


@pytest.mark.parametrize("voice", [pytest.param("rms", marks=MISHEARD), "slt"])
def test_search_finds_a_word_by_its_learned_sound(cli, tmp_path, voice):
    import soundfile

    talk = synthesized("flite", "-voice", voice, "-t", "We met mister fanshaw in the garden.", "-o")
    soundfile.write("talk.wav", talk.samples, 16000)
    assert cli("index", "talk.wav", "--output", "talk.index").status == 0
    queries = ["featherstonhaugh", "mister F-77 haugh", "范肖"]

    def found(*flags):
        hits = cli("search", "talk.index", *queries, "--json", *flags).objects
        return {hit["query"] for hit in hits if hit["raw"] > 0.02}

    for spelling in ("Featherstonhaugh", "f-77 haugh", "范肖"):
        Lexicon("a.db").add(spelling, "F AE1 N SH AO0")
    assert found() == set() and found("--lexicon", "a.db") == set(queries)


@pytest.mark.parametrize(
    ("arguments", "phones"),
    [
        ("Siobhan shiv-AWN", "SH IH0 V AO1 N"),
        ("Siobhan Shivawn", "SH IH0 V AO1 N"),
        ("niamh neev", "N IY1 V"),
        ("Niamh ˈniv", "N IY1 V"),
        ("Nguyen win", "W IH1 N"),
        ("Nguyen --sounds-like Win", "W IH1 N"),
        ("cat k ae t", "K AE T"),
        ("shh SH", "SH"),
    ],
)
def test_add_takes_any_notation(cli, arguments, phones):
    (added,) = cli("lexicon", "--json", "add", *arguments.split()).objects
    assert added["phones"] == phones


@pytest.mark.parametrize(
    "name",
    ["Kim Ng", "kim ng", "Mary B", "Mary Murphy", "mary smith", "KIM LEE", "Kim Nakamurro",
     "Ana de Souza", "Ann Smith-Jones"],
)  # fmt: skip
def test_a_name_without_quotes_is_not_taken_for_a_sound(cli, own, name):
    outcome = cli("lexicon", "add", *name.split())
    assert outcome.status == 1 and f"write '{name}'" in outcome.err and not own.exists()


def test_add_takes_a_recording(cli, own):
    import soundfile

    soundfile.write("silence.wav", [0.0] * 8000, 16000)
    for recording in ("silence.wav", "missing.wav"):
        outcome = cli("lexicon", "add", "Kowalsky", recording)
        assert outcome.status == 1 and outcome.err.startswith(f"sayspell: {recording}: ")
    assert not own.exists()
    # The letters alone would start with CH.
    assert cli("lexicon", "add", "Chowalsky", SAID).status == 0
    entry = Lexicon(own).lookup("chowalsky")[0]
    assert (entry.written, entry.phones[0], entry.phones[-3:-1]) == ("Chowalsky", "K", ("S", "K"))


def test_another_lexicon_is_imported_whole(cli, own):
    Lexicon("a.db").add("jose", "HH OW0 Z EY1", 0.5, written="José")
    assert cli("lexicon", "import", "a.db").status == 0
    assert cli("lexicon", "list").out == "José   HH OW0 Z EY1   0.50\n"


@pytest.mark.parametrize("name", ["lexicon.txt", "lexicon.txt.gz"])
def test_kaldis_lexicon_is_known_by_its_name(cli, tmp_path, name):
    cli("lexicon", "add", "read", "R IY1 D")
    base = b"read R EH1 D\n"
    (tmp_path / name).write_bytes(gzip.compress(base) if name.endswith("gz") else base)
    assert cli("lexicon", "export", "--extend", name).out == "read R EH1 D\nread R IY1 D\n"


def test_pls_follows_the_vendors_rules(cli, own):
    Lexicon(own).add("mcdonald", "M AH0 K D AA1 N AH0 L D", written="McDonald")
    small = cli("lexicon", "export", "--format", "pls")
    assert "<grapheme>McDonald<" in small.out and "Mcdonald" not in small.out
    assert "<phoneme>mək.ˈdɑ.nəld<" in small.out and small.err == ""
    Lexicon(own).update(Entry(f"Word{number}", ("K", "AE1", "T")) for number in range(500))
    large = cli("lexicon", "export", "--format", "pls")
    assert large.status == 0 and "Polly takes a lexicon of at most 40,000" in large.err
    assert "Azure" not in large.err


@pytest.mark.parametrize("encoding", ["cp1257", "mac-latin2", "utf-16-be", "utf-8"])
def test_a_named_encoding_is_not_guessed(cli, tmp_path, encoding):
    (tmp_path / "old").write_bytes("Bērziņš\n".encode(encoding))
    assert cli("lexicon", "--encoding", encoding, "import", "old").err == ""
    assert cli("lexicon", "list").out.startswith("Bērziņš   ")
    piped = cli("normalize", "--encoding", encoding, stdin=(tmp_path / "old").read_bytes())
    assert piped.out == "Bērziņš\n"


def test_a_named_encoding_spares_utf_8_and_is_checked(cli):
    assert cli("normalize", "--encoding", "cp1257", stdin="Bērziņš").out == "Bērziņš\n"
    assert "line 2: not ascii" in cli("normalize", "--encoding", "ascii", stdin=b"a\n\xe9\n").err
    for name in ("latin-99", "base64"):
        assert "no encoding is named" in cli("normalize", "a", "--encoding", name).err
