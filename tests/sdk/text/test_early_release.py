import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sayspell import Frontend, Lexicon, Reading, hookimpl
from sayspell.text.voices import VOICES

FRAGMENTS = [
    *"0 5 12 555 0142 730516 1990 , . : - / $ % ° ' ’ s k am in km C I A IV Dr St May".split(),
    *"million to and of is your code Main Mr No sq ft the PLEASE CALL FBI OR M5V 2T6".split(),
    *'* ** ( ) [ ] [[ ]] << >> < > | -- " # = ! ? &amp; &lt; &nbsp; x é'.split(),
    "don't", "Niamh", "SQL", "Mary", "Ann", "C++",
    '<break time="1 s"/>', "<spell>", "</spell>", "<b>", "<speak>", "](/nˈiv/)", "](a.com)",
    *[" "] * 30, ". ", ", ", "\n", "\u00a0", " some words ", "x" * 70,
]  # fmt: skip


@pytest.fixture(scope="module")
def taught(frontend, tmp_path_factory):
    with Lexicon(tmp_path_factory.mktemp("early") / "words.db") as lexicon:
        for word in ("Niamh", "SQL", "Mary Ann", "C++", "St. Main"):
            lexicon.add(word, "N IY1 V")
        yield frontend.with_lexicon(lexicon)


@settings(max_examples=250)
@given(
    st.lists(st.sampled_from(FRAGMENTS), min_size=5, max_size=50).map("".join),
    st.integers(1, 9),
    st.sampled_from([None, *VOICES]),
    st.sampled_from(["en", "en", "en", "fr"]),
    st.booleans(),
)
def test_pieces_give_the_same_result_as_the_whole(taught, text, size, voice, lang, early):
    stream = taught.normalize_stream(lang, voice=voice, early=early)
    results = [stream.feed(text[at : at + size]) for at in range(0, len(text), size)]
    results.append(stream.finish())
    whole = taught.normalize(text, lang, voice=voice)
    assert "".join(result.text for result in results) == whole.text
    assert tuple(token for result in results for token in result.tokens) == whole.tokens


@pytest.mark.parametrize(
    ("arrived", "released"),
    [
        ("Hel", ""),
        ("Hello ", "Hello "),
        ("Sure! I can't be in ", "Sure! I can't be in "),
        ("It costs $2 ", "It costs "),
        ("It costs $2 million ", "It costs "),
        ("It costs $2 million today ", "It costs two million dollars today "),
        ("That is $2. ", "That is two dollars. "),
        ("On Elm Dr. ", "On Elm "),
        ("551204 is your login ", ""),
        ("Ask the FBI ", "Ask the "),
        ("Ask the FBI about ", "Ask the F B I about "),
        ("Ask SQL ", "Ask SQL "),
        ("Ask Mary ", "Ask "),
        ("Ask Mary t", "Ask Mary "),
        ('Wait <break time="1 ', "Wait "),
        ('Wait <break time="1s"/> ', 'Wait <break time="1s"/> '),
        ("It is <spell>A 7 ", "It is "),
    ],
)
def test_a_token_waits_only_while_it_can_change(taught, arrived, released):
    assert taught.normalize_stream(early=True).feed(arrived).text == released


class Route:
    @hookimpl
    def normalize_token(self, token, after):
        is_meant = token == "Route" and after.startswith(" 66")
        return Reading("the mother road", "name", takes=3) if is_meant else None


class PromptRoute(Route):
    @hookimpl
    def needs_context(self, token, after):
        return token == "Route" and len(after) < 4


@pytest.mark.parametrize(("plugin", "at_once"), [(Route, ""), (PromptRoute, "Take ")])
def test_a_plugin_that_reads_ahead_gets_the_context_that_it_needs(plugin, at_once):
    stream = Frontend(plugins=[plugin()]).normalize_stream(early=True)
    assert stream.feed("Take Route ").text == at_once
    assert at_once + stream.finish("66").text == "Take the mother road"


def test_a_plugin_that_reads_no_context_delays_nothing():
    class Jargon:
        @hookimpl
        def normalize_token(self, token):
            return Reading("cube", "word") if token == "kube" else None

    assert Frontend(plugins=[Jargon()]).normalize_stream(early=True).feed("kube ").text == "cube "
