from sayspell_plugins.graphones.pronouncer import SHIPPED_MODEL
from sayspell_plugins.rankers.stress.model import shipped_model


def test_a_line_comes_out_for_each_line_in(cli):
    outcome = cli("stress", "--lang", "ru", stdin="вода\r\n\nежик!")
    assert (outcome.status, outcome.out) == (0, "вода́\n\nёжик!\n")


def test_json_has_the_alternatives(cli):
    (line,) = cli("stress", "--lang", "ru", "--json", "две руки").objects
    word = line["words"][1]
    assert (line["text"], word["written"], word["start"], word["end"]) == ("две руки́", "руки", 4, 8)
    assert [word["marked"], word["alternatives"][0]["marked"]] == ["руки́", "ру́ки"]
    assert word["probability"] > word["alternatives"][0]["probability"] > 0


def test_a_wrong_language_or_model_is_one_error(cli, tmp_path):
    (tmp_path / "cut.npz").write_bytes(shipped_model("nl").read_bytes()[:5000])
    for arguments, cause in [
        (["xx"], "language 'xx'"),
        (["ru", "--model", SHIPPED_MODEL], "a graphones model, not a stress model"),
        (["ru", "--model", shipped_model("nl")], "for the language 'nl'"),
        (["nl", "--model", tmp_path / "cut.npz"], "damaged"),
        (["nl", "--model", tmp_path / "none.npz"], "no such file"),
    ]:
        outcome = cli("stress", "--lang", *arguments, stdin="раз\nдва\n")
        assert (outcome.status, outcome.out, outcome.err.count("\n")) == (1, "", 1)
        assert cause in outcome.err
