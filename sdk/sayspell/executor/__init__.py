"""Sharing work among processes or machines, through `concurrent.futures.Executor`."""

from sayspell.executor._cluster import Cluster
from sayspell.executor._errors import WorkerError, WorkerKilled
from sayspell.executor._order import gather, in_order
from sayspell.executor._workers import Workers

__all__ = ["Cluster", "WorkerError", "WorkerKilled", "Workers", "gather", "in_order"]
