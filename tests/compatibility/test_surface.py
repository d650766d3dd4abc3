"""Names, signatures, flags and JSON keys may be added. Those that are pinned must stay."""

import argparse

import pytest

from tests.compatibility.outputs import RUNS, SERVERS, kinds
from tests.compatibility.pin import PARTS, current, pinned
from tests.compatibility.surface import breaks, command_facts, member_facts, parsers, python_facts


@pytest.mark.parametrize("part", PARTS)
def test_what_is_pinned_is_still_there(part, ovos_configuration):
    assert pinned(part)
    assert breaks(pinned(part), current(part)) == []


@pytest.mark.parametrize(
    "name", ["sayspell.gone", "sayspell.gone.f", "sayspell.phones.gone", "sayspell.Frontend.gone"]
)
def test_a_name_that_cannot_be_imported_is_a_break(name):
    assert breaks({name: "exists"}, python_facts([name, name.rpartition(".")[0]]))


def test_every_command_is_run_for_its_keys():
    def needs_another_word(parser):
        return any(
            isinstance(a, argparse._SubParsersAction) and a.required for a in parser._actions
        )

    runnable = {words for words, parser in parsers().items() if not needs_another_word(parser)}
    assert runnable == {f"sayspell {command}" for command in (*RUNS, *SERVERS)}


def facts_of(source):
    names = {"__name__": "sayspell.example"}
    exec(f"def f({source}): ...", names)
    return member_facts("f", names["f"])


@pytest.mark.parametrize(
    ("parameters", "is_kept"),
    [
        ("a, b=1, *, c=2", True),
        ("a=0, b=1, d=3, *, e=4, c=2", True),
        ("a, b=1, c=2", True),
        ("a, b=1", False),
        ("x, b=1, *, c=2", False),
        ("a, d=3, b=1, *, c=2", False),
        ("a, *, b=1, c=2", False),
        ("a, /, b=1, *, c=2", False),
        ("a, b=5, *, c=2", False),
        ("a, b, *, c=2", False),
        ("a, b=1, *, c=2, d", False),
    ],
)
def test_a_signature_may_only_grow(parameters, is_kept):
    assert (not breaks(facts_of("a, b=1, *, c=2"), facts_of(parameters))) == is_kept


def flags_of(**flags):
    parser = argparse.ArgumentParser()
    for name, options in flags.items():
        parser.add_argument(f"--{name}", **options)
    return command_facts(parser)


@pytest.mark.parametrize(
    ("flags", "is_kept"),
    [
        ({"a": {"choices": "xyz"}, "b": {}}, True),
        ({"b": {}}, False),
        ({"a": {"choices": "x"}}, False),
        ({"a": {"choices": "xy", "default": "x"}}, False),
        ({"a": {"action": "store_true"}}, False),
        ({"a": {"choices": "xy"}, "b": {"required": True}}, False),
    ],
)
def test_flags_may_only_grow(flags, is_kept):
    assert (not breaks(flags_of(a={"choices": "xy"}), flags_of(**flags))) == is_kept


@pytest.mark.parametrize(
    ("printed", "is_kept"),
    [
        ({"a": [{"b": 2.5, "c": 1}], "d": "now known"}, True),
        ({"a": [{"c": 1}], "d": None}, False),
        ({"a": [{"b": "1"}], "d": None}, False),
        ({"a": [{"b": 1}]}, False),
    ],
)
def test_json_may_only_grow(printed, is_kept):
    was = dict(kinds("out", {"a": [{"b": 1}], "d": None}))
    assert (not breaks(was, dict(kinds("out", printed)))) == is_kept
