"""`sayspell search`."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict

from sayspell import Command, Frontend, Hit, InputError
from sayspell.cli._lexicon import USE_HELP, lexicon_to_use
from sayspell.cli._mistakes import names_a_file
from sayspell.cli._output import emit, report
from sayspell.io.files import input_name
from sayspell.io.textfiles import read_lines


def _add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("index", metavar="INDEX", help="a file from `sayspell index`")
    # With nargs="*", argparse would refuse a query that comes after an option.
    query = parser.add_argument(
        "query", nargs="+", default=[], metavar="QUERY", help="a word, or a phrase in quotes"
    )
    query.required = False
    parser.add_argument("--queries", metavar="F", help="one query a line; - is standard input")
    parser.add_argument(
        "--min-confidence", type=float, default=0.01, metavar="P", help="the default is 0.01"
    )
    parser.add_argument(
        "--lattices", choices=("hybrid", "phones", "words"), default="hybrid", help="what to search"
    )
    parser.add_argument("--model", metavar="MODEL", help="a model from `sayspell train calibrator`")
    parser.add_argument("--lexicon", metavar="DB", help=USE_HELP)


def _run(arguments: Namespace, frontend: Frontend) -> int:
    from sayspell.search import Index

    index = Index(arguments.index, frontend.with_lexicon(lexicon_to_use(arguments.lexicon)))
    if not 0 <= arguments.min_confidence <= 1:
        raise InputError(f"--min-confidence lies between 0 and 1, not {arguments.min_confidence}")
    options = {name: getattr(arguments, name) for name in ("min_confidence", "lattices", "model")}
    status = 0
    for place, query in _queries(arguments):
        try:
            for hit in index.search(query, **options):
                emit(arguments, _line(hit), asdict(hit))
        except InputError as error:
            report(f"{place}{error}")
            status = 1
    return status


def _queries(arguments: Namespace) -> list[tuple[str, str]]:
    """Each query, after the words that place it in an error."""
    for file in filter(names_a_file, arguments.query):
        report(f"warning: {file} is taken as a query; to read a file of them, use --queries {file}")
    queries = [("", query) for query in arguments.query]
    name = None if arguments.queries is None else input_name(arguments.queries)
    lines = [] if name is None else read_lines(arguments.queries)
    numbered = enumerate(map(str.strip, lines), 1)
    queries += [(f"{name}: line {number}: ", line) for number, line in numbered if line]
    if not queries:
        raise InputError(f"{name}: no query is there" if name else "give a query, or --queries")
    return queries


def _line(hit: Hit) -> str:
    return f"{hit.confidence:.2f}  {_clock(hit.start)}-{_clock(hit.end)}  {hit.file}  {hit.query}"


def _clock(seconds: float) -> str:
    minutes, hundredths = divmod(round(seconds * 100), 6000)
    return f"{minutes // 60}:{minutes % 60:02}:{hundredths / 100:05.2f}"


COMMAND = Command("search", "find words and phrases in indexed recordings", _run, _add_arguments)
