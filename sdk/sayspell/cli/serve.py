"""`sayspell serve`."""

import signal
from argparse import SUPPRESS, ArgumentParser, Namespace
from contextlib import nullcontext, suppress

from sayspell import Command, Frontend, Lexicon, Names
from sayspell.cli._kind import add_kind_arguments
from sayspell.cli._lexicon import lexicon_to_use
from sayspell.cli._output import emit, report
from sayspell.cli._parsers import add_subcommand
from sayspell.cli._recognizer import add_recognizer_arguments, with_chosen_recognizer

_LIMITS = {
    "clients": ("--max-clients", int, "connections at once (default 64)"),
    "idle_seconds": ("--idle-seconds", float, "the longest wait for a peer (default 60)"),
    "audio_seconds": ("--max-audio-seconds", float, "the longest recording (default 180)"),
}


def _add_arguments(parser: ArgumentParser) -> None:
    protocols = parser.add_subparsers(dest="protocol", required=True)
    offer = Command("wyoming", "serve Home Assistant and Rhasspy", _run)
    wyoming = add_subcommand(protocols, offer, json_default=SUPPRESS)
    add = wyoming.add_argument
    add(
        "--uri",
        default="tcp://127.0.0.1:10350",
        help="tcp://HOST:PORT, unix://PATH or stdio:// (default %(default)s)",
    )
    add("--lexicon", metavar="DB", help="use its words, and store learned words in it")
    add("--names", metavar="F", help="names to favour, one a line")
    add("--model", help="a model from `sayspell train classifier`, to recognize intents")
    add("--upstream", metavar="URI", help="a speech-to-text server for ordinary speech")
    add("--tts-upstream", metavar="URI", help="a text-to-speech server to say learned words with")
    add("--voice", default="respell", help="that server's markup, as for `normalize` (%(default)s)")
    add_kind_arguments(wyoming)
    ending = wyoming.add_mutually_exclusive_group().add_argument
    quiet = "the quiet that ends a command (default %(default)s); a spelling gets 2 at least"
    ending("--quiet-seconds", type=float, default=0.7, metavar="N", help=quiet)
    ending("--no-end-turns", action="store_true", help="leave it to the client to end each turn")
    add_recognizer_arguments(wyoming)
    for name, (flag, kind, description) in _LIMITS.items():
        add(flag, dest=name, type=kind, default=SUPPRESS, metavar="N", help=description)


def _run(arguments: Namespace, frontend: Frontend) -> int:
    import asyncio

    from sayspell.integrations.wyoming import Limits, serve

    limits = Limits(**{name: getattr(arguments, name) for name in _LIMITS if name in arguments})
    names = [] if arguments.names is None else list(Names.read(arguments.names))
    lexicon = None if arguments.lexicon is None else Lexicon(arguments.lexicon)
    frontend = with_chosen_recognizer(arguments, frontend)

    def ready(uri: str) -> None:
        if task := asyncio.current_task():
            with suppress(NotImplementedError):  # on Windows
                asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, task.cancel)
        if arguments.json:
            emit(arguments, uri, {"uri": uri})
        else:
            report(f"listening on {uri}")

    serving = serve(
        frontend.with_lexicon(lexicon_to_use(None)) if lexicon is None else frontend,
        arguments.uri,
        lexicon=lexicon,
        names=names,
        model=arguments.model,
        upstream=arguments.upstream,
        tts_upstream=arguments.tts_upstream,
        voice=arguments.voice,
        kind=arguments.kind,
        pattern=arguments.pattern,
        quiet_seconds=None if arguments.no_end_turns else arguments.quiet_seconds,
        limits=limits,
        ready=ready,
    )
    with suppress(asyncio.CancelledError), nullcontext() if lexicon is None else lexicon:
        asyncio.run(serving)
    return 0


COMMAND = Command("serve", "serve a voice assistant over its own protocol", _run, _add_arguments)
