"""`sayspell demo`."""

from argparse import ArgumentParser, Namespace
from contextlib import ExitStack

from sayspell import Command, Frontend
from sayspell.cli._output import emit, report


def _add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--port", type=int, default=8377, help="0 is any free one (default %(default)s)"
    )
    parser.add_argument("--lexicon", metavar="DB", help="store the words; without this, none is")
    parser.add_argument("--no-browser", action="store_true", help="don't open the page")
    parser.add_argument("--recognizer", metavar="NAME", help="whisper_ctc, vosk or pocketsphinx")
    parser.add_argument("--recognizer-model", metavar="FOLDER", help="the recognizer's model")


def _run(arguments: Namespace, frontend: Frontend) -> int:
    from sayspell._demo.server import listen, open_page, serve
    from sayspell.lexicon import Lexicon

    frontend = frontend.with_recognizer(arguments.recognizer, model=arguments.recognizer_model)
    with listen(arguments.port) as listener, ExitStack() as stack:
        if arguments.lexicon is not None:
            frontend = frontend.with_lexicon(stack.enter_context(Lexicon(arguments.lexicon)))
        report("loading the models")
        frontend.dialogue().warm_up()
        url = f"http://127.0.0.1:{listener.getsockname()[1]}/"
        emit(arguments, f"The demo is at {url} (Ctrl+C stops it)", {"url": url})
        if not arguments.no_browser:
            open_page(url)
        serve(listener, frontend)
    return 0


COMMAND = Command("demo", "try everything in a browser", _run, _add_arguments)
