import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sayspell import Frontend, InputError, ModelError, PluginError, Reading, hookimpl
from sayspell.text.normalization import CONTEXT

FRAGMENTS = [
    *"0 5 12 000 1990 555 , . : - – / $ € % ° ' ’ s th k am km m C I IV Dr St May million".split(),
    *"² ½ + # @ & * ** _ ( ) [ ] < > = \\ | www. http:// com FBI word é \u0301 世 ٣ 🎉 \0".split(),
    *[" "] * 12, "\n", "\r\n", "\t", "a few ordinary words that fill the line ", "x" * 300,
]  # fmt: skip
texts = st.lists(st.sampled_from(FRAGMENTS), max_size=80).map("".join) | st.text()


class Glossary:
    def __init__(self, **readings):
        self.readings = readings
        self.asked = []

    @hookimpl
    def normalize_token(self, token, before, after):
        self.asked.append((token, before, after))
        return self.readings.get(token)


@settings(max_examples=200)
@given(texts, st.lists(st.integers(0, 40), min_size=1).filter(any), st.sampled_from(["en", "fr"]))
def test_pieces_give_the_same_result_as_the_whole(frontend, text, sizes, lang):
    stream, results, position = frontend.normalize_stream(lang), [], 0
    while position < len(text):
        for size in sizes:
            results.append(stream.feed(text[position : position + size]))
            position += size
    results.append(stream.finish())
    whole = frontend.normalize(text, lang)
    assert "".join(result.text for result in results) == whole.text
    assert tuple(token for result in results for token in result.tokens) == whole.tokens


@settings(max_examples=200)
@given(texts)
def test_tokens_cover_the_text_and_no_word_is_lost(frontend, text):
    result, position = frontend.normalize(text), 0
    for token in result.tokens:
        assert position <= token.start < token.end
        assert not text[position : token.start].strip()
        assert text[token.start : token.end] == token.written
        if any(map(str.isalnum, token.written)) and token.kind != "markup":
            assert any(map(str.isalnum, token.spoken))
        position = token.end
    assert not text[position:].strip()
    assert not re.search("[0-9]", result.text)
    assert result.text.count("\n") == text.count("\n")


def test_a_stream_speaks_before_the_text_ends_and_can_be_used_again(frontend):
    stream = frontend.normalize_stream()
    assert stream.feed("It costs $2").text == ""
    assert stream.feed("5 million" + " or so" * 15).text.startswith(
        "It costs twenty five million d"
    )
    assert stream.feed("\n").text.endswith("so\n")
    stream.finish()
    assert stream.finish("3").tokens[0].start == 0


@pytest.mark.parametrize(
    "text", ["", "\n\n", "Привет,  мир!\t你好。", "cafe\u0301 👩\u200d👧 \0\x1b ٣", "\ud800"]
)
def test_other_text_passes_through(frontend, text):
    assert frontend.normalize(text).text == text


def test_a_megabyte_token_passes_through_in_small_pieces(frontend):
    stream = frontend.normalize_stream()
    assert not any(stream.feed("abcdefgh").text for _ in range(2**17))
    assert stream.finish(" 1").text == "abcdefgh" * 2**17 + " one"
    assert frontend.normalize("7" * 2**20).text.count("seven") == 2**20


def test_a_plugin_gets_every_token_first_with_bounded_context():
    glossary = Glossary(km=Reading("klicks", "slang"), kube=Reading("cube", "word"))
    text = "go " * 40 + "12 km, 5km\nkube-proxy"
    assert Frontend(plugins=[glossary]).normalize(text).text == (
        "go " * 40 + "twelve klicks, five klicks\ncube proxy"
    )
    assert [token for token, _, _ in glossary.asked[39:44]] == ["go", "12", "km", ",", "5km"]
    contexts = [side for _, *sides in glossary.asked for side in sides]
    assert max(map(len, contexts)) == CONTEXT
    assert not any("\n" in context for context in contexts)


def test_a_reading_can_take_the_text_after_it():
    frontend = Frontend(plugins=[Glossary(Route=Reading("the mother road", "name", takes=3))])
    result = frontend.normalize("Route 66 is 2")
    assert result.text == "the mother road is two"
    assert (result.tokens[0].written, result.tokens[0].end) == ("Route 66", 8)
    with pytest.raises(PluginError, match="takes no more than"):
        frontend.normalize("Route")


def test_a_plugin_can_add_a_language(frontend):
    class Swedish:
        @hookimpl
        def register_languages(self):
            return ["sv"]

        @hookimpl
        def normalize_token(self, token, lang):
            return Reading("två", "cardinal") if (token, lang) == ("2", "sv") else None

    assert Frontend(plugins=[Swedish()]).normalize("2 katter", "sv-SE").text == "två katter"
    with pytest.raises(InputError, match="'sv'; choose from de, en, es, fr, it, nl"):
        frontend.normalize("", "sv")


def test_a_bad_model_is_an_error_whatever_the_text(frontend, tmp_path):
    (tmp_path / "model.npz").write_text("no model")
    with pytest.raises(ModelError, match=r"model\.npz"):
        frontend.normalize("12", model=tmp_path / "model.npz")


@pytest.mark.parametrize("can_say", [True, False])
def test_a_token_that_every_plugin_ignores_is_offered_no_more(can_say):
    offered = []

    class Reader:
        @hookimpl
        def normalize_token(self, token, before):
            offered.append(token)
            return Reading("cube", "word") if token == "kube" and before else None

    class Selective(Reader):
        @hookimpl
        def ignores_token(self, token):
            return token != "kube"

    frontend = Frontend(plugins=[Selective() if can_say else Reader()])
    assert frontend.normalize("kube cat kube").text == "kube cat cube"
    assert offered == (["kube", "kube"] if can_say else ["kube", "cat", "kube"])
