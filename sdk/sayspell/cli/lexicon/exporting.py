"""The checks around `sayspell lexicon export`."""

import os
import warnings
from itertools import islice

from sayspell import InputError, Lexicon
from sayspell.cli._output import report
from sayspell.io.outputs import LEXICON, TEXT, check_output, kind_of
from sayspell.io.textfiles import assuming_encoding, stream_lines
from sayspell.lexicon import Export

_MOST_FOR_POLLY, _MOST_FOR_AZURE = 40_000, 100_000


def check_target(file: str, lexicon: Lexicon | None, base: str | None) -> None:
    """Refuse to replace anything but an earlier export, or the file that is being extended."""
    if lexicon is not None and os.path.exists(file) and lexicon.path.samefile(file):
        raise InputError(f"{file}: the export would overwrite the lexicon itself; name a new file")
    if (kind := kind_of(file)) == LEXICON:
        raise InputError(
            f"{file}: this is a lexicon, and the export would destroy it; to export it, run "
            f"`sayspell lexicon export --lexicon {file}`"
        )
    check_output(file, TEXT)
    if kind is None or (base and os.path.exists(base) and os.path.samefile(base, file)):
        return
    if _holds_contacts(file):
        raise InputError(
            f"{file}: this is an address book, and the export would destroy it; to add its names, "
            f"run `sayspell lexicon import {file}`"
        )
    if not lexicon and not base:
        raise InputError(
            f"{file}: the lexicon has no words, so the export would empty this file; name the "
            f"lexicon with --lexicon, or add this file's words with `sayspell lexicon import`"
        )


def _holds_contacts(file: str) -> bool:
    from sayspell.io.contacts import is_address_book
    from sayspell.lexicon._formats.table import columns

    # Headers are ASCII, so any code page will do for a file that is about to be replaced.
    with warnings.catch_warnings(action="ignore"), assuming_encoding("latin-1"):
        lines = list(islice(stream_lines(file), 30))
    return is_address_book(lines) and not columns(lines)


def warn_of_vendors_limits(written: Export) -> None:
    """Say which services would reject a PLS file for its size."""
    if written.format != "pls":
        return
    if (length := len(written.text)) > _MOST_FOR_POLLY:
        report(
            f"warning: Amazon Polly takes a lexicon of at most {_MOST_FOR_POLLY:,} characters, and "
            f"this one has {length:,}"
        )
    if (size := len(written.text.encode())) > _MOST_FOR_AZURE:
        report(f"warning: Azure takes a lexicon of at most 100 KB, and this one has {size:,} bytes")
