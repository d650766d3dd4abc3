"""`sayspell phonemize`."""

from argparse import ArgumentParser, Namespace
from functools import partial

from sayspell import Command, Frontend
from sayspell.cli._lexicon import USE_HELP, lexicon_to_use
from sayspell.cli._output import report
from sayspell.cli._text import Answer, add_text_arguments, answer_lines
from sayspell.text.phonemization import PhoneStream


def _add_arguments(parser: ArgumentParser) -> None:
    add_text_arguments(parser, "English text")
    parser.add_argument("--ipa", action="store_true", help="write IPA that Piper and Kokoro read")
    parser.add_argument("--lexicon", metavar="DB", help=USE_HELP)


def _run(arguments: Namespace, frontend: Frontend) -> int:
    frontend = frontend.with_lexicon(lexicon_to_use(arguments.lexicon))
    return answer_lines(arguments, partial(_answer, frontend.phonemize_stream(ipa=arguments.ipa)))


def _answer(stream: PhoneStream, line: str) -> Answer:
    result = stream.finish(line)
    if unsaid := [token.written for token in result.tokens if not token.phones]:
        report(f"warning: no English phones for {' '.join(unsaid)[:60]!r}; it is left out")
    tokens = [token._asdict() | {"phones": " ".join(token.phones)} for token in result.tokens]
    return result.text, {"text": result.text, "tokens": tokens}


COMMAND = Command("phonemize", "turn sentences into phones", _run, _add_arguments)
