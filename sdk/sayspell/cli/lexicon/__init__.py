"""`sayspell lexicon`."""

import gc
import os
import sys
from argparse import SUPPRESS, ArgumentParser, Namespace
from collections.abc import Callable
from functools import partial

from sayspell import Command, Frontend, InputError
from sayspell.cli._lexicon import lexicon_to_use
from sayspell.cli._output import emit, progress_interval, report
from sayspell.cli._parsers import add_encoding_argument, add_subcommand
from sayspell.cli._recognizer import add_recognizer_arguments
from sayspell.cli.lexicon.exporting import check_target, warn_of_vendors_limits
from sayspell.io.outputs import LEXICON, kind_of
from sayspell.lexicon import (
    FORMATS,
    BadLines,
    Entry,
    Export,
    Lexicon,
    default_path,
    export,
    read_entries,
    read_pronunciation,
)
from sayspell.lexicon._export import format_for

_MOST_BAD_LINES = 100


def _add_arguments(parser: ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True)

    def add_flags(to: ArgumentParser, default: object) -> None:
        own = "the default is SAYSPELL_LEXICON, or a file in your data folder"
        to.add_argument("--lexicon", metavar="DB", default=default, help=own)
        to.add_argument("--format", choices=FORMATS, default=default, help="the file's format")

    def action(name: str, about: str, run: Callable[[Namespace, Frontend], int]) -> ArgumentParser:
        # A default here would overrule a flag that came before the action.
        subparser = add_subcommand(actions, Command(name, about, run), json_default=SUPPRESS)
        add_flags(subparser, SUPPRESS)
        add_encoding_argument(subparser)
        subparser.set_defaults(_act=run)
        return subparser

    add_flags(parser, None)
    listing = action("list", "show the words", _list)
    listing.add_argument("words", nargs="*", metavar="WORD", help="show these only")
    adding = action("add", "add a word, or a pronunciation of one", _add)
    adding.add_argument("word", metavar="WORD", help="a word, or a name in quotes")
    sounds = "ARPAbet, IPA, a respelling such as shiv-AWN, or a recording; predicted if left out"
    adding.add_argument("phones", nargs="*", metavar="SOUND", help=sounds)
    adding.add_argument("--sounds-like", metavar="TEXT", help="a respelling that looks like a name")
    adding.add_argument("--said", metavar="F", help="a recording of the word")
    add_recognizer_arguments(adding)
    removing = action("remove", "remove words", _remove)
    removing.add_argument("words", nargs="+", metavar="WORD")
    removing.add_argument("--phones", metavar="PHONES", help="remove this pronunciation only")
    importing = action("import", "add the words of dictionaries, lists or contacts", _import)
    importing.add_argument("files", nargs="+", metavar="FILE", help="- is standard input")
    exporting = action("export", "write the words for another program", _export)
    exporting.add_argument("file", nargs="?", metavar="FILE", help="in place of standard output")
    exporting.add_argument("--output", metavar="FILE", help="the same as FILE")
    exporting.add_argument("--extend", metavar="BASE", help="start from this dictionary")
    exporting.add_argument("--vosk-model", metavar="FOLDER", help="check a grammar's words in it")


def _run(arguments: Namespace, frontend: Frontend) -> int:
    # Entries hold no cycles, and the search for some takes up to a quarter of a large job's time.
    usual = gc.get_threshold()
    gc.set_threshold(200_000)
    try:
        return arguments._act(arguments, frontend)
    finally:
        gc.set_threshold(*usual)


def _list(arguments: Namespace, frontend: Frontend) -> int:
    lexicon = lexicon_to_use(arguments.lexicon)
    found = {word: lexicon.lookup(word) if lexicon else [] for word in arguments.words}
    entries = [entry for each in found.values() for entry in each] if found else lexicon or []
    if arguments.format and not arguments.json:
        written = export(entries, arguments.format, frontend=frontend)
        sys.stdout.write(written.text)
        return max(_missing(found), _left_out(written))
    for entry in entries:
        _show(arguments, entry)
    return _missing(found)


