"""`sayspell demo`."""

from argparse import ArgumentParser, Namespace
from contextlib import ExitStack

from sayspell import Command, Frontend, Lexicon
from sayspell.cli._lexicon import lexicon_to_use
from sayspell.cli._output import emit, report
from sayspell.cli._recognizer import add_recognizer_arguments, with_chosen_recognizer


def _add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--port", type=int, default=8377, help="0 is any free one (default %(default)s)"
    )
    parser.add_argument(
        "--lexicon",
        metavar="DB",
        help="use its words, and store new ones in it; without this, your own lexicon is only read",
    )
    parser.add_argument("--no-browser", action="store_true", help="don't open the page")
    add_recognizer_arguments(parser)


def _run(arguments: Namespace, frontend: Frontend) -> int:
    from sayspell.cli.demo.server import listen, open_page, serve

    frontend = with_chosen_recognizer(arguments, frontend)
    with listen(arguments.port) as listener, ExitStack() as stack:
        path = arguments.lexicon
        lexicon = lexicon_to_use(None) if path is None else Lexicon(path)
        if lexicon is not None:
            frontend = frontend.with_lexicon(stack.enter_context(lexicon))
        report("loading the models")
        frontend.dialogue().warm_up()
        url = f"http://127.0.0.1:{listener.getsockname()[1]}/"
        emit(arguments, f"The demo is at {url} (Ctrl+C stops it)", {"url": url})
        if not arguments.no_browser:
            open_page(url)
        serve(listener, frontend, store=path is not None)
    return 0


COMMAND = Command("demo", "try everything in a browser", _run, _add_arguments)
