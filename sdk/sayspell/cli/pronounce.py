"""`sayspell pronounce`."""

import re
from argparse import ArgumentParser, Namespace
from functools import partial
from math import exp

from sayspell import Command, Frontend, InputError
from sayspell.cli._lexicon import USE_HELP, lexicon_to_use
from sayspell.cli._output import report
from sayspell.cli._text import Answer, add_text_arguments, answer_lines
from sayspell.text.phones import to_ipa

_FUNCTION_WORDS = frozenset(
    "I a an are at for has have in is it me my the to was we We you".split()
)
_NEEDS_NORMALIZING = re.compile(
    r"[$€£%°]|[0-9][.,:][0-9]|\s[0-9]+\b|^[0-9]+\s|\s.*(?:[?!]|[a-z]{3}\.)$"
)


def _add_arguments(parser: ArgumentParser) -> None:
    add_text_arguments(parser, "a word, or ARPAbet phones with --reverse")
    parser.add_argument("--lexicon", metavar="DB", help=USE_HELP)
    parser.add_argument("--no-lexicon", action="store_true", help="use the model alone")
    parser.add_argument("--model", help="a model from `sayspell train graphones`")
    parser.add_argument("--nbest", type=int, default=1, metavar="N", help="give up to N answers")
    direction = parser.add_mutually_exclusive_group()
    direction.add_argument("--ipa", action="store_true", help="write the phones in IPA")
    direction.add_argument("--reverse", action="store_true", help="go from phones to a spelling")


def _run(arguments: Namespace, frontend: Frontend) -> int:
    if arguments.reverse and arguments.text and not any(" " in text for text in arguments.text):
        arguments.text = [" ".join(arguments.text)]  # one word's phones, typed without quotes
    # A user's own model may be of another language than their own lexicon.
    if not arguments.no_lexicon and (arguments.lexicon is not None or not arguments.model):
        frontend = frontend.with_lexicon(lexicon_to_use(arguments.lexicon))
    return answer_lines(arguments, partial(_answer, arguments, frontend))


def _answer(arguments: Namespace, frontend: Frontend, line: str) -> Answer:
    line, count = line.strip(), arguments.nbest
    options = {"use_lexicon": not arguments.no_lexicon, "model": arguments.model}
    given, wanted = ("phones", "spelling") if arguments.reverse else ("spelling", "phones")
    if not line:
        return "", {given: "", wanted: "", "probability": None, "alternatives": []}
    if arguments.reverse:
        spellings = frontend.sounds_to_letters(line, count, **options)
        found = [(entry.letters, entry.log_prob) for entry in spellings]
    else:
        if not arguments.model and _is_running_text(line):
            report(f"warning: {line[:40]!r} is read as a name; for text, use `sayspell phonemize`")
        write = to_ipa if arguments.ipa else " ".join
        pronunciations = frontend.letters_to_sounds(line, count, **options)
        found = [(write(entry.phones), entry.log_prob) for entry in pronunciations]
    if not found:
        raise InputError(f"no {wanted} found for {line!r}")
    best, *others = ({wanted: text, "probability": round(exp(score), 6)} for text, score in found)
    return "\t".join(text for text, _ in found), {given: line, **best, "alternatives": others}


def _is_running_text(line: str) -> bool:
    """Whether a line is more than a name of a few words, or a code."""
    words = line.split()
    has_function_word = len(words) > 1 and not _FUNCTION_WORDS.isdisjoint(words)
    return len(words) > 4 or has_function_word or bool(_NEEDS_NORMALIZING.search(line))


COMMAND = Command("pronounce", "turn letters into sounds, or back", _run, _add_arguments)
