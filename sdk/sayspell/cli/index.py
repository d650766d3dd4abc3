"""`sayspell index`."""

import os
from argparse import ArgumentParser, Namespace
from itertools import accumulate
from pathlib import Path

from sayspell import Command, Frontend, InputError
from sayspell.audio import audio_seconds
from sayspell.cli._output import emit, progress_interval, report
from sayspell.cli._recognizer import add_recognizer_arguments, with_chosen_recognizer
from sayspell.cli._workers import add_worker_arguments, executor_of
from sayspell.io.outputs import INDEX, check_output

_BAR = "{l_bar}{bar}| {n:.0f}/{total:.0f} s of audio [{elapsed}<{remaining}]"


def _add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="a recording, or a folder of them")
    parser.add_argument("--output", required=True, metavar="INDEX", help="to make, or to add to")
    parser.add_argument("--prune", action="store_true", help="drop recordings whose files are gone")
    add_recognizer_arguments(parser)
    add_worker_arguments(parser)


def _run(arguments: Namespace, frontend: Frontend) -> int:
    from tqdm import tqdm

    from sayspell.search import Index, find_recordings

    files = find_recordings(arguments.files)
    if not files and not arguments.prune:
        raise InputError(f"{', '.join(arguments.files)}: no recordings are there")
    check_output(arguments.output, INDEX, files)
    frontend = with_chosen_recognizer(arguments, frontend)
    _ = frontend.recognizer  # a wrong name is one error, not one for each file
    counts = dict.fromkeys(("indexed", "unchanged", "unreadable", "removed"), 0)
    ends = dict(zip(files, accumulate(map(_seconds, files)), strict=True))
    with executor_of(arguments, "the recordings that were finished are in the index") as executor:
        index = Index(arguments.output, frontend, create=True)
        total = max(ends.values(), default=0) + 0.01
        with tqdm(total=total, bar_format=_BAR, mininterval=progress_interval()) as bar:
            for file, is_new, error in index.add_all(
                files, executor=executor, progress=lambda s: bar.update(min(s, total - bar.n))
            ):
                counts["unreadable" if error else "indexed" if is_new else "unchanged"] += 1
                if error:
                    with tqdm.external_write_mode():
                        report(f"skipped {error}")
                bar.n = ends[Path(file)]
    for path in index.files() if arguments.prune else ():
        if not os.path.exists(path):
            index.remove(path)
            counts["removed"] += 1
    summary = ", ".join(f"{count} {name}" for name, count in counts.items() if count)
    text = f"{arguments.output}: {summary or 'nothing to do'}"
    emit(arguments, text, {**counts, "output": arguments.output})
    return 1 if counts["unreadable"] else 0


def _seconds(file: Path) -> float:
    try:
        return audio_seconds(file) if os.path.isfile(file) else 0.0
    except InputError:
        return 0.0


COMMAND = Command("index", "index recordings, to search them", _run, _add_arguments)
