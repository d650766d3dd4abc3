"""The flags --recognizer and --recognizer-model."""

from argparse import ArgumentParser, Namespace

from sayspell import Frontend


def add_recognizer_arguments(parser: ArgumentParser) -> None:
    """Add both flags."""
    choices = "whisper_ctc (the default), pocketsphinx, vosk, or a plugin's"
    parser.add_argument("--recognizer", metavar="NAME", help=choices)
    parser.add_argument("--recognizer-model", metavar="FOLDER", help="the recognizer's model")


def with_chosen_recognizer(arguments: Namespace, frontend: Frontend) -> Frontend:
    """The front end with the recognizer that the flags ask for."""
    return frontend.with_recognizer(arguments.recognizer, model=arguments.recognizer_model)
