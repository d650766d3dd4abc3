"""`sayspell classify`."""

from argparse import ArgumentParser, Namespace
from typing import Any

from sayspell import Classification, Command, Frontend, InputError
from sayspell.audio import load_audio
from sayspell.cli._mistakes import names_a_file, names_a_recording
from sayspell.cli._output import emit, report
from sayspell.cli._recognizer import add_recognizer_arguments, with_chosen_recognizer
from sayspell.cli._text import Answer, add_text_arguments, answer_lines


def _add_arguments(parser: ArgumentParser) -> None:
    add_text_arguments(parser, "a request")
    parser.add_argument("--model", required=True, help="a model from `sayspell train classifier`")
    parser.add_argument(
        "--audio", nargs="+", action="extend", metavar="F", help="recordings, a request each"
    )
    parser.add_argument(
        "--min-confidence",
        type=float,
        metavar="P",
        help="give no label below this confidence (default: the model's own threshold)",
    )
    parser.add_argument(
        "--one-pass", action="store_true", help="search speech under each class's n-gram model"
    )
    add_recognizer_arguments(parser)


def _run(arguments: Namespace, frontend: Frontend) -> int:
    if arguments.audio and (arguments.text or arguments.file):
        raise InputError("give text or --audio, not both")
    for text in arguments.text:
        if names_a_recording(text):
            raise InputError(f"to classify a recording and not its name, use --audio {text}")
        if names_a_file(text):
            raise InputError(f"to classify a file's lines and not its name, use --file {text}")
    if arguments.one_pass and not arguments.audio:
        raise InputError("--one-pass is for --audio")
    settings: dict[str, Any] = {
        "model": arguments.model,
        "min_confidence": arguments.min_confidence,
    }
    # A wrong model or threshold is then one error, and not one for each line.
    frontend.classify_utterance("", **settings)
    if not arguments.audio:
        return answer_lines(
            arguments, lambda line: _answer(frontend.classify_utterance(line, **settings))
        )
    frontend = with_chosen_recognizer(arguments, frontend)
    status = 0
    for file in arguments.audio:
        try:
            audio = load_audio(file)
        except InputError as error:
            report(str(error))
            emit(arguments, "", {"file": file, "label": None, "error": str(error)})
            status = 1
        else:
            text, fields = _answer(
                frontend.classify_speech(audio, one_pass=arguments.one_pass, **settings)
            )
            emit(arguments, text, {"file": file, **fields})
    return status


def _answer(found: Classification) -> Answer:
    fields = {"label": found.label, "confidence": round(found.confidence, 6), "text": found.text}
    return f"{found.label or '-'}\t{found.confidence:.2f}", fields


COMMAND = Command("classify", "give each request, written or spoken, a label", _run, _add_arguments)
