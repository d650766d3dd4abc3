"""Telling the user why a first run is slow."""

import os
import sys
import time

_SECONDS_BETWEEN_LINES = 10
_WIDTH = 72


class CompileNotice:
    """Says on standard error that numba is compiling, and how far it has come.

    A terminal gets one line that is rewritten. Anything else is written to only if `is_logged`,
    which the command line sets, so that a library's host keeps its log to itself.
    `SAYSPELL_COMPILE_NOTICE=0` turns it off.
    """

    def __init__(self) -> None:
        self.is_logged = self.is_expected = False
        self._depth = self._count = 0  # numba compiles one function at a time, under its own lock
        self._last_line_at = 0.0

    def start(self, function: str) -> None:
        """Note that a function is being compiled, perhaps for another that calls it."""
        self._depth += 1
        if self._depth > 1 or not self._is_shown():
            return
        self._count += 1
        progress = f"sayspell: compiling function {self._count} ({function})"
        if self._count == 1:
            advice = "" if self.is_expected else "; `sayspell prepare` does it ahead"
            self._line(f"sayspell: compiling for this machine, once{advice}")
        if _is_terminal():
            _write(f"{progress[:_WIDTH]}\r")
        elif time.monotonic() - self._last_line_at > _SECONDS_BETWEEN_LINES:
            self._line(progress)

    def end(self) -> None:
        """Note that the latest function is compiled."""
        self._depth -= 1
        if not self._depth and self._is_shown() and _is_terminal():
            _write(" " * _WIDTH + "\r")

    def _is_shown(self) -> bool:
        is_wanted = os.environ.get("SAYSPELL_COMPILE_NOTICE") != "0"
        return is_wanted and (self.is_logged or _is_terminal())

    def _line(self, text: str) -> None:
        self._last_line_at = time.monotonic()
        _write(f"{text}\n")


def _is_terminal() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


def _write(text: str) -> None:
    if sys.stderr is not None:
        print(text, end="", file=sys.stderr, flush=True)


COMPILE_NOTICE = CompileNotice()
