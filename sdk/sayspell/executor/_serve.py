"""A local worker: jobs come in on standard input, and replies go out on standard output."""

import os
import pickle
import signal
import sys
import threading
import warnings
from queue import SimpleQueue
from typing import BinaryIO

from sayspell.executor._packing import Parcel, perform


def serve() -> None:
    """Do jobs for as long as the client lives."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    warnings.showwarning = lambda message, *_, **__: print("sayspell: warning:", message)
    jobs: SimpleQueue[Parcel] = SimpleQueue()
    with open(os.dup(0), "rb") as incoming, open(os.dup(1), "wb") as replies:
        # What a job reads or prints must not touch these two.
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)
        sys.stdout = sys.stderr
        threading.Thread(target=_receive, args=(incoming, jobs), daemon=True).start()
        try:
            while True:
                pickle.dump(perform(jobs.get()), replies)
                replies.flush()
        finally:
            os._exit(1)  # closing `incoming` would wait for the thread that reads it


def _receive(incoming: BinaryIO, jobs: SimpleQueue[Parcel]) -> None:
    """In a thread of its own, so that a worker notices its client's end even during a job."""
    try:
        while True:
            jobs.put(pickle.load(incoming))
    finally:
        os._exit(0)


if __name__ == "__main__":
    serve()