def _add(arguments: Namespace, frontend: Frontend) -> int:
    from sayspell.cli.lexicon.adding import entries_to_add

    entries = entries_to_add(arguments, _informed(arguments, frontend))
    Lexicon(_path(arguments)).update(entries)
    for entry in entries:
        _show(arguments, entry)
    return 0


def _remove(arguments: Namespace, frontend: Frontend) -> int:
    lexicon, words = lexicon_to_use(arguments.lexicon), dict.fromkeys(arguments.words)
    phones = arguments.phones and read_pronunciation(arguments.phones, frontend)
    gone = {word: lexicon.remove(word, phones) if lexicon else [] for word in words}
    for entry in (entry for entries in gone.values() for entry in entries):
        _show(arguments, entry)
    return _missing(gone, " with those phones" if arguments.phones else "")


def _import(arguments: Namespace, frontend: Frontend) -> int:
    from tqdm import tqdm

    progress = partial(tqdm, unit="word", delay=2, mininterval=progress_interval())
    read = partial(read_entries, frontend=_informed(arguments, frontend), progress=progress)
    entries, bad = list[Entry](), 0
    for file in arguments.files:
        try:
            is_lexicon = kind_of(file) == LEXICON
            entries += Lexicon(file, create=False) if is_lexicon else read(file, arguments.format)
        except BadLines as error:
            bad += len(error.problems)
            for problem in error.problems[:_MOST_BAD_LINES]:
                report(problem)
    if bad:
        raise InputError(f"nothing was imported, as {_counted(bad, 'line is', 'lines are')} bad")
    new = Lexicon(_path(arguments)).update(entries)
    text = f"read {_counted(len(entries))}, {new} of them new"
    emit(arguments, text, {"read": len(entries), "added": new})
    return 0


def _export(arguments: Namespace, frontend: Frontend) -> int:
    lexicon = lexicon_to_use(arguments.lexicon)
    if arguments.file and arguments.output:
        raise InputError("name the file once, as FILE or with --output")
    file, format = arguments.file or arguments.output or "-", arguments.format
    if file != "-":
        check_target(file, lexicon, arguments.extend)
        format = format_for(file, format, is_needed=not arguments.extend)
    model = arguments.vosk_model or os.environ.get("SAYSPELL_VOSK_MODEL") or None
    options = {"extend": arguments.extend, "vosk_model": model}
    written = export(lexicon or [], format, frontend=frontend, **options)
    if written.format == "vosk" and model is None:
        report("warning: Vosk ignores words that its model lacks; --vosk-model names them")
    refused = [vars(refusal) for refusal in written.refused]
    fields = {"format": written.format, "written": written.count, "refused": refused}
    if file != "-":
        written.save(file)
        text = f"wrote {_counted(written.count)} to {file} as {written.format}"
        emit(arguments, text, fields | {"output": file})
    elif arguments.json:
        emit(arguments, "", fields | {"text": written.text})
    else:
        sys.stdout.write(written.text)
    return _left_out(written)


def _path(arguments: Namespace) -> str:
    return str(default_path()) if arguments.lexicon is None else arguments.lexicon


def _informed(arguments: Namespace, frontend: Frontend) -> Frontend:
    """A prediction must not displace what was learned. The lexicon is not made just for this."""
    path = _path(arguments)
    return frontend.with_lexicon(Lexicon(path) if os.path.exists(path) else None)


def _show(arguments: Namespace, entry: Entry) -> None:
    phones, confidence = " ".join(entry.phones), round(entry.confidence, 4)
    fields = {"spelling": entry.spelling, "phones": phones, "confidence": confidence}
    text = f"{entry.written}   {phones}   {confidence:.2f}"
    emit(arguments, text, fields | {"written": entry.written})


def _missing(found: dict[str, list[Entry]], detail: str = "") -> int:
    for word in (word for word, entries in found.items() if not entries):
        report(f"{word!r} is not in the lexicon{detail}")
    return int(not all(found.values()))


def _left_out(written: Export) -> int:
    warn_of_vendors_limits(written)
    for refusal in written.refused:
        report(str(refusal))
    return int(bool(written.refused))


def _counted(count: int, one: str = "entry", many: str = "entries") -> str:
    return f"{count} {one if count == 1 else many}"


COMMAND = Command("lexicon", "list, change, import and export learned words", _run, _add_arguments)
