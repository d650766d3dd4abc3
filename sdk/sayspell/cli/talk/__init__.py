"""`sayspell talk`."""

import sys
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from contextlib import ExitStack, closing
from dataclasses import asdict
from functools import partial

from sayspell import Command, Frontend, Lexicon, Names
from sayspell.audio import read_blocks
from sayspell.cli._kind import add_kind_arguments
from sayspell.cli._lexicon import lexicon_to_use
from sayspell.cli._output import emit
from sayspell.cli._recognizer import add_recognizer_arguments, with_chosen_recognizer

_SECONDS_HELP = {
    "pause_seconds": "a quiet this long does not end a spelling (default 1.5)",
    "end_seconds": "a quiet this long does (default 2)",
    "answer_end_seconds": "the quiet that ends the word or an answer (default 0.7)",
    "silence_seconds": "ask again after this long with no speech, then stop (default 10)",
}


def _add_arguments(parser: ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group()
    source.add_argument("--input", metavar="F", help="a recording of the person's side")
    source.add_argument(
        "--device", metavar="NAME", help="a microphone's number or part of its name"
    )
    source.add_argument("--list-devices", action="store_true", help="list the microphones")
    parser.add_argument(
        "--lexicon",
        metavar="DB",
        help="use its words, and store the word in it; without this, your own lexicon is only read",
    )
    add_kind_arguments(parser)
    parser.add_argument("--names", metavar="F", help="names to favour, one a line")
    parser.add_argument("--no-voice", action="store_true", help="don't speak the prompts")
    parser.add_argument(
        "--accept-above", type=float, metavar="P", help="don't ask for a yes above this confidence"
    )
    parser.add_argument(
        "--confirm-sound", action=BooleanOptionalAction,
        help="say a doubtful or unusual sound back (the default with a microphone)",
    )  # fmt: skip
    add_recognizer_arguments(parser)
    timing = parser.add_argument_group("timing")
    for name, description in _SECONDS_HELP.items():
        timing.add_argument(
            f"--{name.replace('_', '-')}", type=float, metavar="S", help=description
        )


def _run(arguments: Namespace, frontend: Frontend) -> int:
    if arguments.list_devices:
        return _list_devices(arguments)

    from sayspell.audio.microphone import Microphone
    from sayspell.cli.talk.display import StatusLine, line
    from sayspell.cli.talk.live import live_events
    from sayspell.cli.talk.recorded import recorded_events
    from sayspell.dialogue import DialogueSettings, Letters

    given = {name: getattr(arguments, name) for name in (*_SECONDS_HELP, "accept_above")}
    path, asked = arguments.lexicon, arguments.confirm_sound
    settings = DialogueSettings(
        **{name: value for name, value in given.items() if value is not None},
        confirm_sound=arguments.input is None if asked is None else asked,
        store=path is not None,
    )
    kind = frontend.kind(arguments.kind, arguments.pattern)
    names = None if arguments.names is None else Names.read(arguments.names)
    frontend = with_chosen_recognizer(arguments, frontend)
    status = StatusLine(sys.stderr)
    microphone = Microphone(arguments.device) if arguments.input is None else None
    _ = frontend.recognizer  # a wrong name fails before the first prompt
    with ExitStack() as stack:
        lexicon = lexicon_to_use(None) if path is None else Lexicon(path)
        if lexicon is not None:
            stack.enter_context(lexicon)
        begin = partial(frontend.dialogue, lexicon, names=names, settings=settings, kind=kind)
        if microphone:
            events = live_events(begin(), microphone, status.draw, spoken=not arguments.no_voice)
        else:
            events = recorded_events(read_blocks(arguments.input), begin)
        stack.callback(status.clear)
        for event in stack.enter_context(closing(events)):
            status.follow(event)
            is_on_status_line = microphone and status.is_shown and isinstance(event, Letters)
            if arguments.json or not is_on_status_line:
                emit(arguments, line(event, path, as_written=kind is not None), event.as_dict())
    return 0


def _list_devices(arguments: Namespace) -> int:
    from sayspell.audio.microphone import input_devices

    for device in input_devices():
        default = "   (default)" if device.is_default else ""
        text = f"{device.number}   {device.name}   {device.rate} Hz{default}"
        emit(arguments, text, asdict(device))
    return 0


COMMAND = Command(
    "talk", "learn a word, or take a value, in a spoken dialogue", _run, _add_arguments
)
