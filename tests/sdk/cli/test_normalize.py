def test_a_line_out_for_each_line_in(cli):
    assert cli("normalize", stdin="$2\n\n# 3 km\n").out == "two dollars\n\nthree kilometers\n"


def test_standard_input_in_a_windows_code_page(cli):
    assert cli("normalize", stdin="£5\rcafé\r\n".encode("cp1252")).out == "five pounds\ncafé\n"


def test_json_gives_the_tokens_with_their_spans_in_the_line(cli):
    _, second = cli("normalize", "--json", "--lang", "de", "1", "um 8").objects
    assert second == {
        "text": "um acht",
        "tokens": [
            {"written": "um", "spoken": "um", "kind": "plain", "start": 0, "end": 2},
            {"written": "8", "spoken": "acht", "kind": "cardinal", "start": 3, "end": 4},
        ],
    }


def test_an_unknown_language_is_one_error(cli):
    outcome = cli("normalize", "--lang", "xx", stdin="1\n2\n")
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (1, "", 1)
    assert "'xx'" in outcome.err
